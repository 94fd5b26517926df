import { OPERATORS as SPRING } from '../../engine/compile/expressions/spring-operators.js';
import { OPERATORS as STANDARD } from '../../engine/compile/expressions/standard.js';
import { spelCompare, spelEquals, standardCompare, standardEquals } from '../../engine/values/index.js';
import { TemplateError } from '../../errors.js';
import { isNullish, isOpaque, mayBeAnything, type Kind, type Shape } from '../shapes/shape.js';

/** Outside `${…}`, a text that is a number counts as one, and null has no order. */
export type Language = 'spring' | 'standard';

type Operator = (left: never, right: never, access: { trusted: boolean; maxLength: number }) => unknown;

export const EQUALS = { spring: spelEquals, standard: standardEquals };

const OPERATORS: Record<Language, Partial<Record<string, Operator>>> = {
  spring: { ...SPRING, compare: spelCompare as Operator },
  standard: { ...STANDARD, compare: standardCompare as Operator },
};

/** Databases and JSON give decimals and dates as text, so any text may be one. */
const EXAMPLES: Partial<Record<Kind, readonly unknown[]>> = {
  text: ['1.0', '2000-01-01'],
  number: [1],
  date: [new Date(0)],
  list: [[1]],
  set: [new Set([1])],
  map: [new Map()],
  object: [{}],
};

const ANY = Object.values(EXAMPLES).flat();
const ACCESS = { trusted: true, maxLength: 1000 };

/** What the engine's own operator gives for values of two shapes. Nothing, if it takes none of them. */
export function resultsOf(operator: string, left: Shape, right: Shape, language: Language): unknown[] {
  const apply = OPERATORS[language][operator]!;
  for (const one of examplesOf(left)) {
    for (const other of examplesOf(right)) {
      try {
        return [apply(one as never, other as never, ACCESS)];
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error;
      }
    }
  }
  return [];
}

function examplesOf(shape: Shape): readonly unknown[] {
  if (isNullish(shape)) return [null];
  if (isOpaque(shape) || (shape.kind === 'object' && (shape.builtIn ?? mayBeAnything(shape)))) return ANY;
  return shape.literal === undefined ? EXAMPLES[shape.kind]! : [shape.literal];
}
