import type { Locale } from '../locale.js';
import { intlLocales, perLocale } from '../memoize.js';

/** The characters with which a locale writes numbers. */
export interface NumberSymbols {
  readonly decimal: string;
  readonly group: string;
  /** With the marks that keep it in place in right-to-left text. */
  readonly minus: string;
  readonly percent: string;
  readonly exponent: string;
  readonly notANumber: string;
  /** Zero to nine. */
  readonly digits: readonly string[];
  /** Whether `digits` are 0 to 9. */
  readonly latin: boolean;
}

export const numberSymbols: (locale: Locale) => NumberSymbols = perLocale((locale) => {
  const formatWith = (options: Intl.NumberFormatOptions) => new Intl.NumberFormat(intlLocales(locale), options);
  const plain = formatWith({});
  const parts = plain.formatToParts(-1234567.5);
  const digits = Array.from({ length: 10 }, (_, digit) => plain.format(digit));
  return {
    decimal: partOf(parts, 'decimal') ?? '.',
    group: partOf(parts, 'group') ?? ',',
    minus: plain.format(-1).replace(digits[1]!, ''),
    percent: partOf(formatWith({ style: 'percent' }).formatToParts(1), 'percentSign') ?? '%',
    exponent: partOf(formatWith({ notation: 'scientific' }).formatToParts(1), 'exponentSeparator') ?? 'E',
    notANumber: plain.format(Number.NaN),
    digits,
    latin: digits[0] === '0',
  };
});

export function partOf(parts: readonly Intl.NumberFormatPart[], type: string): string | undefined {
  return parts.find((part) => part.type === type)?.value;
}

/** Rewrites the digits 0 to 9 as the locale's own. */
export function localizeDigits(text: string, { digits, latin }: NumberSymbols): string {
  if (latin) return text;
  let localized = '';
  for (let index = 0; index < text.length; index++) localized += digits[text.charCodeAt(index) - 48] ?? text[index];
  return localized;
}
