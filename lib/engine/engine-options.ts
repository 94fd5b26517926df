import { LOCALE } from '../i18n/locale-rule.js';
import type { LocaleInput } from '../i18n/locale.js';
import type { MessageResolver } from '../messages/message-resolver.js';
import {
  checkOptions,
  FLAG,
  FUNCTION,
  isRecord,
  TEXT,
  type OptionRule,
  type OptionRules,
} from '../options/option-rules.js';
import type { TemplateMode } from '../resources/template-mode.js';
import type { TemplateResolver } from '../resources/template-resolver.js';
import type { Authentication } from './authentication.js';
import type { BindingResult } from './binding/binding-result.js';
import type { Environment } from './compile/environment.js';
import type { Converter, Dialect } from './dialect.js';
import type { Limits } from './limits.js';
import type { WebContext } from './web-context.js';

/** The options that `new TemplateEngine` and `ThymeLikeModule` take alike. */
export interface SharedEngineOptions {
  /** The classes, enums and constants that trusted templates name in `T(…)`, by their full or simple Java names. */
  readonly types?: Readonly<Record<string, object>>;
  /** Makes it an error to read a name that does not exist, unless the expression only tests it. Default: false. */
  readonly strict?: boolean;
  readonly limits?: Partial<Limits>;
  /** How many templates are kept compiled. Default 1,000. */
  readonly cacheSize?: number;
}

/** The options of `new TemplateEngine`. With none, it reads `templates/*.html` and `i18n/messages*`. */
export interface TemplateEngineOptions extends SharedEngineOptions {
  /** Default: `templates/*.html`. Another engine's `templateResolver` can stand for the list. */
  readonly templateResolvers?: readonly TemplateResolver[] | TemplateResolver;
  /** Default: messages beside the templates, then `i18n/messages*` if there are any. */
  readonly messageResolvers?: readonly MessageResolver[] | MessageResolver;
  /** Added to the built-in dialects. One with the prefix `sec`, `shiro` or `hx` replaces the built-in one. */
  readonly dialects?: readonly Dialect[];
  /** Asked in order for the text of `${{value}}`. */
  readonly converters?: readonly Converter[];
  /** What trusted templates reach as `@name`. */
  readonly expose?: Readonly<Record<string, unknown>>;
  /** @internal */
  readonly onMissingName?: Environment['onMissingName'];
  /** For a render that is given none, and runs in no request. Default: English. */
  readonly locale?: LocaleInput;
  /** Default: UTC. */
  readonly timeZone?: string;
}

/** The options of one render. */
export interface ProcessOptions {
  /** Default: that of the running request or `runWithLocale` call, else the engine's. So too for `timeZone`. */
  readonly locale?: LocaleInput;
  readonly timeZone?: string;
  /** Resolvers prefer this theme's templates. */
  readonly theme?: string;
  /** Renders only what these match, in the order of the document. */
  readonly selectors?: readonly string[];
  /** The errors that `th:errors` and `#fields` show. */
  readonly bindingResults?: readonly BindingResult[];
  readonly web?: WebContext;
  /** Whom `sec:` and `shiro:` judge; null is an anonymous visitor. Default: that of `web`, else anonymous. */
  readonly authentication?: Authentication | null;
  /** The mode of a template that is given as text. Default: its resolver's, else HTML. */
  readonly templateMode?: TemplateMode;
  /** @internal The name is a view's, so it is never taken for a template's text. */
  readonly viewName?: boolean;
}

/** The options of `processSource`. */
export interface ProcessSourceOptions extends ProcessOptions {
  /** The template's own messages, as a store keeps them: a `.properties` text by locale, the base one under `''`. */
  readonly messages?: Readonly<Record<string, string>>;
}

const LINKS: OptionRule = ['an array of resolvers', (value) => typeof value === 'object' && value !== null];

/** @internal */
export const SHARED_RULES: OptionRules<SharedEngineOptions> = {
  types: [
    'an object whose values are classes, enums or objects',
    (value) =>
      isRecord(value) && !(value instanceof Map) && Object.values(value).every((type) => Object(type) === type),
  ],
  strict: FLAG,
  limits: ['an object', isRecord],
  cacheSize: ['a whole number above zero', (value) => Number.isInteger(value) && (value as number) > 0],
};

const RULES: OptionRules<TemplateEngineOptions> = {
  templateResolvers: LINKS,
  messageResolvers: LINKS,
  dialects: ['an array of dialects', Array.isArray],
  converters: [
    'an array of functions',
    (value) => Array.isArray(value) && value.every((item) => typeof item === 'function'),
  ],
  expose: ['an object', isRecord],
  ...SHARED_RULES,
  onMissingName: FUNCTION,
  locale: LOCALE,
  timeZone: TEXT,
};

/** @internal Those of the module's options that it hands on as they are. */
export function sharedOptionsOf(options: SharedEngineOptions): SharedEngineOptions {
  return Object.fromEntries(Object.keys(SHARED_RULES).map((name) => [name, Reflect.get(options, name)]));
}

/** @internal */
export function checkEngineOptions(options: TemplateEngineOptions): void {
  checkOptions('TemplateEngine', options, RULES);
}
