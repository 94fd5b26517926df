import { describeValue } from '../pattern-text.js';
import { daysInMonth } from './civil-days.js';
import { fieldsAt, fieldsOfWallTime, type WallClock, wallTimeOf, type ZonedFields } from './time-zone.js';
import { parseOffset, type Zone, zoneOf } from './zone-rules.js';

/** What a value says. Only an `instant` moves with the render's time zone; a `zoned` one brings its own. */
export type MomentKind = 'instant' | 'zoned' | 'dateTime' | 'date' | 'time' | 'yearMonth' | 'monthDay';

/** A date or time of any kind, with the fields that it lacks filled in: midnight, the 1st, the render's zone. */
export interface Moment {
  readonly kind: MomentKind;
  readonly fields: ZonedFields;
}

/** A Date that keeps its kind and zone, as Java's Calendar, LocalDate and ZonedDateTime do. */
export class PinnedDate extends Date {
  readonly #moment: Moment;

  constructor(moment: Moment) {
    super(moment.fields.time);
    this.#moment = moment;
  }

  static momentOf(date: PinnedDate): Moment {
    return date.#moment;
  }
}

const DATE = String.raw`(?<year>\d{4}|[+-]\d{6})-(?<month>\d\d)(?:-(?<day>\d\d))?`;
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?`;
const OFFSET = String.raw`(?<offset>Z|[+-]\d\d(?::?\d\d){0,2})`;
const ANNOTATIONS = String.raw`(?:\[!?(?<zone>[\w/+:-]{1,60})\])?(?:\[!?u-ca=[\w-]{1,30}\])?`;
const ISO_FORMS = [
  new RegExp(`^${DATE}(?:[T ]${TIME}${OFFSET}?)?${ANNOTATIONS}$`),
  new RegExp(`^T?${TIME}${OFFSET}?$`),
  /^(?:--)?(?<month>\d\d)-(?<day>\d\d)$/,
];

/** A leap year, so that 29 February can stand without a year. */
const REFERENCE_YEAR = 1972;

/** Reads a Date, milliseconds since 1970, an ISO 8601 string or a Temporal value. Throws for anything else. */
export function toMoment(value: unknown, zone: Zone): Moment {
  let moment: Moment | undefined;
  if (typeof value === 'string') moment = parseIso(value, zone);
  else if (typeof value === 'number') moment = instant(value, zone);
  else if (typeof value === 'object' && value !== null) moment = readObject(value, zone);
  if (moment !== undefined) return moment;
  throw new TypeError(
    `Cannot read ${describeValue(value)} as a date. Give a Date, an ISO 8601 string or a Temporal value`,
  );
}

/** Whether this is a Date or a Temporal value. */
export function isDateObject(value: object): boolean {
  return value instanceof Date || isTemporal(value);
}

/** Whether the fields name a real day and time. */
export function isValidWallClock({ year, month, day, hour = 0, minute = 0, second = 0 }: WallClock): boolean {
  const within = (value: number, low: number, high: number) => value >= low && value <= high;
  const validDate = within(month, 1, 12) && within(day, 1, daysInMonth(year, month));
  return validDate && within(hour, 0, 23) && within(minute, 0, 59) && within(second, 0, 59);
}

function readObject(value: object, zone: Zone): Moment | undefined {
  if (value instanceof PinnedDate) return PinnedDate.momentOf(value);
  if (value instanceof Date) return instant(value.getTime(), zone);
  return isTemporal(value) ? parseIso(value.toString(), zone) : undefined;
}

/** Told by its tag and read through its ISO text, so that the built-in Temporal and its polyfills all work. */
function isTemporal(value: object): value is { toString(): string } {
  const tag = (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  return typeof tag === 'string' && tag.startsWith('Temporal.') && tag !== 'Temporal.Duration';
}

function instant(time: number, zone: Zone): Moment | undefined {
  return Number.isNaN(time) ? undefined : { kind: 'instant', fields: fieldsAt(Math.floor(time), zone) };
}

export function parseIso(text: string, zone: Zone): Moment | undefined {
  let found: Partial<Record<string, string>> | undefined;
  for (const form of ISO_FORMS) found ??= form.exec(text)?.groups;
  if (found === undefined) return undefined;

  const nanosecond = found.fraction === undefined ? 0 : Number(found.fraction.padEnd(9, '0'));
  const clock: WallClock = {
    year: Number(found.year ?? REFERENCE_YEAR),
    month: Number(found.month ?? 1),
    day: Number(found.day ?? 1),
    hour: Number(found.hour ?? 0),
    minute: Number(found.minute ?? 0),
    second: Number(found.second ?? 0),
    millisecond: Math.floor(nanosecond / 1e6),
  };
  if (!isValidWallClock(clock)) return undefined;

  const wallTime = wallTimeOf(clock);
  const nanos = nanosecond % 1e6;
  const ownZone = found.zone === undefined ? undefined : zoneOf(found.zone);
  if (found.offset === undefined) {
    return { kind: ownZone ? 'zoned' : localKind(found), fields: fieldsOfWallTime(wallTime, ownZone ?? zone, nanos) };
  }
  const offset = found.offset === 'Z' ? 0 : parseOffset(found.offset);
  if (offset === undefined) return undefined;
  if (found.year === undefined)
    return { kind: 'time', fields: fieldsOfWallTime(wallTime, zoneOf(found.offset), nanos) };
  return { kind: ownZone ? 'zoned' : 'instant', fields: fieldsAt(wallTime - offset * 1000, ownZone ?? zone, nanos) };
}

function localKind({ year, month, day, hour }: Partial<Record<string, string>>): MomentKind {
  if (month === undefined) return 'time';
  if (year === undefined) return 'monthDay';
  if (day === undefined) return 'yearMonth';
  return hour === undefined ? 'date' : 'dateTime';
}
