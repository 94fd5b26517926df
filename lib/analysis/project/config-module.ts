import { pathToFileURL } from 'node:url';
import type { TemplateEngineOptions } from '../../engine/engine-options.js';
import { messageOf } from '../../errors.js';
import type { LocaleInput } from '../../i18n/locale.js';
import { checkKnownOptions, isRecord, TEXT, type OptionRule } from '../../options/option-rules.js';
import { UsageError } from '../usage-error.js';
import type { ProjectFiles } from './files.js';

/** What the commands read of the options of `ThymeLikeModule` or `TemplateEngine`. Lists may hold classes. */
export interface AppOptions extends Pick<TemplateEngineOptions, 'expose' | 'types' | 'strict' | 'timeZone' | 'limits'> {
  readonly root?: string;
  readonly templateResolvers?: readonly unknown[];
  readonly messageResolvers?: readonly unknown[];
  readonly dialects?: readonly unknown[];
  readonly converters?: readonly unknown[];
  readonly application?: object;
  readonly locale?: LocaleInput | { readonly default?: LocaleInput; readonly supported?: readonly LocaleInput[] };
}

const USUAL_NAMES = ['thymelike.config.js', 'thymelike.config.mjs', 'thymelike.config.cjs'];
const LIST: OptionRule = ['an array', Array.isArray];
const RULES = { root: TEXT, templateResolvers: LIST, messageResolvers: LIST, dialects: LIST, converters: LIST };

export function usualConfigModule(files: ProjectFiles): string | undefined {
  return USUAL_NAMES.find((name) => files.isFile(name));
}

/** The options that `file` or `file#name` exports, or those of a configuration file with the usual name. */
export async function loadConfigModule(
  files: ProjectFiles,
  given: string | undefined,
): Promise<AppOptions | undefined> {
  const reference = given ?? usualConfigModule(files);
  if (reference === undefined) return undefined;
  const [, file = '', name] = /^(.*?)(?:#([\w$]+))?$/s.exec(reference) ?? [];
  const path = files.resolve(file);
  if (!files.isFile(path)) throw new UsageError(`The file ${path} does not exist (--config)`);
  let options: unknown;
  try {
    const exported = pickExport((await import(pathToFileURL(path).href)) as Record<string, unknown>, name);
    options = await (typeof exported === 'function' ? exported() : exported);
  } catch (cause) {
    const advice = /\.[cm]?ts$/.test(file) ? '. Name the compiled JavaScript file' : '';
    throw new UsageError(`Cannot load ${file}: ${messageOf(cause)}${advice}`, { cause });
  }
  if (!isRecord(options)) {
    throw new UsageError(
      `${file} must export the options, or a function that gives them, as ${name ?? 'its default or only export'}`,
    );
  }
  checkKnownOptions(file, options, RULES);
  return options;
}

function pickExport(module: Record<string, unknown>, name: string | undefined): unknown {
  // TypeScript's CommonJS output arrives as one default export.
  const exports = isRecord(module.default) && module.default['__esModule'] ? module.default : module;
  const names = Object.keys(exports);
  return exports[name ?? (names.length === 1 ? names[0]! : 'default')];
}

/** An injectable class is made without its dependencies. Undefined if its constructor cannot do without them. */
export function instanceOf(entry: unknown): unknown {
  if (typeof entry !== 'function') return entry;
  try {
    return new (entry as new () => unknown)();
  } catch {
    return undefined;
  }
}
