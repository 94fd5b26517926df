import { wordsType } from '../../catalogue/signature.js';
import type { Access } from '../access/access.js';
import { checkCount, maxTextLength } from '../bounds.js';
import { DateFormatter, formatWith } from '../dates/date-formatter.js';
import { dateOf } from '../dates/date-text.js';
import { decimalOf, isNumeric } from '../numbers/numeric.js';
import { compareValues } from '../operators/ordering.js';
import { matches, replaceMatches, splitAround } from '../text/patterns.js';
import {
  findLastText,
  findText,
  foldCase,
  repeatText,
  replaceText,
  splitText,
  stripLeading,
  stripTrailing,
  trimControls,
} from '../text/text-search.js';
import { joinTexts } from '../text/text.js';
import {
  ArgumentError,
  integerArgument,
  localeArgument,
  optionalInteger,
  rangeArgument,
  textArgument,
} from './arguments.js';
import { formatText } from './format-text.js';
import { methodTable } from './method-table.js';

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

// prettier-ignore
export const stringMethods = methodTable<string>(
  'text',
  'A text. ISO 8601 text also has the methods of a date, and decimal text those of a number.',
  {
    'length(): number': ['How many UTF-16 units it has.', (text) => text.length],
    'isEmpty(): boolean': ['Whether it has no characters.', (text) => text === ''],
    'isBlank(): boolean': ['Whether it has only white space.', (text) => stripLeading(text) === ''],
    // A Java enum is a string here, and its name is that string.
    'name intern valueOf(): this': ['The text itself.', (text) => text],
    'hashCode(): number': ['The hash that Java gives it.', hashCode],

    'charAt(index: number): text':
      ['The character at an index inside it.', (text, [index]) => text[rangeArgument(index, 0, text.length - 1)]],
    'codePointAt(index: number): number': ['The code point at an index inside it.',
      (text, [index]) => text.codePointAt(rangeArgument(index, 0, text.length - 1))],
    'charCodeAt(index: number): number':
      ['The UTF-16 unit at an index, or NaN.', (text, [index]) => text.charCodeAt(integerArgument(index))],
    'at(index: number): text | null':
      ['One character. A negative index counts from the end.', (text, [index]) => text.at(integerArgument(index))],
    'substring subSequence(start: number, end?: number): text': ['A part, which must lie inside it.', substring],
    'slice(start?: number, end?: number): text': ['A part. Negative positions count from the end.',
      (text, [start, end]) => text.slice(optionalInteger(start), optionalInteger(end))],

    'contains includes(part: text, from?: number): boolean': ['Whether the part is in it.',
      (text, [part, from]) => findText(text, textArgument(part), optionalInteger(from)) >= 0],
    'indexOf(part: text, from?: number): number': ['Where the part first stands, or -1.',
      (text, [part, from]) => findText(text, textArgument(part), optionalInteger(from))],
    'lastIndexOf(part: text, from?: number): number': ['Where the part last stands, or -1.',
      (text, [part, from]) => findLastText(text, textArgument(part), optionalInteger(from))],
    'startsWith(part: text, from?: number): boolean': ['Whether it starts with the part.',
      (text, [part, from]) => text.startsWith(textArgument(part), optionalInteger(from))],
    'endsWith(part: text, end?: number): boolean': ['Whether it ends with the part.',
      (text, [part, end]) => text.endsWith(textArgument(part), optionalInteger(end))],

    'contentEquals(other: text): boolean':
      ['Whether the texts are the same.', (text, [other]) => text === textArgument(other)],
    'equalsIgnoreCase(other: text | null): boolean, false for null': ['Whether the texts differ in case at most.',
      (text, [other]) => other != null && foldCase(text) === foldCase(textArgument(other))],
    'compareTo(other: any): number': ['Below zero if it sorts first by character codes, above if last.', compareTo],
    'compareToIgnoreCase(other: text): number': ['Compares by character codes, whatever the case.',
      (text, [other]) => difference(foldCase(text), foldCase(textArgument(other)))],
    'localeCompare(other: text, locale?: Locale | text): number':
      ['Compares as a dictionary does, by default an English one.',
        (text, [other, locale]) => text.localeCompare(textArgument(other), tagOf(locale))],

    'toUpperCase toLocaleUpperCase(locale?: Locale | text | null): text':
      ['In capital letters.', (text, [to]) => (to ? text.toLocaleUpperCase(tagOf(to)) : text.toUpperCase())],
    'toLowerCase toLocaleLowerCase(locale?: Locale | text | null): text':
      ['In small letters.', (text, [to]) => (to ? text.toLocaleLowerCase(tagOf(to)) : text.toLowerCase())],
    'trim(): text': ['Without spaces and control characters at its ends.', trimControls],
    'strip(): text': ['Without white space at its ends.', (text) => stripLeading(stripTrailing(text))],
    'stripLeading(): text': ['Without white space at its start.', stripLeading],
    'stripTrailing(): text': ['Without white space at its end.', stripTrailing],
    'trimStart(): text': ["Without JavaScript's white space at its start.", (text) => text.trimStart()],
    'trimEnd(): text': ["Without JavaScript's white space at its end.", (text) => text.trimEnd()],
    [`normalize(form?: ${wordsType(NORMAL_FORMS)}): text`]: ['In a normal form of Unicode, by default NFC.', normalize],

    'concat(part: text, ...more: text): text':
      ['With the parts after it.', (text, parts, access) => joinTexts([text, ...parts.map(textArgument)], '', access)],
    'repeat(count: number): text': ['So many times in a row.',
      (text, [count], access) => repeatText(text, rangeArgument(count, 0), maxTextLength(access))],
    'padStart(width: number, filler?: text): text':
      ['Filled up to the width at its start.', (text, args, access) => text.padStart(...padding(args, access))],
    'padEnd(width: number, filler?: text): text':
      ['Filled up to the width at its end.', (text, args, access) => text.padEnd(...padding(args, access))],
    'formatted(...values: any | null): text': ['With its %s, %d, %f, %x, %o, %b, %c and %n filled in.', formatText],
    'format(pattern: DateTimeFormatter | text, ...values: any | null): text':
      ['Prints ISO text with a formatter, or else fills in the pattern.', format],

    'replace(part: text, by: text): text': ['With each occurrence of the part replaced.',
      (text, [part, by], access) => replaceText(text, textArgument(part), textArgument(by), maxTextLength(access))],
    'replaceAll(pattern: text, by: text): text': ['With each match of a regular expression replaced.',
      (text, [pattern, by], access) => replaceMatches(text, pattern, textArgument(by), Infinity, access)],
    'replaceFirst(pattern: text, by: text): text': ['With the first match of a regular expression replaced.',
      (text, [pattern, by], access) => replaceMatches(text, pattern, textArgument(by), 1, access)],
    'matches(pattern: text): boolean':
      ['Whether a regular expression matches all of it.', (text, [pattern], access) => matches(text, pattern, access)],
    'split(pattern: text, limit?: number): list<text>': ['The pieces between the matches of a regular expression.',
      (text, [pattern, limit], access) => splitAround(text, pattern, optionalInteger(limit) ?? 0, access)],
    'toCharArray(): list<text>': ['Its characters.', (text, _, access) => splitText(text, '', access.maxLength)],
    'lines(): list<text>': ['Its lines, without their ends.', lines],
  },
);

