/** @internal What a format code such as `#,##0.00` or `d mmmm` makes of a number. */
export interface CellFormat {
  /** A duration is a number of days shown as `[h]:mm`, which does not start again at midnight. */
  readonly shows: 'number' | 'date' | 'duration';
  /** Enough characters for the value. Excel shows ### where a number does not fit. */
  readonly widthOf: (value: number) => number;
}

/** Quoted text; an escaped or padding character; a colour, currency or condition; a part of a date; any character. */
const TOKENS = /"[^"]*"|[\\_*].|\[[^\]]*\]|s+\.0+|([dhmsy])\1*|./gis;
const DATE_PART = /^[dhmsy]/;
const ELAPSED = /^\[(?:h+|m+|s+)\]$/;
const UNITS_IN_A_DAY: Partial<Record<string, number>> = { h: 24, m: 1440, s: 86_400 };
/** Names are in the language of the reader's Excel, so these hold long ones such as `segunda-feira`. */
const NAME_WIDTHS: Partial<Record<string, number>> = { ddd: 6, dddd: 14, mmm: 7, mmmm: 13, yyy: 4 };
const DOUBLE_WIDTH = /[\u2e80-\ud7a3\uff01-\uff60\uffe0-\uffe6]/g;

/** @internal */
export function readFormat(code: string): CellFormat {
  const tokens: string[] = code.toLowerCase().match(TOKENS) ?? [];
  const width = widestSection(tokens);
  const elapsed = tokens.find((token) => ELAPSED.test(token));
  if (elapsed)
    return { shows: 'duration', widthOf: (days) => width + wholeDigits(days * UNITS_IN_A_DAY[elapsed[1]!]!) };
  const hasDigits = tokens.some((token) => /^[0#?]/.test(token));
  if (!hasDigits && tokens.some((token) => DATE_PART.test(token))) return { shows: 'date', widthOf: () => width };
  if (!hasDigits || tokens.some((token, at) => token === 'e' && /^[+-]/.test(tokens[at + 1] ?? ''))) {
    return { shows: 'number', widthOf: (value) => width + String(value).length };
  }
  const scale = tokens.includes('%') ? 100 : 1;
  const withSeparators = tokens.includes(',') ? 4 / 3 : 1;
  return { shows: 'number', widthOf: (value) => width + Math.floor(wholeDigits(value * scale) * withSeparators) };
}

/** A format may have a section each for positive numbers, negative ones, zero and text. */
function widestSection(tokens: readonly string[]): number {
  let [widest, width] = [0, 0];
  for (const token of tokens) widest = Math.max(widest, (width = token === ';' ? 0 : width + tokenWidth(token)));
  return widest;
}

function tokenWidth(token: string): number {
  if (DATE_PART.test(token)) return NAME_WIDTHS[token.slice(0, 4)] ?? Math.max(token.length, 2);
  const shown = token.replace(/^"(.*)"$|^[\\_*](.)|^\[(?:\$([^\]-]*))?.*/s, '$1$2$3');
  return shown.replace(DOUBLE_WIDTH, '00').length;
}

/** With a minus. */
function wholeDigits(value: number): number {
  return Math.ceil(Math.log10(Math.abs(value) + 2)) + Number(value < 0);
}
