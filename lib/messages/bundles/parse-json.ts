import { MessageBundleError } from '../message-errors.js';
import { DEEPEST_NESTING, type BundleNode } from './bundle-tree.js';

const GAP = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const STRING = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/y;
const LITERAL = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** Comments and trailing commas are allowed. Unlike `JSON.parse`, it tells lines and keeps duplicates. */
export function parseJson(text: string, file: string): BundleNode[] {
  return new JsonReader(text.replace(/\r\n?/g, '\n'), file).read();
}

class JsonReader {
  private offset = 0;
  private line = 1;
  private lineStart = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  read(): BundleNode[] {
    if (this.next() === undefined) return [];
    if (this.next() !== '{') throw this.expected('an object of messages');
    const members = this.readMembers(0);
    if (this.next() !== undefined) throw this.expected('the end of the file');
    return members;
  }

  private get place(): { line: number; column: number } {
    return { line: this.line, column: this.offset - this.lineStart + 1 };
  }

  private readMembers(depth: number): BundleNode[] {
    if (depth > DEEPEST_NESTING) throw this.failure(`The JSON nests deeper than ${DEEPEST_NESTING}`);
    const closer = this.text[this.offset++] === '{' ? '}' : ']';
    const members: BundleNode[] = [];
    for (let index = 0; !this.accept(closer); index++) {
      const place = this.place;
      const name = closer === '}' ? this.readString('a key in double quotes') : String(index);
      if (closer === '}' && !this.accept(':')) throw this.expected('":"');
      members.push({ name, isList: this.next() === '[', value: this.readValue(depth), ...place, end: this.place });
      if (!this.accept(',') && this.next() !== closer) throw this.expected(`"," or "${closer}"`);
    }
    return members;
  }

  private readValue(depth: number): BundleNode['value'] {
    const first = this.next();
    if (first === '{' || first === '[') return this.readMembers(depth + 1);
    const literal = this.take(LITERAL);
    return literal === 'null' ? null : (literal ?? this.readString('a text in double quotes'));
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
