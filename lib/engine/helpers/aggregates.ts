import { numericArgument } from '../values/methods/arguments.js';
import { Decimal } from '../values/numbers/decimal.js';
import { type Numeric, toDecimal, toNumber } from '../values/numbers/numeric.js';
import { calculate } from '../values/operators/exact-arithmetic.js';
import { defineHelper, itemsOf } from './define-helper.js';

export const aggregates = defineHelper('aggregates', 'Calculates exactly, so that prices add up.', {
  'sum(items: items<number>): number | null': [
    'Their sum, or null if there are none.',
    ([target]) => sum(itemsOf(target)),
  ],
  'avg(items: items<number>): number | null': [
    'Their average, or null if there are none.',
    ([target]) => average(itemsOf(target)),
  ],
});

function sum(items: readonly unknown[]): Numeric | null {
  if (items.length === 0) return null;
  let whole = 0;
  let exact = new Decimal(0n);
  let notFinite = 0;
  for (const item of items) {
    const number = numericArgument(item);
    if (Number.isSafeInteger(number) && Number.isSafeInteger(whole + (number as number))) whole += number as number;
    else {
      const decimal = toDecimal(number);
      if (decimal === undefined) notFinite += toNumber(number);
      else exact = exact.add(decimal);
    }
  }
  return notFinite === 0 ? calculate('add', exact, whole) : notFinite;
}

function average(items: readonly unknown[]): Numeric | null {
  const total = sum(items);
  return total === null ? null : calculate('divide', total, items.length);
}
