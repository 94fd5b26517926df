import { dayOfYear, daysInMonth, toEpochDay } from '../../../i18n/dates/civil-days.js';
import { PinnedDate } from '../../../i18n/dates/moment.js';
import { REFERENCE_YEAR } from '../../../i18n/dates/parse-iso.js';
import {
  fieldsAt,
  fieldsOfWallTime,
  type MomentKind,
  wallTimeOf,
  type ZonedFields,
} from '../../../i18n/dates/time-zone.js';
import { declareObject } from '../../catalogue/declarations.js';
import type { Access } from '../access/access.js';
import { atWallClock, type SettableField, TIME_UNITS, type TimeUnit, withField } from '../dates/date-arithmetic.js';
import { formatWith, momentArgument, zoneArgument } from '../dates/date-formatter.js';
import { momentOfText, renderZone } from '../dates/date-text.js';
import { MONTHS, WEEKDAYS } from '../dates/months-and-weekdays.js';
import { ChronoUnit, unitsBetween } from '../dates/time-values.js';
import { ArgumentError, integerArgument, rangeArgument } from './arguments.js';
import { type BuiltInMethod, type MethodFunction, methodTable } from './method-table.js';

/** By the constants of java.util.Calendar, which templates write as numbers. */
const CALENDAR_FIELDS = new Map<number, (fields: ZonedFields) => number>([
  [1, ({ year }) => year],
  [2, ({ month }) => month - 1],
  [5, ({ day }) => day],
  [6, dayOfYear],
  [7, ({ weekday }) => (weekday % 7) + 1],
  [9, ({ hour }) => Number(hour >= 12)],
  [10, ({ hour }) => hour % 12],
  [11, ({ hour }) => hour],
  [12, ({ minute }) => minute],
  [13, ({ second }) => second],
  [14, ({ millisecond }) => millisecond],
]);

