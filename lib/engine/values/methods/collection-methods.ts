import { declareObject } from '../../catalogue/declarations.js';
import { type Access, markHelper } from '../access/access.js';
import { checkLength, maxTextLength } from '../bounds.js';
import { entriesOf, hasKey, keysOf, type MapLike, sizeOf, valueAt, valuesOf } from '../collections/collections.js';
import {
  containsAllItems,
  containsItem,
  distinctItems,
  indexOfItem,
  lastIndexOfItem,
} from '../collections/membership.js';
import { sortValues } from '../operators/ordering.js';
import { joinWithin } from '../text/text.js';
import {
  integerArgument,
  listArgument,
  mapArgument,
  optionalInteger,
  rangeArgument,
  textArgument,
} from './arguments.js';
import { type MethodDefinitions, methodTable } from './method-table.js';

// prettier-ignore
/** What lists and sets share. A Java stream or iterator is simply the list of the items. */
const collectionReaders: MethodDefinitions<unknown[] | Set<unknown>> = {
  'size count(): number': ['How many items it has.', countOf],
  'isEmpty(): boolean': ['Whether it has no items.', (items) => countOf(items) === 0],
  'contains includes has(item: any | null): boolean':
    ['Whether it has an equal item.', (items, [item], access) => containsItem(items, item, access)],
  'containsAll(others: list): boolean': ['Whether it has each of the others.',
    (items, [others], access) => containsAllItems(items, listArgument(others), access)],
  'toArray toList stream values(): list<T>': ['Its items as a new list.', (items) => [...items]],
  'iterator(): Iterator<T>':
    ['Goes through its items one at a time.', (items) => markHelper(new ItemIterator([...items]))],
  'getFirst first(): T': ['The first item, which it must have.', (items) => itemAt(listArgument(items), 0)],
  'findFirst findAny(): T | null': ['The first item, if there is one.', (items) => listArgument(items)[0]],
  'getLast last(): T':
    ['The last item, which it must have.', (items) => itemAt(listArgument(items), countOf(items) - 1)],
  'reversed toReversed(): list<T>': ['Its items from last to first.', (items) => [...items].reverse()],
  'sorted toSorted(): list<T>': ['Its items in their natural order.', (items) => sortValues(items)],
  'distinct(): list<T>': ['Its items without repeats.', distinctItems],
  'limit(count: number): list<T>':
    ['At most so many of its first items.', (items, [count]) => listArgument(items).slice(0, rangeArgument(count, 0))],
  'skip(count: number): list<T>':
    ['All but so many of its first items.', (items, [count]) => listArgument(items).slice(rangeArgument(count, 0))],
  'join(separator?: text): text': ['Its items as one text, by default with commas.', join],
};

// prettier-ignore
export const listMethods = methodTable<unknown[]>(
  'list<T>',
  'An array.',
  {
    ...collectionReaders,
    'length(): number': ['How many items it has.', countOf],
    'get(index: number): T': ['The item at an index inside it.', (list, [index]) => itemAt(list, index)],
    'at(index: number): T | null':
      ['One item. A negative index counts from the end.', (list, [index]) => list.at(integerArgument(index))],
    'indexOf(item: any | null): number':
      ['Where an equal item first stands, or -1.', (list, [item], access) => indexOfItem(list, item, access)],
    'lastIndexOf(item: any | null): number':
      ['Where an equal item last stands, or -1.', (list, [wanted], access) => lastIndexOfItem(list, wanted, access)],
    'subList(from: number, to: number): list<T>': ['The items from one index up to another inside it.',
      (list, [from, to]) => list.slice(rangeArgument(from, 0), rangeArgument(to, integerArgument(from), list.length))],
    'slice(start?: number, end?: number): list<T>': ['A part. Negative positions count from the end.',
      (list, [start, end]) => list.slice(optionalInteger(start), optionalInteger(end))],
    'concat(...others: list<U> | U): list<T | U>': ['A new list with the others after its items.', concat],
  },
  {
    'add(item: any | null): true; (index: number, item: any | null): null':
      ['Adds an item, by default at the end.', add],
    'addAll(items: list): boolean': ['Adds the items, and tells whether there were any.', addAll],
    'set(index: number, item: any | null): T': ['Replaces an item, and gives the old one.',
      (list, [index, item]) => list.splice(rangeArgument(index, 0, list.length - 1), 1, item)[0]],
    'remove(indexOrItem: any | null): T | boolean': ['Removes an item. A number is taken for its index.', remove],
    'clear(): null': ['Removes all items.', (list) => void list.splice(0)],
  },
);

export const setMethods = methodTable<Set<unknown>>('set<T>', 'A Set.', collectionReaders, {
  'add(item: any | null): boolean': [
    'Adds an item, and tells whether it is new.',
    (set, [item]) => !containsItem(set, item) && set.add(item).has(item),
  ],
  'addAll(items: list): boolean': ['Adds the items, and tells whether any is new.', addAllToSet],
  'remove(item: any | null): boolean': [
    'Removes an item, and tells whether it was there.',
    (set, [item]) => set.delete(item),
  ],
});

