import type { Locale } from '../locale.js';
import { intlLocales, memoize, perLocale } from '../memoize.js';
import { toNumeral } from './decimal-digits.js';
import { layoutOf } from './number-layout.js';
import { numberSymbols } from './number-symbols.js';
import { type NumberPrinter, quickPrinter } from './quick-printer.js';

const MAX_FORMATS = 64;

/** With only these options, the text around the digits depends on nothing but the sign. */
const LAYOUT_OPTIONS: ReadonlySet<string> = new Set([
  'style',
  'currency',
  'currencyDisplay',
  'currencySign',
  'useGrouping',
  'minimumFractionDigits',
  'maximumFractionDigits',
]);

const printers = perLocale((locale) =>
  memoize(MAX_FORMATS, (options: string) => createPrinter(JSON.parse(options) as Intl.NumberFormatOptions, locale)),
);

/** Prints what `Intl.NumberFormat` prints, for everyday numbers without calling it. Negative zero is zero. */
export function intlPrinter(options: Intl.NumberFormatOptions, locale: Locale): NumberPrinter {
  return printers(locale)(JSON.stringify(options));
}

function createPrinter(options: Intl.NumberFormatOptions, locale: Locale): NumberPrinter {
  const format = new Intl.NumberFormat(intlLocales(locale), options);
  // Intl takes a numeral as a string too, and keeps all its digits.
  const general: NumberPrinter = (value) => format.format(value === 0 ? 0 : (toNumeral(value) as number));
  const fixedText = options.style !== 'unit' && options.currencyDisplay !== 'name';
  if (!fixedText || !Object.keys(options).every((name) => LAYOUT_OPTIONS.has(name))) return general;

  const layout = layoutOf(format, numberSymbols(locale));
  const groupsOf = (integer: number) =>
    format.formatToParts(integer / 10 ** layout.shift).filter((part) => part.type === 'integer');
  const inThrees = layout.groupSize === 0 || groupsOf(123_456_789).length === 3;
  // Spanish and Polish, among others, write 1234 without a separator.
  const groupFrom = [1000, 10_000].find((integer) => groupsOf(integer).length > 1) ?? 100_000;
  return inThrees ? quickPrinter(layout, general, groupFrom) : general;
}
