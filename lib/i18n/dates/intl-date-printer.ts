import type { Locale } from '../locale.js';
import { intlLocales, memoize, perLocale } from '../memoize.js';
import { type DatePrinter, joinPrinters } from './date-printer.js';
import { wallTimeOf, type ZonedFields } from './time-zone.js';
import { type ZoneNameStyle, zoneNamePrinter } from './zone-names.js';
import { MAX_TIME } from './zone-rules.js';

export interface IntlDateOptions extends Intl.DateTimeFormatOptions {
  /** Abbreviate time zones as Java does. */
  readonly javaZoneNames?: boolean;
}

type KeyOf = (fields: ZonedFields) => number;

const MAX_FORMATS = 64;
/** Years after this one, and before the first, are rare enough to ask Intl each time. */
const MAX_KEY = 2500;

/** The one small number on which the text of each part depends. */
const KEYS: Readonly<Record<string, KeyOf>> = {
  era: (fields) => (fields.year > 0 ? 1 : 0),
  year: (fields) => fields.year,
  month: (fields) => fields.month,
  day: (fields) => fields.day,
  weekday: (fields) => fields.weekday,
  // "Noon" is 12:00 sharp.
  dayPeriod: (fields) => fields.hour * 3 + (fields.minute > 0 ? 2 : Math.min(fields.second, 1)),
  hour: (fields) => fields.hour,
  minute: (fields) => fields.minute,
  second: (fields) => fields.second,
  fractionalSecond: (fields) => fields.millisecond,
};

const printers = perLocale((locale) =>
  memoize(MAX_FORMATS, (options: string) => createPrinter(JSON.parse(options) as IntlDateOptions, locale)),
);

/**
 * Prints what `Intl.DateTimeFormat` prints in the Gregorian calendar. It asks once for the order of the parts, and
 * once for each value of a part, so a warm printer only joins strings.
 */
export function intlDatePrinter(options: IntlDateOptions, locale: Locale): DatePrinter {
  return printers(locale)(JSON.stringify(options));
}

function createPrinter(options: IntlDateOptions, locale: Locale): DatePrinter {
  const format = new Intl.DateTimeFormat(intlLocales(locale), { ...options, calendar: 'gregory', timeZone: 'UTC' });
  const zoneStyle: ZoneNameStyle = options.timeZoneName ?? (options.timeStyle === 'full' ? 'long' : 'short');
  return joinPrinters(
    format.formatToParts(0).map(({ type, value }) => {
      if (type === 'timeZoneName') return zoneNamePrinter(zoneStyle, locale, options.javaZoneNames === true);
      const keyOf = KEYS[type];
      return keyOf === undefined ? withPlainSpaces(value) : partPrinter(format, type, keyOf);
    }),
  );
}

function partPrinter(format: Intl.DateTimeFormat, type: string, keyOf: KeyOf): DatePrinter {
  const known: (string | undefined)[] = [];
  const askIntl = (fields: ZonedFields) => {
    const parts = format.formatToParts(Math.max(-MAX_TIME, Math.min(wallTimeOf(fields), MAX_TIME)));
    return withPlainSpaces(parts.find((part) => part.type === type)?.value ?? '');
  };
  return (fields) => {
    const key = keyOf(fields);
    if (key < 0 || key > MAX_KEY) return askIntl(fields);
    // Filled in order, the array stays dense and quick to read.
    while (known.length <= key) known.push(undefined);
    return (known[key] ??= askIntl(fields));
  };
}

/** CLDR puts a narrow no-break space before "PM". Java 17 has a plain one, and so has Node's `format`. */
export function withPlainSpaces(text: string): string {
  return text.replaceAll('\u202f', ' ');
}
