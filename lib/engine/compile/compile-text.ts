import type { ExpressionUse } from '../dialect.js';
import { type InlinedExpression } from '../parse/inlined-expressions.js';
import { textOf, type TextNode } from '../parse/nodes.js';
import { contentOf } from '../parse/text-content.js';
import { decodeValue } from '../parse/written-value.js';
import { plainText } from '../runtime/output/escape-markup.js';
import { isNoOperation, not } from './code/conditions.js';
import { escaped, onlyIf, write } from './code/ops.js';
import { outputText } from './elements/output-text.js';
import { Emitter } from './emitter.js';
import { PlaceBuilder } from './expressions/place-builder.js';
import { goOnIfRuleIsSure, resumeDoubts } from './parts/rules.js';

/** Writes text, a comment or the like, with the expressions that are inlined in it. */
export function compileText(node: TextNode, at: Emitter): void {
  const { unit, scope, ops } = at;
  const [text, content] = [textOf(node), contentOf(node, scope.inline)];
  if (!content) return write(text, ops, unit);
  write(text.slice(0, content.open), ops, unit);
  try {
    const { compileNodes, limits } = unit.environment;
    if (content.nodes) compileNodes(content.nodes(limits), scope, ops, unit);
    for (const piece of content.pieces ?? []) {
      if (typeof piece === 'string') write(piece, ops, unit);
      else compileInlined(piece, new Emitter(unit, scope, piece, ops));
    }
  } catch (error) {
    at.fail(error);
  }
  write(text.slice(text.length - content.close), ops, unit);
}

export function inlinedUse({ escaped: isEscaped, source }: InlinedExpression): ExpressionUse | undefined {
  return !isEscaped ? 'markup' : source.mode === 'TEXT' ? 'restricted' : undefined;
}

function compileInlined(piece: InlinedExpression, at: Emitter): void {
  const { expression, escaped: isEscaped, quote, source } = piece;
  try {
    resumeDoubts(at);
    const held = at.hold(new PlaceBuilder(at).expression(decodeValue(expression, source.mode), inlinedUse(piece)));
    goOnIfRuleIsSure(expression, at);
    const text = at.hold(isEscaped ? outputText(held, at, quote) : escaped(held, plainText, at.unit));
    write(text, onlyIf(not(isNoOperation(held, at.unit)), at.ops), at.unit);
  } catch (error) {
    at.fail(error);
  }
}
