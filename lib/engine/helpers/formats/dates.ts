import { datePatternPrinter, dateStylePrinter } from '../../../i18n/dates/format-date.js';
import { PinnedDate } from '../../../i18n/dates/moment.js';
import { fieldsAt, instantOf, type WallClock, wallTimeOf, type ZonedFields } from '../../../i18n/dates/time-zone.js';
import type { Zone } from '../../../i18n/dates/zone-rules.js';
import { Locale } from '../../../i18n/locale.js';
import { perLocale } from '../../../i18n/memoize.js';
import { ArgumentError, integerArgument } from '../../values/methods/arguments.js';
import { asCalendar } from '../../values/methods/date-methods.js';
import type { HelperMethods } from '../define-helper.js';
import type { HelperContext } from '../helper-context.js';
import {
  fieldMethod,
  fieldsOf,
  partMethods,
  patternArgument,
  wallClockArgument,
  zoneArgument,
} from './date-arguments.js';
import { defineFormatHelper, type TargetMethods } from './define-format-helper.js';

const ISO_PATTERN = "yyyy-MM-dd'T'HH:mm:ss.SSSxxx";

const DAY = 'year: number, month: number, day: number';
const TIME_PARTS = ['hour: number', 'minute: number', 'second: number | null', 'millisecond: number | null'];

const longPrinter = perLocale((locale) =>
  dateStylePrinter({ dateStyle: 'long', timeStyle: 'long' }, locale, 'java.text'),
);

// prettier-ignore
const formats: TargetMethods = {
  ...partMethods('java.text'),
  'dayOfWeek(date: date | null): number':
    ['The weekday, from 1 for Sunday.', fieldMethod((fields) => (fields.weekday % 7) + 1)],
  'millisecond(date: date | null): number':
    ['The millisecond of the second.', fieldMethod((fields) => fields.millisecond)],
  'format(date: date | null, pattern?: text | null): text': [
    "Prints by a pattern of java.text, or else in the locale's long style.",
    (target, args, context) => {
      const pattern = patternArgument(args[1]);
      const { locale } = context;
      const print = pattern === undefined ? longPrinter(locale) : datePatternPrinter(pattern, locale, 'java.text');
      return print(fieldsOf(target, context));
    },
  ],
  'formatISO(date: date | null): text': ['Prints as ISO 8601, with the offset.',
    (target, _, context) => datePatternPrinter(ISO_PATTERN, Locale.of('en'), 'java.time')(fieldsOf(target, context))],
};

export const dates = defineFormatHelper(
  'dates',
  "Prints, takes apart and makes dates, in the render's time zone.",
  formats,
  creators('date', (fields) => new Date(fields.time)),
);

export const calendars = defineFormatHelper(
  'calendars',
  'Like #dates, but what it creates stays in its own time zone.',
  formats,
  creators('Calendar', (fields) => asCalendar(new PinnedDate({ kind: 'zoned', fields }))),
);

function creators(type: string, make: (fields: ZonedFields) => Date): HelperMethods {
  const at = (clock: WallClock, zone: Zone) => make(fieldsAt(instantOf(wallTimeOf(clock), zone), zone));
  const now = ([zone]: readonly unknown[], context: HelperContext) => fieldsAt(Date.now(), zoneArgument(zone, context));
  const today = (args: readonly unknown[], context: HelperContext) => {
    const { year, month, day, zone } = now(args, context);
    return at({ year, month, day }, zone);
  };
  const inZone = [0, 2, 3, 4].map(
    (count) => `(${[DAY, ...TIME_PARTS.slice(0, count)].join(', ')}, zone: text | null): ${type}`,
  );
  return {
    [`create(${DAY}, ${TIME_PARTS.join(', ').replaceAll(':', '?:')}): ${type}`]: [
      'The date with these fields. The month counts from 1.',
      (args, context) => at(clockOf(args), zoneArgument(null, context)),
    ],
    [`createForTimeZone${inZone.join('; ')}`]: [
      'The date that has these fields in a zone.',
      (args, context) => at(clockOf(args.slice(0, -1)), zoneArgument(args.at(-1), context)),
    ],
    [`createNow(): ${type}`]: ['The present time.', (args, context) => make(now(args, context))],
    [`createNowForTimeZone(zone: text | null): ${type}`]: [
      'The present time in a zone.',
      (args, context) => make(now(args, context)),
    ],
    [`createToday(): ${type}`]: ['The start of today.', today],
    [`createTodayForTimeZone(zone: text | null): ${type}`]: ['The start of today in a zone.', today],
  };
}

/** As in a lenient Calendar, 32 January is 1 February. */
function clockOf(args: readonly unknown[]): WallClock {
  if ((args[3] == null) !== (args[4] == null))
    throw new ArgumentError('expected both an hour and a minute, or neither');
  return { ...wallClockArgument(args), millisecond: integerArgument(args[6] ?? 0) };
}
