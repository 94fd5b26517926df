import { TemplateError, type TemplateLocation } from '../../errors.js';
import type { TemplateMode } from '../../resources/template-mode.js';

/** A position in a template's text. */
export interface Place {
  readonly source: SourceText;
  readonly offset: number;
}

/** A stretch of a template's text. */
export interface Span extends Place {
  readonly end: number;
}

/** What a recovering parse has passed over. */
export interface Mistake {
  readonly span: Span;
  readonly reason: string;
}

/** What a text knows of the template that it is part of. `templateAt` gives the whole of it. */
interface TextOwner {
  readonly name: string;
  readonly mode: TemplateMode;
  readonly trusted: boolean;
  /** Set if its parsers recover, and note their errors here. */
  readonly mistakes?: Mistake[] | undefined;
}

export type Replacement = readonly [start: number, end: number, text: string];

/** From `at` on, a derived text is a copy of what stands between `start` and `end` in its origin, or replaces that. */
type Piece = readonly [at: number, start: number, end: number, isCopy: boolean];

const EXCERPT_WIDTH = 100;
const MOST_MISTAKES = 100;

/** Text to parse. It may be cut from another text, and then reports positions in the original file. */
export class SourceText {
  private lineStarts: readonly number[] | undefined;

  constructor(
    readonly text: string,
    readonly mode: TemplateMode,
    readonly template: TextOwner,
    /** The name of its file. */
    readonly label: string,
    private readonly origin?: { readonly source: SourceText; readonly pieces: readonly Piece[] },
  ) {}

  /** A part of this text, to be read in a mode of its own. */
  slice(start: number, end: number, mode = this.mode): SourceText {
    return this.derive(this.text.slice(start, end), [[0, start, end, true]], mode);
  }

  /** This text with some stretches of it replaced. They are in order. */
  replaced(replacements: readonly Replacement[]): SourceText {
    if (replacements.length === 0) return this;
    const pieces: Piece[] = [];
    let [result, from] = ['', 0];
    for (const [start, end, text] of [...replacements, [this.text.length, this.text.length, ''] as const]) {
      if (start > from) pieces.push([result.length, from, start, true]);
      result += this.text.slice(from, start);
      if (text) pieces.push([result.length, start, end, false]);
      [result, from] = [result + text, end];
    }
    return this.derive(result, pieces, this.mode);
  }

  /** This text without the `open` and `close` markers of each block, and without its content unless that is kept. */
  withoutBlocks(open: string, close: string, content: 'keep' | 'drop'): SourceText {
    const { text } = this;
    const dropped: Replacement[] = [];
    for (let start = text.indexOf(open); start >= 0; start = text.indexOf(open, dropped.at(-1)![1])) {
      const [inner, end] = [start + open.length, text.indexOf(close, start + open.length)];
      if (end < 0) {
        refuse({ source: this, offset: start, end: inner }, `The comment ${open} is never closed with ${close}`);
        break;
      }
      dropped.push([start, content === 'keep' ? inner : end, ''], [end, end + close.length, '']);
    }
    return this.replaced(dropped);
  }

  /** Where a stretch of this text stands in its file. */
  inFile(offset: number, end = offset): Span {
    return this.within(undefined, offset, end);
  }

  /** Where it stands in one of the texts that this one was derived from. */
  within(outer: SourceText | undefined, offset: number, end: number): Span {
    if (!this.origin || this === outer) return { source: this, offset, end };
    const { source, pieces } = this.origin;
    const original = (position: number, isEnd: boolean): number => {
      const index = countUpTo(position - Number(isEnd), pieces, ([at]) => at) - 1;
      const [at, start, stop, isCopy] = pieces[index] ?? [0, 0, 0, false];
      return isCopy ? Math.min(start + position - at, stop) : isEnd || position >= this.text.length ? stop : start;
    };
    const start = original(offset, false);
    return source.within(outer, start, end > offset ? original(end, true) : start);
  }

  locate(position: number): TemplateLocation & { excerpt: string } {
    const { source, offset } = this.inFile(position);
    const { line, column } = source.lineAndColumn(offset);
    const before = source.text.slice(offset - Math.min(column - 1, EXCERPT_WIDTH), offset);
    const after = /^[^\r\n]*/.exec(source.text.slice(offset, offset + EXCERPT_WIDTH))?.[0] ?? '';
    const gutter = String(line);
    const caret = `${' '.repeat(gutter.length)} | ${before.replace(/[^\t]/g, ' ')}^`;
    return { template: this.label, line, column, excerpt: `${gutter} | ${before}${after}\n${caret}` };
  }

  /** In this text itself. Both start at 1. */
  lineAndColumn(offset: number): { line: number; column: number } {
    const line = countUpTo(offset, this.lines, (start) => start);
    return { line, column: offset - this.lines[line - 1]! + 1 };
  }

  offsetOf(line: number, column: number): number {
    return Math.min((this.lines[line - 1] ?? this.text.length) + column - 1, this.text.length);
  }

  private get lines(): readonly number[] {
    const startAfter = (found: RegExpExecArray): number => found.index + found[0].length;
    return (this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), startAfter)]);
  }

  private derive(text: string, pieces: readonly Piece[], mode: TemplateMode): SourceText {
    return new SourceText(text, mode, this.template, this.label, { source: this, pieces });
  }
}

/** How many of the sorted items start at or before `offset`. */
function countUpTo<T>(offset: number, items: readonly T[], startOf: (item: T) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle] as T) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function errorAt(place: Place, reason: string): TemplateError {
  return new TemplateError(reason, place.source.locate(place.offset));
}

/** Throws, unless the template is parsed with recovery. The caller then goes on as well as it can. */
export function refuse(span: Span, reason: string): void {
  const { mistakes } = span.source.template;
  if (!mistakes) throw errorAt(span, reason);
  const { source, offset, end } = span.source.inFile(span.offset, span.end);
  // A script in a template is parsed each time that it is met.
  const isNoted = mistakes.some((one) => one.span.offset === offset && one.reason === reason);
  if (!isNoted && mistakes.length < MOST_MISTAKES) mistakes.push({ span: { source, offset, end }, reason });
}
