import type { Limits } from '../../limits.js';
import { closingOf } from '../inlined-expressions.js';
import type { Node, ScriptLiteral } from '../nodes.js';
import { refuse, type SourceText } from '../source-text.js';
import { matchAt, readOpenTag, TEXTUAL_TAG } from '../tag.js';
import { TreeBuilder } from '../tree-builder.js';
import { literalEnd, opensRegularExpression, prototypeValueEnd } from './script-syntax.js';

const OPEN_TAG = /\[#((?:[\p{L}_][^\s/[\]"'=]*)?)(?=[\s/\]])/uy;
const CLOSE_TAG = /\[\/((?:[\p{L}_][^\s/[\]"'=]*)?)\s*\]/uy;
const NATURAL_EXPRESSION = /^(?:\[\[.*\]\]|\[\(.*\)\])$/s;
const LANDMARKS = { TEXT: /\[[#/]/g, CSS: /\[[#/[(]|\/\*|["']/g, JAVASCRIPT: /\[[#/[(]|[/"'`]/g };
const INLINED = /\[[[(][\s(!]{0,20}(?:[$*#@~]\{|['|])/y;

/** Parses the TEXT, JAVASCRIPT and CSS modes, where elements are written `[# th:if="…"]…[/]`. */
export function parseTextual(source: SourceText, limits: Limits): Node[] {
  const uncommented = source.mode === 'TEXT' ? source : source.withoutBlocks('/*[+', '+]*/', 'keep');
  return new TextualParser(uncommented.withoutBlocks('/*[-', '-]*/', 'drop'), limits).parse();
}

class TextualParser {
  private readonly tree: TreeBuilder;
  private textStart = 0;
  /** Looking for the end of each further one would take quadratic time. */
  private hasUnclosedInlining = false;
  private literals: ScriptLiteral[] = [];

  constructor(
    private readonly source: SourceText,
    limits: Limits,
  ) {
    this.tree = new TreeBuilder(limits);
  }

  parse(): Node[] {
    const { text, mode } = this.source;
    const landmarks = mode === 'CSS' || mode === 'JAVASCRIPT' ? LANDMARKS[mode] : LANDMARKS.TEXT;
    let found = matchAt(landmarks, text, 0);
    while (found) found = matchAt(landmarks, text, this.read(found.index));
    this.endText(text.length, text.length);
    const unclosed = this.tree.open.at(-1);
    if (unclosed) refuse(unclosed, `The element [#${unclosed.name}] is never closed with [/${unclosed.name}]`);
    this.tree.close(0, text.length);
    return this.tree.roots;
  }

  /** Gives the offset to go on from. */
  private read(at: number): number {
    const { text } = this.source;
    if (text[at] === '[') return this.skipInlined(at) ?? this.readTag(at, '');
    if (text.startsWith('/*', at)) return this.readComment(at);
    if (text.startsWith('//', at)) return text.indexOf('\n', at) + 1 || text.length;
    if (text[at] === '/' && !opensRegularExpression(text, at)) return at + 1;
    const end = literalEnd(text, at);
    this.literals.push([at, end, text.charAt(at)]);
    return end;
  }

  /** The slashes and quotes of `[[@{/x}]]` are not the script's. */
  private skipInlined(at: number): number | undefined {
    const { text } = this.source;
    if (this.hasUnclosedInlining || !matchAt(INLINED, text, at)) return undefined;
    const end = closingOf(text, at + 2, text[at + 1] === '[' ? ']]' : ')]');
    this.hasUnclosedInlining = end < 0;
    return end < 0 ? undefined : end + 2;
  }

  private readComment(at: number): number {
    const { text } = this.source;
    const close = text.indexOf('*/', at + 2);
    if (close < 0) return text.length;
    if (!NATURAL_EXPRESSION.test(text.slice(at + 2, close))) return Math.max(close + 2, this.readTag(at, '*/'));
    this.endText(at, at + 2);
    this.endText(close, prototypeValueEnd(text, close + 2));
    return this.textStart;
  }

  /** Reads a tag, which in a script may be wrapped in a comment that ends with `wrapper`. */
  private readTag(start: number, wrapper: string): number {
    const { source, tree } = this;
    const at = start + wrapper.length;
    const [closeTag, closed] = matchAt(CLOSE_TAG, source.text, at) ?? [];
    if (closeTag !== undefined && source.text.startsWith(wrapper, at + closeTag.length)) {
      const innermost = tree.open.at(-1);
      // Outside any element this is ordinary text, such as the character class in split(/[/]/).
      if (!innermost) return at + 1;
      if (closed && closed !== innermost.name) {
        refuse(
          { source, offset: at, end: at + closeTag.length },
          `Unexpected ${closeTag}: [/${innermost.name}] must come first`,
        );
      }
      this.endText(start, at + closeTag.length + wrapper.length);
      tree.close(tree.open.length - 1, at, closeTag);
      return this.textStart;
    }
    const name = matchAt(OPEN_TAG, source.text, at)?.[1];
    if (name === undefined) return at + 1;
    const tag = readOpenTag(source, at, name, OPEN_TAG.lastIndex, TEXTUAL_TAG);
    if (typeof tag === 'number') return tag;
    if (!source.text.startsWith(wrapper, tag.end)) return at + 1;
    this.endText(start, tag.end + wrapper.length);
    tree.add(tag);
    return this.textStart;
  }

  private endText(end: number, nextStart: number): void {
    const { source, textStart: offset, literals } = this;
    if (end > offset) this.tree.add({ kind: 'text', source, offset, end, literals });
    this.textStart = nextStart;
    this.literals = [];
  }
}
