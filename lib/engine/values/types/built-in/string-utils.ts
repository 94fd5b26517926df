import type { Access } from '../../access/access.js';
import { maxTextLength } from '../../bounds.js';
import { integerArgument, listArgument, textArgument } from '../../methods/arguments.js';
import { stringMethods } from '../../methods/string-methods.js';
import { plainValue } from '../../operators/equality.js';
import { abbreviate, capitalize, splitAtAny, uncapitalize } from '../../text/text-changes.js';
import {
  countParts,
  findLastText,
  findText,
  foldCase,
  replaceText,
  splitText,
  stripLeading,
} from '../../text/text-search.js';
import { joinWithin } from '../../text/text.js';
import type { TypeDefinition } from '../java-type.js';
import { defineType, type StaticMethod, type StaticMethods } from './define-type.js';

type TextFunction = (text: string, args: readonly unknown[], access: Access) => unknown;

/** The StringUtils of Apache Commons Lang, Thymeleaf and Spring. They take null for any text. */
export function stringUtilsTypes(): TypeDefinition[] {
  // prettier-ignore
  const shared: StaticMethods = {
    'isEmpty(value: any | null): boolean, true for null':
      ['Whether it is null or the empty text.', ([value]) => isEmpty(value)],
    'capitalize(text: text | null): text, null for null': ['With a capital first letter.', ofText(capitalize)],
    'uncapitalize(text: text | null): text, null for null': ['With a small first letter.', ofText(uncapitalize)],
    'replace(text: text | null, part: text | null, by: text | null): text, null for null':
      ['With each occurrence of the part replaced.', ofText(replace)],
    'startsWithIgnoreCase(text: text | null, part: text | null): boolean, false for null':
      ['Whether it starts with the part, whatever the case.',
        ofTwoTexts((text, part) => foldCase(text).startsWith(foldCase(part)))],
    'endsWithIgnoreCase(text: text | null, part: text | null): boolean, false for null':
      ['Whether it ends with the part, whatever the case.',
        ofTwoTexts((text, part) => foldCase(text).endsWith(foldCase(part)))],
  };
  const empty = { 'EMPTY: text': ['The empty text.', ''] } as const;
  const commons = { ...shared, ...commonsMethods() };
  return [
    defineType('org.apache.commons.lang3.StringUtils', 'The text functions of Commons Lang 3.', {
      constants: { ...empty, 'SPACE: text': ['One space.', ' '] },
      methods: commons,
    }),
    defineType('org.apache.commons.lang.StringUtils', 'The text functions of Commons Lang 2.', {
      constants: empty,
      methods: commons,
    }),
    defineType('org.thymeleaf.util.StringUtils', "Thymeleaf's text functions.", {
      methods: {
        ...shared,
        'isEmptyOrWhitespace(text: text | null): boolean, true for null': [
          'Whether it has only white space.',
          ([value]) => isBlank(value),
        ],
      },
    }),
    defineType('org.springframework.util.StringUtils', "Spring's text functions.", {
      methods: { ...shared, ...springMethods() },
    }),
  ];
}

function springMethods(): StaticMethods {
  const join = (items: unknown, separator: unknown, access: Access): string =>
    items == null ? '' : joinWithin(listArgument(items), textArgument(separator), access);
  // prettier-ignore
  return {
    'hasText(text: text | null): boolean, false for null':
      ['Whether it has more than white space.', ([value]) => !isBlank(value)],
    'hasLength(text: text | null): boolean, false for null':
      ['Whether it has a character.', ([value]) => !isEmpty(value)],
    'trimWhitespace(text: text | null): text, null for null': ['Without white space at its ends.', ofString('strip')],
    'countOccurrencesOf(text: text | null, part: text | null): number': ['How often the part is in it.', countMatches],
    'getFilename(path: text | null): text, null for null':
      ['What follows the last slash.', ofText((path) => path.slice(path.lastIndexOf('/') + 1))],
    'getFilenameExtension(path: text | null): text | null, null for null': [
      "What follows the last dot of the file's name.",
      ofText((path) => (path.lastIndexOf('.') > path.lastIndexOf('/') ? path.slice(path.lastIndexOf('.') + 1) : null)),
    ],
    'collectionToDelimitedString arrayToDelimitedString(items: list | null, separator: text): text':
      ['The items as one text.', ([items, separator], access) => join(items, separator, access)],
    'collectionToCommaDelimitedString arrayToCommaDelimitedString(items: list | null): text':
      ['The items with commas between them.', ([items], access) => join(items, ',', access)],
    'commaDelimitedListToStringArray(text: text | null): list<text>': ['The pieces between its commas.',
      ([text], access) => (isEmpty(text) ? [] : splitText(textArgument(text), ',', access.maxLength))],
  };
}

