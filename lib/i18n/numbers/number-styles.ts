import type { Locale } from '../locale.js';
import { intlLocales, memoize, perLocale } from '../memoize.js';
import { currencyOf, minorDigitsOf } from './currencies.js';
import { layoutOf, type NumberLayout } from './number-layout.js';
import { numberSymbols } from './number-symbols.js';

/** The formats that Java's NumberFormat has for each locale. */
export type NumberStyle = 'number' | 'integer' | 'percent' | 'currency';

export function styleOptions(style: NumberStyle, locale: Locale): Intl.NumberFormatOptions {
  if (style === 'currency') return { style, currency: currencyOf(locale) };
  if (style === 'percent') return { style };
  return style === 'integer' ? { maximumFractionDigits: 0 } : {};
}

const styleLayouts = perLocale((locale) =>
  memoize(4, (style: NumberStyle) =>
    style === 'currency' ? currencyLayout(currencyOf(locale), locale) : layoutWith(styleOptions(style, locale), locale),
  ),
);

export function styleLayout(style: NumberStyle, locale: Locale): NumberLayout {
  return styleLayouts(locale)(style);
}

export function currencyLayout(currency: string, locale: Locale): NumberLayout {
  const digits = minorDigitsOf(currency);
  return layoutWith(
    { style: 'currency', currency, minimumFractionDigits: digits, maximumFractionDigits: digits },
    locale,
  );
}

export function currencySymbol(locale: Locale): string {
  const format = new Intl.NumberFormat(intlLocales(locale), styleOptions('currency', locale));
  return format.formatToParts(1).find((part) => part.type === 'currency')?.value ?? '¤';
}

function layoutWith(options: Intl.NumberFormatOptions, locale: Locale): NumberLayout {
  return layoutOf(new Intl.NumberFormat(intlLocales(locale), options), numberSymbols(locale));
}
