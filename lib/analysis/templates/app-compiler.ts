import type { Compiler } from '../../engine/compile/compiler.js';
import type { Dialect } from '../../engine/dialect.js';
import { TemplateEngine } from '../../engine/template-engine.js';
import { findType } from '../../engine/values/types/find-type.js';
import type { DialectOutline } from '../program/app-options.js';
import type { AppFacts } from '../program/read-program.js';
import type { Project } from '../project/project.js';
import { UsageError } from '../usage-error.js';

export interface DialectSettings {
  readonly helper?: readonly string[];
  readonly attribute?: readonly string[];
  readonly expose?: readonly string[];
  readonly type?: readonly string[];
}

/** Stands in for a processor of which only the name is known. */
export const IDLE = { process() {} };
const NAMED_TYPE = class {};

/** The app's compiler, with a stand-in for each thing that is only known by name. Nothing that it compiles is run. */
export function compilerFor(
  { dialects, options, unmade }: Project,
  flags: DialectSettings,
  facts?: AppFacts,
): Compiler {
  const { helper = [], attribute = [], expose = [], type = [] } = flags;
  const helpers = standIns(
    helper.map((name) => name.replace(/^#/, '')),
    () => null,
  );
  const providers = [
    ...Object.keys(options?.expose ?? {}),
    ...(facts?.providers.keys() ?? []),
    ...expose.map((name) => name.replace(/^@/, '')),
  ];
  const inCode = options?.dialects && unmade.dialects.length === 0 ? [] : (facts?.dialects ?? []);
  return new TemplateEngine({
    templateResolvers: [],
    messageResolvers: [],
    dialects: [...inCode.map(dialectLike), ...dialects, { prefix: '', helpers }, ...attribute.map(dialectWith)],
    expose: standIns(providers, {}),
    types: { ...standIns([...(facts?.types.keys() ?? []), ...type], NAMED_TYPE), ...options?.types },
    limits: options?.limits,
  }).compiler;
}

/** The one kind of value that such a processor is taken to read. */
export function isPlainExpression(source: string): boolean {
  return /^\s*(?:[$*#@]\{|\|)/.test(source);
}

/** A type that is only known by name may have any nested class. */
export function isTypeKnown(name: string, { types }: Compiler): boolean {
  const simpleNames = [...types].flatMap(([listed, type]) => (type === NAMED_TYPE ? listed.split(/[.$]/).at(-1)! : []));
  return (
    findType(name, types) !== undefined ||
    name
      .split(/[.$]/)
      .slice(0, -1)
      .some((outer) => simpleNames.includes(outer))
  );
}

function dialectLike({ prefix = '', attributes, elements, helpers }: DialectOutline): Dialect {
  const markup = /^[a-z][a-z\d]*$/.test(prefix) && {
    prefix,
    attributes: standIns(attributes, IDLE),
    elements: standIns(elements, IDLE),
  };
  return { prefix: '', helpers: standIns([...helpers.keys()], () => null), ...markup };
}

function dialectWith(attribute: string): Dialect {
  const [, prefix, name] = /^([a-z][a-z\d]*):(\S+)$/.exec(attribute) ?? [];
  if (!prefix || !name) throw new UsageError(`--attribute must have a prefix, as in th:money, not "${attribute}"`);
  return { prefix, attributes: { [name]: IDLE } };
}

function standIns<T>(names: readonly string[], standIn: T): Record<string, T> {
  return Object.fromEntries(names.map((name) => [name, standIn]));
}
