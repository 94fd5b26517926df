import { SourceText } from '../../engine/parse/source-text.js';
import { finding, replacement, type Edit, type Finding, type FindingCode, type Range } from '../finding.js';

/** A piece of code or of a bundle, as it is written there. */
export interface Spelling {
  readonly text: string;
  readonly at: Range;
}

const EXCERPT_WIDTH = 100;

/** A range within one line, with an excerpt like a template's. */
export function rangeIn(file: string, line: number, lineText: string, column: number, length: number): Range {
  const start = Math.max(0, column - 1 - EXCERPT_WIDTH);
  const text = lineText.slice(start, column - 1 + EXCERPT_WIDTH).trimEnd();
  const indent = text.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
  const excerpt = text ? `${line} | ${text}\n${' '.repeat(String(line).length)} | ${indent}^` : undefined;
  return { file, line, column, endLine: line, endColumn: column + length, excerpt };
}

/** Where a word stands in it. Undefined if it is not written out there, or not just once. */
export function rangeOfWord({ text, at }: Spelling, word: string): Range | undefined {
  const pattern = new RegExp(`(?<![\\w$])${word.replace(/\W/g, '\\$&')}(?![\\w$])`, 'g');
  const [found, other] = text.matchAll(pattern);
  if (!found || other || at.line !== at.endLine) return undefined;
  const column = at.column + found.index;
  const excerpt = at.excerpt?.replace(/\^$/, `${' '.repeat(found.index)}^`);
  return { ...at, column, endColumn: column + word.length, excerpt };
}

/** A stretch of a spelling that is on one line. */
export function partOf({ text, at }: Spelling, start: number, length: number): Spelling {
  const column = at.column + start;
  return {
    text: text.slice(start, start + length),
    at: { ...at, column, endLine: at.line, endColumn: column + length },
  };
}

/** A file's text, to turn offsets into ranges and back. */
export function textOfFile(file: string, text: string): SourceText {
  return new SourceText(text.replace(/^\uFEFF/, ''), 'RAW', { name: file, mode: 'RAW', trusted: false }, file);
}

/** A finding at a wrong word, with the one that was meant as its hint and its fix. */
export function misspelling(
  code: FindingCode,
  within: Spelling,
  message: string,
  word: string,
  meant: string | undefined,
): Finding {
  const at = rangeOfWord(within, word);
  return withMeant(finding(code, at ?? within.at, message), meant, at);
}

/** Adds the hint, and the fix if the wrong word's place is known. */
export function withMeant(found: Finding, meant: string | undefined, at: Range | undefined, text = meant): Finding {
  if (meant === undefined) return found;
  return { ...found, hint: `Did you mean "${meant}"?`, ...(at && { fixes: [replacement(at, text!)] }) };
}

export function withEdits(text: string, edits: readonly Edit[]): string {
  const source = textOfFile('', text);
  return edits
    .map(
      (edit) =>
        [source.offsetOf(edit.line, edit.column), source.offsetOf(edit.endLine, edit.endColumn), edit.text] as const,
    )
    .sort(([one], [other]) => other - one)
    .reduce((now, [start, end, added]) => now.slice(0, start) + added + now.slice(end), source.text);
}
