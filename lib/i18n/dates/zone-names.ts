import type { Locale } from '../locale.js';
import { memoize, perLocale } from '../memoize.js';
import type { DatePrinter } from './date-printer.js';
import { printGmtOffset } from './offsets.js';
import type { Zone } from './zone-rules.js';

export type ZoneNameStyle = NonNullable<Intl.DateTimeFormatOptions['timeZoneName']>;

const MAX_ZONES = 32;
const MAX_NAMES = 512;
const MAX_FORMATS = 256;

/** Intl abbreviates a zone only for those who live near it, and Java does so for everyone: CET, not GMT+1. */
const ABBREVIATING_LOCALES = 'en-US en-GB en-AU en-IN en-CA en-ZA en-SG en-HK ja pt-BR id es-AR'.split(' ');

const nameFormats = memoize(MAX_FORMATS, (key: string) => {
  const [tag = '', style, timeZone] = key.split(' ');
  return new Intl.DateTimeFormat([tag, 'en'], { timeZone, timeZoneName: style as ZoneNameStyle });
});

const printersOf = (borrow: boolean) =>
  perLocale((locale) =>
    memoize(6, (style: ZoneNameStyle): DatePrinter => {
      const others = borrow && style.startsWith('short') ? ABBREVIATING_LOCALES : [];
      const printerFor = memoize(MAX_ZONES, (zone: Zone) => namePrinter(zone, style, locale, others));
      return (fields) => printerFor(fields.zone)(fields);
    }),
  );

const intlPrinters = printersOf(false);
const javaPrinters = printersOf(true);

/** Prints a zone's name as `Intl` does or, for Java, with the abbreviation that is used where the zone lies. */
export function zoneNamePrinter(style: ZoneNameStyle, locale: Locale, asJava: boolean): DatePrinter {
  return (asJava ? javaPrinters : intlPrinters)(locale)(style);
}

function namePrinter({ intlName }: Zone, style: ZoneNameStyle, locale: Locale, others: readonly string[]): DatePrinter {
  if (intlName === undefined) return (fields) => printGmtOffset(fields, true);
  const nameIn = (tag: string, time: number) =>
    nameFormats(`${tag} ${style} ${intlName}`)
      .formatToParts(time)
      .find((part) => part.type === 'timeZoneName')?.value ?? intlName;
  const findName = (time: number) => {
    const own = nameIn(locale.tag, time);
    const lender = /\p{Nd}/u.test(own) ? others.find((tag) => /^[A-Z]+$/.test(nameIn(tag, time))) : undefined;
    return lender === undefined ? own : nameIn(lender, time);
  };

  const names = new Map<number, string>();
  return ({ year, month, offsetMinutes, time }) => {
    const key = (year * 12 + month) * 4096 + offsetMinutes;
    let name = names.get(key);
    if (name === undefined) {
      if (names.size >= MAX_NAMES) names.clear();
      names.set(key, (name = findName(time)));
    }
    return name;
  };
}
