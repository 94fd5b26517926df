import { ABSENT, constantText, isNullish, TEXT, typed, UNKNOWN, type Shape, type Typed } from '../shapes/shape.js';
import type { Spot } from '../walk/spot.js';
import { equality } from './comparisons.js';
import { checkField } from './fields.js';
import { checkMessage } from './messages.js';
import { truth } from './operations.js';
import { reportNull, takeStep, type Step } from './reads.js';

/** The helpers' methods that ask whether a value is there. */
export const NULL_TESTS: ReadonlySet<string> = new Set(['isEmpty', 'isTrue', 'isFalse', 'defaultString', 'nullSafe']);

export function helperValue(name: string, at: Spot): Typed {
  return typed(at.project.helper(name), { path: `#${name}`, text: `#${name}` });
}

/** `#helper.method(args)` */
export function callHelper(helper: string, target: Typed, step: Step, args: readonly Typed[], at: Spot): Typed {
  const [first, ...rest] = args;
  const isBuiltIn = !at.project.facts.helpers.has(helper);
  if (isBuiltIn && helper === 'fields' && step.name !== 'idFromName') {
    const field = constantText(first);
    if (field !== undefined) checkField(field, 'errors', at);
  }
  if (isBuiltIn && helper === 'messages' && first && /^msg(?:OrNull)?$/.test(step.name)) {
    checkMessage(first, rest, at);
    return typed(TEXT);
  }
  const result = takeStep(target, step, at);
  const [shape] = target.type;
  if (!shape?.builtIn || !first) return result;
  if (helper === 'strings' && step.name === 'equals' && rest.length === 1 && [first, rest[0]!].every(isText)) {
    return truth(equality(first, rest[0]!, 'spring', at));
  }
  if (!first.type.some(isNullish)) return result;
  const forNull = at.members.call(shape, step.name, [ABSENT, ...rest.map(({ type }) => type)]);
  const takesNull = forNull && !forNull.refusesNull?.includes(0) && !forNull.complaint;
  const forOthers = at.members.call(shape, step.name, [UNKNOWN, ...rest.map(({ type }) => type)]);
  if (!takesNull && forOthers && !forOthers.complaint) reportNull(first, step, at, 'Test it first.');
  const answerFor = (one: Shape) =>
    isNullish(one) ? (takesNull ? forNull.type : []) : (forOthers?.type ?? result.type);
  return { ...result, from: { target: first, step: answerFor } };
}

function isText({ type }: Typed): boolean {
  return type.every((shape) => shape.kind === 'text' || isNullish(shape));
}
