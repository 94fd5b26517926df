import { Decimal, MAX_DIGITS, ROUNDING_MODES, type RoundingMode } from '../numbers/decimal.js';
import { compareNumeric, digitsOf, type Numeric, toDecimal, toNumber } from '../numbers/numeric.js';
import { calculate, negate, type Operation } from '../operators/exact-arithmetic.js';
import { spelPower } from '../operators/spel-operators.js';
import { ArgumentError, numericArgument, rangeArgument } from './arguments.js';
import { type MethodFunction, methodTable } from './method-table.js';

// prettier-ignore
/** The methods of Java's Integer, Double and BigDecimal, and of JavaScript's Number. */
export const numberMethods = methodTable<Numeric>(
  'number',
  'A number, a BigInt, or a decimal of a library such as decimal.js.',
  {
    'intValue longValue shortValue intValueExact longValueExact toBigInteger(): number':
      ['Without its fraction.', wholePart],
    'doubleValue floatValue toNumber valueOf(): number': ['As a number of JavaScript.', toNumber],
    'isNaN(): boolean': ['Whether it is NaN.', (value) => Number.isNaN(toNumber(value))],
    'isInfinite(): boolean': ['Whether it is infinite.', (value) => Math.abs(toNumber(value)) === Infinity],
    'compareTo(other: number): number': ['-1 if it is less, 0 if equal, 1 if greater.',
      (value, [other]) => compareNumeric(value, numericArgument(other))],
    'signum(): number': ['-1, 0 or 1, by its sign.', (value) => compareNumeric(value, 0)],

    'add(other: number): number': ['The exact sum.', arithmetic('add')],
    'subtract(other: number): number': ['The exact difference.', arithmetic('subtract')],
    'multiply(other: number): number': ['The exact product.', arithmetic('multiply')],
    'divide(by: number, rounding?: RoundingMode | number): number; (by: number, scale: number, rounding: RoundingMode | number): number':
      ['The quotient, rounded to the scale or else to its own.', divide],
    'remainder(by: number): number': ['What a division leaves over.', arithmetic('remainder')],
    'pow(exponent: number): number': ['Raised to a power.', (value, [exponent]) => spelPower(value, exponent)],
    'negate(): number': ['With the other sign.', negate],
    'abs(): number': ['Without its sign.', (value) => (compareNumeric(value, 0) < 0 ? negate(value) : value)],
    'min(other: number): number': ['The smaller of the two.',
      (value, [other]) => (compareNumeric(value, numericArgument(other)) <= 0 ? value : other)],
    'max(other: number): number': ['The greater of the two.',
      (value, [other]) => (compareNumeric(value, numericArgument(other)) >= 0 ? value : other)],

    'scale(): number': ['How many decimals it has.', (value) => exact(value).scale],
    'setScale(scale: number, rounding?: RoundingMode | number): number':
      ['With so many decimals, by default rounded half up.', setScale],
    'movePointLeft(places: number): number':
      ['Divided by a power of ten.', (value, [places]) => movePoint(value, -scaleArgument(places))],
    'movePointRight(places: number): number':
      ['Multiplied by a power of ten.', (value, [places]) => movePoint(value, scaleArgument(places))],
    'stripTrailingZeros(): number':
      ['Without zeros at the end of its fraction.', (value) => exact(value).withoutTrailingZeros().simplify()],
    'toPlainString(): text': ['All its digits, with no exponent.', (value) => exact(value).toString()],

    'toString(radix?: number): text': ['Its digits, by default to the base ten.', inRadix],
    'toFixed(decimals?: number): text': ['As text with so many decimals.', toFixed],
    'toPrecision(digits: number): text': ['As text with so many significant digits.',
      (value, [digits]) => toNumber(value).toPrecision(rangeArgument(digits, 1, 100))],
    'toExponential(decimals: number): text':
      ['As text with an exponent.', (value, [digits]) => toNumber(value).toExponential(rangeArgument(digits, 0, 100))],
  },
);

function arithmetic(operation: Operation): MethodFunction<Numeric> {
  return (value, [other]) => calculate(operation, value, numericArgument(other));
}

export function exact(value: Numeric): Decimal {
  const decimal = toDecimal(value);
  if (decimal === undefined) throw new ArgumentError(`${toNumber(value)} has no decimal digits`);
  return decimal;
}

export function wholePart(value: Numeric): number | bigint {
  if (typeof value === 'number') return Math.trunc(value) || 0;
  const whole = exact(value).toBigInt();
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
}

function setScale(value: Numeric, [scale, mode = 'HALF_UP']: readonly unknown[]): Numeric {
  return exact(value).withScale(scaleArgument(scale), roundingArgument(mode)).simplify();
}

function movePoint(value: Numeric, places: number): Numeric {
  const decimal = exact(value);
  const factor = places < 0 ? new Decimal(1n, -places) : new Decimal(10n ** BigInt(places));
  return decimal
    .multiply(factor)
    .withScale(Math.max(decimal.scale - places, 0))
    .simplify();
}

/** `(divisor [[, scale], rounding])` */
function divide(value: Numeric, args: readonly unknown[]): Numeric {
  const divisor = numericArgument(args[0]);
  if (args.length === 1) return calculate('divide', value, divisor);
  const scale = args.length === 3 ? scaleArgument(args[1]) : exact(value).scale;
  return exact(value)
    .divideTo(exact(divisor), scale, roundingArgument(args.at(-1)))
    .simplify();
}

function scaleArgument(scale: unknown): number {
  return rangeArgument(scale, -MAX_DIGITS, MAX_DIGITS);
}

function roundingArgument(given: unknown): RoundingMode {
  const mode = ROUNDING_MODES.find((name, number) => given === name || given === number);
  if (mode === undefined) throw new ArgumentError(`expected one of ${ROUNDING_MODES.join(', ')}`);
  return mode;
}

function inRadix(value: Numeric, [radix]: readonly unknown[]): string {
  if (radix === undefined) return digitsOf(value);
  return (typeof value === 'bigint' ? value : toNumber(value)).toString(rangeArgument(radix, 2, 36));
}

function toFixed(value: Numeric, [decimals = 0]: readonly unknown[]): string {
  return (typeof value === 'number' ? value : exact(value)).toFixed(rangeArgument(decimals, 0, 100));
}
