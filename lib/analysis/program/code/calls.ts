import type TS from 'typescript';
import type { Code } from './code.js';
import { declarationOf } from './declarations.js';
import { argumentOf, type Frame, type Value } from './value.js';

/** What is needed here of `Flow`, which calls these functions. */
interface Flow {
  readonly code: Code;
  resultsOfCalling(callee: Value, call?: Value): Value[] | undefined;
  calleeName(call: Value): string | undefined;
  nothing(at: Value): Value;
}

const UNWRAPPERS = new Set(['of', 'from', 'firstValueFrom', 'lastValueFrom']);
const MAPPING_OPERATOR = /^(?:map|(?:switch|merge|concat|exhaust|flat)Map)$/;
const PASSING_OPERATOR = /^(?:tap|take\w*|first|last|delay|timeout|finalize|filter|retry|share\w*|throwIfEmpty)$/;

/** What a call gives: that of one of the application's functions, or of a promise's or an Observable's. */
export function behindCall(flow: Flow, call: TS.CallExpression, frame: Frame): readonly Value[] | undefined {
  const { ts, checker } = flow.code;
  const value = { node: call, frame };
  const first = argumentOf(value, 0);
  const exported = flow.code.exportName(flow.code.symbolOf(call.expression));
  if (exported)
    return (
      first && (UNWRAPPERS.has(exported) ? [first] : exported === 'defer' ? flow.resultsOfCalling(first) : undefined)
    );
  const { expression: callee } = call;
  if (!ts.isPropertyAccessExpression(callee) || declarationOf(flow.code, flow.code.symbolOf(callee)))
    return flow.resultsOfCalling({ node: callee, frame }, value);

  const receiver = { node: callee.expression, frame };
  const method = callee.name.text;
  if (/^(?:Promise\.resolve|Object\.freeze)$/.test(callee.getText())) return [first ?? flow.nothing(value)];
  if (method === 'pipe') return piped(flow, receiver, call.arguments);
  if (/^set(?:All)?$/.test(method) && flow.code.isA(checker.getTypeAtLocation(receiver.node), 'Map')) return [receiver];
  if (!/^(?:then|catch|finally)$/.test(method)) return undefined;
  const results = (method === 'finally' ? [] : call.arguments).map((node) => flow.resultsOfCalling({ node, frame }));
  return results.includes(undefined)
    ? undefined
    : [...(method === 'then' ? [] : [receiver]), ...(results as Value[][]).flat()];
}

function piped(flow: Flow, stream: Value, operators: readonly TS.Expression[]): Value[] | undefined {
  const last = operators.at(-1);
  if (!last) return [stream];
  const operator = { node: last, frame: stream.frame };
  const name = flow.calleeName(operator) ?? '';
  if (PASSING_OPERATOR.test(name)) return piped(flow, stream, operators.slice(0, -1));
  if (name !== 'catchError' && !MAPPING_OPERATOR.test(name)) return undefined;
  const callback = argumentOf(operator, 0);
  const results = callback && flow.resultsOfCalling(callback);
  const earlier = name === 'catchError' ? piped(flow, stream, operators.slice(0, -1)) : [];
  return results && earlier && [...earlier, ...results];
}

/** What `new Promise((resolve) => …)` is resolved with, if `resolve` is only ever called. */
export function behindNewPromise({ code }: Flow, node: TS.NewExpression, frame: Frame): Value[] | undefined {
  const { ts } = code;
  const [executor] = node.expression.getText() === 'Promise' ? (node.arguments ?? []) : [];
  const [resolve] = executor && ts.isFunctionLike(executor) ? executor.parameters : [];
  const given = (resolve ? code.referencesTo(resolve) : []).map(
    (use) =>
      ts.isCallExpression(use.parent) && use.parent.expression === use && argumentOf({ node: use.parent, frame }, 0),
  );
  return given.length > 0 && given.every(Boolean) ? (given as Value[]) : undefined;
}
