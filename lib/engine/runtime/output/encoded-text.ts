import { charCodeAt } from './quick-strings.js';

/** Up to this many bytes, a loop copies faster than a call of `set`. */
const LONGEST_IN_WORDS = 64;
export const WORD_BYTES = 8;

const ENCODER = new TextEncoder();
const staging = new Uint8Array(3 * LONGEST_IN_WORDS + WORD_BYTES);
const stagingView = new DataView(staging.buffer);

/** Text that every render writes, turned into UTF-8 once. */
export class EncodedText {
  /** The length in bytes, and how much more that is than the length in characters. */
  readonly size: number;
  readonly excess: number;
  /** A long text. */
  readonly bytes: Uint8Array | undefined;
  /** A short one, eight bytes to a number. No UTF-8 reads as NaN, the only number whose bits a copy may change. */
  readonly words: readonly number[];

  constructor(text: string) {
    this.size = Buffer.byteLength(text);
    this.excess = this.size - text.length;
    this.bytes = this.size > LONGEST_IN_WORDS ? ENCODER.encode(text) : undefined;
    this.words = wordsOf(this.bytes ? '' : text);
  }
}

function wordsOf(text: string): number[] {
  const { written } = ENCODER.encodeInto(text, staging.fill(0));
  // It starts with a fraction so that V8 keeps all such lists in one form.
  const words = [0.5];
  for (let at = 0; at === 0 || at < written; at += WORD_BYTES)
    words[at / WORD_BYTES] = stagingView.getFloat64(at, true);
  return words.slice();
}

export function startsWithHalfPair(text: string): boolean {
  return (charCodeAt.call(text, 0) & 0xfc00) === 0xdc00;
}

export function endsWithHalfPair(text: string): boolean {
  return (charCodeAt.call(text, text.length - 1) & 0xfc00) === 0xd800;
}

/** Undefined if its bytes depend on what is written next to it. */
export function encodeOnce(text: string): EncodedText | undefined {
  return startsWithHalfPair(text) || endsWithHalfPair(text) ? undefined : new EncodedText(text);
}
