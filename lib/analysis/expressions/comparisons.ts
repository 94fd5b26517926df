import type { Extent } from '../../engine/parse/expressions/ast.js';
import { closest } from '../../options/did-you-mean.js';
import { describes } from '../shapes/declared-calls.js';
import {
  isNullish,
  isOpaque,
  isUnknown,
  nameOf,
  NUMBER,
  presentIn,
  type Kind,
  type Shape,
  type Typed,
} from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import { both, narrow, NO_FACTS, opposite, testOf, type Test } from './narrowing.js';
import { EQUALS, resultsOf, type Language } from './operators.js';
import { reportNull } from './reads.js';

const COLLECTIONS: ReadonlySet<Kind> = new Set(['list', 'set', 'map']);

/** A value whose being false has a branch of its own, as in `th:unless`. */
export function judgeCondition(value: Typed, at: Context): Typed {
  const { type, span, text, origin } = value;
  if (!span || !presentIn(type).some(({ kind }) => kind === 'unknown' || COLLECTIONS.has(kind))) return value;
  // A template that also asks for the size only means to be careful.
  if (/empty|size|length/i.test(span.source.text.slice(0, span.offset) + span.source.text.slice(span.end)))
    return value;
  const occurrence = at.occurrence('other', 'condition', span);
  if (!type.every(({ kind }) => COLLECTIONS.has(kind))) at.visit(occurrence, 'ok');
  else {
    const message = `${text} is ${nameOf(type)}, which is true even when it is empty`;
    const advice = `To ask whether it is empty, write ${text}.isEmpty().`;
    at.visit(occurrence, { code: 'constant-condition', message, advice, origin, when: 'all' });
  }
  return value;
}

/** `left == right` */
export function equality(left: Typed, right: Typed, language: Language, at: Context): Test {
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

/** What follows from `items.contains(wanted)`, which is as impossible as comparing each item. */
export function membership(items: Typed, wanted: Typed, at: Context): Test['ifTrue'] {
  const isList = presentIn(items.type).every(({ kind }) => kind === 'list' || kind === 'set');
  return (isList && equality(at.itemOf(items), wanted, 'spring', at).ifTrue) || NO_FACTS;
}

/** `left < right` and its kin. */
export function ordering(
  operator: string,
  left: Typed,
  right: Typed,
  node: Extent,
  language: Language,
  at: Context,
): Test {
  const compare = (one: Shape, other: Shape): unknown[] => {
    // Instances of one class may have an order of their own.
    const isOwn = one.kind === 'object' && other.kind === 'object';
    return isOwn ? [0] : resultsOf('compare', one, other, language);
  };
  const compares = (ones: readonly Shape[], others: readonly Shape[]): boolean =>
    ones.length === 0 || others.length === 0 || ones.some((one) => others.some((it) => compare(one, it).length > 0));
  const [ones, others] = [presentIn(left.type), presentIn(right.type)];
  if (!compares(ones, others)) {
    at.report(left.span ?? node, {
      code: 'impossible-comparison',
      message: `${subjectOf(left)} is ${nameOf(ones)}, which ${operator} cannot compare with ${nameOf(others)}`,
      advice: ones.every(({ kind }) => COLLECTIONS.has(kind)) ? 'Compare its size().' : undefined,
      origin: left.origin ?? right.origin,
      when: 'any',
    });
  }
  if (!compares(left.type.filter(isNullish), right.type)) reportNull(left, at.print(node), at);
  if (!compares(left.type, right.type.filter(isNullish))) reportNull(right, at.print(node), at);
  const mayGive = (outcome: boolean, one: Shape, other: Shape): boolean => {
    const isKnown = (isSingle(one) && isSingle(other)) || [one, other].some(isNullish);
    if (!isKnown || isOpaque(one) || isOpaque(other)) return true;
    const holds = (order: number): boolean => operator.includes(order < 0 ? '<' : order > 0 ? '>' : '=');
    return compare(one, other).some((order) => holds(order as number) === outcome);
  };
  const given = (outcome: boolean): Test['ifTrue'] =>
    both(
      narrow(left, (one) => orAny(right, (other) => mayGive(outcome, one, other))),
      narrow(right, (other) => orAny(left, (one) => mayGive(outcome, one, other))),
    );
  return { ifTrue: given(true), ifFalse: given(false) };
}

/** What is not known is taken for a number, which null is less than. */
function orAny({ type }: Typed, fits: (shape: Shape) => boolean): boolean {
  return (isUnknown(type) ? NUMBER : type).some(fits);
}

function judgeEquality(left: Typed, right: Typed, equals: (one: Shape, other: Shape) => boolean, at: Context): void {
  if (left.constant?.value === null || right.constant?.value === null) return;
  const [value, other] = isWritten(left) ? [right, left] : [left, right];
  const span = other.span ?? value.span;
  if (!span) return;
  if (at.project.facts.keepsValues) at.visit(at.occurrence('compared', '', span), undefined, { owner: value });
  const word = other.type[0]!.literal;
  const occurrence = at.occurrence('other', typeof word === 'string' && other.constant ? word : '==', span);
  const [shapes, others] = [presentIn(value.type), presentIn(other.type)];
  if (shapes.length === 0 || others.length === 0) return;
  // `!= ''` is a habit of caution, like `!= null`.
  if (other.constant?.value === '' && shapes.every(({ kind }) => kind === 'text' || kind === 'number')) return;
  if (isUnknown(shapes) || isUnknown(others)) return at.visit(occurrence, 'unknown');
  if (isWritten(value) || shapes.some((shape) => others.some((one) => equals(shape, one))))
    return at.visit(occurrence, 'ok');
  const literals = shapes.flatMap(({ literal }) => (literal === undefined ? [] : String(literal)));
  const meant = typeof word === 'string' && /^\D{4,}$/.test(word) ? closest(word, literals) : undefined;
  // One literal is what a handler happens to give today, and no list of all that can be.
  if (shapes.length === 1 && literals.length === 1 && shapes[0]!.kind === others[0]!.kind && !meant) return;
  at.visit(occurrence, {
    code: 'impossible-comparison',
    message: `${subjectOf(value)} is ${nameOf(shapes)}, which never equals ${nameOf(others)}`,
    meant,
    origin: value.origin ?? other.origin,
    when: 'all',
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
