import { randomInt } from 'node:crypto';
import { ArgumentError, rangeArgument } from '../values/methods/arguments.js';
import { substring } from '../values/methods/string-methods.js';
import { abbreviate, capitalize, splitAtAny, uncapitalize } from '../values/text/text-changes.js';
import {
  findText,
  foldCase,
  isWhitespace,
  repeatText,
  replaceText,
  stripLeading,
  trimControls,
} from '../values/text/text-search.js';
import { joinTexts, toTextIn } from '../values/text/text.js';
import {
  collectionForms,
  defineHelper,
  type HelperFunction,
  itemsOf,
  lengthMeter,
  targetText,
  textOf,
  withCollectionForms,
} from './define-helper.js';
import type { HelperContext } from './helper-context.js';
import { escapeJava, escapeJavaScript, escapeXml, unescapeJava, unescapeJavaScript } from './text-escapes.js';

type TextFunction = (text: string, args: readonly unknown[], context: HelperContext) => unknown;

const ALPHANUMERIC = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const MAX_RANDOM_LENGTH = 100_000;

// prettier-ignore
export const strings = defineHelper('strings', 'Tests and changes texts.', {
  ...withCollectionForms(
    {
      'toString(value: any | null): text, null for null': ['The value as it prints.', unlessNull((text) => text)],
      'isEmpty(text: any | null): boolean, true for null':
        ['Whether it is null or only white space.', ([target], context) => isBlank(target, context)],
      'defaultString(text: any | null, other: any | null): text': ['The text, or the other if it is null or blank.',
        ([target, other], context) => toTextIn(isBlank(target, context) ? other : target, context)],
      'length(text: any): number':
        ['How many UTF-16 units it has.', ([target], context) => targetText(target, context).length],

      'contains(text: any, part: text): boolean':
        ['Whether the part is in it.', ofTwoTexts((text, part) => findText(text, part) >= 0)],
      'containsIgnoreCase(text: any, part: text): boolean': ['Whether the part is in it, whatever the case.',
        ofTwoTexts((text, part, context) => findText(upper(text, context), upper(part, context)) >= 0)],
      'startsWith(text: any, part: text): boolean':
        ['Whether it starts with the part.', ofTwoTexts((text, part) => text.startsWith(part))],
      'endsWith(text: any, part: text): boolean':
        ['Whether it ends with the part.', ofTwoTexts((text, part) => text.endsWith(part))],
      'indexOf(text: any, part: text): number':
        ['Where the part first stands, or -1.', ofTwoTexts((text, part) => findText(text, part))],

      'abbreviate(text: any | null, maxSize: number): text, null for null':
        ['Cut to a size that includes three dots.', unlessNull((text, [size]) => abbreviate(text, size))],
      'substring(text: any | null, start: number, end?: number): text, null for null':
        ['A part, which must lie inside it.', unlessNull(substring)],
      'substringAfter(text: any | null, part: text): text | null, null for null':
        ['What follows the part, if that is there.', unlessNull(substringAfter)],
      'substringBefore(text: any | null, part: text): text | null, null for null':
        ['What stands before the part, if that is there.', unlessNull(substringBefore)],
      'prepend(text: any | null, prefix: text): text, null for null':
        ['With the prefix before it.', unlessNull((text, [prefix], context) => textOf(prefix, context) + text)],
      'append(text: any | null, suffix: text): text, null for null':
        ['With the suffix after it.', unlessNull((text, [suffix], context) => text + textOf(suffix, context))],
      'replace(text: any | null, part: text, by: text): text, null for null':
        ['With each occurrence of the part replaced.',
          unlessNull((text, [part, by], context) => replace(text, part, by, context))],
      'multipleReplace(text: any | null, parts: items<text>, by: items<text>): text, null for null':
        ['With each of the parts replaced in turn.', unlessNull(multipleReplace)],
      'trim(text: any | null): text, null for null': ['Without spaces at its ends.', unlessNull(trimControls)],

      'toUpperCase(text: any | null): text, null for null':
        ["In capital letters, by the render's locale.", unlessNull((text, _, context) => upper(text, context))],
      'toLowerCase(text: any | null): text, null for null':
        ["In small letters, by the render's locale.", unlessNull((text, _, context) => lower(text, context))],
      'capitalize(text: any | null): text, null for null': ['With a capital first letter.', unlessNull(capitalize)],
      'unCapitalize(text: any | null): text, null for null': ['With a small first letter.', unlessNull(uncapitalize)],
      'capitalizeWords(text: any | null, delimiters?: text | null): text, null for null':
        ['With a capital letter at the start of each word.', unlessNull(capitalizeWords)],

      'escapeXml(text: any | null): text, null for null': ['Escaped for XML or HTML.', unlessNull(escapeXml)],
      'escapeJavaScript(text: any | null): text, null for null':
        ['Escaped for a string of JavaScript.', unlessNull(escapeJavaScript)],
      'unescapeJavaScript(text: any | null): text, null for null':
        ["With JavaScript's escapes read.", unlessNull(unescapeJavaScript)],
      'escapeJava(text: any | null): text, null for null': ['Escaped for a string of Java.', unlessNull(escapeJava)],
      'unescapeJava(text: any | null): text, null for null': ["With Java's escapes read.", unlessNull(unescapeJava)],
    },
    textOrNull,
  ),
  ...collectionForms(
    'Split(text: any | null, delimiters: text): list<text>, null for null',
    'The pieces between any of the delimiters, without empty ones.',
    split,
  ),
  'arrayJoin listJoin setJoin(items: items<any | null> | null, separator: text): text, null for null':
    ['The items as one text.', join],

  'equals(a: any | null, b: any | null): boolean':
    ['Whether their texts are the same. Two nulls are.', equalAfter((text) => text)],
  'equalsIgnoreCase(a: any | null, b: any | null): boolean':
    ['Whether their texts differ in case at most.', equalAfter(foldCase)],
  'concat(...values: any | null): text':
    ['The values as one text, without the nulls.', (values, context) => concat(values, '', context)],
  'concatReplaceNulls(forNull: any | null, ...values: any | null): text':
    ['The values as one text, with a stand-in for each null.',
      ([forNull, ...values], context) => concat(values, forNull, context)],
  'repeat(text: any | null, count: number): text, null for null': [
    'So many times in a row.',
    unlessNull((text, [count], { maxLength }) =>
      repeatText(text, Math.max(rangeArgument(count, -Infinity), 0), maxLength),
    ),
  ],
  'randomAlphanumeric(length: number): text': ['Up to 100,000 random digits and capital letters.',
    ([count]) => randomAlphanumeric(rangeArgument(count, 0, MAX_RANDOM_LENGTH))],
});