export function substring(text: string, [from, to]: readonly unknown[]): string {
  const start = rangeArgument(from, 0, text.length);
  return text.slice(start, to === undefined ? undefined : rangeArgument(to, start, text.length));
}

/** ISO text takes a date formatter. Else it is the static method, which Spring finds on any text: ''.format('%02d', n). */
function format(text: string, [pattern, ...args]: readonly unknown[], access: Access): string {
  return pattern instanceof DateFormatter
    ? formatWith(pattern, text, access)
    : formatText(textArgument(pattern), args, access);
}

function padding([width, filler = ' ']: readonly unknown[], access: Access): [number, string] {
  const length = integerArgument(width);
  checkCount(length, maxTextLength(access));
  return [length, textArgument(filler)];
}

function normalize(text: string, [given = 'NFC']: readonly unknown[]): string {
  const form = textArgument(given);
  if (!NORMAL_FORMS.includes(form)) throw new ArgumentError(`expected one of ${NORMAL_FORMS.join(', ')}`);
  // Sorting a run of combining marks takes quadratic time, and no script needs such a run.
  if (/\p{M}{32}/u.test(text)) throw new ArgumentError('the text has more than 31 combining marks in a row');
  return text.normalize(form);
}

function lines(text: string, _: readonly unknown[], access: Access): string[] {
  const found = splitText(text.replace(/\r\n?/g, '\n'), '\n', access.maxLength);
  return found.at(-1) === '' ? found.slice(0, -1) : found;
}

/** Text from a database stands for a decimal or a date when it is compared with one. */
function compareTo(text: string, [other]: readonly unknown[], access: Access): number {
  const standsFor = isNumeric(other)
    ? decimalOf(text)
    : other instanceof Date
      ? dateOf(text, other, access)
      : undefined;
  return standsFor ? Math.sign(compareValues(standsFor, other)) : difference(text, textArgument(other));
}

/** Java's `compareTo`: the difference of the first characters that differ, or else of the lengths. */
function difference(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    if (a[i] !== b[i]) return a.charCodeAt(i) - b.charCodeAt(i);
  }
  return a.length - b.length;
}

function hashCode(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}

function tagOf(locale: unknown): string {
  return locale === undefined ? 'en' : localeArgument(locale).tag;
}
