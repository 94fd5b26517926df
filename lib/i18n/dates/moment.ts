import { describeValue } from '../pattern-text.js';
import { isoText } from './iso-text.js';
import { parseIso } from './parse-iso.js';
import { fieldsAt, type Moment } from './time-zone.js';
import type { Zone } from './zone-rules.js';

/** Keeps its kind and zone, as Java's Calendar and LocalDate do. Being a Date, it compares with a model's dates. */
export class PinnedDate extends Date {
  readonly #moment: Moment;

  constructor(moment: Moment) {
    super(moment.fields.time);
    this.#moment = moment;
  }

  static momentOf(date: PinnedDate): Moment {
    return date.#moment;
  }

  override toString(): string {
    return isoText(this.#moment);
  }

  /** Without the zone's name, which JavaScript's `Date` cannot read. */
  override toJSON(): string {
    return this.toString().replace(/\[.*/, '');
  }
}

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

function readObject(value: object, zone: Zone): Moment | undefined {
  if (value instanceof PinnedDate) return PinnedDate.momentOf(value);
  if (value instanceof Date) return instant(value.getTime(), zone);
  return isTemporal(value) ? parseIso((value as { toString(): string }).toString(), zone) : undefined;
}

/** Told by its tag and read through its ISO text, so that the built-in Temporal and its polyfills all work. */
function isTemporal(value: object): boolean {
  const tag = (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  return typeof tag === 'string' && tag.startsWith('Temporal.') && tag !== 'Temporal.Duration';
}

function instant(time: number, zone: Zone): Moment | undefined {
  return Number.isNaN(time) ? undefined : { kind: 'instant', fields: fieldsAt(Math.floor(time), zone) };
}
