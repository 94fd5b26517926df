import type TS from 'typescript';
import { decorationsOf } from '../code/decorators.js';
import type { Flow } from '../code/flow.js';
import type { Source, Value } from '../code/value.js';

const SENDING = /^(?:redirect|send(?:File|Status)?|jsonp?|end|download|render|view|callNotFound)$/;
const DEEPEST_CALL = 3;

/** Whether the platform's response has surely been sent when a handler gives this result, so that nothing is rendered. */
export function hasResponded(flow: Flow, source: Source): boolean {
  return [...source.via, source].some((value) => sends(flow, value, 0) || followsSending(flow, value));
}

function followsSending(flow: Flow, { node: start, frame }: Value): boolean {
  const { ts } = flow.code;
  // A function's body stands for its end.
  if (ts.isBlock(start)) return sendsOrLeaves(flow, { node: start, frame }, 0);
  for (let node = start; node.parent && !ts.isFunctionLike(node); node = node.parent) {
    const { statements = [] } = node.parent as { statements?: readonly TS.Node[] };
    const earlier = ts.isSourceFile(node.parent) ? [] : statements.slice(0, Math.max(0, statements.indexOf(node)));
    if (earlier.some((one) => sendsOrLeaves(flow, { node: one, frame }, 0))) return true;
  }
  return false;
}

/** Whether no way leads past a statement with the response unsent. In a helper, a `return` is such a way. */
function sendsOrLeaves(flow: Flow, { node, frame }: Value, depth: number): boolean {
  const { ts } = flow.code;
  const does = (inner: TS.Node | undefined): boolean =>
    inner !== undefined && sendsOrLeaves(flow, { node: inner, frame }, depth);
  if (ts.isBlock(node)) return node.statements.some(does);
  if (ts.isIfStatement(node)) return does(node.elseStatement) && does(node.thenStatement);
  if (ts.isTryStatement(node)) return does(node.tryBlock) && does(node.catchClause?.block ?? node.tryBlock);
  if (ts.isThrowStatement(node) || (ts.isReturnStatement(node) && depth === 0)) return true;
  if (ts.isExpressionStatement(node) || ts.isReturnStatement(node)) return does(node.expression);
  return sends(flow, { node, frame }, depth);
}

function sends(flow: Flow, { node, frame }: Value, depth: number): boolean {
  const { code } = flow;
  const { ts } = code;
  if (ts.isAwaitExpression(node) || ts.isVoidExpression(node))
    return sends(flow, { node: node.expression, frame }, depth);
  if (!ts.isCallExpression(node)) return false;
  const { expression: callee } = node;
  if (ts.isPropertyAccessExpression(callee) && SENDING.test(callee.name.text))
    if (isResponse(flow, { node: callee.expression, frame })) return true;
  if (depth >= DEEPEST_CALL || !node.arguments.some((one) => isResponse(flow, { node: one, frame }))) return false;
  const helpers = flow.functionsOf({ node: callee, frame }, { node, frame }) ?? [];
  return (
    helpers.length > 0 &&
    helpers.every((helper) => {
      const body = (helper.node as TS.FunctionLikeDeclaration).body!;
      const does = (inner: TS.Node) => sendsOrLeaves(flow, { node: inner, frame: helper.frame }, depth + 1);
      // A helper that may return early has not surely sent anything.
      return does(body) && code.below(body, ts.isReturnStatement, false).every((exit) => does(exit.parent));
    })
  );
}

/** Also in a chain, as in `res.status(404)`. */
function isResponse(flow: Flow, { node, frame }: Value): boolean {
  const { code } = flow;
  const { ts } = code;
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression))
    return isResponse(flow, { node: node.expression.expression, frame });
  return (ts.isIdentifier(node) ? flow.sourcesOf({ node, frame }) : []).some((source) => {
    const declaration = code.symbolOf(source.node)?.valueDeclaration;
    return (
      declaration !== undefined &&
      ts.isParameter(declaration) &&
      decorationsOf(flow, declaration, source.frame).some(({ name }) => name === 'Res' || name === 'Response')
    );
  });
}
