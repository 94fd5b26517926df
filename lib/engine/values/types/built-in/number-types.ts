import {
  ArgumentError,
  numericArgument,
  rangeArgument,
  refuseArgument,
  textArgument,
} from '../../methods/arguments.js';
import { exact, numberMethods, wholePart } from '../../methods/number-methods.js';
import { Decimal, MAX_DIGITS, ROUNDING_MODES } from '../../numbers/decimal.js';
import { decimalOf, isDecimalLike, isNumeric, type Numeric, toNumber } from '../../numbers/numeric.js';
import { plainValue } from '../../operators/equality.js';
import type { TypeDefinition } from '../java-type.js';
import { constantsOf, defineEnum, defineType, type StaticMethod, type StaticMethods } from './define-type.js';

/** The bits of each of Java's whole numbers. */
const WHOLE_TYPES = { Byte: 8, Short: 16, Integer: 32, Long: 64 };
const AS_IN_JAVASCRIPT = [
  ['floor', 'Rounded down.'],
  ['ceil', 'Rounded up.'],
  ['round', 'The nearest whole number. A half goes up.'],
  ['sqrt', 'Its square root.'],
  ['cbrt', 'Its cube root.'],
  ['exp', 'E raised to this power.'],
  ['log', 'Its natural logarithm.'],
  ['log10', 'Its logarithm to the base ten.'],
  ['sin', 'The sine of an angle in radians.'],
  ['cos', 'The cosine of an angle in radians.'],
  ['tan', 'The tangent of an angle in radians.'],
  ['asin', 'The angle that has this sine.'],
  ['acos', 'The angle that has this cosine.'],
  ['atan', 'The angle that has this tangent.'],
] as const;

type Conversion = (value: unknown) => unknown;

/** How a text or a number becomes each of Java's numbers. */
export const NUMBER_CONVERSIONS: ReadonlyMap<string, Conversion> = new Map<string, Conversion>([
  ...Object.entries(WHOLE_TYPES).map(([name, bits]) => [name, (value: unknown) => toWhole(value, bits)] as const),
  ['BigInteger', (value) => toWhole(value)],
  ['Double', toDouble],
  ['Float', toDouble],
  ['BigDecimal', toBigDecimal],
]);

export function numberTypes(): TypeDefinition[] {
  const shared: StaticMethods = {
    'min(a: number, b: number): number': ['The smaller of the two.', ofNumber('min')],
    'max(a: number, b: number): number': ['The greater of the two.', ofNumber('max')],
    'compare(a: number, b: number): number': [
      '-1 if the first is less, 0 if equal, 1 if greater.',
      ofNumber('compareTo'),
    ],
    'sum(a: number, b: number): number': ['Their sum.', ofNumber('add')],
  };
  const big = constantsOf('number', 'The number of this name.', Object.entries({ ZERO: 0, ONE: 1, TWO: 2, TEN: 10 }));
  const modes = ROUNDING_MODES.map((mode, number) => [`ROUND_${mode}`, number] as const);
  return [
    math(),
    ...Object.entries(WHOLE_TYPES).map(([name, bits]) => {
      const parse: StaticMethod = ([value, radix]) =>
        toWhole(radix === undefined ? value : inRadix(value, radix), bits);
      return defineType(`java.lang.${name}`, `A whole number of ${bits} bits.`, {
        constants: {
          'MAX_VALUE: number': ['The greatest that fits.', wholePart(2n ** BigInt(bits - 1) - 1n)],
          'MIN_VALUE: number': ['The least that fits.', wholePart(-(2n ** BigInt(bits - 1)))],
        },
        methods: {
          ...shared,
          [`valueOf parse${name === 'Integer' ? 'Int' : name} new(value: number | text, radix?: number): number`]: [
            'Reads a whole number.',
            parse,
          ],
          'signum(value: number): number': ['-1, 0 or 1, by its sign.', ofNumber('signum')],
          'toString(value: number, radix?: number): text': [
            'Its digits, by default to the base ten.',
            ofNumber('toString'),
          ],
          'toHexString(value: number): text': ['Its bits as hexadecimal digits.', unsigned(bits, 16)],
          'toOctalString(value: number): text': ['Its bits as octal digits.', unsigned(bits, 8)],
          'toBinaryString(value: number): text': ['Its bits.', unsigned(bits, 2)],
        },
        isInstance: isWhole,
      });
    }),
    ...['Double', 'Float'].map((name) =>
      defineType(`java.lang.${name}`, 'A number with a fraction.', {
        constants: {
          'MAX_VALUE: number': ['The greatest finite one.', name === 'Double' ? Number.MAX_VALUE : 3.4028235e38],
          'NaN: number': ['Not a number.', NaN],
          'POSITIVE_INFINITY: number': ['Infinity.', Infinity],
          'NEGATIVE_INFINITY: number': ['Minus infinity.', -Infinity],
        },
        methods: {
          ...shared,
          [`valueOf parse${name} new(value: number | text): number`]: ['Reads a number.', ([value]) => toDouble(value)],
          'toString(value: number): text': ['Its digits.', ofNumber('toString')],
          'isNaN(value: number): boolean': ['Whether it is NaN.', ofNumber('isNaN')],
          'isInfinite(value: number): boolean': ['Whether it is infinite.', ofNumber('isInfinite')],
          'isFinite(value: number): boolean': [
            'Whether it is neither NaN nor infinite.',
            ([value]) => Number.isFinite(toDouble(value)),
          ],
        },
        isInstance: (value) => typeof value === 'number',
      }),
    ),
    defineType('java.lang.Number', 'Any number.', { isInstance: isNumeric }),
    defineType('java.math.BigDecimal', 'An exact decimal.', {
      constants: { ...big, ...constantsOf('number', 'The number of a way to round.', modes) },
      methods: {
        'valueOf(value: number, scale?: number): number': [
          'The value, with so many of its digits after the point.',
          ([value, scale = 0]) => movePoint(value, scale),
        ],
        'new(value: number): number': ['The exact decimal.', ([value]) => toBigDecimal(value)],
      },
      isInstance: (value) => isDecimalLike(value) || decimalOf(value) !== undefined,
    }),
    defineType('java.math.BigInteger', 'A whole number of any size.', {
      constants: big,
      methods: { 'valueOf new(value: number): number': ['Its whole part.', ([value]) => toWhole(value)] },
      isInstance: (value) => typeof value === 'bigint',
    }),
    defineEnum('java.math.RoundingMode', 'The ways to round.', ROUNDING_MODES),
  ];
}

