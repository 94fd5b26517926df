import { mustExist } from '../../engine/compile/expressions/fragment.js';
import { SELECTED_OBJECT } from '../../engine/compile/scope.js';
import type { ExpressionUse } from '../../engine/dialect.js';
import type { LinkNode, StandardNode } from '../../engine/parse/expressions/ast.js';
import { asFragment } from '../../engine/parse/expressions/braced-expressions.js';
import { hasHoles, holeAt, preprocess, withoutHoles } from '../../engine/parse/expressions/preprocessing.js';
import { parseWithRecovery } from '../../engine/parse/expressions/standard-parser.js';
import type { SourceText } from '../../engine/parse/source-text.js';
import { isScriptUrl, SCRIPT_LINK } from '../../engine/runtime/links.js';
import { ANYTHING, constant, constantText, isNullish, TEXT, typed, type Typed } from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import { findFragments } from './fragments.js';
import { visitMessage } from './messages.js';
import { evaluateOperation, fillHoles, join, patternsOf } from './operations.js';
import { judgeBareNames, judgeLink } from './slips.js';
import { SpringTypes } from './spring.js';

/** Types an attribute's expression. Unless it `recovers`, one that does not parse is thrown as the compiler throws it. */
export function evaluateSource(
  source: SourceText,
  use: ExpressionUse | undefined,
  outer: Context,
  recovers: boolean,
): Typed {
  const at = spliced(source, outer, recovers);
  const inner = use === 'fragment' ? at.in(asFragment(at.written), at.holes) : at;
  const [node, isWhole] = parse(inner, recovers);
  if (isWhole && at.written === source) judgeBareNames(node, inner);
  const value = evaluate(node, inner, mustExist(node, use));
  // A message may be a list of anything.
  return !isWhole || (use === 'items' && node.kind === 'message') ? ANYTHING : value;
}

/** In the text with each `__…__` pasted in if the template wrote its value, and else as a hole. */
export function spliced(source: SourceText, at: Context, recovers: boolean): Context {
  const holes: Typed[] = [];
  const written = preprocess(source, (inner) => {
    const within = at.reading().in(inner);
    const [node] = parse(within, recovers);
    const value = evaluate(node, within);
    return constantText(join([value])) ?? holeAt(holes.push(node.kind === 'message' ? SPLICED_MESSAGE : value) - 1);
  });
  return at.in(written, holes);
}

/** Text as it is written, but with each `__…__` filled in. */
export function splicedText(source: SourceText, outer: Context): Typed {
  const at = spliced(source, outer, true);
  return { ...fillHoles(at.written.text, at), span: { source, offset: 0, end: source.text.length } };
}

/** Its text is part of the expression, which can therefore be parsed only once it is translated. */
const SPLICED_MESSAGE = typed(TEXT, { data: [] });

function parse(at: Context, recovers: boolean): [node: StandardNode, isWhole: boolean] {
  const [{ compiler }, { text }] = [at.project, at.written];
  try {
    return [compiler.parseExpression(text), true];
  } catch (error) {
    if (!recovers) throw error;
  }
  const { node, errors } = parseWithRecovery(text, compiler.limits);
  // A caller's constant is pasted in where a fragment on its own has only a hole.
  const when = hasHoles(text) ? 'certain' : 'always';
  for (const error of at.holes.includes(SPLICED_MESSAGE) ? [] : errors)
    at.report(error, { code: 'syntax', message: withoutHoles(error.reason), when });
  return [node, false];
}

/** A fragment that is the result must exist if it is `required`. */
function evaluate(node: StandardNode, at: Context, required = false): Typed {
  const value = valueOf(node, at, required);
  return node.kind === 'variable' && !node.convert ? value : { ...value, text: at.print(node), span: at.spanOf(node) };
}

function valueOf(node: StandardNode, at: Context, required: boolean): Typed {
  const read = (inner: StandardNode): Typed => evaluate(inner, at.reading());
  switch (node.kind) {
    case 'literal':
      return constant(node.value);
    case 'number':
      return constant(Number(node.digits));
    case 'no-operation':
      return typed([{ kind: 'no-operation', id: '_', name: () => '_', chosenIf: at.scope }]);
    case 'text':
      return fillHoles(node.text, at);
    case 'token':
      return hasHoles(node.text) ? { ...fillHoles(node.text, at), type: ANYTHING.type } : constant(node.text);
    case 'substitution':
      return join(node.parts.map(read));
    case 'variable': {
      const types = new SpringTypes(node.selection ? at.local(SELECTED_OBJECT) : undefined);
      const value = at.counting(at.spanOf(node), () => types.evaluate(node.body, at));
      if (!node.convert) return value;
      return typed(TEXT, { from: [{ target: value, step: (shape) => (isNullish(shape) ? [shape] : TEXT) }] });
    }
    case 'message':
      visitMessage(read(node.key), node.args.map(read), at, 'shown');
      return typed(TEXT);
    case 'link':
      return link(node, read, at);
    case 'fragment':
      return findFragments(node, read, required, at);
    default: {
      const isResult = (inner: StandardNode): boolean =>
        node.kind === 'conditional' ? inner !== node.test : node.kind === 'default' && inner === node.fallback;
      return evaluateOperation(
        node,
        (inner, where) => evaluate(inner, where, required && isResult(inner)),
        'standard',
        at,
      );
    }
  }
}

function link(node: LinkNode, read: (node: StandardNode) => Typed, at: Context): Typed {
  const base = read(node.base);
  const names = node.parameters.map(({ name }) => read(name));
  const values = node.parameters.flatMap(({ value }) => (value ? read(value) : []));
  if (isScriptUrl(constantText(base)?.trim() ?? ''))
    at.report(node.base, { code: 'syntax', message: SCRIPT_LINK, when: 'always' });
  for (const path of patternsOf(base)) judgeLink(withoutHoles(path, '*'), node.base, names, at);
  return typed(TEXT, { data: join([base, ...values]).data ?? [] });
}
