import type { Compiler } from '../../engine/compile/compiler.js';
import type { Dialect } from '../../engine/dialect.js';
import { TemplateEngine } from '../../engine/template-engine.js';
import { UsageError, type Flags, type FlagValues } from '../command.js';
import type { Project } from '../project/project.js';

/** For an app that has no configuration module. */
export const DIALECT_FLAGS = {
  helper: { value: 'name', repeats: true, help: "A #helper of the app's own" },
  attribute: { value: 'prefix:name', repeats: true, help: "An attribute of the app's own" },
  expose: { value: 'name', repeats: true, help: 'A provider that templates reach as @name. Default: any' },
} as const satisfies Flags;

/** The app's compiler, with a stand-in for each thing that is only known by name. Nothing that it compiles is run. */
export function compilerFor({ dialects, options }: Project, flags: FlagValues<typeof DIALECT_FLAGS>): Compiler {
  const { helper = [], attribute = [], expose = [] } = flags;
  const helpers = Object.fromEntries(helper.map((name) => [name.replace(/^#/, ''), () => null]));
  const providers = [...Object.keys(options?.expose ?? {}), ...expose.map((name) => name.replace(/^@/, ''))];
  return new TemplateEngine({
    templateResolvers: [],
    messageResolvers: [],
    dialects: [...dialects, { prefix: '', helpers }, ...attribute.map(dialectWith)],
    expose: Object.fromEntries(providers.map((name) => [name, {}])),
    limits: options?.limits,
  }).compiler;
}

function dialectWith(attribute: string): Dialect {
  const [, prefix, name] = /^([a-z][a-z\d]*):(\S+)$/.exec(attribute) ?? [];
  if (!prefix || !name) throw new UsageError(`--attribute must have a prefix, as in th:money, not "${attribute}"`);
  return { prefix, attributes: { [name]: { process() {} } } };
}
