/** Where the quoted text that opens at `start` ends, or -1. A backslash escapes only outside `${…}`. */
function quotedEnd(text: string, start: number, backslashEscapes: boolean): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === text[start]) return at + 1;
    if (backslashEscapes && text[at] === '\\') at++;
  }
  return -1;
}

export function textLiteralEnd(text: string, start: number): number {
  return quotedEnd(text, start, true);
}

/** Where the `${…}`, `@{…}` or the like whose brace is at `start` ends, or -1. */
export function bracesEnd(text: string, start: number): number {
  const openers: string[] = [];
  let springDepth = 0;
  let substituting = false;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '{') {
      openers.push(text.charAt(at - 1));
      if (text[at - 1] === '$' || text[at - 1] === '*') springDepth++;
    } else if (character === '}') {
      const opener = openers.pop();
      if (opener === '$' || opener === '*') springDepth--;
      if (openers.length === 0) return at + 1;
    } else if (character === '|' && springDepth === 0) {
      substituting = !substituting;
    } else if (springDepth > 0 ? character === "'" || character === '"' : !substituting && opensText(text, at)) {
      at = quotedEnd(text, at, springDepth === 0) - 1;
      if (at < 0) return -1;
    }
  }
  return -1;
}

/** The apostrophe in `@{/men's.jpg}` opens none. */
function opensText(text: string, at: number): boolean {
  return text[at] === "'" && !/[\p{L}\p{N}]/u.test(text.charAt(at - 1));
}

/** Where the `|…|` that opens at `start` ends, or -1. The last bar may be missing after a final `${…}`. */
export function substitutionEnd(text: string, start: number): number {
  for (let at = start + 1; at > 0 && at < text.length;) {
    if (text[at] === '|') return at + 1;
    if (!opensEmbeddedExpression(text, at)) at++;
    else if ((at = bracesEnd(text, at + 1)) === text.trimEnd().length) return at + 1;
  }
  return -1;
}

export function opensEmbeddedExpression(text: string, at: number): boolean {
  return text[at + 1] === '{' && '$*#@'.includes(text.charAt(at));
}

/** Calls `visit` for each character outside quotes and braces, with the depth of parentheses and brackets around it. */
export function scanOutside(text: string, visit: (at: number, depth: number) => void): void {
  let depth = 0;
  for (let at = 0; at >= 0 && at < text.length;) {
    const character = text.charAt(at);
    if (character === "'") at = textLiteralEnd(text, at);
    else if (character === '{') at = bracesEnd(text, at);
    else if (character === '|' && text.includes('|', at + 1)) at = substitutionEnd(text, at);
    else {
      if (character === ')' || character === ']') depth--;
      visit(at++, depth);
      if (character === '(' || character === '[') depth++;
    }
  }
}

/** Splits at each separator that is outside quotes, braces and parentheses. One at the end is ignored. */
export function splitOutside(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let from = 0;
  scanOutside(text, (at, depth) => {
    if (depth > 0 || at < from || !text.startsWith(separator, at)) return;
    pieces.push(text.slice(from, at).trim());
    from = at + separator.length;
  });
  const last = text.slice(from).trim();
  return last === '' && pieces.length > 0 ? pieces : [...pieces, last];
}

/** Splits at the first such separator. */
export function splitOnce(text: string, separator: string): [before: string, after: string | undefined] {
  let found = -1;
  scanOutside(text, (at, depth) => {
    if (found < 0 && depth === 0 && text.startsWith(separator, at)) found = at;
  });
  return found < 0
    ? [text.trim(), undefined]
    : [text.slice(0, found).trim(), text.slice(found + separator.length).trim()];
}

/** Splits `head(a, b)` into its head and arguments. Parentheses around the whole text are not arguments. */
export function splitArguments(text: string): [head: string, args: string[] | undefined] {
  let open = -1;
  let close = -1;
  scanOutside(text, (at, depth) => {
    if (depth === 0 && text[at] === '(') open = at;
    if (depth === 0 && text[at] === ')') close = at;
  });
  if (open <= 0 || close !== text.length - 1) return [text, undefined];
  const inside = text.slice(open + 1, close).trim();
  return [text.slice(0, open).trim(), inside ? splitOutside(inside, ',') : []];
}

/** Finds pieces that were cut from a text. They are mostly asked for in their order, so equal ones are told apart. */
export class PieceFinder {
  private from = 0;

  constructor(private readonly text: string) {}

  /** -1 if it is not there. */
  find(piece: string): number {
    const next = this.text.indexOf(piece, this.from);
    const start = next >= 0 ? next : this.text.indexOf(piece);
    if (start >= 0) this.from = start + piece.length;
    return start;
  }
}

const CLOSERS: Partial<Record<string, string>> = { '{': '}', '(': ')', '[': ']', '|': '|', "'": "'" };

/** What would close the quotes, bars and brackets that are open at the end of a text. */
export function missingClosers(text: string): string {
  const open: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const [character, inner] = [text.charAt(at), open.at(-1)];
    const closer = CLOSERS[character];
    if (character === inner) open.pop();
    else if (inner === "'" || !closer || (inner === '|' && !opensEmbeddedExpression(text, at - 1))) continue;
    else if (character === "'" ? opensText(text, at) : character !== '|' || !open.includes('}')) open.push(closer);
  }
  return open.reverse().join('');
}
