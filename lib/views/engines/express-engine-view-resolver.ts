import { stat } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import { ConfigurationError } from '../../errors.js';
import { checkOptions, FLAG, isRecord, TEXT, type OptionRule, type OptionRules } from '../../options/option-rules.js';
import { isAbsence, requireFolder } from '../../resources/reading/folders.js';
import { confinedName } from '../../resources/resource-names.js';
import {
  CACHING_RULES,
  CachingViewResolver,
  type CachingViewResolverOptions,
} from '../resolution/caching-view-resolver.js';
import { answersName, VIEW_NAME_RULES, type ViewNamePatterns } from '../resolution/view-name-patterns.js';
import { CONTENT_TYPE } from '../templates/content-types.js';
import type { View, ViewModel } from '../view.js';
import { ExpressEngineView, type EngineSetup, type ExpressEngine } from './express-engine-view.js';

/** The options of {@link ExpressEngineViewResolver}. */
export interface ExpressEngineOptions extends CachingViewResolverOptions, ViewNamePatterns {
  /** A module with `__express`, such as `pug`, `ejs` or `hbs`, or the function that `app.engine()` would take. */
  readonly engine: ExpressEngine | { readonly __express: ExpressEngine };
  /** The folder of the templates. Default `views`. */
  readonly prefix?: string;
  /** The templates' extension, such as `.pug`. */
  readonly suffix: string;
  /** Default `text/html`. */
  readonly contentType?: string;
  /** Locals for every render, like Express's `app.locals`. The model's own win. */
  readonly staticVariables?: ViewModel;
  /** Express's `view options` setting, such as `{ layout: 'main' }` for hbs. */
  readonly viewOptions?: Readonly<Record<string, unknown>>;
  /** Whether the engine keeps compiled templates and the resolver remembers files. Default true. */
  readonly cache?: boolean;
}

const OBJECT: OptionRule = ['an object', isRecord];

const RULES: OptionRules<ExpressEngineOptions> = {
  engine: ['a function (file, locals, callback) or a module with __express', (value) => !!renderFunctionOf(value)],
  prefix: TEXT,
  suffix: ['an extension such as ".pug"', (value) => typeof value === 'string' && /^\.[\w.-]+$/.test(value)],
  ...VIEW_NAME_RULES,
  contentType: CONTENT_TYPE,
  staticVariables: OBJECT,
  viewOptions: OBJECT,
  cache: FLAG,
  ...CACHING_RULES,
};

/**
 * Finds views among the files of any engine written for Express, on Express and Fastify alike.
 * Besides the model, their templates get `msg`, `msgHtml`, `link`, `locale` and `timeZone`.
 */
export class ExpressEngineViewResolver extends CachingViewResolver {
  readonly #options: ExpressEngineOptions;
  readonly #folder: string;
  #setup: EngineSetup;

  constructor(options: ExpressEngineOptions) {
    checkEngineOptions(options);
    const { prefix = 'views', contentType = 'text/html', staticVariables, viewOptions = {}, cache = true } = options;
    super(cache ? options : { ...options, cacheLimit: 0 });
    this.#options = options;
    this.#folder = resolve(prefix);
    const settings = {
      views: this.#folder,
      'view engine': extname(`view${options.suffix}`).slice(1),
      'view cache': cache,
      'view options': viewOptions,
    };
    this.#setup = { engine: renderFunctionOf(options.engine)!, contentType, staticVariables, cache, settings };
  }

  override init(): void {
    requireFolder(this.#folder, 'the option prefix of ExpressEngineViewResolver');
  }

  override explainMiss(name: string): string {
    const file = this.#fileFor(name);
    return file === undefined ? 'it does not take that name' : `tried ${file}`;
  }

  /** @internal For development mode: has the engine read its files for each render. Gives their folder. */
  stopEngineCache(): string {
    this.#setup = { ...this.#setup, cache: false, settings: { ...this.#setup.settings, 'view cache': false } };
    this.clearCache();
    return this.#folder;
  }

  protected async loadView(name: string): Promise<View | null> {
    const file = this.#fileFor(name);
    return file !== undefined && (await isFile(file)) ? new ExpressEngineView(file, this.#setup) : null;
  }

  protected override cacheKey(name: string): string {
    return name;
  }

  #fileFor(name: string): string | undefined {
    if (!answersName(name, this.#options)) return undefined;
    const { suffix } = this.#options;
    const path = confinedName(name);
    return path ? join(this.#folder, path.endsWith(suffix) ? path : path + suffix) : undefined;
  }
}

function checkEngineOptions(options: ExpressEngineOptions): void {
  checkOptions('ExpressEngineViewResolver', options, RULES);
  for (const name of ['engine', 'suffix'] as const) {
    if (options[name] !== undefined) continue;
    throw new ConfigurationError(`ExpressEngineViewResolver needs the option ${name}: ${RULES[name][0]}`);
  }
}

function renderFunctionOf(engine: unknown): ExpressEngine | undefined {
  const render = (engine as { __express?: unknown } | null)?.__express ?? engine;
  return typeof render === 'function' ? (render as ExpressEngine) : undefined;
}

async function isFile(path: string): Promise<boolean> {
  try {
    return (await stat(path)).isFile();
  } catch (error) {
    if (isAbsence(error)) return false;
    throw error;
  }
}
