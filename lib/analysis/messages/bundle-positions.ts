import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import type { Finding, Range } from '../finding.js';
import type { MessageFile } from '../project/message-catalogue.js';
import { partOf, rangeIn, rangeOfWord, withMeant, type Spelling } from '../project/spelling.js';

type Place = Pick<BundleEntry, 'file' | 'line' | 'column'>;

const PROPERTIES_KEY = /^(?:\\.|[^\s=:\\])*/;
/** In quotes, or else YAML's plain text. */
const TREE_KEY = /^(?:"(?:\\.|[^"\\])*"|'(?:''|[^'])*'|.*?(?=\s*:(?:\s|$)|$))/;

/** The key that a line of a bundle starts with, as it is written. */
export function writtenKey(line: string, file: string): string {
  return (/\.properties$/i.test(file) ? PROPERTIES_KEY : TREE_KEY).exec(line)?.[0] ?? '';
}

/** Says where things are in the bundles. */
export class BundlePositions {
  private readonly files: ReadonlyMap<string, { readonly shownPath: string; readonly lines: readonly string[] }>;

  constructor(files: readonly MessageFile[]) {
    this.files = new Map(
      files.map(({ path, shownPath, text }) => [
        path,
        { shownPath, lines: text.replace(/^\uFEFF/, '').split(/\r\n?|\n/) },
      ]),
    );
  }

  /** The key of a definition. */
  of(place: Place): Range {
    return this.partsOf(place).key.at;
  }

  /** The same without its quotes. Of a nested key, it is the last step. */
  keyOf(place: Place): Spelling {
    const { key } = this.partsOf(place);
    return /^["'].*["']$/.test(key.text) && !/\.properties$/i.test(place.file)
      ? partOf(key, 1, key.text.length - 2)
      : key;
  }

  /** Offers another key. A nested one is written in steps, of which only the last is here to be replaced. */
  withKeyMeant(found: Finding, entry: BundleEntry, meant: string | undefined): Finding {
    const { key } = this.partsOf(entry);
    const step = key.text.replace(/^["']|["']$/g, '');
    const outer = entry.key.slice(0, -step.length);
    const isHere = entry.key.endsWith(step) && meant?.startsWith(outer);
    return withMeant(found, meant, isHere ? rangeOfWord(key, step) : undefined, meant?.slice(outer.length));
  }

  /** Offers another word for one in the message's text. */
  withWordMeant(found: Finding, entry: BundleEntry, word: string, meant: string | undefined): Finding {
    return withMeant(found, meant, rangeOfWord(this.partsOf(entry).rest, word));
  }

  /** The key, and the rest of its line. */
  partsOf({ file, line = 1, column = 1 }: Place): Record<'key' | 'rest', Spelling> {
    const { shownPath = file, lines = [] } = this.files.get(file) ?? {};
    const whole = lines[line - 1] ?? '';
    const part = (start: number, text: string) => ({ text, at: rangeIn(shownPath, line, whole, start, text.length) });
    const key = writtenKey(whole.slice(column - 1), file);
    return { key: part(column, key), rest: part(column + key.length, whole.slice(column - 1 + key.length)) };
  }
}