function commonsMethods(): StaticMethods {
  // prettier-ignore
  return {
    'isNotEmpty(text: text | null): boolean, false for null':
      ['Whether it has a character.', ([value]) => !isEmpty(value)],
    'isBlank(text: text | null): boolean, true for null':
      ['Whether it has only white space.', ([value]) => isBlank(value)],
    'isNotBlank(text: text | null): boolean, false for null':
      ['Whether it has more than white space.', ([value]) => !isBlank(value)],
    'isAnyBlank(...texts: text | null): boolean, true for null':
      ['Whether one of them is blank.', (values) => values.some(isBlank)],
    'isNoneBlank(...texts: text | null): boolean, false for null':
      ['Whether none of them is blank.', (values) => !values.some(isBlank)],
    'isNumeric(text: text | null): boolean, false for null':
      ['Whether it is digits alone.', ([value]) => value != null && /^\p{Nd}+$/u.test(textArgument(value))],
    'length(text: text | null): number': ['Its length, or 0 for null.', ([value]) => textArgument(value ?? '').length],
    'defaultString(text: T | null): T, text for null; (text: T | null, other: U): T, U for null':
      ['The text, or for null the other or the empty one.', ([value, other = '']) => value ?? other],
    'defaultIfEmpty(text: T | null, other: U): T | U, U for null':
      ['The text, or the other if it is empty.', ([value, other]) => (isEmpty(value) ? other : value)],
    'defaultIfBlank(text: T | null, other: U): T | U, U for null':
      ['The text, or the other if it is blank.', ([value, other]) => (isBlank(value) ? other : value)],

    'equals(a: text | null, b: text | null): boolean': ['Whether the texts are the same. Two nulls are.',
      ([a, b]) => (a == null || b == null ? a === b : textArgument(a) === textArgument(b))],
    'equalsIgnoreCase(a: text | null, b: text | null): boolean': ['Whether the texts differ in case at most.',
      ([a, b]) => (a == null || b == null ? a === b : foldCase(textArgument(a)) === foldCase(textArgument(b)))],
    'contains(text: text | null, part: text | null): boolean, false for null':
      ['Whether the part is in it.', ofTwoTexts((text, part) => findText(text, part) >= 0)],
    'containsIgnoreCase(text: text | null, part: text | null): boolean, false for null':
      ['Whether the part is in it, whatever the case.',
        ofTwoTexts((text, part) => findText(foldCase(text), foldCase(part)) >= 0)],
    'startsWith(text: text | null, part: text | null): boolean, false for null':
      ['Whether it starts with the part.', ofTwoTexts((text, part) => text.startsWith(part))],
    'endsWith(text: text | null, part: text | null): boolean, false for null':
      ['Whether it ends with the part.', ofTwoTexts((text, part) => text.endsWith(part))],
    'countMatches(text: text | null, part: text | null): number': ['How often the part is in it.', countMatches],

    'trim(text: text | null): text, null for null':
      ['Without spaces and control characters at its ends.', ofString('trim')],
    'strip(text: text | null): text, null for null': ['Without white space at its ends.', ofString('strip')],
    'upperCase(text: text | null, locale?: Locale | text | null): text, null for null':
      ['In capital letters.', ofString('toUpperCase')],
    'lowerCase(text: text | null, locale?: Locale | text | null): text, null for null':
      ['In small letters.', ofString('toLowerCase')],
    'leftPad(text: text | null, width: number, filler?: text): text, null for null':
      ['Filled up to the width at its start.', ofString('padStart')],
    'rightPad(text: text | null, width: number, filler?: text): text, null for null':
      ['Filled up to the width at its end.', ofString('padEnd')],
    'substring(text: text | null, start: number, end?: number): text, null for null':
      ['A part. Negative positions count from the end.', ofString('slice')],
    'repeat(text: text | null, count: number): text, null for null': ['So many times in a row.',
      ofText((text, [count], access) => stringMethods.members.get('repeat')?.run(text, [countOf(count)], access))],
    'abbreviate(text: text | null, maxSize: number): text, null for null':
      ['Cut to a size that includes three dots.', ofText((text, [size]) => abbreviate(text, size))],
    'left(text: text | null, count: number): text, null for null':
      ['So many of its first characters.', ofText((text, [count]) => text.slice(0, countOf(count)))],
    'right(text: text | null, count: number): text, null for null': ['So many of its last characters.',
      ofText((text, [count]) => text.slice(Math.max(text.length - countOf(count), 0)))],
    'substringBefore(text: text | null, part: text | null): text, null for null':
      ['What stands before the first such part, or all of it.',
        around(findText, (text, at) => (at < 0 ? text : text.slice(0, at)))],
    'substringBeforeLast(text: text | null, part: text | null): text, null for null':
      ['What stands before the last such part, or all of it.',
        around(findLastText, (text, at) => (at < 0 ? text : text.slice(0, at)))],
    'substringAfter(text: text | null, part: text | null): text, null for null':
      ['What follows the first such part, or the empty text.',
        around(findText, (text, at, part) => (at < 0 ? '' : text.slice(at + part.length)))],
    'substringAfterLast(text: text | null, part: text | null): text, null for null':
      ['What follows the last such part, or the empty text.',
        around(findLastText, (text, at, part) => (at < 0 ? '' : text.slice(at + part.length)))],
    'removeStart(text: text | null, part: text | null): text, null for null': ['Without the part at its start.',
      around(findText, (text, at, part) => (at === 0 ? text.slice(part.length) : text))],
    'removeEnd(text: text | null, part: text | null): text, null for null': ['Without the part at its end.',
      around(findLastText, (text, at, part) => (at >= 0 && text.endsWith(part) ? text.slice(0, at) : text))],
    'split(text: text | null, delimiters?: text | null): list<text>, null for null': [
      'The pieces between any of the delimiters, by default white space.',
      ofText((text, [delimiters], access) =>
        splitAtAny(text, textArgument(delimiters ?? ' \t\n\r\f'), access.maxLength),
      ),
    ],
    'join(items: list | null, separator?: text | null): text, null for null': [
      'The items as one text.',
      ([items, separator], access) =>
        items &&
        joinWithin(
          listArgument(items).map((item) => item ?? ''),
          textArgument(separator ?? ''),
          access,
        ),
    ],
  };
}

