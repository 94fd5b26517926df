import { type CivilDate, DAY_MS, daysInMonth, fromEpochDay, toEpochDay, weekdayOf } from './civil-days.js';
import { MAX_TIME, type Zone, zoneOf } from './zone-rules.js';

/** What a calendar and a clock show. */
export interface WallClock extends CivilDate {
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  readonly millisecond?: number;
}

/** An instant as it shows in a time zone. */
export interface ZonedFields extends Required<WallClock> {
  /** Of the second, so it includes the milliseconds. */
  readonly nanosecond: number;
  /** 1 for Monday to 7 for Sunday. */
  readonly weekday: number;
  readonly offsetMinutes: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly zone: Zone;
}

/** What a value says. Only an `instant` moves with the render's time zone; a `zoned` one brings its own. */
export type MomentKind = 'instant' | 'zoned' | 'dateTime' | 'date' | 'time' | 'yearMonth' | 'monthDay';

/** A date or time of any kind, with the fields that it lacks filled in: midnight, the 1st, the render's zone. */
export interface Moment {
  readonly kind: MomentKind;
  readonly fields: ZonedFields;
}

/** Returns the name of a time zone, or throws a `RangeError` if there is no such zone. */
export function checkTimeZone(timeZone: string): string {
  return zoneOf(timeZone).id;
}

export function zonedFields(date: Date, timeZone: string): ZonedFields {
  return fieldsAt(date.getTime(), zoneOf(timeZone));
}

/** `nanos` are those beyond the millisecond. */
export function fieldsAt(time: number, zone: Zone, nanos = 0): ZonedFields {
  return fieldsWithOffset(time, zone.offsetAt(checkTime(time)), zone, nanos);
}

/** The fields of a wall time exactly as given, even one that the zone's clocks skip. */
export function fieldsOfWallTime(wallTime: number, zone: Zone, nanos = 0): ZonedFields {
  const time = instantOf(checkTime(wallTime), zone);
  return fieldsWithOffset(time, (wallTime - time) / 1000, zone, nanos);
}

/** A wall clock as milliseconds since its own 1970-01-01. Fields out of range carry over. */
export function wallTimeOf({ year, month, day, hour = 0, minute = 0, second = 0, millisecond = 0 }: WallClock): number {
  return toEpochDay(year, month, day) * DAY_MS + ((hour * 60 + minute) * 60 + second) * 1000 + millisecond;
}

/** Whether the fields name a real day and time. */
export function isValidWallClock({ year, month, day, hour = 0, minute = 0, second = 0 }: WallClock): boolean {
  const validDate = within(month, 1, 12) && within(day, 1, daysInMonth(year, month));
  return validDate && within(hour, 0, 23) && within(minute, 0, 59) && within(second, 0, 59);
}

/** As in java.time, a time that the clocks skip moves forward, and one that they repeat is the earlier. */
export function instantOf(wallTime: number, zone: Zone): number {
  if (!(Math.abs(wallTime) <= MAX_TIME)) return Number.NaN;
  const before = zone.offsetAt(wallTime - DAY_MS);
  const after = zone.offsetAt(wallTime + DAY_MS);
  const holds = (offset: number) => zone.offsetAt(wallTime - offset * 1000) === offset;
  return wallTime - (before === after || holds(before) || !holds(after) ? before : after) * 1000;
}

function within(value: number, low: number, high: number): boolean {
  return value >= low && value <= high;
}

function checkTime(time: number): number {
  if (!(Math.abs(time) <= MAX_TIME)) throw new RangeError('The date is invalid or out of range');
  return time;
}

function fieldsWithOffset(time: number, offsetSeconds: number, zone: Zone, nanos: number): ZonedFields {
  const wallTime = time + offsetSeconds * 1000;
  const epochDay = Math.floor(wallTime / DAY_MS) | 0;
  const inDay = (wallTime - epochDay * DAY_MS) | 0;
  const { year, month, day } = fromEpochDay(epochDay);
  const millisecond = inDay % 1000;
  return {
    year,
    month,
    day,
    hour: (inDay / 3_600_000) | 0,
    minute: ((inDay / 60_000) | 0) % 60,
    second: ((inDay / 1000) | 0) % 60,
    millisecond,
    nanosecond: millisecond * 1_000_000 + nanos,
    weekday: weekdayOf(epochDay),
    offsetMinutes: offsetSeconds / 60,
    time,
    zone,
  };
}
