import { hasKey, sizeOf, valuesOf } from '../values/collections/collections.js';
import { containsAllItems, containsItem, distinctItems } from '../values/collections/membership.js';
import { ArgumentError, mapArgument, numericArgument, refuseArgument } from '../values/methods/arguments.js';
import { toNumber } from '../values/numbers/numeric.js';
import { sortValues } from '../values/operators/ordering.js';
import { isTrue } from '../values/operators/truth.js';
import { asValue } from '../values/wrappers/lazy.js';
import {
  defineHelper,
  type HelperFunction,
  type HelperMethods,
  itemsOf,
  lengthMeter,
  textOf,
} from './define-helper.js';
import type { HelperContext } from './helper-context.js';

// prettier-ignore
/** Arrays, Sets and other iterables are accepted alike, since JavaScript has no separate list and array. */
const common: HelperMethods = {
  'isEmpty(items: items | null): boolean, true for null':
    ['Whether it is null or has no items.', ([target]) => target == null || countOf(target) === 0],
  'contains(items: items, item: any | null): boolean': ['Whether it has an equal item.',
    ([target, item], context) => containsItem(target instanceof Set ? target : itemsOf(target), item, context)],
  'containsAll(items: items, others: items): boolean': ['Whether it has each of the others.',
    ([target, items], context) => containsAllItems(itemsOf(target), itemsOf(items), context)],
};

export const lists = defineHelper('lists', 'Tests and sorts lists.', {
  ...common,
  'toList(items: items<T> | any): list<T>': ['The items as a list.', ([target]) => itemsOf(target)],
  'size(items: items): number': ['How many items it has.', ([target]) => countOf(target)],
  'sort(items: items<T>, collator?: Collator | null): list<T>': [
    'A sorted copy. Only texts take an Intl.Collator.',
    sort,
  ],
});

export const sets = defineHelper('sets', 'Tests and makes sets.', {
  ...common,
  'toSet(items: items<T> | any): set<T>': [
    'The items without repeats.',
    ([target]) => (target instanceof Set ? target : new Set(distinctItems(itemsOf(target)))),
  ],
  'size(items: items): number': ['How many items it has.', ([target]) => countOf(target)],
});

export const arrays = defineHelper('arrays', 'Tests and converts lists.', {
  ...common,
  'toArray(items: items<T> | any): list<T>': ['The items as a list.', ([target]) => itemsOf(target)],
  'toStringArray(items: items): list<text>': ['Each item as a text.', converting(textOf)],
  'toIntegerArray toLongArray(items: items<number | null>): list<number>': [
    'Each item as a whole number.',
    converting(wholeNumber),
  ],
  'toDoubleArray toFloatArray(items: items<number | null>): list<number>': [
    'Each item as a number.',
    converting((item) => toNumber(numericArgument(item))),
  ],
  'toBooleanArray(items: items): list<boolean>': ['Whether each item is true, as for th:if.', converting(isTrue)],
  'length(items: items): number': ['How many items it has.', ([target]) => countOf(target)],
});

// prettier-ignore
export const maps = defineHelper('maps', 'Tests Maps and plain objects.', {
  'size(map: map): number': ['How many keys it has.', ([map]) => sizeOf(mapArgument(map))],
  'isEmpty(map: map | list<any> | null): boolean, true for null': ['Whether it is null, {} or without keys.',
    ([map]) => map == null || isEmptyList(map) || sizeOf(mapArgument(map)) === 0],
  'containsKey(map: map, key: any | null): boolean':
    ['Whether it has the key.', ([map, key]) => hasKey(mapArgument(map), key)],
  'containsAllKeys(map: map, keys: items): boolean':
    ['Whether it has each of the keys.', ([map, keys]) => itemsOf(keys).every((key) => hasKey(mapArgument(map), key))],
  'containsValue(map: map, value: any | null): boolean': ['Whether some key has an equal value.',
    ([map, value], context) => containsItem(valuesOf(mapArgument(map)), value, context)],
  'containsAllValues(map: map, values: items): boolean': ['Whether it has each of the values.',
    ([map, values], context) => containsAllItems(valuesOf(mapArgument(map)), itemsOf(values), context)],
});

function countOf(target: unknown): number {
  return target instanceof Set ? target.size : itemsOf(target).length;
}

/** `${prices ?: {}}` is a common fallback for a map, though `{}` is a list. */
function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

function converting(convert: (item: unknown, context: HelperContext) => unknown): HelperFunction {
  return ([target], context) => {
    const made = lengthMeter(context);
    return Array.from(itemsOf(target), asValue).map((item) => (item === null ? null : made(convert(item, context))));
  };
}

function wholeNumber(item: unknown): number | bigint {
  return typeof item === 'bigint' ? item : Math.trunc(toNumber(numericArgument(item)));
}

function sort([target, comparator]: readonly unknown[]): unknown[] {
  const items = Array.from(itemsOf(target), asValue);
  if (comparator == null) return sortValues(items);
  // Any template may use a helper, so a helper never calls into the model: only the built-in collator is accepted.
  if (!(comparator instanceof Intl.Collator)) return refuseArgument('an Intl.Collator', comparator);
  if (!items.every((item) => typeof item === 'string')) throw new ArgumentError('a collator sorts only texts');
  return sortValues(items, (a, b) => comparator.compare(a, b));
}
