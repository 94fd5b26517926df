import { join, resolve, sep } from 'node:path';
import { SHARED_RULES } from '../../engine/engine-options.js';
import { ConfigurationError } from '../../errors.js';
import { LocaleMatcher } from '../../i18n/locale-matcher.js';
import { LOCALE } from '../../i18n/locale-rule.js';
import { Locale } from '../../i18n/locale.js';
import {
  checkOptions,
  FLAG,
  FUNCTION,
  isRecord,
  oneOf,
  POSITIVE,
  TEXT,
  TEXT_LIST,
  type OptionRule,
  type OptionRules,
} from '../../options/option-rules.js';
import { isFolder } from '../../resources/reading/folders.js';
import { requireFolder } from '../../resources/reading/folders.js';
import { TIME_ZONE } from '../../views/locales/fixed-locale-resolver.js';
import { COOKIE_NAME } from '../../views/request/cookies.js';
import type { ResourceOptions } from '../../views/static/static-resources.js';
import type { DevOptions, FlashOptions, LocaleOptions, ThymeLikeOptions, ViewControllerOptions } from '../options.js';

const OWNER = 'ThymeLikeModule';

const LIST: OptionRule = ['an array', Array.isArray];
const OBJECT: OptionRule = ['an object', isRecord];
const FLAG_OR_OBJECT: OptionRule = ['true, false or an object', (value) => FLAG[1](value) || isRecord(value)];
const INSTANCE_OR_CLASS: OptionRule = ['an instance or a class', (value) => isRecord(value) || FUNCTION[1](value)];

const STATUS: OptionRule = [
  'an HTTP status from 200 to 599',
  (value) => typeof value === 'number' && Number.isInteger(value) && value >= 200 && value < 600,
];

/** @internal */
export const REDIRECT_STATUS: OptionRule = [
  'an HTTP status from 300 to 399',
  (value) => STATUS[1](value) && Math.trunc((value as number) / 100) === 3,
];

const MODULE_RULES: OptionRules<ThymeLikeOptions> = {
  root: ['a folder, such as import.meta.dirname', TEXT[1]],
  templateResolvers: LIST,
  messageResolvers: LIST,
  viewResolvers: LIST,
  dialects: LIST,
  converters: LIST,
  expose: ['an object such as { prices: PriceService }', isRecord],
  application: OBJECT,
  ...SHARED_RULES,
  locale: ["an object such as { default: 'en', supported: ['en', 'de'] }", isRecord],
  timeZone: TIME_ZONE,
  theme: FUNCTION,
  proxyPrefix: ['true, false or a plain path such as "/shop"', (value) => FLAG[1](value) || isPlainPath(value)],
  viewControllers: OBJECT,
  resources: OBJECT,
  sharedModels: LIST,
  viewNameTranslator: INSTANCE_OR_CLASS,
  redirectHttp10Compatible: FLAG,
  redirectHosts: [
    'an array of hosts such as "example.com" or "*.example.com"',
    (value) => Array.isArray(value) && value.every((host) => TEXT[1](host) && /^(?:\*\.)?[\w.:[\]-]+$/.test(host)),
  ],
  flash: OBJECT,
  forms: OBJECT,
  errorViews: FLAG_OR_OBJECT,
  plainRender: FLAG,
  contentNegotiation: FLAG_OR_OBJECT,
  pdf: OBJECT,
  csrf: FUNCTION,
  authentication: FUNCTION,
  dev: FLAG_OR_OBJECT,
};

const DEV_RULES: OptionRules<DevOptions> = { reload: FLAG, watch: TEXT_LIST, verbatimKeys: TEXT_LIST };

const LOCALE_RULES: OptionRules<LocaleOptions> = {
  default: LOCALE,
  supported: [
    'an array of one or more locales such as "pt-BR"',
    (value) => Array.isArray(value) && value.length > 0 && value.every(LOCALE[1]),
  ],
  resolvers: LIST,
  urlPrefix: oneOf('always', 'except-default'),
  unprefixed: ['an array of plain paths such as "/api"', (value) => Array.isArray(value) && value.every(isPlainPath)],
};

const FLASH_RULES: OptionRules<FlashOptions> = {
  store: [
    '"cookie", "session" or a FlashStore',
    (value) => value === 'cookie' || value === 'session' || INSTANCE_OR_CLASS[1](value),
  ],
  // Checked apart, since a rule's message shows the value.
  secret: ['', () => true],
  name: COOKIE_NAME,
  maxAgeSeconds: POSITIVE,
};

const VIEW_CONTROLLER_RULES: OptionRules<ViewControllerOptions> = {
  view: TEXT,
  redirect: TEXT,
  keepQuery: FLAG,
  status: STATUS,
};

const RESOURCE_RULES: OptionRules<ResourceOptions> = {
  root: TEXT,
  maxAgeSeconds: ['a whole number, 0 or more', (value) => Number.isSafeInteger(value) && (value as number) >= 0],
  contentHash: FLAG,
};

