import { propertyNames } from '../../../engine/values/access/accessor-names.js';
import { didYouMean } from '../../../options/did-you-mean.js';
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
import type { Site } from '../sites.js';
import type { Spot } from '../walk/spot.js';
import { narrowed } from './narrowing.js';

/** One step from a value to another. */
export interface Step {
  readonly kind: 'property' | 'method';
  readonly name: string;
  readonly site: Site;
  /** The whole expression up to here. */
  readonly text: string;
  /** What it adds to the target's path. Undefined if it may give another value each time. */
  readonly path: string | undefined;
  /** It gives null for null. */
  readonly safe: boolean;
  readonly answer: (shape: Shape) => Answer | undefined;
}

/** Takes a step, and reports what goes wrong on the way. */
export function takeStep(target: Typed, step: Step, at: Spot): Typed {
  const onNull = (shape: Shape): Type | undefined => (step.safe ? [shape] : step.answer(shape)?.type);
  const nulls = target.type.filter(isNullish);
  if (nulls.some((shape) => !onNull(shape))) reportNull(target, step, at);
  const shapes = presentIn(target.type);
  const answers = shapes.map((shape) => step.answer(shape) ?? fromSubtypes(shape, step, at));
  const found = answers.filter((answer) => answer !== undefined);
  const isKnown = shapes.length > 0 && !isUnknown(shapes);
  if (!isKnown) at.giveUp(shapes.length > 0 ? step.site : undefined);
  else if (found.length === 0) reportMissing(target, step, at);
  else if (found.every(({ complaint }) => complaint)) reportArguments(target, step, found[0]!.complaint!, at);
  else at.pass(step.site, 'ok');

  const typeFor = (shape: Shape): Type =>
    isNullish(shape) ? (onNull(shape) ?? []) : (answers[shapes.indexOf(shape)]?.type ?? ABSENT);
  const path = target.path === undefined || step.path === undefined ? undefined : target.path + step.path;
  const all = found.length > 0 || (step.safe && shapes.length === 0) ? union(...target.type.map(typeFor)) : UNKNOWN;
  const type = narrowed(all, path, at.scope.facts);
  const from = { target, step: typeFor };
  return settle(typed(type, { path, from, origin: target.origin, text: step.text }), step.site, at);
}

/** A value that an expression has read. It must not be a promise. */
export function settle(value: Typed, site: Site, at: Spot): Typed {
  at.observe(site, value);
  const shapes = presentIn(value.type);
  if (!shapes.some(({ kind }) => kind === 'promise')) return value;
  if (shapes.every(({ kind }) => kind === 'promise')) {
    at.report(site, {
      code: 'unawaited-promise',
      message: `${value.text} is ${nameOf(shapes)}, which nobody awaited`,
      advice: 'Await it in the handler, or put it at the top of the model.',
      origin: value.origin,
      scope: 'any',
    });
  }
  return ANYTHING;
}

/** A template that tests what it has may read what only a subclass has. */
function fromSubtypes({ declared }: Shape, step: Step, at: Spot): Answer | undefined {
  if (!declared || !(declared.isAbstract || at.isTested || at.scope.isGuarded)) return undefined;
  const found = declared.subtypes().flatMap((subtype) => step.answer(subtype) ?? []);
  return found.length > 0 ? { type: union(...found.map(({ type }) => type)) } : undefined;
}

/** Whether the null in a type can get to this place. */
function mayBeNullAt({ type }: Typed, at: Spot): boolean {
  return type.some(({ kind }) => kind === 'null' || (kind === 'absent' && !at.scope.isGuarded));
}

export function reportNull(target: Typed, step: Pick<Step, 'site' | 'text'>, at: Spot, advice?: string): void {
  if (!mayBeNullAt(target, at)) return;
  const subject = target.text ?? 'The value';
  const state = target.missingAt
    ? 'is not in the model'
    : presentIn(target.type).length > 0
      ? 'may be null'
      : 'is null';
  at.report(step.site, {
    code: 'possibly-null',
    message: `${subject} ${state}, and then ${step.text} fails`,
    advice: advice ?? 'Test it first, or write ?. after it.',
    origin: target.origin,
    scope: 'any',
    unlessReported: target.missingAt,
  });
}

function reportMissing(target: Typed, { kind, name, site, text }: Step, at: Spot): void {
  const isBare = kind === 'property' && text === name;
  const shapes = presentIn(target.type);
  const names = shapes.flatMap((shape) => at.members.names(shape));
  const spellings =
    kind === 'method' && propertyNames(name).length > 0
      ? names.map((one) => `${name.startsWith('is') ? 'is' : 'get'}${one.charAt(0).toUpperCase()}${one.slice(1)}`)
      : names.flatMap((one) => propertyNames(one).slice(0, 1));
  const suggestion = didYouMean(name, [...names, ...spellings]);
  // Which methods a built-in helper has is checked without types.
  const isHelper = target.text?.startsWith('#') && shapes.every(({ builtIn }) => builtIn) && !target.from;
  // A map that a template wrote holds the options that this caller takes.
  const isOptions = shapes.every(({ key }) => key?.().some(({ isWritten }) => isWritten));
  if ((isHelper && kind === 'method') || ((isHelper || isOptions) && !suggestion)) return;
  const member = kind === 'method' ? `method ${name}()` : `property "${name}"`;
  at.report(site, {
    code: `unknown-${kind}`,
    message: `${target.text ?? 'The value'} is ${nameOf(shapes)}, which has no ${member}`,
    suggestion,
    advice: isBare && at.variableNames().includes(name) ? `For the variable, write #vars.${name}.` : undefined,
    origin: target.origin,
    scope: at.isTested || at.scope.isGuardedHere ? 'all' : 'caller',
  });
}

function reportArguments({ origin }: Typed, { site, text }: Step, complaint: string, at: Spot): void {
  const message = `Wrong arguments in ${text}: ${complaint}`;
  at.report(site, { code: 'wrong-arguments', message, origin, scope: 'any' });
}
