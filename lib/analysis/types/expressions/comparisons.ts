import { spelEquals, standardEquals } from '../../../engine/values/index.js';
import { didYouMean } from '../../../options/did-you-mean.js';
import { describes } from '../shapes/declared-calls.js';
import { mayOrder } from '../shapes/built-ins.js';
import {
  isNullish,
  isOpaque,
  isUnknown,
  nameOf,
  presentIn,
  type Kind,
  type Shape,
  type Typed,
} from '../shapes/shape.js';
import type { Spot } from '../walk/spot.js';
import { both, isPresent, narrow, NO_FACTS, opposite, testOf, type Test } from './narrowing.js';

/** Outside `${…}`, a text that is a number counts as one. */
export type Language = 'spring' | 'standard';

const EQUALS = { spring: spelEquals, standard: standardEquals };
const UNORDERED: ReadonlySet<Kind> = new Set(['list', 'set', 'map']);

/** `left == right` */
export function equality(left: Typed, right: Typed, language: Language, at: Spot): Test {
  const equals = (one: Shape, other: Shape): boolean => mayEqual(one, other, language);
  judgeEquality(left, right, equals, at);
  const [value, other] = left.constant && !right.constant ? [right, left] : [left, right];
  const truth = other.constant?.value;
  if (typeof truth === 'boolean' && value.test) return truth ? value.test : opposite(testOf(value));
  const like = (one: Typed, partner: Typed) => narrow(one, (shape) => partner.type.some((it) => equals(shape, it)));
  const [only] = other.type.length === 1 ? other.type : [];
  const isSame = (shape: Shape): boolean =>
    only !== undefined && isSingle(only) && isSingle(shape) && equals(shape, only);
  return {
    ifTrue: other.constant ? like(value, other) : both(like(value, other), like(other, value)),
    ifFalse: narrow(value, (shape) => !isSame(shape)),
  };
}

/** `items.contains(wanted)`, which is as impossible as comparing each item. */
export function judgeMembership(items: Typed, wanted: Typed, at: Spot): void {
  if (!presentIn(items.type).every(({ kind }) => kind === 'list' || kind === 'set')) return;
  equality(at.itemOf(items), wanted, 'spring', at);
}

/** `left < right` and its kin. Null comes before everything else. */
export function ordering(operator: string, left: Typed, right: Typed, language: Language, at: Spot): Test {
  const [one, other] = [presentIn(left.type), presentIn(right.type)];
  if (one.length > 0 && other.length > 0 && !one.some((shape) => other.some((it) => mayOrder(shape, it, language)))) {
    const isSized = one.every(({ kind }) => UNORDERED.has(kind));
    at.report(at.site(`${left.text}${operator}${right.text}`, left.text), {
      code: 'impossible-comparison',
      message: `${subjectOf(left)} is ${nameOf(one)}, which ${operator} cannot compare with ${nameOf(other)}`,
      advice: isSized ? 'Compare its size().' : undefined,
      origin: left.origin ?? right.origin,
      scope: 'any',
    });
  }
  const [greater, less] = operator.startsWith('>') ? [left, right] : [right, left];
  return {
    ifTrue: greater.constant ? NO_FACTS : isPresent(greater),
    ifFalse: less.constant ? NO_FACTS : isPresent(less),
  };
}

function judgeEquality(left: Typed, right: Typed, equals: (one: Shape, other: Shape) => boolean, at: Spot): void {
  if (left.constant?.value === null || right.constant?.value === null) return;
  const [value, other] = isWritten(left) ? [right, left] : [left, right];
  const site = at.site(`${left.text}==${right.text}`, other.text ?? value.text);
  const [shapes, others] = [presentIn(value.type), presentIn(other.type)];
  if (shapes.length === 0 || others.length === 0) return;
  // `!= ''` is a habit of caution, like `!= null`.
  if (other.constant?.value === '' && shapes.every(({ kind }) => kind === 'text' || kind === 'number')) return;
  if (isUnknown(shapes) || isUnknown(others)) return at.pass(site, 'unknown');
  if (isWritten(value) || shapes.some((shape) => others.some((one) => equals(shape, one)))) return at.pass(site, 'ok');
  const literals = shapes.flatMap(({ literal }) => (literal === undefined ? [] : String(literal)));
  const word = others[0]!.literal;
  const suggestion = typeof word === 'string' && /^\D{4,}$/.test(word) ? didYouMean(word, literals) : undefined;
  // One literal is what a handler happens to give today, and no list of all that can be.
  if (shapes.length === 1 && literals.length === 1 && shapes[0]!.kind === others[0]!.kind && !suggestion) return;
  at.report(site, {
    code: 'impossible-comparison',
    message: `${subjectOf(value)} is ${nameOf(shapes)}, which never equals ${nameOf(others)}`,
    suggestion,
    origin: value.origin ?? other.origin,
    scope: 'all',
  });
}

function isWritten({ type }: Typed): boolean {
  return presentIn(type).some((shape) => shape.isWritten);
}

function isSingle(shape: Shape): boolean {
  return isNullish(shape) || shape.literal !== undefined;
}

function subjectOf({ text }: Typed): string {
  return text ?? 'The value';
}

function mayEqual(one: Shape, other: Shape, language: Language): boolean {
  if (isOpaque(one) || isOpaque(other)) return true;
  if (isNullish(one) || isNullish(other)) return isNullish(one) && isNullish(other);
  const equals = EQUALS[language];
  if (one.literal !== undefined && other.literal !== undefined) return equals(one.literal, other.literal);
  if (one.kind === other.kind) return true;
  const [text, rest] = one.kind === 'text' ? [one, other] : [other, one];
  if (text.kind === 'text' && (rest.kind === 'number' || rest.kind === 'date')) {
    // Databases and JSON give decimals and dates as text.
    if (typeof text.literal !== 'string') return true;
    return rest.kind === 'date' ? /^\d{4}-/.test(text.literal) : equals(Number(text.literal), text.literal);
  }
  const isScalar = ({ kind }: Shape): boolean => ['text', 'number', 'boolean'].includes(kind);

  return (!isScalar(one) && !isScalar(other)) || describes(one, other) || describes(other, one);
}
