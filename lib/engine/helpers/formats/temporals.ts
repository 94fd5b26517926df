import type { DatePrinter } from '../../../i18n/dates/date-printer.js';
import { datePatternPrinter, type DateStyle, dateStylePrinter } from '../../../i18n/dates/format-date.js';
import { intlDatePrinter } from '../../../i18n/dates/intl-date-printer.js';
import { toMoment } from '../../../i18n/dates/moment.js';
import { fieldsAt, type Moment, type MomentKind } from '../../../i18n/dates/time-zone.js';
import { type Zone, zoneOf } from '../../../i18n/dates/zone-rules.js';
import { Locale } from '../../../i18n/locale.js';
import { memoize, perLocale } from '../../../i18n/memoize.js';
import { textArgument } from '../../values/methods/arguments.js';
import type { HelperContext } from '../helper-context.js';
import { fieldMethod, partMethods, patternArgument, patternMethod } from './date-arguments.js';
import { defineFormatHelper } from './define-format-helper.js';
import { temporalCreators } from './temporal-creators.js';

const STYLES: ReadonlyMap<string, DateStyle> = new Map([
  ['SHORT', 'short'],
  ['MEDIUM', 'medium'],
  ['LONG', 'long'],
  ['FULL', 'full'],
]);

const KINDS = 7;

const stylePrinters = perLocale((locale) =>
  memoize(KINDS, (kind: MomentKind) =>
    memoize(STYLES.size + 1, (style: DateStyle | undefined) => stylePrinter(kind, style, locale)),
  ),
);

// prettier-ignore
export const temporals = defineFormatHelper(
  'temporals',
  'Prints, takes apart and makes dates and times, as java.time does.',
  {
    ...partMethods('java.time'),
    'dayOfWeek(date: date | null): number':
      ['The weekday, from 1 for Monday.', fieldMethod((fields) => fields.weekday)],
    'nanosecond(date: date | null): number':
      ['The nanosecond of the second.', fieldMethod((fields) => fields.nanosecond)],
    'format(date: date | null, pattern?: text | Locale | null, localeOrZone?: Locale | text | null): text':
      ['Prints by a pattern of java.time, or in the style SHORT, MEDIUM, LONG or FULL.', format],
    'formatISO(date: date | null): text':
      ['Prints as ISO 8601, with the offset.', patternMethod("yyyy-MM-dd'T'HH:mm:ss.SSSZZZ", 'java.time')],
  },
  temporalCreators,
);

/** `(value [, locale])`, or `(value, pattern [, locale or zone])` */
function format(target: unknown, args: readonly unknown[], context: HelperContext): string {
  const pattern = args[1] instanceof Locale ? undefined : patternArgument(args[1]);
  const setting = args[1] instanceof Locale ? args[1] : args[2] == null ? context.locale : localeOrZone(args[2]);
  const locale = setting instanceof Locale ? setting : context.locale;
  const given = toMoment(target, zoneOf(context.timeZone));
  const { kind, fields } = setting instanceof Locale ? given : moveTo(setting, given);
  const style = pattern === undefined ? undefined : STYLES.get(pattern);
  if (pattern === undefined || style !== undefined) return stylePrinters(locale)(kind)(style)(fields);
  return datePatternPrinter(pattern, locale, 'java.time')(fields);
}

/** Java tells the two apart by their class. As text, a locale starts with a language in lower case. */
function localeOrZone(value: unknown): Locale | Zone {
  if (value instanceof Locale) return value;
  const text = textArgument(value);
  return (/^(?!utc|gmt)[a-z]{2,3}(?:[-_]|$)/.test(text) ? Locale.parse(text) : undefined) ?? zoneOf(text);
}

function moveTo(zone: Zone, moment: Moment): Moment {
  const { kind, fields } = moment;
  if (kind === 'date' || kind === 'yearMonth' || kind === 'monthDay') return moment;
  return { kind, fields: fieldsAt(fields.time, zone, fields.nanosecond % 1e6) };
}

/** Without a style, Thymeleaf's default for the class that the kind stands for. */
function stylePrinter(kind: MomentKind, style: DateStyle | undefined, locale: Locale): DatePrinter {
  const dateStyle = style ?? 'long';
  const month = style === 'short' ? 'numeric' : style === 'medium' ? 'short' : 'long';
  if (kind === 'yearMonth') return intlDatePrinter({ year: 'numeric', month, numberingSystem: 'latn' }, locale);
  if (kind === 'monthDay') return intlDatePrinter({ month, day: 'numeric', numberingSystem: 'latn' }, locale);
  if (kind === 'date') return dateStylePrinter({ dateStyle }, locale, 'java.time');
  const timeStyle = style ?? (kind === 'zoned' ? 'long' : 'medium');
  return dateStylePrinter(kind === 'time' ? { timeStyle } : { dateStyle, timeStyle }, locale, 'java.time');
}
