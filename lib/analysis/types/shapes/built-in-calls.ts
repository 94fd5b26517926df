import { callMethod, readProperty, type Access } from '../../../engine/values/index.js';
import { messageOf, TemplateError } from '../../../errors.js';
import { anySamples, samplesOf, typeOfSample } from './samples.js';
import {
  ABSENT,
  isNullish,
  isUnknown,
  listOf,
  literalShape,
  nameOf,
  presentIn,
  UNKNOWN,
  type Guard,
  type Shape,
  type Type,
} from './shape.js';

/** What reading or calling a member gives. */
export interface Answer {
  readonly type: Type;
  /** Why the arguments do not fit. */
  readonly complaint?: string;
  /** The argument that the complaint is about, from 0. */
  readonly argument?: number;
  /** The arguments for which null is an error. */
  readonly refusesNull?: readonly number[];
  /** No sample got through, whether or not an argument can be blamed. */
  readonly failed?: boolean;
  readonly gaveNull?: boolean;
  readonly guard?: Guard | undefined;
}

type Attempt = { readonly value: unknown } | { readonly reason: string };

const ACCESS: Access = { trusted: true, maxLength: 10_000, timeZone: 'UTC' };
const NO_SUCH_METHOD = /\bno method\b/;
const WRONG_COUNT = /expected [\w ]+ arguments?, not \d+/;

/** What the engine itself gives for `target.name`. Undefined if that is nothing. */
export function readBuiltIn(target: Shape, name: string): Type | undefined {
  for (const sample of targetSamples(target)) {
    const result = attempt(() => readProperty(sample, name, ACCESS));
    if ('value' in result && (result.value !== null || sample === null))
      return resultType(result.value, target, sample);
  }
  return undefined;
}

/** What the engine itself gives for `target.name(args)`. Undefined if it has no such method. */
export function callBuiltIn(target: Shape, name: string, args: readonly Type[]): Answer | undefined {
  const samples = (): unknown[][] => [targetSamples(target), ...args.map((type) => samplesOf(type))];
  const call = (position: number, other: unknown): Attempt & { given: unknown[] } => {
    const given = samples().map((choices, at) => (at === position ? other : choices[0]));
    return { given, ...attempt(() => callMethod(given[0], name, given.slice(1), ACCESS)) };
  };
  const reasons: string[] = [];
  for (const [position, choices] of samples().entries()) {
    for (const sample of choices.slice(position === 0 ? 0 : 1)) {
      const result = call(position, sample);
      if ('value' in result) {
        const { value, given } = result;
        return { type: resultType(value, target, given[0], given[1]), gaveNull: value === null };
      }
      reasons.push(result.reason);
    }
  }
  const [reason] = reasons.filter((one) => !NO_SUCH_METHOD.test(one));
  if (reason === undefined || isNullish(target)) return undefined;
  const count = WRONG_COUNT.exec(reason)?.[0];
  if (count) return { type: UNKNOWN, complaint: count };
  // An argument is wrong if no value of its type will do, while a value of another type does.
  const wrong = args.findIndex(
    (type, index) => isDefinite(type) && anySamples().some((other) => 'value' in call(index + 1, other)),
  );
  if (wrong < 0) return { type: UNKNOWN, failed: true };
  const detail = reason.replace(/^Cannot call \S+: /, '');
  return { type: UNKNOWN, complaint: `argument ${wrong + 1} is ${nameOf(args[wrong]!)} (${detail})` };
}

function targetSamples(target: Shape): unknown[] {
  return samplesOf([target]).slice(0, target.kind === 'object' ? 1 : undefined);
}

/** Any text may be just the pattern or name that is wanted. */
function isDefinite(type: Type): boolean {
  const present = presentIn(type);
  const isAnyText = ({ kind, literal }: Shape): boolean => kind === 'text' && literal === undefined;
  return present.length > 0 && !isUnknown(type) && !present.some(isAnyText);
}

function resultType(value: unknown, target: Shape, sample: unknown, argument?: unknown): Type {
  // The answer for null is the same every time, and so can rule null out.
  if (sample === null || (argument === null && target.sample)) {
    if (typeof value === 'boolean') return [literalShape(value)];
    if (value === null) return ABSENT;
  }
  if (value === sample && target.literal !== undefined) return [target];
  const isEmptied = Array.isArray(value) && value.length === 0 && target.item !== undefined;
  return isEmptied ? [listOf(target.item())] : typeOfSample(value);
}

function attempt(run: () => unknown): Attempt {
  try {
    return { value: run() };
  } catch (error) {
    return { reason: error instanceof TemplateError ? error.reason : messageOf(error) };
  }
}