function isEmpty(value: unknown): boolean {
  return (plainValue(value) ?? '') === '';
}

function isBlank(value: unknown): boolean {
  return stripLeading(textArgument(value ?? '')) === '';
}

function countOf(count: unknown): number {
  return Math.max(integerArgument(count), 0);
}

function ofText(run: TextFunction): StaticMethod {
  return ([text, ...args], access) => (text == null ? null : run(textArgument(text), args, access));
}

function ofString(name: string): StaticMethod {
  return ofText((text, args, access) => stringMethods.members.get(name)?.run(text, args, access));
}

function ofTwoTexts(test: (text: string, part: string) => boolean): StaticMethod {
  return ([text, part]) => text != null && part != null && test(textArgument(text), textArgument(part));
}

function around(
  find: (text: string, part: string) => number,
  cut: (text: string, at: number, part: string) => string,
): StaticMethod {
  return ofText((text, [given]) => {
    const part = textArgument(given ?? '');
    return cut(text, given == null ? -1 : find(text, part), part);
  });
}

function replace(text: string, [part, by]: readonly unknown[], access: Access): string {
  return isEmpty(part) || by == null
    ? text
    : replaceText(text, textArgument(part), textArgument(by), maxTextLength(access));
}

function countMatches([text, part]: readonly unknown[]): number {
  return isEmpty(text) || isEmpty(part) ? 0 : countParts(textArgument(text), textArgument(part));
}
