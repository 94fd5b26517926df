import * as values from '../../values/index.js';
import { matchesComputed } from '../../values/text/computed-patterns.js';
import { asTested } from '../code/conditions.js';
import { code, concat, isText, mapOutcomes, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { isNumber, type Semantics } from './operations.js';
import { compileInstanceOf } from './types.js';

export const OPERATORS: Readonly<Record<string, (left: never, right: never, access: values.Access) => unknown>> = {
  '+': values.spelAdd,
  '-': values.spelSubtract,
  '*': values.spelMultiply,
  '/': values.spelDivide,
  '%': values.spelRemainder,
  '^': values.spelPower,
  matches: values.matches,
  between: values.spelBetween,
};

/** The operators inside `${…}`. */
export const SPRING_SEMANTICS: Semantics = {
  equals: values.spelEquals,
  compare: values.spelCompare,
  negate: values.spelNegate,
  emptyIsAbsent: true,
  other(operator, left, right, at) {
    if (operator === 'instanceof') return compileInstanceOf(asTested(left), right, at);
    if (operator === 'matches' && right.kind !== 'constant')
      return code(at.call(matchesComputed, left, right, at.access));
    if (operator === '+' && (isText(left) || isText(right))) return concat([joined(left, at), joined(right, at)]);
    if ('+-*'.includes(operator) && isNumber(left) && isNumber(right)) {
      return code(`(${at.js(left)}${operator}${at.js(right)})`, 'number');
    }
    return code(at.call(OPERATORS[operator] as (typeof OPERATORS)[string], left, right, at.access));
  },
};

/** An operand of a `+` that joins texts. */
function joined(operand: Value, at: Emitter): Value {
  return mapOutcomes(operand, (outcome) =>
    outcome.kind === 'code' && !outcome.type ? code(at.call(values.listAsText, outcome, 'r')) : outcome,
  );
}
