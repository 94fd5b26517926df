import type { ElementBuilder, Expression, ExpressionBuilder } from '../../dialect.js';

/** Like `compute` for a pure function, which is called at once if its inputs are already known. */
export function fold(
  place: ExpressionBuilder,
  work: (...values: never[]) => unknown,
  ...inputs: Expression[]
): Expression {
  const values = inputs.map((input) => place.peek(input));
  return values.includes(undefined) ? place.compute(work, ...inputs) : place.constant(work(...(values as never[])));
}

/** Like `choose` for a boolean, but builds only one side if the test is already known. */
export function pick(
  place: ExpressionBuilder,
  test: Expression,
  ifTrue: () => Expression,
  ifFalse: () => Expression,
): Expression {
  const known = place.peek(test);
  if (known === undefined) return place.choose(test, ifTrue(), ifFalse());
  return known ? ifTrue() : ifFalse();
}

/** Null if the element has no such attribute. */
export function attributeOf(element: ElementBuilder, name: string): Expression {
  return element.getAttribute(name) ?? element.constant(null);
}