// prettier-ignore
/** A Date stands in for Java's Date, Calendar, Instant and LocalDateTime. */
export const dateMethods = methodTable<Date>(
  'date',
  "A Date, or ISO 8601 text. Its fields are read in the render's time zone.",
  {
    'getTime(): number':
      ['Milliseconds since 1970.', (date) => (calendars.has(date) ? new Date(date.getTime()) : date.getTime())],
    'getTimeInMillis toEpochMilli valueOf(): number': ['Milliseconds since 1970.', (date) => date.getTime()],
    'getEpochSecond toEpochSecond(zone?: text): number':
      ['Seconds since 1970.', (date, args, access) => Math.floor(inZoneIfGiven(date, args, access).getTime() / 1000)],
    'toEpochDay(): number': ['Days since 1970.', field(({ year, month, day }) => toEpochDay(year, month, day))],
    'toInstant(zone?: text): date': ['As an instant. A local time is read in the zone.',
      (date, args, access) => toInstant(inZoneIfGiven(date, args, access), access)],
    'toLocalDateTime(): date': ['Its date and time, without a zone.', field((fields) => pinned('dateTime', fields))],
    'toISOString(): text': ['As ISO 8601 text in UTC.', field(({ time }) => new Date(time).toISOString())],
    'toLocalDate(): date': ['Its date alone.', field((fields) => pinned('date', fields))],
    'toLocalTime(): date': ['Its time of day alone.', field((fields) => pinned('time', fields))],
    'atStartOfDay(zone?: text): date': ['The midnight with which its day starts.',
      (date, args, access) => inZoneIfGiven(atTime(date, [0, 0], access), args, access)],
    'atTime(time: date): date; (hour: number, minute: number, second?: number): date': ['Its day at a time.', atTime],
    'atDay(day: number): date': ['A day of its month.',
      (date, [day], access) => pinned('date', withField(momentArgument(date, access).fields, 'day', day))],
    'atEndOfMonth(): date': ['The last day of its month.',
      field((fields) => pinned('date', withField(fields, 'day', daysInMonth(fields.year, fields.month))))],
    'atZone atOffset withZoneSameInstant withOffsetSameInstant(zone: text): date':
      ['In a zone. A local time keeps its clock.', inZone],
    'getZone(): text': ['The name of its zone.', field(({ zone }) => zone.id)],
    'toSecondOfDay(): number':
      ['Seconds since midnight.', field(({ hour, minute, second }) => (hour * 60 + minute) * 60 + second)],
    'format(formatter: DateTimeFormatter): text':
      ['As the formatter prints it.', (date, [formatter], access) => formatWith(formatter, date, access)],

    'before isBefore(other: date): boolean':
      ['Whether it is earlier.', (date, [other], access) => compare(date, other, access) < 0],
    'after isAfter(other: date): boolean':
      ['Whether it is later.', (date, [other], access) => compare(date, other, access) > 0],
    'isEqual(other: date): boolean':
      ['Whether it is the same instant.', (date, [other], access) => compare(date, other, access) === 0],
    'compareTo(other: date): number':
      ['-1 if it is earlier, 0 if the same, 1 if later.', (date, [other], access) => compare(date, other, access)],

    'get(field: number): number': ["A field, by the number of its constant in Java's Calendar.", calendarField],
    'getYear getFullYear(): number': ['The year, with all its digits.', field(({ year }) => year)],
    'getMonth(): number | Month': ['From 0 for a Date. A name for ISO text and what #temporals creates.', monthOf],
    'getMonthValue(): number': ['The month, from 1.', field(({ month }) => month)],
    'getDate getDayOfMonth(): number': ['The day of the month.', field(({ day }) => day)],
    'getDay(): number': ['The weekday, from 0 for Sunday.', field(({ weekday }) => weekday % 7)],
    'getDayOfYear(): number': ['The day of the year, from 1.', field(dayOfYear)],
    'getDayOfWeek(): DayOfWeek': ['The weekday, such as MONDAY.', field(({ weekday }) => WEEKDAYS[weekday - 1])],
    'getHours getHour(): number': ['The hour, from 0 to 23.', field(({ hour }) => hour)],
    'getMinutes getMinute(): number': ['The minute of the hour.', field(({ minute }) => minute)],
    'getSeconds getSecond(): number': ['The second of the minute.', field(({ second }) => second)],
    'getMilliseconds(): number': ['The millisecond of the second.', field(({ millisecond }) => millisecond)],
    'getTimezoneOffset(): number': ['Minutes behind UTC.', field(({ offsetMinutes }) => 0 - offsetMinutes)],
    'getNano(): number': ['The nanosecond of the second.', field(({ nanosecond }) => nanosecond)],
    'lengthOfMonth(): number': ['How many days its month has.', field(({ year, month }) => daysInMonth(year, month))],
    'lengthOfYear(): number': ['How many days its year has.', field(({ year }) => 337 + daysInMonth(year, 2))],
    'isLeapYear(): boolean': ['Whether its year has a 29 February.', field(({ year }) => daysInMonth(year, 2) === 29)],

    'withYear(year: number): date': ['In another year.', setter('year')],
    'withMonth(month: number): date': ['In another month, from 1.', setter('month')],
    'withDayOfMonth(day: number): date': ['On another day of its month.', setter('day')],
    'withHour(hour: number): date': ['At another hour.', setter('hour')],
    'withMinute(minute: number): date': ['At another minute.', setter('minute')],
    'withSecond(second: number): date': ['At another second.', setter('second')],
    'withNano(nanosecond: number): date': ['At another nanosecond.', setter('nanosecond')],
    'truncatedTo(unit: ChronoUnit): date': ['Without what is finer than the unit.',
      (date, [unit], access) => changed(date, access, ChronoUnit.unitOf(unit).truncate)],
    'until(end: date, unit: ChronoUnit): number': ['How many whole units lie between it and the end.',
      (date, [end, unit], access) => unitsBetween(unit, date, end, access)],
    'plus(count: number, unit: ChronoUnit): date': ['So many units later.',
      (date, [count, unit], access) => shifted(date, integerArgument(count), ChronoUnit.unitOf(unit), access)],
    'minus(count: number, unit: ChronoUnit): date': ['So many units earlier.',
      (date, [count, unit], access) => shifted(date, -integerArgument(count), ChronoUnit.unitOf(unit), access)],
    ...Object.fromEntries(
      [...TIME_UNITS].flatMap(([name, unit]) => [
        [`plus${name}(count: number): date`, [`So many ${name.toLowerCase()} later.`, shift(unit, 1)]],
        [`minus${name}(count: number): date`, [`So many ${name.toLowerCase()} earlier.`, shift(unit, -1)]],
      ]),
    ),
  },
);

export const CALENDAR = declareObject('Calendar', 'A date that stays in its own time zone.', {
  'getTime(): date': 'The same instant as a plain date.',
});

