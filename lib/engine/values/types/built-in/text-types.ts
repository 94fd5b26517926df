import { Locale } from '../../../../i18n/locale.js';
import { type Access, markHelper } from '../../access/access.js';
import { listOf } from '../../collections/collections.js';
import { localeArgument, textArgument } from '../../methods/arguments.js';
import { formatText } from '../../methods/format-text.js';
import { joinWithin, toTextIn } from '../../text/text.js';
import type { TypeDefinition } from '../java-type.js';
import { constantsOf, defineType, type StaticMethod } from './define-type.js';
import { stringUtilsTypes } from './string-utils.js';

const LOCALES = {
  ENGLISH: 'en',
  FRENCH: 'fr',
  GERMAN: 'de',
  ITALIAN: 'it',
  JAPANESE: 'ja',
  KOREAN: 'ko',
  CHINESE: 'zh',
  SIMPLIFIED_CHINESE: 'zh-CN',
  TRADITIONAL_CHINESE: 'zh-TW',
  FRANCE: 'fr-FR',
  GERMANY: 'de-DE',
  ITALY: 'it-IT',
  JAPAN: 'ja-JP',
  KOREA: 'ko-KR',
  CHINA: 'zh-CN',
  TAIWAN: 'zh-TW',
  UK: 'en-GB',
  US: 'en-US',
  CANADA: 'en-CA',
  CANADA_FRENCH: 'fr-CA',
};

export function textTypes(): TypeDefinition[] {
  const valueOf: StaticMethod = ([value], access) => toTextIn(value, access);
  const parseBoolean: StaticMethod = ([value]) => value != null && textArgument(value).toLowerCase() === 'true';
  const localeOf: StaticMethod = (parts) =>
    markHelper(localeArgument(parts.map(textArgument).filter(Boolean).join('_')));
  const locales = Object.entries(LOCALES).map(([name, tag]) => [name, markHelper(Locale.of(tag))] as const);
  const isText = (value: unknown): boolean => typeof value === 'string';
  return [
    defineType('java.lang.String', 'A text.', {
      methods: {
        'valueOf(value: any | null): text': ['The value as it prints.', valueOf],
        'format(pattern: Locale | text, ...values: any | null): text': [
          'Fills in a pattern, which may follow a locale.',
          format,
        ],
        'join(separator: text, ...items: any | null): text': ['The items, or those of one list, as one text.', join],
        'new(text?: text): text': ['The text, or the empty one.', ([text = '']) => textArgument(text)],
      },
      isInstance: isText,
    }),
    defineType('java.lang.CharSequence', 'A text.', { isInstance: isText }),
    defineType('java.lang.Boolean', 'True or false.', {
      constants: { 'TRUE: true': ['True.', true], 'FALSE: false': ['False.', false] },
      methods: {
        'valueOf parseBoolean(text: text | null): boolean, false for null': ['Whether it says true.', parseBoolean],
        'toString(value: any | null): text': ['The value as it prints.', valueOf],
      },
      isInstance: (value) => typeof value === 'boolean',
    }),
    defineType('java.util.Locale', 'A locale.', {
      constants: constantsOf('Locale', 'The locale of this language or country.', locales),
      methods: {
        'of forLanguageTag new(language: text, country?: text, variant?: text): Locale': [
          'The locale of a tag, or of its parts.',
          localeOf,
        ],
      },
      isInstance: (value) => value instanceof Locale,
    }),
    ...stringUtilsTypes(),
  ];
}

/** `([locale,] pattern, …)` */
function format(args: readonly unknown[], access: Access): string {
  const locale = args[0] instanceof Locale ? args[0] : undefined;
  const [pattern, ...values] = args.slice(locale ? 1 : 0);
  return formatText(textArgument(pattern), values, access, locale);
}

function join([separator, ...items]: readonly unknown[], access: Access): string {
  const list = items.length === 1 ? listOf(items[0]) : undefined;
  return joinWithin(list ?? items, textArgument(separator), access);
}
