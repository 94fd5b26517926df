import { decodeValue } from '../parse/decode-value.js';
import { mayHoldInlinedExpression, splitInlined, type InlinedExpression } from '../parse/inlined-expressions.js';
import { parseMarkup } from '../parse/markup/parse-markup.js';
import { textOf, type TextNode } from '../parse/nodes.js';
import { isMarkupMode } from '../parse/template.js';
import { parseTextual } from '../parse/textual/parse-textual.js';
import { plainText } from '../runtime/escape-markup.js';
import { isNoOperation, not } from './code/conditions.js';
import { escaped, onlyIf, write } from './code/ops.js';
import { outputText } from './elements/output-text.js';
import { Emitter } from './emitter.js';
import { PlaceBuilder } from './expressions/place-builder.js';

const DELIMITERS: Partial<Record<TextNode['kind'], readonly [open: number, close: number]>> = {
  text: [0, 0],
  comment: ['<!--'.length, '-->'.length],
  cdata: ['<![CDATA['.length, ']]>'.length],
};

/** Writes text, a comment or the like, with the expressions that are inlined in it. */
export function compileText(node: TextNode, at: Emitter): void {
  const { unit, scope, ops } = at;
  const { source, offset, end } = node;
  const text = textOf(node);
  const mode = scope.inline ?? source.mode;
  const [open, close] = DELIMITERS[node.kind] ?? [];
  const conditional = node.kind === 'comment' && source.mode === 'HTML' ? conditionalMarkup(text) : undefined;
  const within = (start: number, stop: number, compile: () => void): void => {
    write(text.slice(0, start), ops, unit);
    try {
      compile();
    } catch (error) {
      at.fail(error);
    }
    write(text.slice(text.length - stop), ops, unit);
  };
  const { compileNodes, limits } = unit.environment;
  if (conditional) {
    const [start, stop] = conditional;
    within(start, stop, () =>
      compileNodes(parseMarkup(source.slice(offset + start, end - stop), limits), scope, ops, unit),
    );
  } else if (open === undefined || close === undefined || mode === 'NONE' || mode === 'RAW') {
    write(text, ops, unit);
  } else if (mode !== source.mode && !isMarkupMode(mode)) {
    within(open, close, () =>
      compileNodes(parseTextual(source.slice(offset + open, end - close, mode), limits), scope, ops, unit),
    );
  } else if (mayHoldInlinedExpression(text)) {
    within(open, close, () => {
      for (const piece of splitInlined({ ...node, offset: offset + open, end: end - close })) {
        if (typeof piece === 'string') write(piece, ops, unit);
        else compileInlined(piece, new Emitter(unit, scope, piece, ops));
      }
    });
  } else {
    write(text, ops, unit);
  }
}

/** The lengths of what stands before and after the markup in `<!--[if IE]> … <![endif]-->`. */
function conditionalMarkup(comment: string): [number, number] | undefined {
  const start = /^<!--\s*\[[^[\]]*\]\s*>/.exec(comment)?.[0].length;
  const endAt = comment.lastIndexOf('<![');
  if (start === undefined || endAt < start || !/^<!\[[^\]]*\]\s*-->$/.test(comment.slice(endAt))) return undefined;
  return [start, comment.length - endAt];
}

function compileInlined({ expression, escaped: isEscaped, quote, source }: InlinedExpression, at: Emitter): void {
  try {
    const use = !isEscaped ? 'markup' : source.mode === 'TEXT' ? 'restricted' : undefined;
    const held = at.hold(new PlaceBuilder(at).expression(decodeValue(expression, source.mode), use));
    const text = at.hold(isEscaped ? outputText(held, at, quote) : escaped(held, plainText, at.unit));
    write(text, onlyIf(not(isNoOperation(held, at.unit)), at.ops), at.unit);
  } catch (error) {
    at.fail(error);
  }
}
