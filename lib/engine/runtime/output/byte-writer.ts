import { endsWithHalfPair, startsWithHalfPair, WORD_BYTES, type EncodedText } from './encoded-text.js';
import { escapeHtml, HTML_SPECIAL, htmlEntityOf } from './escape-markup.js';
import { charCodeAt } from './quick-strings.js';

/** Up to this many characters, a loop encodes faster than a call into Node, which is quick only for ASCII. */
const LONGEST_LOOPED_ASCII = 64;
const LONGEST_LOOPED = 1024;
/** What one character can become: `&quot;`. */
const MOST_BYTES_EACH = 6;
/** Half of a surrogate pair is written as U+FFFD. */
const HALF_PAIR_BYTES = 3;

/** 1 for each ASCII character that is written as it is. */
const KEPT_IN_TEXT = new Uint8Array(0x80).fill(1);
const KEPT_IN_HTML = KEPT_IN_TEXT.map((_, code) => (htmlEntityOf(code) ? 0 : 1));

const FIRST_CAPACITY = 16 * 1024;
const LARGEST_KEPT = 1024 * 1024;
const MOST_KEPT = 8;

interface Workspace {
  readonly bytes: Buffer;
  readonly view: DataView;
}

/** Fresh memory costs more than a render, so a finished render leaves its own to the next. */
const idle: Workspace[] = [];

function workspaceOf(capacity: number): Workspace {
  const bytes = Buffer.allocUnsafeSlow(capacity);
  return { bytes, view: new DataView(bytes.buffer) };
}

function putAscii(text: string, bytes: Buffer, start: number): number {
  for (let index = 0; index < text.length; index++) bytes[start + index] = text.charCodeAt(index);
  return start + text.length;
}

/** The output of a render as UTF-8: `o` in generated code that writes bytes. */
export class ByteWriter {
  private bytes: Buffer;
  private view: DataView;
  /** Short of the real end by a word, which `copy` may write past its text. */
  private capacity: number;
  /** The bytes that have not been taken. */
  size = 0;
  private excess = 0;
  /** The first half of a surrogate pair that was written last, and the size just after it. */
  private half = '';
  private halfEnd = -1;

  /** `refuse` is called instead of making room for more than `maxLength` characters. */
  constructor(
    private readonly maxLength: number,
    private readonly render: { refuse(limit: 'outputLength'): never },
  ) {
    const { bytes, view } = idle.pop() ?? workspaceOf(FIRST_CAPACITY);
    this.bytes = bytes;
    this.view = view;
    this.capacity = bytes.length - WORD_BYTES;
  }

  /** As that of a string with the same output, which is what the limits count. */
  get length(): number {
    return this.size - this.excess;
  }

  /** Gives the length so far. */
  restartLength(): number {
    const { length } = this;
    this.excess = this.size;
    return length;
  }

  copy(text: EncodedText): void {
    const { size, bytes, words } = text;
    let at = this.size;
    if (at + size > this.capacity) this.grow(size, size - text.excess);
    this.size = at + size;
    this.excess += text.excess;
    if (bytes !== undefined) return this.bytes.set(bytes, at);
    const { view } = this;
    for (let index = 0; index < words.length; index++, at += WORD_BYTES)
      view.setFloat64(at, words[index] as number, true);
  }

  text(text: string): void {
    this.encode(text, KEPT_IN_TEXT);
  }

  /** Writes what `escapeHtml` would give. */
  html(value: string | number): void {
    if (typeof value === 'string') this.encode(value, KEPT_IN_HTML);
    else if (value >= 0 && (value | 0) === value) this.digits(value | 0);
    else this.text(`${value}`);
  }

  /** Gives the bytes so far, but for half a pair at the end, whose other half may follow. */
  take(): Buffer {
    const end = this.halfEnd === this.size ? this.size - HALF_PAIR_BYTES : this.size;
    const taken = this.copyOut(end);
    this.bytes.copyWithin(0, end, this.size);
    this.size -= end;
    this.excess -= end;
    this.halfEnd = this.size > 0 ? this.size : -1;
    return taken;
  }

