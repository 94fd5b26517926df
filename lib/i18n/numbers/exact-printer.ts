import { type DecimalDigits, parseDigits, roundDigits, toNumeral } from './decimal-digits.js';
import type { NumberLayout } from './number-layout.js';
import { localizeDigits } from './number-symbols.js';

/** Prints a number of any size and kind as Java's DecimalFormat does, by working on its decimal digits. */
export function printExactly(value: unknown, layout: NumberLayout): string {
  const numeral = toNumeral(value);
  if (typeof numeral === 'string') {
    const { negative, digits, point } = parseDigits(numeral);
    return print({ negative, digits, point: digits === '' ? 0 : point + layout.shift }, layout);
  }
  if (Number.isNaN(numeral)) return layout.symbols.notANumber;
  const shifted = numeral * 10 ** layout.shift;
  if (!Number.isFinite(shifted)) return withAffixes('∞', shifted < 0, layout);
  return print(parseDigits(String(shifted)), layout, shifted);
}

function print(number: DecimalDigits, layout: NumberLayout, binary?: number): string {
  const { scientific, maxFraction } = layout;
  const text = scientific
    ? printScientific(roundDigits(number, scientific.maxInteger + maxFraction, binary), layout, scientific)
    : printPlain(roundDigits(number, number.point + maxFraction, binary), layout);
  return withAffixes(text, number.negative, layout);
}

function withAffixes(text: string, negative: boolean, layout: NumberLayout): string {
  return negative ? layout.negativePrefix + text + layout.negativeSuffix : layout.prefix + text + layout.suffix;
}

function printPlain({ digits, point }: DecimalDigits, layout: NumberLayout): string {
  const integer = (point > 0 ? digits.slice(0, point).padEnd(point, '0') : '').padStart(layout.minInteger, '0');
  const fraction = (point < 0 ? '0'.repeat(-point) + digits : digits.slice(point)).padEnd(layout.minFraction, '0');
  return printGroups(integer === '' && fraction === '' ? '0' : integer, layout) + printFraction(fraction, layout);
}

function printGroups(integer: string, { group, groupSize, symbols }: NumberLayout): string {
  if (groupSize === 0) return localizeDigits(integer, symbols);
  const firstSize = integer.length % groupSize || groupSize;
  let text = localizeDigits(integer.slice(0, firstSize), symbols);
  for (let start = firstSize; start < integer.length; start += groupSize) {
    text += group + localizeDigits(integer.slice(start, start + groupSize), symbols);
  }
  return text;
}

function printFraction(fraction: string, { alwaysDecimal, decimal, symbols }: NumberLayout): string {
  return fraction !== '' || alwaysDecimal ? decimal + localizeDigits(fraction, symbols) : '';
}

function printScientific(
  { digits, point }: DecimalDigits,
  layout: NumberLayout,
  { maxInteger, minExponent }: NonNullable<NumberLayout['scientific']>,
): string {
  const { minInteger, minFraction, symbols } = layout;
  // With optional integer digits, as in ##0.#E0, the exponent is a multiple of their number.
  const engineering = maxInteger > 1 && maxInteger > minInteger;
  const integerLength = engineering ? point - Math.floor((point - 1) / maxInteger) * maxInteger : minInteger;
  const split = digits === '' && engineering ? 1 : integerLength;
  const exponent = digits === '' ? 0 : point - integerLength;
  const mantissa = digits.padEnd(Math.max(minInteger + minFraction, split), '0');
  return (
    localizeDigits(mantissa.slice(0, split), symbols) +
    printFraction(mantissa.slice(split), layout) +
    symbols.exponent +
    (exponent < 0 ? symbols.minus : '') +
    localizeDigits(String(Math.abs(exponent)).padStart(minExponent, '0'), symbols)
  );
}
