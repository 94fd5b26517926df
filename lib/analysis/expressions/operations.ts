import type { Extent, Operation } from '../../engine/parse/expressions/ast.js';
import { hasHoles, holeAt, splitAtHoles } from '../../engine/parse/expressions/preprocessing.js';
import {
  ANYTHING,
  constant,
  isNullish,
  isOpaque,
  literalShape,
  nameOf,
  NUMBER,
  presentIn,
  TEXT,
  typed,
  union,
  type Shape,
  type Typed,
} from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import { equality, judgeCondition, ordering } from './comparisons.js';
import { both, either, isPresent, narrow, NO_FACTS, opposite, testOf, truth, type Test } from './narrowing.js';
import { resultsOf, type Language } from './operators.js';
import { reportNull } from './reads.js';

type Evaluate<T> = (operand: T, at: Context) => Typed;

/** In a pattern, what is computed. */
export const ANY_TEXT = holeAt(0);
const MOST_PATTERNS = 16;
const LONGEST_CONSTANT = 4096;
const MINUS_ONE = typed([literalShape(-1)]);

/** The operators that both languages have. */
export function evaluateOperation<T>(
  node: Operation<T> & Extent,
  evaluate: Evaluate<T>,
  language: Language,
  at: Context,
): Typed {
  const tested = (operand: T, where = at): Typed => evaluate(operand, where.testing());
  switch (node.kind) {
    case 'not':
      return truth(opposite(testOf(judgeCondition(tested(node.operand), at))));
    case 'negate': {
      const operand = evaluate(node.operand, at.reading());
      const known = operand.constant?.value;
      if (typeof known === 'number') return constant(-known);
      return calculate('/', operand, MINUS_ONE, node, language, at);
    }
    case 'conditional': {
      const test = testOf(judgeCondition(tested(node.test), at));
      return choose(test, evaluate(node.ifTrue, at.given(test)), evaluate(node.ifFalse, at.given(opposite(test))));
    }
    case 'default': {
      const value = tested(node.value);
      const mayBeEmpty = language === 'spring' && value.type.some(({ kind, literal }) => kind === 'text' && !literal);
      const test = { ifTrue: isPresent(value), ifFalse: mayBeEmpty ? NO_FACTS : narrow(value, isNullish) };
      const present = { ...value, type: union(presentIn(value.type)) };
      return choose(test, present, evaluate(node.fallback, at.given(opposite(test))));
    }
    case 'binary':
      break;
  }
  const { operator } = node;
  if (operator === 'and' || operator === 'or') {
    const turn = operator === 'and' ? (test: Test) => test : opposite;
    const left = turn(testOf(tested(node.left)));
    const right = turn(testOf(tested(node.right, at.given(left))));
    const ifFalse = either(left.ifFalse, both(left.ifTrue, right.ifFalse));
    return truth(turn({ ifTrue: both(left.ifTrue, right.ifTrue), ifFalse }));
  }
  if (operator === '==' || operator === '!=') {
    const test = equality(tested(node.left), tested(node.right), language, at);
    return truth(operator === '==' ? test : opposite(test));
  }
  const [left, right] = [evaluate(node.left, at.reading()), evaluate(node.right, at.reading())];
  if (/^[<>]/.test(operator)) return truth(ordering(operator, left, right, node, language, at));
  if (/^[a-z]/.test(operator)) return truth({ ifTrue: isPresent(left), ifFalse: NO_FACTS });
  if (operator !== '+') return calculate(operator, left, right, node, language, at);
  // Outside ${…}, a text that is a number is added as one, unless the template wrote it.
  const joins = ({ type, patterns, constant: known }: Typed): boolean =>
    type.every(({ kind }) => kind === 'text') && (language === 'spring' || (known ?? patterns) !== undefined);
  return joins(left) || joins(right) ? join([left, right]) : calculate(operator, left, right, node, language, at);
}

