import type { Locale } from '../locale.js';
import { badPattern, describeValue } from '../pattern-text.js';
import { dateNames, type NameKind } from './date-names.js';
import { readDatePattern } from './date-pattern.js';
import { isValidWallClock, type WallClock } from './time-zone.js';

export interface ParsedDate extends WallClock {
  readonly nanosecond: number;
}

const NUMERIC_LETTERS = 'yuMLdHkhKmsSn';
const NAMES: Readonly<Record<string, readonly NameKind[]>> = {
  M: ['month', 'standaloneMonth'],
  L: ['standaloneMonth'],
  E: ['weekday', 'standaloneWeekday'],
  a: ['amPm'],
};

/** Reads a date, and a time if the pattern has one, by the letters of Java's DateTimeFormatter. */
export function parseDate(text: string, pattern: string, locale: Locale): ParsedDate {
  const found = readFields(text, pattern, locale);
  const { y, u, M, L, d, H, k, h, K, m = 0, s = 0, S, n, a = 1 } = found ?? {};
  const clockHour = h === 12 ? 0 : (h ?? K ?? 0);
  const parsed = {
    year: y ?? u ?? Number.NaN,
    month: M ?? L ?? Number.NaN,
    day: d ?? Number.NaN,
    hour: H ?? (k === 24 ? 0 : k) ?? clockHour + (a - 1) * 12,
    minute: m,
    second: s,
    nanosecond: S ?? n ?? 0,
  };
  if (clockHour < 12 && isValidWallClock(parsed)) return parsed;
  throw new RangeError(`${describeValue(text)} is not a date in the form ${describeValue(pattern)}`);
}

/** The value of each letter, with names counted from 1, or nothing if the text does not fit. */
function readFields(text: string, pattern: string, locale: Locale): Partial<Record<string, number>> | undefined {
  const tokens = readDatePattern(pattern, 'java.time');
  const found: Partial<Record<string, number>> = {};
  let rest = text;
  let optional = false;
  for (const [index, token] of tokens.entries()) {
    if (optional && rest === '') break;
    if (typeof token === 'string') {
      if (!rest.startsWith(token)) return undefined;
      rest = rest.slice(token.length);
      continue;
    }
    const { letter, count } = token;
    if (letter === '[' || letter === ']') {
      optional = letter === '[';
      continue;
    }
    const isNumber = NUMERIC_LETTERS.includes(letter) && (count < 3 || !(letter in NAMES));
    if (!isNumber && !(letter in NAMES)) throw badPattern('date', pattern, `"${letter}" cannot be used to read a date`);
    const next = tokens[index + 1];
    const abuts = typeof next === 'object' && NUMERIC_LETTERS.includes(next.letter);
    const field = isNumber ? readNumber(rest, letter, count, abuts) : readName(rest, NAMES[letter]!, locale);
    if (field === undefined) return undefined;
    found[letter] = field.value;
    rest = rest.slice(field.length);
  }
  return rest === '' ? found : undefined;
}

/** Where another number follows at once, as in yyyyMMdd, the pattern gives the width. */
function readNumber(text: string, letter: string, count: number, abuts: boolean) {
  const digits = /^\d{1,9}/.exec(abuts ? text.slice(0, count) : text)?.[0];
  if (digits === undefined) return undefined;
  const century = 'yu'.includes(letter) && count === 2 && digits.length === 2 ? 2000 : 0;
  return { value: century + Number(letter === 'S' ? digits.padEnd(9, '0') : digits), length: digits.length };
}

function readName(text: string, kinds: readonly NameKind[], locale: Locale) {
  const candidates = kinds
    .flatMap((kind) => [dateNames(kind, 'long', locale), dateNames(kind, 'short', locale)])
    .flatMap((names) => names.map((name, index) => ({ name, value: index + 1, length: name.length })));
  return candidates
    .filter(({ name }) => text.slice(0, name.length).toLowerCase() === name.toLowerCase())
    .sort((one, other) => other.length - one.length)[0];
}
