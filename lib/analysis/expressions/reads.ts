import { focusOf, type Extent } from '../../engine/parse/expressions/ast.js';
import { propertyNames } from '../../engine/values/access/accessor-names.js';
import { closest } from '../../options/did-you-mean.js';
import {
  ABSENT,
  ANYTHING,
  isNullish,
  isUnknown,
  nameOf,
  presentIn,
  typed,
  union,
  UNKNOWN,
  type Answer,
  type Shape,
  type Type,
  type Typed,
} from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import type { Problem, Visit } from '../walk/visit.js';
import { narrowed } from './narrowing.js';

/** One step from a value to another. */
export interface Step {
  readonly kind: 'property' | 'method';
  readonly name: string;
  readonly node: Extent & { readonly safe: boolean; readonly nameStart?: number };
  /** What it adds to the target's path. Undefined if it may give another value each time. */
  readonly path: string | undefined;
  readonly args?: readonly Typed[];
  readonly answer: (shape: Shape, args?: readonly Type[]) => Answer | undefined;
}

/** Takes a step, and reports what goes wrong on the way. */
export function takeStep(target: Typed, step: Step, at: Context): Typed {
  const { node, args = [] } = step;
  const text = at.print(node);
  const types = args.map(({ type }) => type);
  const occurrence = at.occurrence(node.nameStart === undefined ? 'other' : step.kind, step.name, node);
  const onNull = (shape: Shape): Type | undefined => (node.safe ? [shape] : step.answer(shape, types)?.type);
  if (target.type.some((shape) => isNullish(shape) && !onNull(shape))) {
    const problem = nullProblem(target, text, at, 'Test it first, or write ?. after it.');
    if (problem) at.visit(occurrence, { ...problem, fix: safeStep(step, at) });
  }
  const shapes = presentIn(target.type);
  const answers = shapes.map((shape) => step.answer(shape, types) ?? fromSubtypes(shape, step, types, at));
  const found = answers.filter((answer) => answer !== undefined);
  let outcome: Visit['outcome'] = shapes.length === 0 ? undefined : 'ok';
  if (!outcome) at.giveUp();
  else if (isUnknown(shapes)) outcome = 'unknown';
  else if (found.every(({ describesMap }) => describesMap && step.kind === 'property'))
    outcome = missing(target, step, found.length > 0, at);
  else if (step.args) judgeArguments(found, args, target, node, at);

  const typeFor = (shape: Shape): Type =>
    isNullish(shape) ? (onNull(shape) ?? []) : (answers[shapes.indexOf(shape)]?.type ?? ABSENT);
  const from = [{ target, step: typeFor }];
  for (let index = 0; index < args.length; index++) {
    const arg = args[index]!;
    if (shapes.length !== 1 || !answers[0] || !arg.type.some(isNullish)) continue;
    const given = (shape: Shape): Answer | undefined => step.answer(shapes[0]!, types.with(index, [shape]));
    from.push({ target: arg, step: (shape) => (isNullish(shape) ? (given(shape)?.type ?? UNKNOWN) : UNKNOWN) });
  }
  const path = target.path === undefined || step.path === undefined ? undefined : target.path + step.path;
  const all = found.length > 0 || (node.safe && shapes.length === 0) ? union(...target.type.map(typeFor)) : UNKNOWN;
  const type = narrowed(all, path, at.scope.facts);
  const value = typed(type, { path, from, origin: target.origin, text, span: at.spanOf(node) });
  at.visit(occurrence, outcome, { value, owner: target });
  return settled(value, occurrence, at);
}

/** A value that an expression has read. It must not be a promise. */
export function settled(value: Typed, occurrence: Visit['occurrence'], at: Context): Typed {
  if (!value.type.some(({ kind }) => kind === 'promise')) return value;
  const shapes = presentIn(value.type);
  if (shapes.every(({ kind }) => kind === 'promise')) {
    at.visit(occurrence, {
      code: 'unawaited-promise',
      message: `${value.text} is ${nameOf(shapes)}, which nobody awaited`,
      advice: 'Await it in the handler, or put it at the top of the model.',
      origin: value.origin,
      when: 'any',
    });
  }
  return ANYTHING;
}