  /** Gives all that is left. Nothing may be written afterwards. */
  end(): Buffer {
    const { bytes, view } = this;
    const taken = this.copyOut(this.size);
    if (bytes.length <= LARGEST_KEPT && idle.length < MOST_KEPT) idle.push({ bytes, view });
    this.size = 0;
    return taken;
  }

  private copyOut(end: number): Buffer {
    const copy = Buffer.allocUnsafe(end);
    copy.set(new Uint8Array(this.view.buffer, 0, end));
    return copy;
  }

  private digits(value: number): void {
    let count = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) count++;
    if (this.size + count > this.capacity) this.grow(count, count);
    const { bytes } = this;
    let at = (this.size += count);
    for (let rest = value; count > 0; count--, rest = (rest / 10) | 0) bytes[--at] = 48 + (rest % 10);
  }

  private encode(given: string, kept: Uint8Array): void {
    // This tells V8 that it is a string.
    const text = `${given}`;
    const { length } = text;
    if (length > LONGEST_LOOPED_ASCII) {
      if (length > LONGEST_LOOPED) return this.encodeInNode(text, kept);
      if (charCodeAt.call(text, 0) < 0x80 && !HTML_SPECIAL.test(text)) return this.encodeInNode(text, KEPT_IN_TEXT);
    }
    if (this.size + length * MOST_BYTES_EACH > this.capacity) this.grow(length * MOST_BYTES_EACH, length);
    const { bytes, view } = this;
    let at = this.size;
    let index = 0;
    for (; index + 4 <= length; index += 4, at += 4) {
      const a = charCodeAt.call(text, index);
      const b = charCodeAt.call(text, index + 1);
      const c = charCodeAt.call(text, index + 2);
      const d = charCodeAt.call(text, index + 3);
      if ((a | b | c | d) >= 0x80 || (kept[a]! & kept[b]! & kept[c]! & kept[d]!) === 0) break;
      view.setInt32(at, a | (b << 8) | (c << 16) | (d << 24), true);
    }
    let excess = 0;
    for (; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (code < 0x80) {
        if (kept[code] === 1) bytes[at++] = code;
        else at = putAscii(htmlEntityOf(code) as string, bytes, at);
      } else if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
        bytes[at++] = 0x80 | (code & 0x3f);
        excess += 1;
      } else if ((code & 0xf800) === 0xd800) {
        return this.encodeInNode(text, kept);
      } else {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
        bytes[at++] = 0x80 | (code & 0x3f);
        excess += 2;
      }
    }
    this.size = at;
    this.excess += excess;
  }

  private encodeInNode(given: string, kept: Uint8Array): void {
    let text = kept === KEPT_IN_HTML ? escapeHtml(given) : given;
    if (this.halfEnd === this.size && startsWithHalfPair(text)) {
      text = this.half + text;
      this.size -= HALF_PAIR_BYTES;
      this.excess -= HALF_PAIR_BYTES - 1;
    }
    if (this.size + text.length * 3 > this.capacity) {
      this.checkLength(text.length);
      this.grow(Buffer.byteLength(text), text.length);
    }
    const size = this.bytes.write(text, this.size);
    this.size += size;
    this.excess += size - text.length;
    if (!endsWithHalfPair(text)) return;
    this.half = text.slice(-1);
    this.halfEnd = this.size;
  }

  private checkLength(added: number): void {
    if (this.length + added > this.maxLength) this.render.refuse('outputLength');
  }

  private grow(size: number, length: number): void {
    this.checkLength(length);
    if (this.size + size <= this.capacity) return;
    const { bytes, view } = workspaceOf(Math.max(this.size + size + WORD_BYTES, 2 * this.bytes.length));
    this.bytes.copy(bytes, 0, 0, this.size);
    this.bytes = bytes;
    this.view = view;
    this.capacity = bytes.length - WORD_BYTES;
  }
}
