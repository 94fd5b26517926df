import { isMapLike } from '../../collections/collections.js';
import { distinctItems } from '../../collections/membership.js';
import { isIterable } from '../../kinds.js';
import { listArgument } from '../../methods/arguments.js';
import { areEqual } from '../../operators/equality.js';
import type { TypeDefinition } from '../java-type.js';
import { defineType, type StaticMethod } from './define-type.js';

export function collectionTypes(): TypeDefinition[] {
  const isSet = (value: unknown): boolean => value instanceof Set;
  const isCollection = (value: unknown): boolean => isIterable(value) && !(value instanceof Map);
  const asList: StaticMethod = (args) => (args.length === 1 && Array.isArray(args[0]) ? args[0] : [...args]);
  return [
    defineType('java.util.List', 'An array.', {
      methods: { 'of(...items: T): list<T>': ['A list of the arguments.', (args) => [...args]] },
      isInstance: Array.isArray,
    }),
    defineType('java.util.ArrayList', 'An array.', {
      methods: { 'new(items?: list<T>): list<T>': ['A new list.', ([items = []]) => [...listArgument(items)]] },
      isInstance: Array.isArray,
    }),
    defineType('java.util.Set', 'A Set.', {
      methods: { 'of(...items: T): set<T>': ['A set of the arguments.', (args) => new Set(distinctItems(args))] },
      isInstance: isSet,
    }),
    defineType('java.util.HashSet', 'A Set.', {
      methods: {
        'new(items?: list<T>): set<T>': ['A new set.', ([items = []]) => new Set(distinctItems(listArgument(items)))],
      },
      isInstance: isSet,
    }),
    defineType('java.util.Collection', 'Any iterable but a Map.', { isInstance: isCollection }),
    defineType('java.lang.Iterable', 'Any iterable but a Map.', { isInstance: isCollection }),
    defineType('java.util.Map', 'A Map or a plain object.', { isInstance: isMapLike }),
    ...['HashMap', 'LinkedHashMap'].map((name) =>
      defineType(`java.util.${name}`, 'A Map or a plain object.', {
        methods: { 'new(): map<unknown, unknown>': ['An empty Map.', () => new Map()] },
        isInstance: isMapLike,
      }),
    ),
    defineType('java.util.Arrays', 'Makes lists.', {
      methods: {
        'asList(items: list<T> | T): list<T>; (...items: T): list<T>': [
          'A list of the arguments, or the one list given.',
          asList,
        ],
      },
    }),
    defineType('java.util.Objects', 'Tests that take null.', {
      methods: {
        'isNull(value: any | null): false, true for null': ['Whether it is null.', ([value]) => value == null],
        'nonNull(value: any | null): true, false for null': ['Whether it is not null.', ([value]) => value != null],
        'equals(a: any | null, b: any | null): boolean': [
          'Whether they are equal.',
          ([a, b], access) => areEqual(a, b, access),
        ],
      },
    }),
  ];
}
