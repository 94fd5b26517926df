const ARGUMENT_START = /\{\s*[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.$-]*\s*[,}]/uy;
const ENDS_A_WORD = /[\p{L}\p{M}\p{N}}]$/u;
const QUOTED = /'([^']*(?:''[^']*)*)'(?!')/y;

/**
 * Reads the apostrophe at `start`, and returns its text and where to go on. Java takes every apostrophe for a quote,
 * and ICU every one before a brace; both lose the argument of `l'{0}`. Here it quotes only what it plainly encloses.
 * `special` holds the characters that have a meaning at this place.
 */
export function readApostrophe(pattern: string, start: number, special: string): [text: string, end: number] {
  const next = pattern[start + 1];
  if (next === "'") return ["'", start + 2];
  if (next === undefined || !special.includes(next)) return ["'", start + 1];

  QUOTED.lastIndex = start;
  const quoted = QUOTED.exec(pattern)?.[1];
  if (quoted === undefined) return ["'", start + 1];
  const text = quoted.replaceAll("''", "'");
  const quotes = next === '{' ? !isElision(pattern, start) : text.split('').every((one) => `'${special}`.includes(one));
  return quotes ? [text, start + quoted.length + 2] : ["'", start + 1];
}

/** Whether the apostrophe joins a word to an argument. */
function isElision(pattern: string, start: number): boolean {
  ARGUMENT_START.lastIndex = start + 1;
  return ENDS_A_WORD.test(pattern.slice(Math.max(0, start - 2), start)) && ARGUMENT_START.test(pattern);
}
