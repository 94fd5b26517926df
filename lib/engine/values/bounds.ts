import { TemplateError } from '../../errors.js';
import type { Access } from './access/access.js';

// A render's clock is only read between operations, so no single operation may be able to run for long.

/** The bound on text where no render is at hand to give one. */
export const MAX_TEXT_LENGTH = 64 * 1024 * 1024;
/** Scanning this much text character by character takes a fraction of a second. */
const MAX_UNTRUSTED_TEXT_LENGTH = 1024 * 1024;
/** The items and characters that a list of an untrusted template may stand for. */
export const MAX_UNTRUSTED_SIZE = 4 * MAX_UNTRUSTED_TEXT_LENGTH;
const MAX_PIECES = 1024 * 1024;
const MAX_COUNT = 1024 * 1024;
const MAX_SEARCH_STEPS = 2 ** 28;
const MAX_DEPTH = 200;
const MAX_COMPARISON_STEPS = 20_000_000;

export function maxTextLength({ trusted, maxLength }: Access): number {
  return trusted ? maxLength : Math.min(maxLength, MAX_UNTRUSTED_TEXT_LENGTH);
}

export function checkLength(length: number, limit: number): void {
  if (length <= limit) return;
  const source = limit === MAX_UNTRUSTED_TEXT_LENGTH ? 'for an untrusted template' : '(limits.outputLength)';
  throw new TemplateError(`A text or list of length ${length} is over the limit of ${limit} ${source}`);
}

/** For a list that is cut from text, where each character can become an item. */
export function checkPieces(count: number, limit: number): void {
  checkLength(count, limit);
  if (count > MAX_PIECES) throw new TemplateError(`A text cannot be split into more than ${MAX_PIECES} pieces`);
}

/** For a text or list whose length comes from a number, which a visitor may have sent in a few bytes. */
export function checkCount(length: number, limit: number): void {
  checkLength(length, limit);
  if (length > MAX_COUNT) {
    throw new TemplateError(`A sequence, repetition or padding of length ${length} is over the limit of ${MAX_COUNT}`);
  }
}

/** Looking for a long part in a long text can take the product of their lengths. */
export function checkSearch(text: string, part: string): void {
  if (part.length > 64 && (text.length - part.length) * part.length > MAX_SEARCH_STEPS) {
    throw new TemplateError(`Searching ${text.length} characters for a text of ${part.length} would take too long`);
  }
}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new TemplateError(`A value is nested more than ${MAX_DEPTH} levels deep`);
}

/** Counts the comparisons of one operation. Lists that repeat a long item cost little to build and much to compare. */
export class Effort {
  #steps = 0;

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_COMPARISON_STEPS) throw new TemplateError('Comparing these values would take too long');
  }

  spendOnText(value: unknown): void {
    if (typeof value === 'string') this.spend(value.length >> 6);
  }
}
