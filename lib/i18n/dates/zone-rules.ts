import { memoize } from '../memoize.js';
import { describeValue } from '../pattern-text.js';
import { DAY_MS } from './civil-days.js';

/** A time zone's offsets. Times are milliseconds since 1970, and offsets are seconds east of Greenwich. */
export interface Zone {
  readonly id: string;
  /** The name by which `Intl` knows the zone. A bare offset has none. */
  readonly intlName: string | undefined;
  offsetAt(time: number): number;
}

export const MAX_TIME = 8.64e15;

const MAX_ZONES = 256;
/** No zone changes its offset twice within this time, so equal offsets at both ends hold in between. */
const INTERVAL_MS = 6 * DAY_MS;
const MAX_INTERVALS = 4096;

const OFFSET = /^(?:GMT|UTC|UT)?([+\-−])(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?$/;

interface Transition {
  readonly at: number;
  readonly before: number;
  readonly after: number;
}

/** The zone of an IANA name, of `UTC` or `Z`, or of an offset such as `+02:00` or `GMT-3`. Throws for anything else. */
export const zoneOf: (id: string) => Zone = memoize(MAX_ZONES, (id) => {
  if (typeof id !== 'string') throw unknownZone(id);
  if (id === 'UTC' || id === 'GMT') return { id, intlName: id, offsetAt: () => 0 };
  const offset = id === 'Z' ? 0 : parseOffset(id);
  return offset === undefined ? regionZone(id) : { id, intlName: undefined, offsetAt: () => offset };
});

export function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  if (!(size <= 18 * 3600)) return undefined;
  return sign === '+' ? size : 0 - size;
}

function regionZone(id: string): Zone {
  const format = offsetFormat(id);
  const askIntl = (time: number) => {
    const text = format.format(Math.max(-MAX_TIME, Math.min(time, MAX_TIME)));
    return parseOffset(text.slice(text.indexOf('GMT'))) ?? 0;
  };
  const intervalAt = memoize(MAX_INTERVALS, (index: number) => surveyInterval(index * INTERVAL_MS, askIntl));
  return {
    id,
    intlName: id,
    offsetAt(time) {
      const interval = intervalAt(Math.floor(time / INTERVAL_MS));
      if (typeof interval === 'number') return interval;
      return time < interval.at ? interval.before : interval.after;
    },
  };
}

function offsetFormat(id: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: id, timeZoneName: 'longOffset', day: 'numeric' });
  } catch {
    throw unknownZone(id);
  }
}

function unknownZone(id: unknown): RangeError {
  return new RangeError(`Unknown time zone ${describeValue(id)}. Use a name such as "Europe/Madrid", or "+02:00"`);
}

/** The interval's only offset, or the second at which it changes. */
function surveyInterval(start: number, offsetAt: (time: number) => number): number | Transition {
  let low = start;
  let high = start + INTERVAL_MS;
  const before = offsetAt(low);
  const after = offsetAt(high);
  if (before === after) return before;
  while (high - low > 1000) {
    const middle = low + Math.floor((high - low) / 2000) * 1000;
    if (offsetAt(middle) === before) low = middle;
    else high = middle;
  }
  return { at: high, before, after };
}
