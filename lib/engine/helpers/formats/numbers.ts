import type { Locale } from '../../../i18n/locale.js';
import { memoize, perLocale } from '../../../i18n/memoize.js';
import { layoutPrinter, patternPrinter, stylePrinter } from '../../../i18n/numbers/format-number.js';
import { currencyLayout, styleLayout } from '../../../i18n/numbers/number-styles.js';
import { describeValue } from '../../../i18n/pattern-text.js';
import { mapDefinitions } from '../../catalogue/declarations.js';
import { checkCount, checkLength } from '../../values/bounds.js';
import { ArgumentError, integerArgument, textArgument } from '../../values/methods/arguments.js';
import type { HelperContext } from '../helper-context.js';
import { defineFormatHelper, type TargetFunction, type TargetMethods } from './define-format-helper.js';

export const POINT_TYPES = ['NONE', 'DEFAULT', 'POINT', 'COMMA', 'WHITESPACE'];
const [NONE, DEFAULT] = [0, 1];
/** By point type. Thymeleaf really prints a question mark for the decimal point NONE. */
const SEPARATORS = ['?', undefined, '.', ',', ' '];

/** Java pads no further than this. */
const MAX_INTEGER_DIGITS = 309;
const MAX_FRACTION_DIGITS = 340;
const MAX_PRINTERS = 128;

// The settings of a call are packed into one small integer, which finds its printer without building a key.
const printers = perLocale((locale) =>
  memoize(MAX_PRINTERS, (settings: number) => {
    const layout = styleLayout(settings >> 24 === 1 ? 'percent' : 'number', locale);
    const [fraction, grouping, decimal] = [(settings >> 6) & 511, (settings >> 3) & 7, settings & 7];
    return layoutPrinter({
      ...layout,
      minInteger: (settings >> 15) & 511,
      minFraction: fraction,
      maxFraction: fraction,
      groupSize: grouping === NONE ? 0 : 3,
      group: SEPARATORS[grouping] ?? layout.group,
      decimal: SEPARATORS[decimal] ?? layout.decimal,
    });
  }),
);

const currencyPrinters = perLocale((locale) =>
  memoize(MAX_PRINTERS, (code: string) => {
    if (!/^[A-Z]{3}$/.test(code))
      throw new ArgumentError(`expected a currency such as 'EUR', not ${describeValue(code)}`);
    return layoutPrinter(currencyLayout(code, locale));
  }),
);

export const numbers = defineFormatHelper(
  'numbers',
  "Prints numbers in the render's locale.",
  nullForEmptyText({
    'formatInteger(value: numeric | null, minDigits: number | null, thousands?: Separator): text': [
      'Prints without decimals, and with at least so many digits.',
      (target, args, context) => {
        const grouping = args.length === 3 ? pointType(args[2]) : NONE;
        return printerFor(digitSettings(args[1], 0, context) | (grouping << 3), context.locale)(target);
      },
    ],
    'formatDecimal(value: numeric | null, minDigits: number | null, decimals: number, point?: Separator): text; (value: numeric | null, minDigits: number | null, thousands: Separator, decimals: number, point: Separator): text':
      [
        'Prints with exactly so many decimals.',
        (target, args, context) => printerFor(decimalSettings(args, context), context.locale)(target),
      ],
    'formatPercent(value: numeric | null, minDigits: number | null, decimals: number): text': [
      'Prints a fraction as a percentage.',
      (target, args, context) => {
        const settings = (1 << 24) | digitSettings(args[1], args[2], context) | (DEFAULT << 3) | DEFAULT;
        return printerFor(settings, context.locale)(target);
      },
    ],
    'formatCurrency(value: numeric | null, currency?: text | null): text': [
      "Prints as money, by default in the locale's currency.",
      (target, args, { locale }) =>
        (args[1] == null ? stylePrinter('currency', locale) : currencyPrinters(locale)(textArgument(args[1])))(target),
    ],
    'format(value: numeric | null, pattern: text): text': [
      'Prints by a pattern such as #,##0.00.',
      (target, args, { locale }) => patternPrinter(textArgument(args[1]), locale)(target),
    ],
  }),
  {
    'sequence(from: number, to: number, step?: number): list<number>': [
      'The whole numbers from one to another, both included.',
      sequence,
    ],
  },
);

/** Spring converts the empty text to a null number. */
function nullForEmptyText(methods: TargetMethods): TargetMethods {
  return mapDefinitions<TargetFunction, TargetFunction>(
    methods,
    (run) => (target, args, context) => (target === '' ? null : run(target, args, context)),
  );
}

function printerFor(settings: number, locale: Locale) {
  return printers(locale)(settings);
}

/** `(n, integerDigits, [thousandsPoint,] decimalDigits [, decimalPoint])` */
function decimalSettings(args: readonly unknown[], context: HelperContext): number {
  if (args.length === 5)
    return digitSettings(args[1], args[3], context) | (pointType(args[2]) << 3) | pointType(args[4]);
  return digitSettings(args[1], args[2], context) | (args.length === 4 ? pointType(args[3]) : DEFAULT);
}

function digitSettings(integer: unknown, fraction: unknown, { maxLength }: HelperContext): number {
  const integerDigits = digitCount(integer ?? 1, MAX_INTEGER_DIGITS, maxLength);
  return (integerDigits << 15) | (digitCount(fraction, MAX_FRACTION_DIGITS, maxLength) << 6);
}

function digitCount(value: unknown, most: number, maxLength: number): number {
  const count = integerArgument(value);
  checkLength(count, maxLength);
  return Math.max(0, Math.min(count, most));
}

function pointType(name: unknown): number {
  const type = POINT_TYPES.indexOf(textArgument(name));
  if (type < 0) throw new ArgumentError(`expected one of ${POINT_TYPES.join(', ')}, not ${describeValue(name)}`);
  return type;
}

/** Both ends are included. Without a step it counts down if need be; a step that leads away gives nothing. */
function sequence([first, last, given]: readonly unknown[], { maxLength }: HelperContext): number[] {
  const from = integerArgument(first);
  const to = integerArgument(last);
  if (from === to) return [from];
  const step = given === undefined ? Math.sign(to - from) : integerArgument(given);
  if (step === 0) throw new ArgumentError(`a step of 0 never gets from ${from} to ${to}`);
  const length = Math.floor((to - from) / step) + 1;
  checkCount(length, maxLength);
  const items: number[] = [];
  for (let index = 0; index < length; index++) items.push(from + index * step);
  return items;
}