function textOrNull(value: unknown, context: HelperContext): string | null {
  return value == null ? null : toTextIn(value, context);
}

function unlessNull(run: TextFunction): HelperFunction {
  return (args, context) => (args[0] == null ? null : run(toTextIn(args[0], context), args.slice(1), context));
}

function ofTwoTexts(run: (text: string, other: string, context: HelperContext) => unknown): HelperFunction {
  return ([text, other], context) => run(targetText(text, context), textOf(other, context), context);
}

function equalAfter(normalize: (text: string) => string): HelperFunction {
  return ([a, b], context) => {
    if (a == null || b == null) return a == null && b == null;
    return normalize(toTextIn(a, context)) === normalize(toTextIn(b, context));
  };
}

function isBlank(value: unknown, context: HelperContext): boolean {
  return value == null || stripLeading(toTextIn(value, context)) === '';
}

/** Only these languages have case rules of their own, and the conversion without a locale is much faster. */
function hasOwnCaseRules({ locale: { language } }: HelperContext): boolean {
  return language === 'tr' || language === 'az' || language === 'lt';
}

function upper(text: string, context: HelperContext): string {
  return hasOwnCaseRules(context) ? text.toLocaleUpperCase(context.locale.language) : text.toUpperCase();
}

function lower(text: string, context: HelperContext): string {
  return hasOwnCaseRules(context) ? text.toLocaleLowerCase(context.locale.language) : text.toLowerCase();
}

function substringAfter(text: string, [given]: readonly unknown[], context: HelperContext): string | null {
  const part = textOf(given, context);
  const index = findText(text, part);
  return index < 0 ? null : text.slice(index + part.length);
}

function substringBefore(text: string, [part]: readonly unknown[], context: HelperContext): string | null {
  const index = findText(text, textOf(part, context));
  return index < 0 ? null : text.slice(0, index);
}

function replace(text: string, part: unknown, by: unknown, context: HelperContext): string {
  const [before, after] = [textOf(part, context), textOf(by, context)];
  return before === '' ? text : replaceText(text, before, after, context.maxLength);
}

function multipleReplace(text: string, [before, after]: readonly unknown[], context: HelperContext): string {
  const parts = itemsOf(before);
  const replacements = itemsOf(after);
  if (parts.length !== replacements.length) throw new ArgumentError('the two lists must have the same length');
  const read = lengthMeter(context);
  const readText = (value: unknown): string => read(textOf(value, context));
  return parts.reduce<string>(
    (result, part, i) => replace(read(result), readText(part), readText(replacements[i]), context),
    text,
  );
}

function capitalizeWords(text: string, [given]: readonly unknown[], context: HelperContext): string {
  const delimiters = given == null ? undefined : new Set(toTextIn(given, context));
  let startsWord = true;
  let result = '';
  for (const character of text) {
    const isDelimiter = delimiters?.has(character) ?? isWhitespace(character.charCodeAt(0));
    result += startsWord && !isDelimiter ? capitalize(character) : character;
    startsWord = isDelimiter;
  }
  return result;
}

function split([target, separator]: readonly unknown[], context: HelperContext): string[] | null {
  return target == null ? null : splitAtAny(toTextIn(target, context), textOf(separator, context), context.maxLength);
}

function join([items, separator]: readonly unknown[], context: HelperContext): string | null {
  return items == null ? null : joinTexts(itemsOf(items), textOf(separator, context), context);
}

function concat(values: readonly unknown[], forNull: unknown, context: HelperContext): string {
  return joinTexts(
    values.map((value) => value ?? forNull),
    '',
    context,
  );
}

function randomAlphanumeric(length: number): string {
  return Array.from({ length }, () => ALPHANUMERIC[randomInt(ALPHANUMERIC.length)]).join('');
}
