import type { TemplateMode } from '../../resources/template-mode.js';
import type { Limits } from '../limits.js';
import { mayHoldInlinedExpression, splitInlined, type InlinedExpression } from './inlined-expressions.js';
import { parseMarkup } from './markup/parse-markup.js';
import { textOf, type Node, type TextNode } from './nodes.js';
import { isMarkupMode } from './template.js';
import { parseTextual } from './textual/parse-textual.js';

/** What is read in a text, a comment or the like. Its first `open` and last `close` characters are only written. */
export interface TextContent {
  readonly open: number;
  readonly close: number;
  /** Set if it is a template in a mode of its own, as an inlined script is. */
  readonly nodes?: (limits: Limits) => readonly Node[];
  readonly pieces?: readonly (string | InlinedExpression)[];
}

const DELIMITERS: Partial<Record<TextNode['kind'], readonly [open: number, close: number]>> = {
  text: [0, 0],
  comment: ['<!--'.length, '-->'.length],
  cdata: ['<![CDATA['.length, ']]>'.length],
};

/** Undefined if all of it is written as it is. `mode` is the one that `th:inline` has set. */
export function contentOf(node: TextNode, mode: TemplateMode | 'NONE' = node.source.mode): TextContent | undefined {
  const { source, offset, end } = node;
  const conditional = node.kind === 'comment' && source.mode === 'HTML' ? conditionalMarkup(textOf(node)) : undefined;
  const [open, close] = conditional ?? DELIMITERS[node.kind] ?? [];
  if (open === undefined || close === undefined) return undefined;
  const [start, stop] = [offset + open, end - close];
  if (conditional) return { open, close, nodes: (limits) => parseMarkup(source.slice(start, stop), limits) };
  if (mode === 'NONE' || mode === 'RAW') return undefined;
  if (mode !== source.mode && !isMarkupMode(mode))
    return { open, close, nodes: (limits) => parseTextual(source.slice(start, stop, mode), limits) };
  if (!mayHoldInlinedExpression(textOf(node))) return undefined;
  return { open, close, pieces: splitInlined({ ...node, offset: start, end: stop }) };
}

/** The lengths of what stands before and after the markup in `<!--[if IE]> … <![endif]-->`. */
function conditionalMarkup(comment: string): [number, number] | undefined {
  const start = /^<!--\s*\[[^[\]]*\]\s*>/.exec(comment)?.[0].length;
  const endAt = comment.lastIndexOf('<![');
  if (start === undefined || endAt < start || !/^<!\[[^\]]*\]\s*-->$/.test(comment.slice(endAt))) return undefined;
  return [start, comment.length - endAt];
}
