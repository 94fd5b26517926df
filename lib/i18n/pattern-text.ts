/** Patterns are cached, and can come from an untrusted template. */
const MAX_PATTERN_LENGTH = 500;

/** A piece of a Java number or date pattern. Quoted text has no special characters. */
export interface PatternText {
  readonly text: string;
  readonly quoted: boolean;
}

/** Splits a pattern at its apostrophes: `'at'` is quoted, and `''` is one apostrophe wherever it stands. */
export function splitQuoted(pattern: string, kind: 'number' | 'date'): PatternText[] {
  if (pattern.length > MAX_PATTERN_LENGTH)
    throw badPattern(kind, pattern, `it has over ${MAX_PATTERN_LENGTH} characters`);
  const pieces: PatternText[] = [];
  let quoted = false;
  for (const [text] of pattern.matchAll(/''?|[^']+/g)) {
    if (text === "'") quoted = !quoted;
    else pieces.push(text === "''" ? { text: "'", quoted: true } : { text, quoted });
  }
  if (quoted) throw badPattern(kind, pattern, 'a quote is not closed');
  return pieces;
}

export function badPattern(kind: 'number' | 'date', pattern: string, reason: string): RangeError {
  return new RangeError(`Cannot use the ${kind} pattern ${describeValue(pattern)}: ${reason}`);
}

/** A value as an error message shows it. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `"${value.length > 60 ? `${value.slice(0, 57)}...` : value}"`;
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value == null) return 'null';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
  return Array.isArray(value) ? 'a list' : 'an object';
}
