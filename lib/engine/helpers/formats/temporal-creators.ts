import { PinnedDate } from '../../../i18n/dates/moment.js';
import { parseDate } from '../../../i18n/dates/parse-date.js';
import { parseIso } from '../../../i18n/dates/parse-iso.js';
import {
  fieldsAt,
  fieldsOfWallTime,
  instantOf,
  isValidWallClock,
  type MomentKind,
  type WallClock,
  wallTimeOf,
} from '../../../i18n/dates/time-zone.js';
import { type Zone, zoneOf } from '../../../i18n/dates/zone-rules.js';
import { describeValue } from '../../../i18n/pattern-text.js';
import { ArgumentError, rangeArgument, textArgument } from '../../values/methods/arguments.js';
import type { HelperFunction, HelperMethods } from '../define-helper.js';
import type { HelperContext } from '../helper-context.js';
import { patternArgument, wallClockArgument, zoneArgument } from './date-arguments.js';

// prettier-ignore
export const temporalCreators: HelperMethods = {
  'create(year: number, month: number, day: number, hour?: number | null, minute?: number | null, second?: number | null, nanosecond?: number | null): date':
    ['The local date, or date and time, with these fields.', create],
  'createDate(text: text, pattern?: text | null): date': ['Reads a date, by default as ISO 8601.', parsing('date')],
  'createDateTime(text: text, pattern?: text | null): date':
    ['Reads a date and a time, by default as ISO 8601.', parsing('dateTime')],
  'createNow(): date':
    ['The present date and time.', (_, { timeZone }) => at('dateTime', Date.now(), zoneOf(timeZone))],
  'createNowForTimeZone(zone: text | null): date':
    ['The present time in a zone.', ([zone], context) => at('zoned', Date.now(), zoneArgument(zone, context))],
  'createToday(): date': ["Today's date.", (_, { timeZone }) => today('date', zoneOf(timeZone))],
  'createTodayForTimeZone(zone: text | null): date':
    ['The start of today in a zone.', ([zone], context) => today('zoned', zoneArgument(zone, context))],
};

function create(args: readonly unknown[], context: HelperContext): PinnedDate {
  if (args.length === 4) throw new ArgumentError('expected a minute after the hour');
  const clock = wallClockArgument(args);
  if (!isValidWallClock(clock))
    throw new ArgumentError(`there is no such date or time: ${Object.values(clock).join(', ')}`);
  return local(args.length === 3 ? 'date' : 'dateTime', clock, rangeArgument(args[6] ?? 0, 0, 999_999_999), context);
}

function parsing(kind: 'date' | 'dateTime'): HelperFunction {
  return ([given, givenPattern], context) => {
    const text = textArgument(given);
    const pattern = patternArgument(givenPattern);
    const clock =
      pattern === undefined ? readIso(text, zoneOf(context.timeZone)) : parseDate(text, pattern, context.locale);
    const { year, month, day, hour, minute, second, nanosecond } = clock;
    if (kind === 'date') return local(kind, { year, month, day }, 0, context);
    return local(kind, { year, month, day, hour, minute, second }, nanosecond, context);
  };
}

function readIso(text: string, zone: Zone) {
  const moment = parseIso(text, zone);
  if (moment !== undefined && !['time', 'yearMonth', 'monthDay'].includes(moment.kind)) return moment.fields;
  throw new ArgumentError(`expected a date such as '2024-03-09' or '2024-03-09T14:05:07', not ${describeValue(text)}`);
}

function local(kind: MomentKind, clock: WallClock, nanosecond: number, { timeZone }: HelperContext): PinnedDate {
  const wallTime = wallTimeOf(clock) + Math.floor(nanosecond / 1e6);
  return new PinnedDate({ kind, fields: fieldsOfWallTime(wallTime, zoneOf(timeZone), nanosecond % 1e6) });
}

function at(kind: MomentKind, time: number, zone: Zone): PinnedDate {
  return new PinnedDate({ kind, fields: fieldsAt(time, zone) });
}

function today(kind: MomentKind, zone: Zone): PinnedDate {
  const { year, month, day } = fieldsAt(Date.now(), zone);
  return at(kind, instantOf(wallTimeOf({ year, month, day }), zone), zone);
}