const calendars = new WeakSet<Date>();

/** Marks a date as standing for a java.util.Calendar. */
export function asCalendar<T extends Date>(date: T): T {
  calendars.add(date);
  return date;
}

/** ISO 8601 text has the methods of a date too. */
export function isoDateMethod(text: string, name: string): BuiltInMethod<unknown> | undefined {
  const method = dateMethods.members.get(name);
  if (method === undefined || momentOfText(text, renderZone(undefined)) === undefined) return undefined;
  return {
    ...method,
    run: (_, args, access) => method.run(new PinnedDate(momentArgument(text, access)), args, access),
  };
}

/** A value of one of java.time's kinds. It drops the fields that the kind lacks, so that equal values are one instant. */
export function pinned(kind: MomentKind, fields: ZonedFields): PinnedDate {
  const { year, month, day, zone } = fields;
  if (kind === 'date' || kind === 'yearMonth') {
    return new PinnedDate({ kind, fields: atWallClock({ year, month, day: kind === 'date' ? day : 1 }, zone) });
  }
  if (kind !== 'time') return new PinnedDate({ kind, fields });
  const wallTime = wallTimeOf({ ...fields, year: REFERENCE_YEAR, month: 1, day: 1 });
  return new PinnedDate({ kind, fields: fieldsOfWallTime(wallTime, zone, fields.nanosecond % 1e6) });
}

function field(read: (fields: ZonedFields) => unknown): MethodFunction<Date> {
  return (date, _, access) => read(momentArgument(date, access).fields);
}

/** java.time names the month; JavaScript's Date and Java's count it from 0. */
function monthOf(date: Date, _: unknown, access: Access): unknown {
  const index = momentArgument(date, access).fields.month - 1;
  return date instanceof PinnedDate && !calendars.has(date) ? MONTHS[index] : index;
}

function changed(date: Date, access: Access, change: (fields: ZonedFields) => ZonedFields): Date {
  const { kind, fields } = momentArgument(date, access);
  return date instanceof PinnedDate ? pinned(kind, change(fields)) : new Date(change(fields).time);
}

function shift(unit: TimeUnit, sign: number): MethodFunction<Date> {
  return (date, [count], access) => shifted(date, sign * integerArgument(count), unit, access);
}

function shifted(date: Date, count: number, unit: TimeUnit, access: Access): Date {
  return changed(date, access, (fields) => unit.add(fields, count));
}

function setter(name: SettableField): MethodFunction<Date> {
  return (date, [value], access) => changed(date, access, (fields) => withField(fields, name, value));
}

/** `(time)` or `(hour, minute [, second])` */
function atTime(date: Date, args: readonly unknown[], access: Access): Date {
  const { year, month, day, zone } = momentArgument(date, access).fields;
  const [first, minute, second = 0] = args;
  const time =
    args.length === 1
      ? momentArgument(first, access).fields
      : {
          hour: rangeArgument(first, 0, 23),
          minute: rangeArgument(minute, 0, 59),
          second: rangeArgument(second, 0, 59),
        };
  return pinned('dateTime', atWallClock({ ...time, year, month, day }, zone));
}

function toInstant(date: Date, access: Access): Date {
  return date instanceof PinnedDate ? pinned('instant', fieldsAt(date.getTime(), renderZone(access))) : date;
}

function inZoneIfGiven(date: Date, args: readonly unknown[], access: Access): Date {
  return args.length === 0 ? date : inZone(date, args, access);
}

/** A local time stays as it reads, and an instant is shown in the zone. */
function inZone(date: Date, [name]: readonly unknown[], access: Access): Date {
  const { kind, fields } = momentArgument(date, access);
  const zone = zoneArgument(name);
  return pinned(
    'zoned',
    kind === 'instant' || kind === 'zoned' ? fieldsAt(fields.time, zone) : atWallClock(fields, zone),
  );
}

function calendarField(date: Date, [constant]: readonly unknown[], access: Access): number {
  const read = CALENDAR_FIELDS.get(integerArgument(constant));
  if (read === undefined)
    throw new ArgumentError(`expected one of the fields ${[...CALENDAR_FIELDS.keys()].join(', ')}`);
  return read(momentArgument(date, access).fields);
}

function compare(date: Date, other: unknown, access: Access): number {
  return Math.sign(date.getTime() - momentArgument(other, access).fields.time);
}
