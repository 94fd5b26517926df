import type { Locale } from '../locale.js';
import { badPattern, splitQuoted } from '../pattern-text.js';
import { currencyOf } from './currencies.js';
import type { NumberLayout } from './number-layout.js';
import { currencySymbol, styleLayout } from './number-styles.js';
import { numberSymbols } from './number-symbols.js';

/** One side of `positive;negative`. */
interface Subpattern {
  prefix: string;
  digits: string;
  suffix: string;
  shift: number;
  money: boolean;
}

const TOKEN = /[#0,.]+(?:E0*)?|¤¤?|./gs;
const SHIFTS: ReadonlyMap<string, number> = new Map([
  ['%', 2],
  ['‰', 3],
]);

/** Reads a pattern of Java's DecimalFormat, such as `#,##0.00;(#)`. */
export function parseNumberPattern(pattern: string, locale: Locale): NumberLayout {
  const [positive, negative] = readSubpatterns(pattern, locale);
  const symbols = numberSymbols(locale);
  const separators = positive.money ? styleLayout('currency', locale) : symbols;
  const ownNegative =
    negative !== undefined &&
    negative.prefix + negative.digits !== '' &&
    (negative.prefix !== positive.prefix || negative.suffix !== positive.suffix);
  return {
    symbols,
    prefix: positive.prefix,
    suffix: positive.suffix,
    negativePrefix: ownNegative ? negative.prefix : symbols.minus + positive.prefix,
    negativeSuffix: ownNegative ? negative.suffix : positive.suffix,
    shift: positive.shift,
    decimal: separators.decimal,
    group: separators.group,
    ...readDigits(positive.digits, pattern),
  };
}

function readSubpatterns(pattern: string, locale: Locale): [Subpattern, Subpattern | undefined] {
  const start = (): Subpattern => ({ prefix: '', digits: '', suffix: '', shift: 0, money: false });
  const positive = start();
  let current = positive;
  const addText = (text: string) => (current[current.digits === '' ? 'prefix' : 'suffix'] += text);

  for (const { text, quoted } of splitQuoted(pattern, 'number')) {
    for (const token of quoted ? [] : (text.match(TOKEN) ?? [])) {
      if (token === ';') {
        if (current !== positive || current.digits === '') throw badPattern('number', pattern, 'a ";" is out of place');
        current = start();
      } else if (current.digits === '' && /^[#0,.]/.test(token)) {
        current.digits = token;
      } else {
        const shift = SHIFTS.get(token) ?? 0;
        if (shift > 0 && current.shift > 0) throw badPattern('number', pattern, 'it has more than one "%" or "‰"');
        current.shift += shift;
        current.money ||= token.startsWith('¤');
        addText(symbolFor(token, locale));
      }
    }
    if (quoted) addText(text);
  }
  return [positive, current === positive ? undefined : current];
}

function symbolFor(token: string, locale: Locale): string {
  if (token === '¤') return currencySymbol(locale);
  if (token === '¤¤') return currencyOf(locale);
  if (token === '%') return numberSymbols(locale).percent;
  return token === '-' ? numberSymbols(locale).minus : token;
}

function readDigits(digits: string, pattern: string) {
  const [mantissa = '', exponent] = digits.split('E');
  const [grouped = '', written, extra] = mantissa.split('.');
  let integer = grouped.replaceAll(',', '');
  let fraction = written ?? '';
  if (extra !== undefined) throw badPattern('number', pattern, 'it has more than one decimal point');
  if (grouped.endsWith(',') || fraction.includes(',')) {
    throw badPattern('number', pattern, 'a "," must stand before a digit of the integer part');
  }
  if (exponent === '') throw badPattern('number', pattern, 'the "E" needs a 0 after it');

  // Java reads #.## as 0.## and .## as .0#
  if (written !== undefined && !mantissa.includes('0')) {
    if (integer !== '') integer = `${integer.slice(1)}0`;
    else if (fraction !== '') fraction = `0${fraction.slice(1)}`;
  }
  if (!/^#*0*$/.test(integer) || !/^0*#*$/.test(fraction)) {
    throw badPattern('number', pattern, 'the optional digits "#" must stand outside the required digits "0"');
  }
  const zerosIn = (text: string) => text.replaceAll('#', '').length;
  return {
    minInteger: zerosIn(integer),
    minFraction: zerosIn(fraction),
    maxFraction: fraction.length,
    alwaysDecimal: written !== undefined && (integer === '' || fraction === ''),
    groupSize: grouped.includes(',') ? grouped.length - grouped.lastIndexOf(',') - 1 : 0,
    scientific: exponent === undefined ? undefined : { maxInteger: integer.length, minExponent: exponent.length },
  };
}
