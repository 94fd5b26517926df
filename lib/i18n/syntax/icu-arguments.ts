import { IntlMessageFormat } from 'intl-messageformat';
import type { Locale } from '../locale.js';
import { intlLocales, memoize } from '../memoize.js';

// intl-messageformat reads what ICU adds to Java's syntax: skeletons, and the selectors of plural and select. It gets
// one argument at a time, without the text of its branches, since its rules for apostrophes are not ours.

export type NumberSkeleton = Intl.NumberFormatOptions & { readonly scale?: number };

interface IcuArgument {
  readonly offset?: number;
  readonly style?: { readonly parsedOptions: object };
}

const MAX_OUTLINES = 256;
const MAX_CACHED_LENGTH = 200;

const REASONS: Readonly<Record<string, string>> = {
  MISSING_OTHER_CLAUSE: 'it needs an "other" branch',
  DUPLICATE_PLURAL_ARGUMENT_SELECTOR: 'two branches have the same name',
  DUPLICATE_SELECT_ARGUMENT_SELECTOR: 'two branches have the same name',
};

function parseArgument(typeAndStyle: string, locales: string[]): IcuArgument {
  try {
    return new IntlMessageFormat(`{value, ${typeAndStyle}}`, locales, undefined, {
      ignoreTag: true,
    }).getAst()[0] as IcuArgument;
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause;
    throw new SyntaxError(REASONS[cause.message] ?? cause.message.toLowerCase().replaceAll('_', ' '), { cause });
  }
}

function parseOutline(outline: string): number {
  return parseArgument(outline, ['en']).offset ?? 0;
}

const knownOutlines = memoize(MAX_OUTLINES, parseOutline);

/** Checks an outline such as `plural, offset:1 =0{} other{}` and returns its offset. A bundle has the same few again and again. */
export function checkSelectors(outline: string): number {
  return outline.length > MAX_CACHED_LENGTH ? parseOutline(outline) : knownOutlines(outline);
}

/** The `Intl` options of a style such as `::currency/EUR`. */
export function readNumberSkeleton(style: string, locale: Locale): NumberSkeleton {
  return parseArgument(`number, ${style}`, intlLocales(locale)).style?.parsedOptions ?? {};
}

/** The `Intl` options of a style such as `::yMMMd`. */
export function readDateSkeleton(style: string, locale: Locale): Intl.DateTimeFormatOptions {
  return parseArgument(`date, ${style}`, intlLocales(locale)).style?.parsedOptions ?? {};
}
