import { type NumberSymbols, partOf } from './number-symbols.js';

/** Everything that decides how a number is written. */
export interface NumberLayout {
  readonly symbols: NumberSymbols;
  readonly prefix: string;
  readonly suffix: string;
  readonly negativePrefix: string;
  readonly negativeSuffix: string;
  /** The power of ten to multiply by: 2 for a percentage. */
  readonly shift: number;
  readonly minInteger: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  readonly decimal: string;
  readonly alwaysDecimal: boolean;
  readonly group: string;
  /** The digits in a group, or 0 for no grouping. */
  readonly groupSize: number;
  readonly scientific?: { readonly maxInteger: number; readonly minExponent: number };
}

const NUMERIC_PARTS: ReadonlySet<string> = new Set(['integer', 'group', 'decimal', 'fraction']);

/** The layout that an `Intl` format uses, read from what it prints. Groups are of three, as in Java. */
export function layoutOf(format: Intl.NumberFormat, symbols: NumberSymbols): NumberLayout {
  const options = format.resolvedOptions();
  const parts = format.formatToParts(1234567.125);
  const [prefix, suffix] = affixesOf(parts);
  const [negativePrefix, negativeSuffix] = affixesOf(format.formatToParts(-1234567.125));
  const group = partOf(parts, 'group');
  return {
    symbols,
    prefix,
    suffix,
    negativePrefix,
    negativeSuffix,
    shift: options.style === 'percent' ? 2 : 0,
    minInteger: options.minimumIntegerDigits,
    minFraction: options.minimumFractionDigits ?? 0,
    maxFraction: options.maximumFractionDigits ?? 0,
    decimal: partOf(parts, 'decimal') ?? symbols.decimal,
    alwaysDecimal: false,
    group: group ?? symbols.group,
    groupSize: group === undefined ? 0 : 3,
  };
}

function affixesOf(parts: readonly Intl.NumberFormatPart[]): [prefix: string, suffix: string] {
  const numeric = parts.map((part) => NUMERIC_PARTS.has(part.type));
  const texts = parts.map((part) => part.value);
  return [texts.slice(0, numeric.indexOf(true)).join(''), texts.slice(numeric.lastIndexOf(true) + 1).join('')];
}
