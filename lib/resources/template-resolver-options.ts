import {
  FLAG,
  NUMBER,
  oneOf,
  TEXT,
  TEXT_LIST,
  TEXT_RECORD,
  type OptionRule,
  type OptionRules,
} from '../options/option-rules.js';
import { isKnownEncoding } from './reading/decode-text.js';
import { TEMPLATE_MODES, type TemplateMode } from './template-mode.js';

/** The options of every template resolver. */
export interface TemplateResolverOptions {
  /** What errors call this resolver. Default: its class's name. */
  readonly name?: string;
  /** Lower is asked first. Resolvers without one come last, as listed. */
  readonly order?: number;
  /** The names that it is asked for, such as `text/*`. Default: all. */
  readonly resolvablePatterns?: readonly string[];
  /** Put before each name. No name can leave it. */
  readonly prefix?: string;
  /** Put after each name that does not end in a known extension. */
  readonly suffix?: string;
  /** Add the suffix even to a name with a known extension. Default false. */
  readonly forceSuffix?: boolean;
  /** Other names for templates: `{ home: 'pages/index' }`. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The mode of templates whose name has no known extension. Default: by the suffix, else HTML. */
  readonly templateMode?: TemplateMode;
  /** Use `templateMode` even for a name with a known extension. Default false. */
  readonly forceTemplateMode?: boolean;
  /** The encoding of templates that have no byte-order mark. Default UTF-8. */
  readonly characterEncoding?: string;
  /** Whether compiled templates and their messages are kept. Default true, but false for strings. */
  readonly cacheable?: boolean;
  /** How long they are kept. Default: until invalidated, but a minute for URLs. */
  readonly cacheTtlMs?: number;
  /** Whether templates may call methods and providers, and see the session. Default true for files and memory only. */
  readonly trusted?: boolean;
  /** Whether `page.th.xml` is applied to `page.html`. Default true for files and memory only. */
  readonly decoupledLogic?: boolean;
  /** Whether `.properties` files are looked for beside each template. Default true. */
  readonly messageFiles?: boolean;
  /** Where a theme's templates are, after the prefix. Default `themes/{theme}/`; false ignores themes. */
  readonly themePrefix?: string | false;
}

export const ENCODING: OptionRule = [
  'an encoding such as "utf-8" or "windows-1252"',
  (value) => typeof value === 'string' && isKnownEncoding(value),
];

export const TEMPLATE_RESOLVER_RULES: OptionRules<TemplateResolverOptions> = {
  name: TEXT,
  order: NUMBER,
  resolvablePatterns: TEXT_LIST,
  prefix: TEXT,
  suffix: TEXT,
  forceSuffix: FLAG,
  aliases: TEXT_RECORD,
  templateMode: oneOf(...TEMPLATE_MODES),
  forceTemplateMode: FLAG,
  characterEncoding: ENCODING,
  cacheable: FLAG,
  cacheTtlMs: ['a number of milliseconds', (value) => typeof value === 'number' && value >= 0],
  trusted: FLAG,
  decoupledLogic: FLAG,
  messageFiles: FLAG,
  themePrefix: [
    'false or a string that contains {theme}',
    (value) => value === false || (typeof value === 'string' && value.includes('{theme}')),
  ],
};
