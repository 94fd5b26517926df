import { createRequire } from 'node:module';
import { setTimeout as pause } from 'node:timers/promises';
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

const MOST_MS = 10_000;
const firstSaved = new Map<string, number | undefined>();

export function usualConfigModule(files: ProjectFiles): string | undefined {
  return USUAL_NAMES.find((name) => files.isFile(name));
}

/** The options that `file` or `file#name` exports, or those of a configuration file with the usual name. */
export async function loadConfigModule(
  files: ProjectFiles,
  given: string | undefined,
  isHurried = false,
): Promise<AppOptions | undefined> {
  const reference = given ?? usualConfigModule(files);
  if (reference === undefined) return undefined;
  const [, file = '', name] = /^(.*?)(?:#([\w$]+))?$/s.exec(reference) ?? [];
  const path = files.resolve(file);
  if (!files.isFile(path)) throw new UsageError(`The file ${path} does not exist (--config)`);
  let options: unknown;
  try {
    const late = pause(MOST_MS, undefined, { ref: false }).then(() =>
      Promise.reject(new Error(`it takes over ${MOST_MS} ms`)),
    );
    late.catch(() => {});
    options = await Promise.race([exportOf(path, files, name), ...(isHurried ? [late] : [])]);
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

/** Node keeps each module, and also its failure, so one that has been saved again needs another address. */
async function exportOf(path: string, files: ProjectFiles, name: string | undefined): Promise<unknown> {
  const saved = files.statsOf(path)?.mtimeMs;
  if (!firstSaved.has(path)) firstSaved.set(path, saved);
  const query = firstSaved.get(path) === saved ? '' : `?${saved}`;
  if (query) delete createRequire(path).cache[path];
  const exported = pickExport((await import(pathToFileURL(path).href + query)) as Record<string, unknown>, name);
  return typeof exported === 'function' ? exported() : exported;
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
