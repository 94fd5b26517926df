import type { Locale } from '../locale.js';
import { localizeDigits, numberSymbols } from '../numbers/number-symbols.js';
import { dayOfYear, modulo, toEpochDay } from './civil-days.js';
import { dateNames, type NameKind, type NameWidth } from './date-names.js';
import { type DateDialect, type DatePrinter, pad } from './date-printer.js';
import { printGmtOffset, printIsoOffset, printOffset } from './offsets.js';
import type { ZonedFields } from './time-zone.js';
import { weekRules } from './weeks.js';
import { zoneNamePrinter } from './zone-names.js';

/** A letter that stands `count` times in a row in a pattern. */
export interface LetterRun {
  readonly count: number;
  readonly locale: Locale;
  readonly dialect: DateDialect;
  /** Whether the pattern has no other letter. */
  readonly alone: boolean;
}

/** Returns nothing if the letter cannot stand that many times. */
type Letter = (run: LetterRun) => DatePrinter | undefined;
type Field = (fields: ZonedFields) => number;

const MODIFIED_JULIAN_EPOCH = 40_587;
const QUARTERS = ['1st', '2nd', '3rd', '4th'];

function numeric(field: Field, { count, locale, dialect }: LetterRun): DatePrinter {
  const symbols = dialect === 'java.text' ? numberSymbols(locale) : undefined;
  if (symbols === undefined || symbols.latin) return (fields) => pad(field(fields), count);
  return (fields) => localizeDigits(pad(field(fields), count), symbols);
}

function widthOf({ count, dialect }: LetterRun): NameWidth {
  if (count < 4) return 'short';
  return count === 5 && dialect === 'java.time' ? 'narrow' : 'long';
}

function named(kind: NameKind, index: Field, run: LetterRun): DatePrinter {
  const names = dateNames(kind, widthOf(run), run.locale);
  return (fields) => names[index(fields)]!;
}

const number = (field: Field) => (run: LetterRun) => numeric(field, run);
const upTo = (limit: number, letter: Letter) => (run: LetterRun) => (run.count > limit ? undefined : letter(run));

const year = (field: Field, run: LetterRun) =>
  numeric(run.count === 2 ? (fields) => modulo(field(fields), 100) : field, run);

const month = (kind: NameKind, run: LetterRun) =>
  run.count < 3 ? numeric((fields) => fields.month, run) : named(kind, (fields) => fields.month - 1, run);

const weekday = (kind: NameKind, run: LetterRun) => named(kind, (fields) => fields.weekday - 1, run);

const byWeeks = (rule: 'weekYear' | 'weekOfYear' | 'weekOfMonth', { locale }: LetterRun): Field => {
  const rules = weekRules(locale);
  return (fields) => rules[rule](fields);
};

function localWeekday(kind: NameKind, run: LetterRun): DatePrinter {
  const rules = weekRules(run.locale);
  return run.count < 3 ? numeric((fields) => rules.dayOfWeek(fields.weekday), run) : weekday(kind, run);
}

/** Intl has no names for quarters, so they are English in every locale. */
function quarter(run: LetterRun): DatePrinter {
  const quarterOf: Field = (fields) => Math.ceil(fields.month / 3);
  if (run.count === 3) return (fields) => `Q${quarterOf(fields)}`;
  if (run.count === 4) return (fields) => `${QUARTERS[quarterOf(fields) - 1]} quarter`;
  return numeric(quarterOf, { ...run, count: run.count === 2 ? 2 : 1 });
}

function zoneName(short: 'short' | 'shortGeneric', long: 'long' | 'longGeneric', run: LetterRun): DatePrinter {
  const printName = zoneNamePrinter(run.count < 4 ? short : long, run.locale, true);
  if (run.dialect === 'java.text') return printName;
  return (fields) => (fields.zone.intlName === undefined ? fields.zone.id : printName(fields));
}

const secondOfDay: Field = ({ hour, minute, second }) => (hour * 60 + minute) * 60 + second;

const COMMON = {
  y: (run) => year((fields) => (fields.year > 0 ? fields.year : 1 - fields.year), run),
  Y: (run) => year(byWeeks('weekYear', run), run),
  L: (run) => month('standaloneMonth', run),
  w: (run) => numeric(byWeeks('weekOfYear', run), run),
  W: (run) => numeric(byWeeks('weekOfMonth', run), run),
  D: number(dayOfYear),
  d: number((fields) => fields.day),
  F: number((fields) => Math.ceil(fields.day / 7)),
  E: (run) => weekday('weekday', run),
  a: (run) => named('amPm', (fields) => (fields.hour < 12 ? 0 : 1), run),
  H: number((fields) => fields.hour),
  k: number((fields) => fields.hour || 24),
  K: number((fields) => fields.hour % 12),
  h: number((fields) => fields.hour % 12 || 12),
  m: number((fields) => fields.minute),
  s: number((fields) => fields.second),
  z: (run) => zoneName('short', 'long', run),
} satisfies Record<string, Letter>;

const era: Letter = (run) => named('era', (fields) => (fields.year > 0 ? 1 : 0), run);
const isoOffset: Letter = (run) => (fields) => printIsoOffset(fields, run.count);

const JAVA_TEXT: Readonly<Record<string, Letter>> = {
  ...COMMON,
  G: (run) => era({ ...run, count: 1 }),
  M: (run) => month(run.alone ? 'standaloneMonth' : 'month', run),
  u: number((fields) => fields.weekday),
  S: number((fields) => fields.millisecond),
  Z: () => (fields) => printOffset(fields, 2),
  X: upTo(3, (run) => (fields) => printIsoOffset(fields, run.count).slice(0, run.count === 1 ? 3 : undefined)),
};

const JAVA_TIME: Readonly<Record<string, Letter>> = {
  ...COMMON,
  G: upTo(5, era),
  u: (run) => year((fields) => fields.year, run),
  M: upTo(5, (run) => month('month', run)),
  g: number((fields) => toEpochDay(fields.year, fields.month, fields.day) + MODIFIED_JULIAN_EPOCH),
  Q: upTo(5, quarter),
  q: upTo(5, quarter),
  e: upTo(5, (run) => localWeekday('weekday', run)),
  c: upTo(5, (run) => localWeekday('standaloneWeekday', run)),
  B: upTo(5, (run) => named('dayPeriod', (fields) => fields.hour, run)),
  S: upTo(9, (run) => (fields) => pad(fields.nanosecond, 9).slice(0, run.count)),
  A: number((fields) => secondOfDay(fields) * 1000 + fields.millisecond),
  n: number((fields) => fields.nanosecond),
  N: number((fields) => secondOfDay(fields) * 1e9 + fields.nanosecond),
  V: ({ count }) => (count === 2 ? (fields) => fields.zone.id : undefined),
  v: upTo(4, (run) => zoneName('shortGeneric', 'longGeneric', run)),
  O: ({ count }) => (count === 1 || count === 4 ? (fields) => printGmtOffset(fields, count === 4) : undefined),
  X: upTo(5, isoOffset),
  x: upTo(5, (run) => (fields) => printOffset(fields, run.count)),
  Z: upTo(5, (run) => {
    if (run.count === 5) return isoOffset(run);
    return run.count === 4 ? (fields) => printGmtOffset(fields, true) : (fields) => printOffset(fields, 2);
  }),
};

export const LETTERS: Readonly<Record<DateDialect, Readonly<Record<string, Letter>>>> = {
  'java.text': JAVA_TEXT,
  'java.time': JAVA_TIME,
};
