import type { Locale } from '../locale.js';
import { memoize, perLocale } from '../memoize.js';
import { compileDatePattern } from './date-pattern.js';
import type { DateDialect, DatePrinter } from './date-printer.js';
import { intlDatePrinter } from './intl-date-printer.js';
import { zonedFields } from './time-zone.js';

export type DateStyle = 'short' | 'medium' | 'long' | 'full';

const MAX_PATTERNS = 128;

const printersOf = (dialect: DateDialect) =>
  perLocale((locale) => memoize(MAX_PATTERNS, (pattern: string) => compileDatePattern(pattern, locale, dialect)));

const textPrinters = printersOf('java.text');
const timePrinters = printersOf('java.time');

/** Formats a date with a pattern of Java's SimpleDateFormat. */
export function formatDate(date: Date, pattern: string, locale: Locale, timeZone: string): string {
  return datePatternPrinter(pattern, locale, 'java.text')(zonedFields(date, timeZone));
}

export function datePatternPrinter(pattern: string, locale: Locale, dialect: DateDialect): DatePrinter {
  return (dialect === 'java.text' ? textPrinters : timePrinters)(locale)(pattern);
}

/** The locale's own way to write a date, a time, or both. */
export function dateStylePrinter(
  styles: { readonly dateStyle?: DateStyle; readonly timeStyle?: DateStyle },
  locale: Locale,
  dialect: DateDialect,
): DatePrinter {
  const numberingSystem = dialect === 'java.time' ? 'latn' : undefined;
  return intlDatePrinter({ ...styles, numberingSystem, javaZoneNames: true }, locale);
}

/** Reads `short` to `full` in any letter case. */
export function dateStyleOf(name: string): DateStyle | undefined {
  const style = name.toLowerCase();
  return style === 'short' || style === 'medium' || style === 'long' || style === 'full' ? style : undefined;
}
