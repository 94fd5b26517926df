import { toNumeral } from './decimal-digits.js';
import type { NumberLayout } from './number-layout.js';

/** Prints a number, a BigInt, a decimal-like value or a numeric string, and throws for anything else. */
export type NumberPrinter = (value: unknown) => string;

/** Below this, a scaled double errs by far less than `TIE_MARGIN`, so only a near tie can round the wrong way. */
const MAX_UNITS = 1e12;
const TIE_MARGIN = 0.002;
const MAX_FRACTION = 6;

const padded = (width: number) => Array.from({ length: 10 ** width }, (_, n) => String(n).padStart(width, '0'));
const PADDED = [[''], padded(1), padded(2), padded(3)] as const;
const THREE_DIGITS = PADDED[3];

/**
 * Prints everyday numbers with a little arithmetic and a few concatenations, and leaves to `general` whatever is
 * large, nearly a tie, or in an unusual layout. The two agree whichever way `general` breaks ties.
 */
export function quickPrinter(layout: NumberLayout, general: NumberPrinter, groupFrom = 1000): NumberPrinter {
  const { prefix, suffix, negativePrefix, negativeSuffix, minInteger, minFraction, maxFraction } = layout;
  const { decimal, group, groupSize } = layout;
  const usual = layout.symbols.latin && !layout.scientific && !layout.alwaysDecimal && maxFraction <= MAX_FRACTION;
  if (!usual || (groupSize !== 0 && (groupSize !== 3 || minInteger > 3))) return general;

  const unit = 10 ** maxFraction;
  const scale = 10 ** (maxFraction + layout.shift);
  const firstGrouped = groupSize === 0 ? Infinity : groupFrom;

  return (value) => {
    const number = typeof value === 'number' ? value : Number(toNumeral(value));
    const scaled = Math.abs(number) * scale;
    const units = Math.floor(scaled + 0.5);
    if (!(scaled < MAX_UNITS) || Math.abs(scaled - units) > 0.5 - TIE_MARGIN) return general(value);

    const integer = Math.floor(units / unit);
    let fraction = units - integer * unit;
    let width = fraction === 0 ? minFraction : maxFraction;
    for (; width > minFraction && fraction % 10 === 0; width--) fraction /= 10;

    let text = integer < firstGrouped ? `${integer}` : printGroups(integer, group);
    if (minInteger > 1 && integer < firstGrouped) text = text.padStart(minInteger, '0');
    if (width > 0) {
      if (minInteger === 0 && integer === 0) text = '';
      text += decimal + (PADDED[width]?.[fraction] ?? `${fraction}`.padStart(width, '0'));
    }
    return number < 0 ? negativePrefix + text + negativeSuffix : prefix + text + suffix;
  };
}

function printGroups(integer: number, separator: string): string {
  if (integer < 1000) return `${integer}`;
  const high = Math.floor(integer / 1000);
  return printGroups(high, separator) + separator + THREE_DIGITS[integer - high * 1000];
}
