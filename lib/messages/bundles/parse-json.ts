import { MessageBundleError } from '../message-errors.js';
import type { BundleEntry } from './bundle-entry.js';

export const DEEPEST_NESTING = 100;

const GAP = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const STRING = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/y;
const LITERAL = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

interface Place {
  readonly line: number;
  readonly column: number;
}

/**
 * Reads nested JSON into dotted keys; an array's items get their index. Comments and trailing commas are allowed, and
 * null is no translation. Unlike `JSON.parse`, it tells lines and keeps duplicates.
 */
export function parseJson(text: string, file: string): BundleEntry[] {
  return new JsonReader(text.replace(/\r\n?/g, '\n'), file).read();
}

class JsonReader {
  private readonly entries: BundleEntry[] = [];
  private offset = 0;
  private line = 1;
  private lineStart = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  read(): BundleEntry[] {
    if (this.next() === undefined) return [];
    if (this.next() !== '{') throw this.expected('an object of messages');
    this.readMembers([]);
    if (this.next() !== undefined) throw this.expected('the end of the file');
    return this.entries;
  }

  private readMembers(path: readonly string[]): void {
    if (path.length > DEEPEST_NESTING) throw this.failure(`The JSON nests deeper than ${DEEPEST_NESTING}`);
    const closer = this.text[this.offset++] === '{' ? '}' : ']';
    for (let index = 0; !this.accept(closer); index++) {
      const place = { line: this.line, column: this.offset - this.lineStart + 1 };
      const name = closer === '}' ? this.readString('a key in double quotes') : String(index);
      if (closer === '}' && !this.accept(':')) throw this.expected('":"');
      this.readValue([...path, name], place);
      if (!this.accept(',') && this.next() !== closer) throw this.expected(`"," or "${closer}"`);
    }
  }

  private readValue(path: readonly string[], place: Place): void {
    const first = this.next();
    if (first === '{' || first === '[') return this.readMembers(path);
    const literal = this.take(LITERAL);
    if (literal === 'null') return;
    const pattern = literal ?? this.readString('a text in double quotes');
    this.entries.push({ key: path.join('.'), pattern, file: this.file, ...place });
  }

  private readString(what: string): string {
    const quoted = this.take(STRING);
    if (quoted === undefined) throw this.expected(this.next() === '"' ? 'a text that ends on its line' : what);
    try {
      return JSON.parse(quoted.replaceAll('\t', '\\t')) as string;
    } catch {
      throw this.failure('A text has an invalid escape or a control character. Write a backslash as \\\\');
    }
  }

  /** The next character that is neither white space nor in a comment. */
  private next(): string | undefined {
    for (let gap; (gap = this.take(GAP)) !== undefined;) {
      const lastBreak = gap.lastIndexOf('\n');
      if (lastBreak < 0) continue;
      this.line += gap.split('\n').length - 1;
      this.lineStart = this.offset - gap.length + lastBreak + 1;
    }
    return this.text[this.offset];
  }

  private accept(character: string): boolean {
    if (this.next() !== character) return false;
    this.offset++;
    return true;
  }

  private take(token: RegExp): string | undefined {
    token.lastIndex = this.offset;
    const found = token.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  private expected(what: string): MessageBundleError {
    const found = this.text.slice(this.offset, this.offset + 20).split('\n')[0];
    return this.failure(`Invalid JSON: expected ${what}, but found ${found ? `\`${found}\`` : 'the end of the file'}`);
  }

  private failure(reason: string): MessageBundleError {
    return new MessageBundleError(reason, { file: this.file, line: this.line });
  }
}
