import type { DateDialect } from '../../../i18n/dates/date-printer.js';
import { datePatternPrinter } from '../../../i18n/dates/format-date.js';
import { toMoment } from '../../../i18n/dates/moment.js';
import type { WallClock, ZonedFields } from '../../../i18n/dates/time-zone.js';
import { type Zone, zoneOf } from '../../../i18n/dates/zone-rules.js';
import { integerArgument, textArgument } from '../../values/methods/arguments.js';
import type { HelperContext } from '../helper-context.js';
import type { TargetFunction, TargetMethods } from './define-format-helper.js';

export function fieldsOf(target: unknown, { timeZone }: HelperContext): ZonedFields {
  return toMoment(target, zoneOf(timeZone)).fields;
}

/** The zone that an argument names, or the render's if it is null. */
export function zoneArgument(value: unknown, { timeZone }: HelperContext): Zone {
  return zoneOf(value == null ? timeZone : textArgument(value));
}

/** A pattern that is null or blank stands for the default format. */
export function patternArgument(value: unknown): string | undefined {
  const pattern = value == null ? '' : textArgument(value);
  return pattern.trim() === '' ? undefined : pattern;
}

/** `(year, month, day [, hour, minute [, second]])` */
export function wallClockArgument([year, month, day, hour, minute, second]: readonly unknown[]): WallClock {
  return {
    year: integerArgument(year),
    month: integerArgument(month),
    day: integerArgument(day),
    hour: integerArgument(hour ?? 0),
    minute: integerArgument(minute ?? 0),
    second: integerArgument(second ?? 0),
  };
}

export function fieldMethod(read: (fields: ZonedFields) => number): TargetFunction {
  return (target, _, context) => read(fieldsOf(target, context));
}

export function patternMethod(pattern: string, dialect: DateDialect): TargetFunction {
  return (target, _, context) => datePatternPrinter(pattern, context.locale, dialect)(fieldsOf(target, context));
}

/** What `#dates`, `#calendars` and `#temporals` have in common. */
export function partMethods(dialect: DateDialect): TargetMethods {
  return {
    'day(date: date | null): number': ['The day of the month.', fieldMethod((fields) => fields.day)],
    'month(date: date | null): number': ['The month, from 1.', fieldMethod((fields) => fields.month)],
    'monthName(date: date | null): text': ['The name of the month.', patternMethod('MMMM', dialect)],
    'monthNameShort(date: date | null): text': ['The short name of the month.', patternMethod('MMM', dialect)],
    'year(date: date | null): number': ['The year.', fieldMethod((fields) => fields.year)],
    'dayOfWeekName(date: date | null): text': ['The name of the weekday.', patternMethod('EEEE', dialect)],
    'dayOfWeekNameShort(date: date | null): text': ['The short name of the weekday.', patternMethod('EEE', dialect)],
    'hour(date: date | null): number': ['The hour, from 0 to 23.', fieldMethod((fields) => fields.hour)],
    'minute(date: date | null): number': ['The minute of the hour.', fieldMethod((fields) => fields.minute)],
    'second(date: date | null): number': ['The second of the minute.', fieldMethod((fields) => fields.second)],
  };
}
