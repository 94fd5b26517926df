import { formatDate } from '../../../i18n/dates/format-date.js';
import { fromZonedFields, zonedFields } from '../../../i18n/dates/time-zone.js';
import { Locale } from '../../../i18n/locale.js';
import type { Access } from '../access.js';
import { ArgumentError, integerArgument, refuseArgument } from '../arguments.js';
import { type MethodDefinitions, methodTable } from './method-table.js';

type Fields = ReturnType<typeof zonedFields>;
type Definition = MethodDefinitions<Date>[string];

const DAY = 86_400_000;

/** By the constants of java.util.Calendar, which templates write as numbers. */
const CALENDAR_FIELDS = new Map<number, (fields: Fields) => number>([
  [1, ({ year }) => year],
  [2, ({ month }) => month - 1],
  [5, ({ day }) => day],
  [6, dayOfYear],
  [7, (fields) => weekday(fields) + 1],
  [9, ({ hour }) => Number(hour >= 12)],
  [10, ({ hour }) => hour % 12],
  [11, ({ hour }) => hour],
  [12, ({ minute }) => minute],
  [13, ({ second }) => second],
  [14, ({ millisecond }) => millisecond],
]);

/** A Date stands in for Java's Date, Calendar, Instant and LocalDateTime. Fields are in the render's time zone. */
export const dateMethods = methodTable<Date>({
  'getTime getTimeInMillis toEpochMilli valueOf': [0, (date) => date.getTime()],
  getEpochSecond: [0, (date) => Math.floor(date.getTime() / 1000)],
  'toInstant toLocalDateTime': [0, (date) => date],
  'toISOString toJSON': [0, (date) => valid(date).toISOString()],
  toLocalDate: [0, (date, _, access) => english(date, 'yyyy-MM-dd', access)],
  toLocalTime: [0, (date, _, access) => english(date, 'HH:mm:ss', access).replace(/:00$/, '')],

  'before isBefore': [1, (date, [other]) => compare(date, other) < 0],
  'after isAfter': [1, (date, [other]) => compare(date, other) > 0],
  isEqual: [1, (date, [other]) => compare(date, other) === 0],
  compareTo: [1, (date, [other]) => compare(date, other)],

  get: [1, calendarField],
  'getYear getFullYear': field(({ year }) => year),
  getMonth: field(({ month }) => month - 1),
  getMonthValue: field(({ month }) => month),
  'getDate getDayOfMonth': field(({ day }) => day),
  getDay: field(weekday),
  getDayOfYear: field(dayOfYear),
  getDayOfWeek: [0, (date, _, access) => english(date, 'EEEE', access).toUpperCase()],
  'getHours getHour': field(({ hour }) => hour),
  'getMinutes getMinute': field(({ minute }) => minute),
  'getSeconds getSecond': field(({ second }) => second),
  getMilliseconds: field(({ millisecond }) => millisecond),
  getTimezoneOffset: field(({ offsetMinutes }) => 0 - offsetMinutes),

  ...shifts('Years', (date, count, access) => addToCalendar(date, 12 * count, 0, access)),
  ...shifts('Months', (date, count, access) => addToCalendar(date, count, 0, access)),
  ...shifts('Weeks', (date, count, access) => addToCalendar(date, 0, 7 * count, access)),
  ...shifts('Days', (date, count, access) => addToCalendar(date, 0, count, access)),
  ...shifts('Hours', (date, count) => new Date(date.getTime() + count * 3_600_000)),
  ...shifts('Minutes', (date, count) => new Date(date.getTime() + count * 60_000)),
  ...shifts('Seconds', (date, count) => new Date(date.getTime() + count * 1000)),
});

function field(read: (fields: Fields) => number): Definition {
  return [0, (date, _, access) => read(fieldsOf(date, access))];
}

function shifts(unit: string, shift: (date: Date, count: number, access: Access) => Date): MethodDefinitions<Date> {
  return {
    [`plus${unit}`]: [1, (date, [count], access) => valid(shift(date, integerArgument(count), access))],
    [`minus${unit}`]: [1, (date, [count], access) => valid(shift(date, -integerArgument(count), access))],
  };
}

/** Keeps the time of day, and takes the last day of a month that is too short. */
function addToCalendar(date: Date, months: number, days: number, access: Access): Date {
  const fields = fieldsOf(date, access);
  const lastDay = utcDay(fields.year, fields.month + months + 1, 0).getUTCDate();
  const moved = valid(utcDay(fields.year, fields.month + months, Math.min(fields.day, lastDay) + days));
  const day = { year: moved.getUTCFullYear(), month: moved.getUTCMonth() + 1, day: moved.getUTCDate() };
  return fromZonedFields({ ...fields, ...day }, access.timeZone ?? 'UTC');
}

function calendarField(date: Date, [constant]: readonly unknown[], access: Access): number {
  const read = CALENDAR_FIELDS.get(integerArgument(constant));
  if (read === undefined)
    throw new ArgumentError(`expected one of the fields ${[...CALENDAR_FIELDS.keys()].join(', ')}`);
  return read(fieldsOf(date, access));
}

function compare(date: Date, other: unknown): number {
  return other instanceof Date ? Math.sign(date.getTime() - other.getTime()) : refuseArgument('a date', other);
}

function fieldsOf(date: Date, access: Access): Fields {
  return zonedFields(valid(date), access.timeZone ?? 'UTC');
}

function english(date: Date, pattern: string, access: Access): string {
  return formatDate(valid(date), pattern, Locale.of('en-US'), access.timeZone ?? 'UTC');
}

/** From 0 for Sunday. */
function weekday({ year, month, day }: Fields): number {
  return utcDay(year, month, day).getUTCDay();
}

function dayOfYear({ year, month, day }: Fields): number {
  return (utcDay(year, month, day).getTime() - utcDay(year, 1, 0).getTime()) / DAY;
}

/** Unlike `Date.UTC`, this does not read the year 50 as 1950. */
function utcDay(year: number, month: number, day: number): Date {
  return new Date(new Date(0).setUTCFullYear(year, month - 1, day));
}

function valid(date: Date): Date {
  if (Number.isNaN(date.getTime())) throw new ArgumentError('the date is not valid');
  return date;
}