/** Asks the engine's operator about each pair of shapes. */
function calculate(operator: string, left: Typed, right: Typed, node: Extent, language: Language, at: Context): Typed {
  const results = (ones: readonly Shape[], others: readonly Shape[]): unknown[] =>
    ones.flatMap((one) => others.flatMap((other) => resultsOf(operator, one, other, language)));
  const [ones, others] = [union(presentIn(left.type)), union(presentIn(right.type))];
  const [found, text] = [results(ones, others), at.print(node)];
  if (found.length === 0) {
    const blamed = results(ones, NUMBER).length > 0 ? right : left;
    const reason = `${blamed.text ?? 'The value'} is ${nameOf(presentIn(blamed.type))}, and ${text} needs a number`;
    at.report(blamed.span ?? node, { code: 'wrong-arguments', message: reason, origin: blamed.origin, when: 'any' });
    return ANYTHING;
  }
  if (results(left.type.filter(isNullish), others).length === 0) reportNull(left, text, at);
  if (results(ones, right.type.filter(isNullish)).length === 0) reportNull(right, text, at);
  const mayBeText = (shape: Shape): boolean => isOpaque(shape) || shape.kind === 'text';
  if (operator === '+' && [...ones, ...others].some(mayBeText)) return { ...join([left, right]), type: ANYTHING.type };
  if (operator === '*' && language === 'spring' && ones.some(mayBeText)) return ANYTHING;
  const nullable = operator === '+' ? results(left.type, right.type) : found;
  return typed(union(...nullable.map((result) => (typeof result === 'string' ? TEXT : NUMBER))));
}

/** `test ? ifTrue : ifFalse` */
export function choose(test: Test, ifTrue: Typed, ifFalse: Typed): Typed {
  if (!test.ifTrue || !test.ifFalse) {
    const [taken, other] = test.ifTrue ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
    // A key that is written there counts as used, whether or not these types lead to it.
    const isWritten = other.path === undefined && typeof other.constant?.value === 'string';
    return isWritten ? { ...taken, patterns: [...patternsOf(taken), ...patternsOf(other)] } : taken;
  }
  const [first, second] = [testOf(ifTrue), testOf(ifFalse)];
  const when = (outcome: keyof Test) => either(both(test.ifTrue, first[outcome]), both(test.ifFalse, second[outcome]));
  return typed(union(ifTrue.type, ifFalse.type), {
    test: { ifTrue: when('ifTrue'), ifFalse: when('ifFalse') },
    sides: [
      [test.ifTrue, ifTrue],
      [test.ifFalse, ifFalse],
    ],
    patterns: atMost([...patternsOf(ifTrue), ...patternsOf(ifFalse)]),
    data: (ifTrue.data ?? ifFalse.data) && [ifTrue, ifFalse].flatMap(({ data = [] }) => data).slice(0, MOST_PATTERNS),
    origin: ifTrue.origin ?? ifFalse.origin,
  });
}

/** The parts as one text, which is known if they all are. */
export function join(parts: readonly Typed[]): Typed {
  const texts = parts.map(writtenText);
  const text = texts.includes(undefined) ? undefined : texts.join('');
  if (text !== undefined && text.length <= LONGEST_CONSTANT) return constant(text);
  let patterns: readonly string[] = [''];
  for (const ends of parts.map(patternsOf))
    patterns = atMost(patterns.flatMap((start) => ends.map((end) => start + end)));
  const data = parts.flatMap((part) => part.data ?? (part.constant ? [] : part)).slice(0, MOST_PATTERNS);
  return typed(TEXT, { patterns, data });
}

/** Text with its holes filled. */
export function fillHoles(text: string, { holes }: Context): Typed {
  if (!hasHoles(text)) return constant(text);
  return join(
    splitAtHoles(text).map((piece) => (typeof piece === 'string' ? constant(piece) : (holes[piece] ?? ANYTHING))),
  );
}

/** Each text that a value may be, as far as the templates wrote it. */
export function patternsOf(value: Typed): readonly string[] {
  return value.patterns ?? [writtenText(value) ?? ANY_TEXT];
}

function writtenText({ constant: known }: Typed): string | undefined {
  return known && (known.value === null || typeof known.value !== 'object') ? String(known.value) : undefined;
}

function atMost(patterns: readonly string[]): readonly string[] {
  const isShort = patterns.length <= MOST_PATTERNS && patterns.every(({ length }) => length <= LONGEST_CONSTANT);
  return isShort ? [...new Set(patterns)] : [ANY_TEXT];
}
