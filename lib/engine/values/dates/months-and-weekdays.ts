import { datePatternPrinter } from '../../../i18n/dates/format-date.js';
import { zoneOf } from '../../../i18n/dates/zone-rules.js';
import { ArgumentError, localeArgument, textArgument } from '../methods/arguments.js';
import { type BuiltInMethod, methodTable } from '../methods/method-table.js';
import { atWallClock } from './date-arithmetic.js';

// The constants of Java's Month and DayOfWeek are their names here, so that they compare with text and with th:case.

export const MONTHS = 'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(
  ' ',
);
export const WEEKDAYS = 'MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY'.split(' ');

/** The pattern letters of a month and of a weekday, by Java's TextStyle. */
export const TEXT_STYLES: ReadonlyMap<string, readonly [month: string, weekday: string]> = new Map([
  ['FULL', ['MMMM', 'EEEE']],
  ['FULL_STANDALONE', ['LLLL', 'cccc']],
  ['SHORT', ['MMM', 'EEE']],
  ['SHORT_STANDALONE', ['LLL', 'ccc']],
  ['NARROW', ['MMMMM', 'EEEEE']],
  ['NARROW_STANDALONE', ['LLLLL', 'ccccc']],
]);

const ORDINALS = new Map([MONTHS, WEEKDAYS].flatMap((names) => names.map((name, ordinal) => [name, ordinal] as const)));

export const monthMethods = methodTable<string>('Month', 'The name of a month, such as MARCH.', {
  'getValue(): number': ['Its number, from 1 for January or Monday.', (name) => numberOf(name)],
  'ordinal(): number': ['Its position, from 0.', (name) => ORDINALS.get(name)],
  'getDisplayName(style: TextStyle, locale: Locale | text): text': ['Its name in a language.', displayName],
});

export const weekdayMethods = {
  ...monthMethods,
  name: 'DayOfWeek',
  description: 'The name of a weekday, such as MONDAY.',
};

export function monthOrWeekdayMethod(text: string, name: string): BuiltInMethod<unknown> | undefined {
  const method = monthMethods.members.get(name);
  return method && ORDINALS.has(text) ? method : undefined;
}

function numberOf(name: string): number {
  return (ORDINALS.get(name) as number) + 1;
}

function displayName(name: string, [style, locale]: readonly unknown[]): string {
  const [monthLetters, weekdayLetters] = TEXT_STYLES.get(textArgument(style)) ?? [];
  if (!monthLetters || !weekdayLetters)
    throw new ArgumentError(`expected one of ${[...TEXT_STYLES.keys()].join(', ')}`);
  const isMonth = MONTHS.includes(name);
  // 2024 starts on a Monday.
  const day = { year: 2024, month: isMonth ? numberOf(name) : 1, day: isMonth ? 1 : numberOf(name) };
  const print = datePatternPrinter(isMonth ? monthLetters : weekdayLetters, localeArgument(locale), 'java.time');
  return print(atWallClock(day, zoneOf('UTC')));
}