/** @internal Checks the shape of the options, and applies `root`. What a list holds is checked when its classes have been instantiated. */
export function checkModuleOptions(options: ThymeLikeOptions): ThymeLikeOptions {
  checkOptions(OWNER, options, MODULE_RULES);
  const {
    root = '.',
    locale = {},
    flash = {},
    forms = {},
    errorViews,
    dev,
    viewControllers = {},
    resources = {},
  } = options;
  if (!isFolder(root)) throw new ConfigurationError(`The folder ${resolve(root)} does not exist (the option root)`);
  checkLocale(locale);
  checkOptions(`${OWNER}'s forms`, forms, { whitelist: FLAG });
  checkFlash(flash);
  if (isRecord(errorViews)) checkOptions(`${OWNER}'s errorViews`, errorViews, { details: FLAG });
  if (isRecord(dev)) checkOptions(`${OWNER}'s dev`, dev, DEV_RULES);
  for (const [path, entry] of Object.entries(viewControllers)) checkViewController(path, entry);
  const sources = dev && options.root !== undefined ? sourceRootOf(root) : undefined;
  const roots = sources ? [sources, root] : [root];
  const folders = Object.entries(resources).map(([path, entry]) => [path, checkResource(path, entry, roots)] as const);
  return options.root === undefined ? options : { ...options, root: roots[0], resources: Object.fromEntries(folders) };
}

/** @internal */
export function defaultLocaleOf({ locale }: ThymeLikeOptions): Locale {
  return Locale.of(locale?.default ?? locale?.supported?.[0] ?? 'en');
}

function checkLocale(locale: LocaleOptions): void {
  checkOptions(`${OWNER}'s locale`, locale, LOCALE_RULES);
  if (locale.default && locale.supported && !new LocaleMatcher(locale.supported).match([locale.default])) {
    throw new ConfigurationError(`The option locale.default, ${String(locale.default)}, is not in locale.supported`);
  }
  if (locale.urlPrefix && !locale.supported) {
    throw new ConfigurationError('The option locale.urlPrefix needs locale.supported, to tell a language from a path');
  }
  if (locale.unprefixed && !locale.urlPrefix) {
    throw new ConfigurationError('The option locale.unprefixed has no effect without locale.urlPrefix');
  }
}

function checkFlash(flash: FlashOptions): void {
  checkOptions(`${OWNER}'s flash`, flash, FLASH_RULES);
  if (flash.secret === undefined) return;
  const secrets = [flash.secret].flat();
  if (secrets.length === 0 || !secrets.every((secret) => typeof secret === 'string' && secret !== '')) {
    throw new ConfigurationError('The option flash.secret must be a string that is not empty, or an array of them');
  }
}

function checkViewController(path: string, entry: string | number | ViewControllerOptions): void {
  if (typeof entry === 'string') return;
  const option = `viewControllers[${JSON.stringify(path)}]`;
  const options = typeof entry === 'number' ? { status: entry } : entry;
  checkOptions(option, options, VIEW_CONTROLLER_RULES);
  if (options.redirect === undefined) return;
  checkOptions(option, options, { ...VIEW_CONTROLLER_RULES, status: REDIRECT_STATUS });
  if (options.view !== undefined) throw new ConfigurationError(`The option ${option} has both a view and a redirect`);
}

function checkResource(path: string, entry: string | ResourceOptions, roots: readonly string[]): ResourceOptions {
  const option = `resources[${JSON.stringify(path)}]`;
  if (!isPlainPath(path)) {
    throw new ConfigurationError(`The key of the option ${option} must be a plain path such as "/static"`);
  }
  const options = typeof entry === 'string' ? { root: entry } : entry;
  checkOptions(option, options, RESOURCE_RULES);
  if (!options.root) throw new ConfigurationError(`The option ${option} needs a folder as its root`);
  const candidates = roots.map((root) => resolve(root, options.root));
  const folder = candidates.find(isFolder) ?? candidates.at(-1)!;
  requireFolder(folder, `the option ${option}`);
  return { ...options, root: folder };
}

function isPlainPath(path: unknown): boolean {
  return typeof path === 'string' && /^\/(?:[\w.~-]+(?:\/|$))*$/.test(path);
}

/**
 * The folder in the sources that a build copied `root` from, if there is one. Development mode reads there,
 * since Nest's CLI restarts the application whenever it copies an edited asset.
 */
function sourceRootOf(root: string): string | undefined {
  const parts = resolve(root).split(sep);
  const at = parts.lastIndexOf('dist');
  if (at < 0) return undefined;
  const [project, below] = [parts.slice(0, at).join(sep) + sep, parts.slice(at + 1).join(sep)];
  // dist, dist/src, and a monorepo's dist/apps/shop
  return [join(project, 'src', below), join(project, below), join(project, below, 'src')]
    .filter((candidate) => candidate !== project)
    .find((candidate) => isFolder(join(candidate, 'templates')));
}