function math(): TypeDefinition {
  return defineType('java.lang.Math', 'Calculates.', {
    constants: { 'PI: number': ['Half a turn, in radians.', Math.PI], 'E: number': ["Euler's number.", Math.E] },
    methods: {
      ...Object.fromEntries(
        AS_IN_JAVASCRIPT.map(([name, says]) => [`${name}(value: number): number`, [says, floating(Math[name])]]),
      ),
      'abs(value: number): number': ['Without its sign.', ofNumber('abs')],
      'min(a: number, b: number): number': ['The smaller of the two.', ofNumber('min')],
      'max(a: number, b: number): number': ['The greater of the two.', ofNumber('max')],
      'signum(value: number): number': ['-1, 0 or 1, by its sign.', ofNumber('signum')],
      'toIntExact(value: number): number': [
        'Its whole part, which must fit into 32 bits.',
        ([value]) => toWhole(value, WHOLE_TYPES.Integer),
      ],
      'rint(value: number): number': [
        'The nearest whole number. A half goes to the even one.',
        ([value]) => exact(numericArgument(value)).withScale(0, 'HALF_EVEN').simplify(),
      ],
      'floorDiv(a: number, b: number): number': ['The quotient, rounded down.', ([a, b]) => floorDiv(a, b).simplify()],
      'floorMod(a: number, b: number): number': [
        'What floorDiv leaves over.',
        ([a, b]) =>
          exact(numericArgument(a))
            .subtract(floorDiv(a, b).multiply(exact(numericArgument(b))))
            .simplify(),
      ],
      'pow(base: number, exponent: number): number': ['The base raised to a power.', floating(Math.pow)],
      'hypot(x: number, y: number): number': ['How far a point is from the origin.', floating(Math.hypot)],
      'atan2(y: number, x: number): number': ['The angle of a point, in radians.', floating(Math.atan2)],
      'toRadians(degrees: number): number': ['An angle in radians.', floating((degrees) => degrees * (Math.PI / 180))],
      'toDegrees(radians: number): number': ['An angle in degrees.', floating((radians) => radians * (180 / Math.PI))],
      'random(): number': ['A random number from 0 up to 1.', floating(Math.random)],
    },
  });
}

function floating(calculate: (...operands: number[]) => number): StaticMethod {
  return (args) => calculate(...args.map(toDouble)) + 0;
}

/** The method of a number, which Java also has as a static one that takes the number first. */
function ofNumber(name: string): StaticMethod {
  return (args, access) => {
    const [value, ...others] = args.map(asNumber);
    return numberMethods.members.get(name)?.run(value as Numeric, others, access);
  };
}

function asNumber(value: unknown): Numeric {
  const number = numericArgument(value);
  return number instanceof Decimal ? number.simplify() : number;
}

function floorDiv(dividend: unknown, divisor: unknown): Decimal {
  return exact(numericArgument(dividend)).divideTo(exact(numericArgument(divisor)), 0, 'FLOOR');
}

function unsigned(bits: number, radix: number): StaticMethod {
  return ([value]) => BigInt.asUintN(bits, BigInt(toWhole(value, bits))).toString(radix);
}

function isWhole(value: unknown): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

/** A number loses its fraction, but a text must have none. */
function toWhole(given: unknown, bits?: number): number | bigint {
  const value = plainValue(given);
  if (typeof value === 'string' && !/^[+-]?\d+$/.test(value)) refuseArgument('a whole number', value);
  const whole = exact(numericArgument(value)).toBigInt();
  if (bits !== undefined && BigInt.asIntN(bits, whole) !== whole)
    throw new ArgumentError(`${whole} does not fit into ${bits} bits`);
  return wholePart(whole);
}

function inRadix(given: unknown, radixGiven: unknown): number {
  const [text, radix] = [textArgument(given), rangeArgument(radixGiven, 2, 36)];
  const isValid =
    /^[+-]?[\da-z]+$/i.test(text) && text.split('').every((digit) => !(Number.parseInt(digit, 36) >= radix));
  const number = Number.parseInt(text, radix);
  return isValid && Number.isSafeInteger(number) ? number : refuseArgument(`a number to the base ${radix}`, given);
}

function toDouble(value: unknown): number {
  return toNumber(numericArgument(typeof value === 'string' ? value.trim().replace(/^\./, '0.') : value));
}

function toBigDecimal(value: unknown): Numeric {
  return exact(numericArgument(value)).simplify();
}

function movePoint(value: unknown, places: unknown): Numeric {
  return exact(numericArgument(value))
    .multiply(new Decimal(1n, rangeArgument(places, -MAX_DIGITS, MAX_DIGITS)))
    .simplify();
}
