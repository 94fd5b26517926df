import { decodeHTMLAttribute, decodeXML } from 'entities/decode';
import type { TemplateMode } from '../../resources/template-mode.js';
import { PieceFinder } from './expressions/scanning.js';
import type { InlinedExpression } from './inlined-expressions.js';
import type { Attribute, Element } from './nodes.js';
import type { Place, Replacement, SourceText, Span } from './source-text.js';

const SCRIPT_ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const SCRIPT_ESCAPE = /\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gis;
const STYLE_ESCAPE = /\\(?:([\da-f]{1,6}) ?|(.))/gis;
/** With the character after it, on which it depends whether one without a semicolon counts. */
const ENTITY = /&#?\w*[;=]?/g;
/** What a processor may put around a part of its value. */
const WRAPPED = /^([$*@~]\{\s*)(.*?)(\s*\})$/s;

/** Undoes the escapes of a template's mode in an attribute value or inlined expression. */
export function decodeValue(value: string, mode: TemplateMode): string {
  if (mode === 'JAVASCRIPT') {
    return value.replace(SCRIPT_ESCAPE, (_, long?: string, short?: string, plain = '') => {
      const hex = long ?? short;
      return hex ? String.fromCharCode(parseInt(hex, 16)) : (SCRIPT_ESCAPES[plain] ?? plain);
    });
  }
  if (mode === 'CSS') {
    return value.replace(STYLE_ESCAPE, (_, hex?: string, plain = '') =>
      hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : plain,
    );
  }
  if (!value.includes('&')) return value;
  return mode === 'XML' ? decodeXML(value) : decodeHTMLAttribute(value);
}

export function nameSpanOf(node: Attribute | Element): Span {
  const offset = node.offset + ('kind' in node ? node.source.text.indexOf(node.name, node.offset) - node.offset : 0);
  return { source: node.source, offset, end: offset + node.name.length };
}

/** The value of an attribute or an inlined expression, decoded, as a text that knows its place in the file. */
export function valueText(holder: Attribute | InlinedExpression): SourceText {
  const [value, offset] =
    'value' in holder ? [holder.value, holder.valueOffset] : [holder.expression, holder.offset + 2];
  const written = holder.source.slice(offset, offset + value.length);
  const { mode } = written;
  const escapes = mode === 'JAVASCRIPT' ? SCRIPT_ESCAPE : mode === 'CSS' ? STYLE_ESCAPE : ENTITY;
  if (!value.includes(escapes === ENTITY ? '&' : '\\')) return written;
  return written.replaced(
    [...value.matchAll(escapes)].flatMap(({ 0: escape, index }): Replacement[] => {
      const decoded = decodeValue(escape, mode);
      return decoded === escape ? [] : [[index, index + escape.length, decoded]];
    }),
  );
}

/** Processors hand over their expressions as strings. This finds each again in the value that it was cut from. */
export class WrittenValue {
  private readonly values: readonly (readonly [text: SourceText, pieces: PieceFinder])[];

  constructor(private readonly place: Place) {
    const { attributes = 'operator' in place || 'expression' in place ? [place] : [] } = place as Partial<Element>;
    this.values = (attributes as Attribute[]).map(valueText).map((text) => [text, new PieceFinder(text.text)]);
  }

  /** Undefined for what a processor has made up itself. */
  find(piece: string): SourceText | undefined {
    for (const [text, pieces] of this.values) {
      const start = pieces.find(piece);
      if (start >= 0) return piece === text.text ? text : text.slice(start, start + piece.length);
    }
    const [, open, inner = '', close = ''] = WRAPPED.exec(piece) ?? [];
    const found = open && inner ? this.find(inner) : undefined;
    return found?.replaced([
      [0, 0, open!],
      [inner.length, inner.length, close],
    ]);
  }

  /** Like `find`, but what is made up stands at the place as a whole. */
  locate(piece: string): SourceText {
    const { source, offset } = this.place;
    return this.find(piece) ?? source.slice(offset, offset).replaced([[0, 0, piece]]);
  }
}
