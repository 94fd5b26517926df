import type { Locale } from '../locale.js';
import { intlLocales, memoize, perLocale } from '../memoize.js';
import { withPlainSpaces } from './intl-date-printer.js';

export type NameWidth = 'short' | 'long' | 'narrow';

/** A standalone name differs from one inside a date in languages with cases: "март", but "9 марта". */
export type NameKind = 'month' | 'standaloneMonth' | 'weekday' | 'standaloneWeekday' | 'era' | 'amPm' | 'dayPeriod';

const times = (count: number, timeOf: (index: number) => number) => Array.from({ length: count }, (_, i) => timeOf(i));
const MONTHS = times(12, (month) => Date.UTC(2024, month, 15));
const WEEKDAYS = times(7, (weekday) => Date.UTC(2024, 0, 1 + weekday));
const HOURS = times(24, (hour) => Date.UTC(2024, 0, 1, hour, 30));

const READERS: Readonly<Record<NameKind, (width: NameWidth, locale: Locale) => readonly string[]>> = {
  month(month, locale) {
    const inDate = read(locale, { month, day: 'numeric' }, MONTHS, 'month');
    // Where a date has the month as a number, as in 3月9日, its name is the standalone one.
    return inDate.every((name) => /^\p{Nd}+$/u.test(name)) ? dateNames('standaloneMonth', month, locale) : inDate;
  },
  standaloneMonth: (month, locale) => read(locale, { month }, MONTHS),
  weekday: (weekday, locale) => read(locale, { weekday, month: 'long', day: 'numeric' }, WEEKDAYS, 'weekday'),
  standaloneWeekday: (weekday, locale) => read(locale, { weekday }, WEEKDAYS),
  era: (era, locale) => read(locale, { era, year: 'numeric' }, [Date.UTC(-100, 0), 0], 'era'),
  amPm: (_, locale) => read(locale, { hour: 'numeric', hour12: true }, [HOURS[9]!, HOURS[15]!], 'dayPeriod'),
  dayPeriod: (dayPeriod, locale) =>
    read(locale, { dayPeriod, hour: 'numeric', minute: 'numeric', hour12: true }, HOURS, 'dayPeriod'),
};

const names = perLocale((locale) =>
  memoize(Object.keys(READERS).length, (kind: NameKind) =>
    memoize(3, (width: NameWidth) => READERS[kind](width, locale)),
  ),
);

/** Months from January, weekdays from Monday, the eras BC and AD, AM and PM, or the period of each hour. */
export function dateNames(kind: NameKind, width: NameWidth, locale: Locale): readonly string[] {
  return names(locale)(kind)(width);
}

function read(
  locale: Locale,
  options: Intl.DateTimeFormatOptions,
  samples: readonly number[],
  type?: string,
): string[] {
  const format = new Intl.DateTimeFormat(intlLocales(locale), { ...options, calendar: 'gregory', timeZone: 'UTC' });
  return samples.map((time) =>
    withPlainSpaces(format.formatToParts(time).find((part) => part.type === type)?.value ?? format.format(time)),
  );
}
