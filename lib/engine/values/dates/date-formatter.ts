import type { DateDialect } from '../../../i18n/dates/date-printer.js';
import { datePatternPrinter } from '../../../i18n/dates/format-date.js';
import { toMoment } from '../../../i18n/dates/moment.js';
import { fieldsAt, type Moment } from '../../../i18n/dates/time-zone.js';
import { type Zone, zoneOf } from '../../../i18n/dates/zone-rules.js';
import { Locale } from '../../../i18n/locale.js';
import type { Access } from '../access/access.js';
import { checkingArguments, localeArgument, refuseArgument, textArgument } from '../methods/arguments.js';
import { methodTable } from '../methods/method-table.js';
import { plainValue } from '../operators/equality.js';
import { renderZone } from './date-text.js';

interface Settings {
  readonly pattern: string;
  readonly dialect: DateDialect;
  /** The render's, if there is none. */
  readonly locale?: Locale;
  readonly zone?: Zone;
}

/** Java's DateTimeFormatter and SimpleDateFormat. */
export class DateFormatter {
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  static settingsOf(value: unknown): Settings {
    return value instanceof DateFormatter ? value.#settings : refuseArgument('a DateTimeFormatter', value);
  }
}

export const formatterMethods = methodTable<DateFormatter>('DateTimeFormatter', 'Prints dates by a pattern.', {
  'format(date: date): text': ['Prints a date.', (formatter, [date], access) => formatWith(formatter, date, access)],
  'withLocale(locale: Locale | text): DateTimeFormatter': [
    'A copy for another locale.',
    (formatter, [locale]) => changed(formatter, { locale: localeArgument(locale) }),
  ],
  'withZone(zone: text): DateTimeFormatter': [
    'A copy that prints instants in a zone.',
    (formatter, [zone]) => changed(formatter, { zone: zoneArgument(zone) }),
  ],
});

export function formatWith(formatter: unknown, date: unknown, access: Access): string {
  const { pattern, dialect, zone, locale = renderLocale(access) } = DateFormatter.settingsOf(formatter);
  const { kind, fields } = momentArgument(date, access);
  const moves = zone !== undefined && (kind === 'instant' || kind === 'zoned');
  return checkingArguments(() =>
    datePatternPrinter(pattern, locale, dialect)(moves ? fieldsAt(fields.time, zone) : fields),
  );
}

export function zoneArgument(name: unknown): Zone {
  return checkingArguments(() => zoneOf(textArgument(name)));
}

export function renderLocale(access: Access): Locale {
  return access.locale ?? Locale.of('en');
}

export function momentArgument(value: unknown, access: Access): Moment {
  const date = plainValue(value);
  try {
    return toMoment(date, renderZone(access));
  } catch {
    return refuseArgument('a valid date', value);
  }
}

function changed(formatter: DateFormatter, changes: Partial<Settings>): DateFormatter {
  return new DateFormatter({ ...DateFormatter.settingsOf(formatter), ...changes });
}