// prettier-ignore
export const mapMethods = methodTable<MapLike>(
  'map<K, V>',
  'A Map, or a plain object that has no member of the same name.',
  {
    'size(): number': ['How many keys it has.', sizeOf],
    'isEmpty(): boolean': ['Whether it has no keys.', (map) => sizeOf(map) === 0],
    'get(key: any | null): V | null': ['The value of a key.', (map, [key]) => valueAt(map, key)],
    'getOrDefault(key: any | null, fallback: U): V | U': ['The value of a key, or the fallback if it lacks the key.',
      (map, [key, fallback]) => (hasKey(map, key) ? valueAt(map, key) : fallback)],
    'containsKey has hasOwnProperty(key: any | null): boolean':
      ['Whether it has the key.', (map, [key]) => hasKey(map, key)],
    'containsValue(value: any | null): boolean':
      ['Whether some key has an equal value.', (map, [value], access) => containsItem(valuesOf(map), value, access)],
    'keySet keys(): set<K>': ['Its keys.', (map) => new Set(keysOf(map))],
    'values(): list<V>': ['Its values.', valuesOf],
    'entrySet(): list<Entry<K, V>>': ['Each key with its value.', entriesOf],
    'entries(): list<list<unknown>>':
      ['Each key and its value as a list of two.', (map) => entriesOf(map).map(({ key, value }) => [key, value])],
  },
  {
    'put(key: K, value: any | null): V | null':
      ['Sets the value of a key, and gives the old one.', (map, [key, value]) => put(map, key, value)],
    'putIfAbsent(key: K, value: any | null): V | null': ['Sets a key that has no value, and gives the old one.',
      (map, [key, value]) => valueAt(map, key) ?? put(map, key, value)],
    'putAll(other: map): null': ['Sets each key of the other map.',
      (map, [other]) => entriesOf(mapArgument(other)).forEach(({ key, value }) => put(map, key, value))],
    'remove(key: K): V | null': ['Removes a key, and gives its value.', removeKey],
  },
);

export const ITERATOR = declareObject('Iterator<T>', 'What iterator() gives.', {
  'hasNext(): boolean': 'Whether an item is left.',
  'next(): T': 'The next item, which there must be.',
});

class ItemIterator {
  #position = 0;
  readonly #items: readonly unknown[];

  constructor(items: readonly unknown[]) {
    this.#items = items;
  }

  hasNext(): boolean {
    return this.#position < this.#items.length;
  }

  next(): unknown {
    return itemAt(this.#items, this.#position++);
  }

  *[Symbol.iterator](): Iterator<unknown> {
    while (this.hasNext()) yield this.next();
  }
}

function countOf(items: unknown[] | Set<unknown>): number {
  return Array.isArray(items) ? items.length : items.size;
}

function itemAt(list: readonly unknown[], index: unknown): unknown {
  return list[rangeArgument(index, 0, list.length - 1)];
}

function join(items: Iterable<unknown>, [separator = ',']: readonly unknown[], access: Access): string {
  const texts = Array.from(items, (item) => item ?? '');
  return joinWithin(texts, textArgument(separator), access);
}

function concat(list: unknown[], others: readonly unknown[], access: Access): unknown[] {
  const added = others.reduce<number>((sum, other) => sum + (Array.isArray(other) ? other.length : 1), 0);
  checkLength(list.length + added, maxTextLength(access));
  return list.concat(...others);
}

function add(list: unknown[], args: readonly unknown[], access: Access): true | undefined {
  checkLength(list.length + 1, access.maxLength);
  list.splice(args.length === 1 ? list.length : rangeArgument(args[0], 0, list.length), 0, args.at(-1));
  return args.length === 1 || undefined;
}

function addAll(list: unknown[], [others]: readonly unknown[], access: Access): boolean {
  const items = [...listArgument(others)];
  checkLength(list.length + items.length, access.maxLength);
  for (const item of items) list.push(item);
  return items.length > 0;
}

function addAllToSet(set: Set<unknown>, [others]: readonly unknown[]): boolean {
  const before = set.size;
  for (const item of listArgument(others)) set.add(item);
  return set.size > before;
}

/** As in Java, a number is an index and anything else is the item. */
function remove(list: unknown[], [which]: readonly unknown[]): unknown {
  if (typeof which === 'number') return list.splice(rangeArgument(which, 0, list.length - 1), 1)[0];
  const index = indexOfItem(list, which);
  return index >= 0 && list.splice(index, 1).length > 0;
}

function put(map: MapLike, key: unknown, value: unknown): unknown {
  const previous = valueAt(map, key);
  if (map instanceof Map) map.set(key, value);
  // Assigning to __proto__ would change the prototype; defining it makes a key like any other.
  else Object.defineProperty(map, textArgument(key), { value, enumerable: true, writable: true, configurable: true });
  return previous;
}

function removeKey(map: MapLike, [key]: readonly unknown[]): unknown {
  const previous = valueAt(map, key);
  if (map instanceof Map) map.delete(key);
  else Reflect.deleteProperty(map, textArgument(key));
  return previous;
}
