import type { DateDialect } from '../../../../i18n/dates/date-printer.js';
import { isDateObject } from '../../../../i18n/dates/moment.js';
import { parseDate } from '../../../../i18n/dates/parse-date.js';
import {
  fieldsAt,
  isValidWallClock,
  type MomentKind,
  type WallClock,
  type ZonedFields,
} from '../../../../i18n/dates/time-zone.js';
import type { Access } from '../../access/access.js';
import { atWallClock, TIME_UNITS } from '../../dates/date-arithmetic.js';
import { DateFormatter, momentArgument, renderLocale, zoneArgument } from '../../dates/date-formatter.js';
import { momentOfText, renderZone } from '../../dates/date-text.js';
import { MONTHS, TEXT_STYLES, WEEKDAYS } from '../../dates/months-and-weekdays.js';
import { ChronoUnit, Year } from '../../dates/time-values.js';
import {
  ArgumentError,
  integerArgument,
  localeArgument,
  rangeArgument,
  textArgument,
} from '../../methods/arguments.js';
import { pinned } from '../../methods/date-methods.js';
import type { TypeDefinition } from '../java-type.js';
import { constantsOf, defineEnum, defineType, type StaticMethod, type StaticMethods } from './define-type.js';

const DATE_PARTS = ['year', 'month', 'day'] as const;
const TIME_PARTS = ['hour', 'minute', 'second'] as const;

export function timeTypes(): TypeDefinition[] {
  const isoDate = new DateFormatter({ pattern: 'uuuu-MM-dd', dialect: 'java.time' });
  const units = Array.from(TIME_UNITS, ([name, unit]) => [name.toUpperCase(), new ChronoUnit(name, unit)] as const);
  return [
    temporal('LocalDate', 'A date without a time.', 'date', of('date', DATE_PARTS, 3)),
    temporal(
      'LocalDateTime',
      'A date and a time without a zone.',
      'dateTime',
      of('dateTime', [...DATE_PARTS, ...TIME_PARTS], 5),
    ),
    temporal('LocalTime', 'A time of day.', 'time', of('time', TIME_PARTS, 2)),
    temporal('YearMonth', 'A month of a year.', 'yearMonth', of('yearMonth', ['year', 'month'], 2)),
    temporal('ZonedDateTime', 'A date and a time in a zone.', 'zoned'),
    temporal('OffsetDateTime', 'A date and a time with an offset.', 'zoned'),
    temporal('Instant', 'A point in time.', 'instant', {
      'ofEpochMilli(count: number): date': ['So many milliseconds after 1970 began.', sinceEpoch(1)],
      'ofEpochSecond(count: number): date': ['So many seconds after 1970 began.', sinceEpoch(1000)],
    }),
    defineType('java.time.Year', 'A year.', {
      methods: { 'now(zone?: text): Year': ['This year.', ([zone], access) => new Year(now(zone, access).year)] },
    }),
    defineType('java.time.ZoneId', 'A time zone, which is its name here.', {
      methods: {
        'of(name: text): text': ['The zone of a name.', ([id]) => zoneArgument(id).id],
        'systemDefault(): text': ["The render's zone.", (_, access) => renderZone(access).id],
      },
    }),
    defineType('java.time.ZoneOffset', 'A fixed time zone.', { constants: { 'UTC: text': ['No offset.', 'UTC'] } }),
    defineEnum('java.time.Month', 'The months.', MONTHS, {
      'of(number: number): Month': ['The month of a number, from 1.', byNumber(MONTHS)],
    }),
    defineEnum('java.time.DayOfWeek', 'The weekdays.', WEEKDAYS, {
      'of(number: number): DayOfWeek': ['The weekday of a number, from 1 for Monday.', byNumber(WEEKDAYS)],
    }),
    defineEnum('java.time.format.TextStyle', 'How long the name of a month or weekday is.', [...TEXT_STYLES.keys()]),
    defineType('java.time.temporal.ChronoUnit', 'The units of time.', {
      constants: constantsOf('ChronoUnit', 'The unit of this name.', units),
    }),
    defineType('java.time.format.DateTimeFormatter', 'Prints dates by the patterns of java.time.', {
      constants: { 'ISO_DATE ISO_LOCAL_DATE: DateTimeFormatter': ['Prints as 2024-03-09.', isoDate] },
      methods: formatter('ofPattern', 'java.time'),
    }),
    defineType('java.text.SimpleDateFormat', 'Prints dates by the patterns of java.text.', {
      methods: formatter('new', 'java.text'),
    }),
    defineType('java.util.Date', 'A Date.', {
      methods: {
        'from(date: date): date': [
          'As a Date.',
          ([date], access) => new Date(momentArgument(date, access).fields.time),
        ],
        'new(milliseconds?: number): date': [
          'By default, now.',
          ([time = Date.now()]) => new Date(integerArgument(time)),
        ],
      },
      isInstance: (value) => value instanceof Date,
    }),
    defineType('java.time.temporal.Temporal', 'Any date or time.', {
      isInstance: (value, access) => kindOfTime(value, access) !== undefined,
    }),
  ];
}