/** What is wrong with the arguments for each shape of the target. */
export function judgeArguments(
  answers: readonly Answer[],
  args: readonly Typed[],
  { origin }: Typed,
  node: Extent,
  at: Context,
): void {
  const { complaint, argument = -1 } = answers[0]!;
  if (answers.every((answer) => answer.complaint)) {
    const message = `Wrong arguments in ${at.print(node)}: ${complaint}`;
    const where = args[argument]?.span ?? focusOf(node);
    return at.report(where, {
      code: 'wrong-arguments',
      message,
      origin: args[argument]?.origin ?? origin,
      when: 'any',
    });
  }
  for (const [index, arg] of args.entries())
    if (answers.every(({ refusesNull }) => refusesNull?.includes(index))) reportNull(arg, at.print(node), at);
}

/** Reports a value with which `what` fails if it is null. */
export function reportNull(
  value: Typed,
  what: string,
  at: Context,
  advice = 'Test it first, or give it a default with ?:.',
): void {
  const problem = nullProblem(value, what, at, advice);
  if (problem) at.report(value.span ?? at.place, problem);
}

function nullProblem(value: Typed, what: string, at: Context, advice: string): Problem | undefined {
  const { type, text = 'The value', missingAt, origin } = value;
  if (!type.some(({ kind }) => kind === 'null' || (kind === 'absent' && !at.scope.isGuarded))) return undefined;
  const state = missingAt ? 'is not in the model' : presentIn(type).length > 0 ? 'may be null' : 'is null';
  const message = `${text} ${state}, and then ${what} fails`;
  return { code: 'possibly-null', message, advice, origin, when: 'any', unlessReported: missingAt };
}

function safeStep({ node: { nameStart } }: Step, at: Context): Problem['fix'] {
  const start = nameStart === undefined ? -1 : at.written.text.slice(0, nameStart).search(/\.\s*$/);
  return start < 0 ? undefined : { title: 'Write ?.', span: at.spanOf({ start, end: start + 1 }), text: '?.' };
}

/** A template that tests what it has may read what only a subclass has. */
function fromSubtypes({ declared }: Shape, step: Step, args: readonly Type[], at: Context): Answer | undefined {
  if (!declared || !(declared.isAbstract || at.isTested || at.scope.isGuarded)) return undefined;
  const found = declared.subtypes().flatMap((subtype) => step.answer(subtype, args) ?? []);
  return found.length > 0 ? { type: union(...found.map(({ type }) => type)) } : undefined;
}

/** With `isOfMap`, the engine answers all the same, as it takes the object for a map. */
function missing(target: Typed, { kind, name, node }: Step, isOfMap: boolean, at: Context): Problem | undefined {
  const shapes = presentIn(target.type);
  const names = shapes.flatMap((shape) => at.members.names(shape));
  const spellings =
    kind === 'method' && propertyNames(name).length > 0
      ? names.map((one) => `${name.startsWith('is') ? 'is' : 'get'}${one.charAt(0).toUpperCase()}${one.slice(1)}`)
      : names.flatMap((one) => propertyNames(one).slice(0, 1));
  const meant = closest(name, [...names, ...spellings]);
  const isHelper = /^#\w+$/.test(target.path ?? '') && at.project.isBuiltInHelper(target.path!.slice(1));
  if (isHelper && kind === 'method')
    return { code: 'unknown-helper', message: `${target.path} has no method ${name}()`, meant, when: 'always' };
  // A map that a template wrote holds the options that this caller takes.
  const isOptions = shapes.every(({ key }) => key?.().some(({ isWritten }) => isWritten));
  if (name === '' || ((isHelper || isOptions) && !meant)) return undefined;
  const member = kind === 'method' ? `method ${name}()` : `property "${name}"`;
  const isVariable =
    node.start === node.nameStart && kind === 'property' && at.project.variableNames(at.scope).includes(name);
  const advice = isVariable ? `For the variable, write #vars.${name}.` : undefined;
  return {
    code: `unknown-${kind}`,
    message: `${target.text ?? 'The value'} is ${nameOf(shapes)}, which has no ${member}`,
    meant,
    advice: isOfMap ? `The object is taken for a map. If that is meant, write ${name}().` : advice,
    origin: target.origin,
    when: at.isTested || (at.scope.isGuardedHere && !meant) ? 'all' : 'caller',
  };
}
