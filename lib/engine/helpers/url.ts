import { TemplateError } from '../../errors.js';
import { LocaleMatcher } from '../../i18n/locale-matcher.js';
import { Locale } from '../../i18n/locale.js';
import { declareHelper, declareObject } from '../catalogue/declarations.js';
import type { Expression, ExpressionBuilder, ExpressionUse, RenderContext } from '../dialect.js';
import { markHelper } from '../values/access/access.js';
import { listOf } from '../values/collections/collections.js';
import { escapeUriQueryParam } from '../values/literals/uri-escapes.js';
import { ArgumentError } from '../values/methods/arguments.js';
import { joinTexts, toTextIn } from '../values/text/text.js';
import { defineHelper, lengthMeter, textOf } from './define-helper.js';
import type { HelperContext } from './helper-context.js';

/** Where a page's own address may stand, but a parameter may not: in a link, an attribute or a fragment's argument. */
export const ESCAPED_USES: readonly ExpressionUse[] = ['restricted', 'route'];
/** Browsers encode most of these, but other clients need not. */
const NOT_IN_ADDRESS = /[\s"'<>`\\{}]/g;

// prettier-ignore
export const url = defineHelper('url', 'The address of this page, for links that change one thing and keep the rest.', {
  'getPath(): text': ["The path, with the application's prefix.", (_, context) => asAddress(pathOf(context))],
  'getQuery(): text':
    ['The query, as the visitor sent it.', (_, { web, use }) => (checkUse('The query string', use), web.query ?? '')],
  'toString(): text': ['The path and the query.', (_, context) => replaceParameters([], context)],
  'inLocale(locale: Locale | text): text':
    ['This page in another language.', ([locale], context) => addressIn(localeOf(locale, context), context)],
  'getLocales(): list<PageInLocale>':
    ["This page in each of the site's languages.", (_, context) => inEachLocale(context)],
  'with(name: text, value: any | null, ...more: any | null): text':
    ['The address with these parameters set. Null removes one.', replaceParameters],
  'without(name: text, ...more: text): text': [
    'The address without these parameters.',
    (names, context) =>
      replaceParameters(
        names.flatMap((name) => [name, null]),
        context,
      ),
  ],
});

/** `#url` for a place that restricts what a visitor sent. An address is encoded, and so is safe in markup too. */
export const urlHelper = declareHelper(url.entry, (place: ExpressionBuilder): Expression =>
  place.compute(urlFor, place.context(), place.constant(place.use)),
);

function urlFor({ locale, timeZone, web, maxLength }: RenderContext, use: ExpressionUse | null): unknown {
  checkUse("The page's address", use ?? undefined, [...ESCAPED_USES, 'markup', 'handler']);
  return markHelper(url({ locale, timeZone, web, maxLength, use: use ?? undefined }) as object);
}

/** Refuses what a visitor sent in a place that restricts it, unless that is among the `allowed`. */
export function checkUse(what: string, use: ExpressionUse | undefined, allowed: readonly ExpressionUse[] = []): void {
  if (use === undefined || use === 'items' || allowed.includes(use)) return;
  throw new TemplateError(
    `${what} cannot be read here, where what a visitor sent could become markup, code, a link or a template name. ` +
      'Check the value in the controller and put it in the model',
  );
}

function asAddress(text: string): string {
  return text.replace(NOT_IN_ADDRESS, (found) => (found === "'" ? '%27' : encodeURIComponent(found)));
}

export const PAGE_IN_LOCALE = declareObject(
  'PageInLocale',
  "This page in one of the site's languages: an item of #url.locales.",
  {
    'locale: Locale': 'The language.',
    'tag: text': 'Its tag, such as pt-BR.',
    'name: text': 'Its name in itself.',
    'current: boolean': 'Whether the page is shown in it now.',
    'url: text': 'The address of the page in it.',
    'absoluteUrl: text': 'That address with its host, as hreflang needs it.',
  },
);

export class PageInLocale {
  readonly tag: string;
  readonly url: string;
  readonly absoluteUrl: string;

  constructor(
    readonly locale: Locale,
    readonly current: boolean,
    context: HelperContext,
  ) {
    const { baseUrl, origin } = context.web;
    markHelper(locale);
    this.tag = locale.tag;
    this.url = addressIn(locale, context);
    this.absoluteUrl = URL.parse(this.url, baseUrl ?? origin)?.href ?? this.url;
  }

  /** In its own language, which is the one that its readers look for. */
  get name(): string {
    return this.locale.getDisplayName(this.locale);
  }
}

function inEachLocale(context: HelperContext): PageInLocale[] {
  const { locales = [] } = context.web;
  // A page in `de-AT` is the German one of a site that is offered in `de`.
  const nearest = new LocaleMatcher(locales).match([context.locale]);
  return locales.map((locale) => new PageInLocale(locale, locale.equals(nearest), context));
}

function localeOf(given: unknown, context: HelperContext): Locale {
  const locale = Locale.parse(given instanceof Locale ? given : textOf(given, context));
  if (!locale) throw new ArgumentError('expected a locale such as "pt-BR"');
  return locale;
}

function addressIn(locale: Locale, { web }: HelperContext): string {
  if (!web.urlInLocale) throw new ArgumentError('only a view of a request has an address in another locale');
  return asAddress(web.urlInLocale(locale));
}

/** A path that starts with two slashes, which a visitor can be sent to, would be a link to another host. */
export function pathOf({ web }: HelperContext): string {
  return (web.path ?? '').replace(/^[/\\\s]+/, '/');
}

/** The arguments are names and values in turn. Other parameters keep their place and their spelling. */
function replaceParameters(args: readonly unknown[], context: HelperContext): string {
  if (args.length % 2 !== 0) throw new ArgumentError('expected a value after each name');
  const replacements = new Map<string, string>();
  const made = lengthMeter(context);
  for (let i = 0; i < args.length; i += 2) {
    const name = made(textOf(args[i], context));
    replacements.set(name, made(encodeParameter(name, args[i + 1], context)));
  }
  const pairs = (context.web.query ?? '').split('&').map((pair) => {
    const [name = ''] = new URLSearchParams(`&${pair}`).keys();
    const replacement = replacements.get(name);
    if (replacement !== undefined) replacements.set(name, '');
    return replacement ?? pair;
  });
  const query = joinTexts([...pairs, ...replacements.values()].filter(Boolean), '&', context);
  const path = pathOf(context);
  // An empty link would keep the browser's query.
  return asAddress(query === '' && path !== '' ? path : `${path}?${query}`);
}

function encodeParameter(name: string, value: unknown, context: HelperContext): string {
  const key = escapeUriQueryParam(name);
  function* pairs(): Iterable<string> {
    for (const item of listOf(value) ?? [value]) {
      if (item != null) yield `${key}=${escapeUriQueryParam(toTextIn(item, context))}`;
    }
  }
  return joinTexts(pairs(), '&', context);
}