function temporal(name: string, description: string, kind: MomentKind, methods: StaticMethods = {}): TypeDefinition {
  return defineType(`java.time.${name}`, description, {
    methods: {
      'now(zone?: text): date': ['The present one.', ([zone], access) => inKind(kind, now(zone, access), access)],
      'parse(text: text, formatter?: DateTimeFormatter): date': [
        'Reads a text, by default as ISO 8601.',
        (args, access) => parse(kind, args, access),
      ],
      ...methods,
    },
    // A Date stands for whichever class with a date and a time the application had.
    isInstance(value, access) {
      const own = kindOfTime(value, access);
      return own === kind || (own === 'instant' && (kind === 'dateTime' || kind === 'zoned'));
    },
  });
}

function kindOfTime(value: unknown, access: Access): MomentKind | undefined {
  if (typeof value === 'string') return momentOfText(value, renderZone(access))?.kind;
  return typeof value === 'object' && value !== null && isDateObject(value)
    ? momentArgument(value, access).kind
    : undefined;
}

function now(zone: unknown, access: Access): ZonedFields {
  return fieldsAt(Date.now(), zone === undefined ? renderZone(access) : zoneArgument(zone));
}

/** A local value is kept in the render's zone, wherever its clock was read, so that it compares with the others. */
function inKind(kind: MomentKind, fields: ZonedFields, access: Access): Date {
  return pinned(kind, kind === 'zoned' || kind === 'instant' ? fields : atWallClock(fields, renderZone(access)));
}

function of(kind: MomentKind, parts: readonly (keyof WallClock)[], required: number): StaticMethods {
  const run: StaticMethod = (args, access) => {
    const numbers = args.map((arg) => MONTHS.indexOf(arg as string) + 1 || integerArgument(arg));
    const clock = {
      year: 2000,
      month: 1,
      day: 1,
      ...Object.fromEntries(numbers.map((number, at) => [parts[at], number])),
    } as WallClock;
    if (!isValidWallClock(clock)) throw new ArgumentError(`there is no such date or time: ${numbers.join(', ')}`);
    return pinned(kind, atWallClock(clock, renderZone(access)));
  };
  const parameters = parts.map(
    (part, at) => `${part}${at < required ? '' : '?'}: number${part === 'month' ? ' | Month' : ''}`,
  );
  return { [`of(${parameters.join(', ')}): date`]: ['The one with these fields.', run] };
}

function parse(kind: MomentKind, [text, format]: readonly unknown[], access: Access): Date {
  if (format === undefined) {
    const moment = momentArgument(textArgument(text), access);
    const hasOffset = (one: MomentKind): boolean => one === 'zoned' || one === 'instant';
    if (moment.kind === kind || (hasOffset(kind) && hasOffset(moment.kind))) return pinned(kind, moment.fields);
    throw new ArgumentError('the text is a date or time of another kind');
  }
  const { pattern, locale = renderLocale(access) } = DateFormatter.settingsOf(format);
  return pinned(kind, atWallClock(parseDate(textArgument(text), pattern, locale), renderZone(access)));
}

function sinceEpoch(milliseconds: number): StaticMethod {
  return ([count], access) => pinned('instant', fieldsAt(integerArgument(count) * milliseconds, renderZone(access)));
}

function byNumber(names: readonly string[]): StaticMethod {
  return ([number]) => names[rangeArgument(number, 1, names.length) - 1];
}

function formatter(name: string, dialect: DateDialect): StaticMethods {
  const run: StaticMethod = ([pattern, locale]) =>
    new DateFormatter({
      pattern: textArgument(pattern),
      dialect,
      locale: locale === undefined ? undefined : localeArgument(locale),
    });
  return { [`${name}(pattern: text, locale?: Locale | text): DateTimeFormatter`]: ['A formatter for a pattern.', run] };
}
