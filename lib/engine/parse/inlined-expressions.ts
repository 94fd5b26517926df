import { textOf, type TextNode } from './nodes.js';
import type { Span } from './source-text.js';
import { matchAt } from './tag.js';

/** `[[expression]]`, or `[(expression)]`, which is not escaped. */
export interface InlinedExpression extends Span {
  readonly expression: string;
  readonly escaped: boolean;
  /** What opened the script literal that the expression stands in, if any. */
  readonly quote: string | undefined;
}

const OPENING = /\[\[(?!\[)|\[\(/g;

export function mayHoldInlinedExpression(text: string): boolean {
  return text.includes('[[') || text.includes('[(');
}

/** Splits a text into what is printed as it is and its inlined expressions. */
export function splitInlined(node: TextNode): (string | InlinedExpression)[] {
  const text = textOf(node);
  const literals = node.literals ?? [];
  const pieces: (string | InlinedExpression)[] = [];
  let from = 0;
  let literal = 0;
  for (let found; (found = matchAt(OPENING, text, from));) {
    const escaped = found[0] === '[[';
    const end = closingOf(text, found.index + 2, escaped ? ']]' : ')]');
    if (end < 0) break;
    const offset = node.offset + found.index;
    while ((literals[literal]?.[1] ?? Infinity) <= offset) literal++;
    const [literalStart = Infinity, , quote] = literals[literal] ?? [];
    pieces.push(text.slice(from, found.index), {
      source: node.source,
      offset,
      end: node.offset + end + 2,
      expression: text.slice(found.index + 2, end),
      escaped,
      quote: literalStart < offset ? quote : undefined,
    });
    from = end + 2;
  }
  pieces.push(text.slice(from));
  return pieces;
}

/** Where `closing` ends the expression that starts at `start`, or -1. */
export function closingOf(text: string, start: number, closing: string): number {
  let quote = '';
  let braces = 0;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '\\') at++;
    else if (quote) quote = character === quote ? '' : quote;
    else if (braces === 0 && text.startsWith(closing, at)) return at;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '{') braces++;
    else if (character === '}' && braces > 0) braces--;
  }
  // A brace that is never closed is a mistake in an expression: take the rest, so that it is reported.
  const last = text.lastIndexOf(closing);
  return braces > 0 && !quote && last >= start ? last : -1;
}
