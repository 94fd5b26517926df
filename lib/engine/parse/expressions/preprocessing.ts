import { shorten, TemplateError } from '../../../errors.js';
import type { Replacement, SourceText } from '../source-text.js';
import type { Extent } from './ast.js';

/**
 * `__${x}__` is not pasted into the expression, where data could become code. It leaves a hole, one of Unicode's
 * noncharacters, which the parsers take as part of a name or text, and which is filled with data at run time.
 */
export const HOLE_RANGE = '\\uFDD0-\\uFDEF';
const FIRST_HOLE = 0xfdd0;
const MAX_HOLES = 32;
const HOLE = new RegExp(`([${HOLE_RANGE}])`);
const HOLES = new RegExp(HOLE, 'g');

export function holeAt(index: number): string {
  if (index >= MAX_HOLES) throw new TemplateError(`An attribute may have ${MAX_HOLES} __…__ expressions at most`);
  return String.fromCharCode(FIRST_HOLE + index);
}

export function hasHoles(text: string): boolean {
  return HOLE.test(text);
}

export function isHole(text: string): boolean {
  return text.length === 1 && hasHoles(text);
}

/** The text between the holes, and the number of each hole. */
export function splitAtHoles(text: string): (string | number)[] {
  return text
    .split(HOLE)
    .map((piece, index) => (index % 2 ? piece.charCodeAt(0) - FIRST_HOLE : piece))
    .filter((piece) => piece !== '');
}

/** The text with `filler` for each hole. */
export function withoutHoles(text: string, filler = '__…__'): string {
  return hasHoles(text) ? text.replace(HOLES, () => filler) : text;
}

/** A node as the template wrote it, for a message. */
export function printed({ start, end }: Extent, { text }: SourceText): string {
  return shorten(withoutHoles(text.slice(start, end)).replace(/\s+/g, ' '));
}

/** Replaces each `__…__` with what `splice` makes of the expression in it. */
export function preprocess(source: SourceText, splice: (expression: SourceText) => string): SourceText {
  const { text } = source;
  if (hasHoles(text)) throw new TemplateError('An expression cannot contain the noncharacters U+FDD0 to U+FDEF');
  if (!text.includes('_')) return source;
  const unescaped = (inner: SourceText): SourceText =>
    inner.replaced(Array.from(inner.text.matchAll(/\\_\\_/g), ({ index }) => [index, index + 4, '__']));
  return source.replaced(
    Array.from(text.matchAll(/__.*?__|\\_\\_(?!_)/gs), ({ 0: found, index }): Replacement => {
      const end = index + found.length;
      return [index, end, found[0] === '_' ? splice(unescaped(source.slice(index + 2, end - 2))) : '__'];
    }),
  );
}
