import type { Limits } from '../../limits.js';
import type { Element, Node, TextNode } from '../nodes.js';
import { refuse, type SourceText } from '../source-text.js';
import { keyOf, lacksQuote, MARKUP_TAG, matchAt, readOpenTag } from '../tag.js';
import { TreeBuilder } from '../tree-builder.js';
import { nameSpanOf } from '../written-value.js';
import { holdsRawText, IMPLIED_ENDS, VOID_ELEMENTS } from './html-elements.js';

const OPEN_TAG = /<([\p{L}_:][^\s/<>]*)/uy;
const CLOSE_TAG = /<\/([^\s/<>]+)\s*>/y;
const RAW_TEXT_END = { script: /<\/script\s*>/gi, style: /<\/style\s*>/gi };

const DELIMITED: readonly (readonly [kind: TextNode['kind'], open: RegExp, close: string])[] = [
  ['comment', /<!--/y, '-->'],
  ['cdata', /<!\[CDATA\[/y, ']]>'],
  ['doctype', /<!DOCTYPE[^<>[]*\[/iy, ']>'],
  ['doctype', /<!DOCTYPE/iy, '>'],
  ['xmldecl', /<\?xml\s/y, '?>'],
  ['procinstr', /<\?/y, '?>'],
];

/** Parses HTML, however sloppy, or well-formed XML. Every character of the text ends up in exactly one node. */
export function parseMarkup(source: SourceText, limits: Limits): Node[] {
  return new MarkupParser(source, limits).parse();
}

class MarkupParser {
  private readonly tree: TreeBuilder;
  private readonly html: boolean;
  private readonly neverClosed = new Set<string>();
  private textStart = 0;

  constructor(
    private readonly source: SourceText,
    limits: Limits,
  ) {
    this.tree = new TreeBuilder(limits);
    this.html = source.mode === 'HTML';
  }

  parse(): Node[] {
    const { text } = this.source;
    for (let at = text.indexOf('<'); at >= 0;) at = text.indexOf('<', this.readStructure(at));
    this.endText(text.length, text.length);
    const unclosed = this.tree.open.at(-1);
    if (unclosed && !this.html) refuse(nameSpanOf(unclosed), `The element <${unclosed.name}> is never closed`);
    this.tree.close(0, text.length);
    return this.tree.roots;
  }

  /** Gives the offset to go on from. */
  private readStructure(at: number): number {
    const next = this.source.text[at + 1];
    if (next === '/') return this.readCloseTag(at);
    return next === '!' || next === '?' ? this.readDelimited(at) : this.readElement(at);
  }

  private readDelimited(at: number): number {
    const { source } = this;
    for (const [kind, open, close] of DELIMITED) {
      if (this.neverClosed.has(close) || !matchAt(open, source.text, at)) continue;
      const closeAt = source.text.indexOf(close, open.lastIndex);
      if (closeAt >= 0) return this.addText(kind, at, closeAt + close.length);
      this.neverClosed.add(close);
    }
    return at + 1;
  }

  private readElement(at: number): number {
    const { source } = this;
    const name = matchAt(OPEN_TAG, source.text, at)?.[1];
    if (name === undefined) return at + 1;
    const tag = this.readTag(at, name);
    if (typeof tag === 'number') return tag;
    this.endText(at, tag.end);
    if (!this.html) {
      this.tree.add(tag);
      return tag.end;
    }
    this.closeImplied(tag);
    this.tree.add(tag.form === 'open' && VOID_ELEMENTS.has(tag.key) ? { ...tag, form: 'void' } : tag);
    if (tag.form !== 'open' || !holdsRawText(tag)) return tag.end;
    const end = matchAt(RAW_TEXT_END[tag.key === 'style' ? 'style' : 'script'], source.text, tag.end);
    return end?.index ?? source.text.length;
  }

  /** An unfinished tag of plain HTML passes as text, but logic that would be printed instead of run is a mistake. */
  private readTag(at: number, name: string): Element | number {
    const { source } = this;
    const end = at + 1 + name.length;
    const tag = readOpenTag(source, at, name, end, MARKUP_TAG);
    const isMistaken =
      typeof tag === 'number'
        ? !this.html || /[<\s](?:th:|data-th-)/i.test(source.text.slice(at, tag))
        : source.template.mistakes &&
          tag.attributes.some(({ key, value }) => /:|^data-th-/.test(key) && lacksQuote(value));
    if (!isMistaken) return tag;
    refuse({ source, offset: at, end }, `The tag <${name}> is never finished: a quote or > is missing`);
    return readOpenTag(source, at, name, end, MARKUP_TAG, true);
  }

  private closeImplied(opened: Element): void {
    const rule = IMPLIED_ENDS.get(opened.key);
    if (!rule?.closes.some((key) => this.tree.isOpen(key))) return;
    const { open } = this.tree;
    const boundary = open.findLastIndex(({ key }) => rule.within.includes(key));
    const depth = open.findIndex(({ key }, index) => index > boundary && rule.closes.includes(key));
    if (depth >= 0) this.tree.close(depth, opened.offset);
  }

  private readCloseTag(at: number): number {
    const { source, tree } = this;
    const [tag, name] = matchAt(CLOSE_TAG, source.text, at) ?? [];
    if (tag === undefined || name === undefined) return at + 1;
    const key = keyOf(name, source);
    const innermost = tree.open.at(-1);
    if (!this.html && innermost?.key !== key) {
      const expected = innermost ? `</${innermost.name}> must come first` : 'no element is open';
      refuse({ source, offset: at, end: at + tag.length }, `Unexpected ${tag}: ${expected}`);
    }
    if (!tree.isOpen(key)) return this.addText('stray', at, at + tag.length);
    this.endText(at, at + tag.length);
    tree.close(
      tree.open.findLastIndex((element) => element.key === key),
      at,
      tag,
    );
    return at + tag.length;
  }

  private addText(kind: TextNode['kind'], offset: number, end: number): number {
    this.endText(offset, end);
    this.tree.add({ kind, source: this.source, offset, end });
    return end;
  }

  private endText(end: number, nextStart: number): void {
    if (end > this.textStart) this.tree.add({ kind: 'text', source: this.source, offset: this.textStart, end });
    this.textStart = nextStart;
  }
}
