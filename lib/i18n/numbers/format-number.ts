import type { Locale } from '../locale.js';
import { memoize, perLocale } from '../memoize.js';
import { printExactly } from './exact-printer.js';
import type { NumberLayout } from './number-layout.js';
import { parseNumberPattern } from './number-pattern.js';
import { type NumberStyle, styleLayout } from './number-styles.js';
import { type NumberPrinter, quickPrinter } from './quick-printer.js';

const MAX_PATTERNS = 128;

const patternPrinters = perLocale((locale) =>
  memoize(MAX_PATTERNS, (pattern: string) =>
    pattern === '' ? stylePrinter('number', locale) : layoutPrinter(parseNumberPattern(pattern, locale)),
  ),
);

const stylePrinters = perLocale((locale) =>
  memoize(4, (style: NumberStyle) => layoutPrinter(styleLayout(style, locale))),
);

/** Prints a number, a BigInt, a decimal-like value or a numeric string with a pattern of Java's DecimalFormat. */
export function patternPrinter(pattern: string, locale: Locale): NumberPrinter {
  return patternPrinters(locale)(pattern);
}

export function stylePrinter(style: NumberStyle, locale: Locale): NumberPrinter {
  return stylePrinters(locale)(style);
}

/** Prints as Java does: half to even, and every group of the same size. */
export function layoutPrinter(layout: NumberLayout): NumberPrinter {
  return quickPrinter(layout, (value) => printExactly(value, layout));
}
