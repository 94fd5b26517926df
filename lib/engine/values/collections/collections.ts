import { TemplateError } from '../../../errors.js';
import { declareObject } from '../../catalogue/declarations.js';
import { isIterable, isPlainObject } from '../kinds.js';
import { asNumeric, digitsOf, isDecimalLike, toNumber } from '../numbers/numeric.js';
import { asValue, Lazy } from '../wrappers/lazy.js';
import { unwrapParameter } from '../wrappers/parameters.js';
import { isDeferred, refusePromise } from '../wrappers/promises.js';

export const MAP_ENTRY = declareObject('Entry<K, V>', 'One entry of a map, as th:each and selections give it.', {
  'key: K': 'The key.',
  'value: V': 'Its value.',
});

export class MapEntry {
  readonly #value: unknown;

  constructor(
    readonly key: unknown,
    value: unknown,
  ) {
    this.#value = value;
  }

  /** Without working a lazy value out. */
  static partsOf(entry: MapEntry): unknown[] {
    return [entry.key, entry.#value];
  }

  get value(): unknown {
    return asValue(this.#value);
  }
}

/** What templates treat as a Java map. */
export type MapLike = ReadonlyMap<unknown, unknown> | Record<string, unknown>;

const NO_ITEMS: readonly unknown[] = Object.freeze([]);
/** A generator may never end. */
const MAX_GENERATED_ITEMS = 10_000_000;

export function isMapLike(value: unknown): value is MapLike {
  return value instanceof Map || (isPlainObject(value) && !isIterable(value));
}

/** What `th:each` goes through. */
export function toItems(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value == null) return NO_ITEMS;
  if (value instanceof Lazy) return toItems(value.get());
  if (isDeferred(value)) refusePromise(value);
  if (typeof value === 'object' && Symbol.asyncIterator in value && !isIterable(value)) {
    throw new TemplateError('An asynchronous iterable cannot be iterated here. Await its items before rendering');
  }
  if (isMapLike(value)) return entriesOf(value);
  return listOf(value) ?? [value];
}

/** The items of an array, a Set or another iterable that is not a Map. */
export function listOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Set) return [...value];
  if (!isIterable(value) || value instanceof Map) return undefined;
  const items: unknown[] = [];
  for (const item of value) {
    if (items.push(item) > MAX_GENERATED_ITEMS) {
      throw new TemplateError(`An iterable gave more than ${MAX_GENERATED_ITEMS} items`);
    }
  }
  return items;
}

export function keysOf(map: MapLike): unknown[] {
  return map instanceof Map ? [...map.keys()] : Object.keys(map);
}

export function valuesOf(map: MapLike): unknown[] {
  return (map instanceof Map ? [...map.values()] : Object.values(map)).map(asValue);
}

export function entriesOf(map: MapLike): MapEntry[] {
  const pairs = map instanceof Map ? [...map] : Object.entries(map);
  return pairs.map(([key, value]) => new MapEntry(key, value));
}

export function sizeOf(map: MapLike): number {
  return map instanceof Map ? map.size : Object.keys(map).length;
}

/** An object has only its own enumerable keys, so no key leads to what it inherits. */
export function hasKey(map: MapLike, key: unknown): boolean {
  if (map instanceof Map) return map.has(storedKey(map, key));
  const name = propertyName(key);
  return name !== undefined && Object.prototype.propertyIsEnumerable.call(map, name);
}

export function valueAt(map: MapLike, key: unknown): unknown {
  if (map instanceof Map) return asValue(map.get(storedKey(map, key)));
  return hasKey(map, key) ? asValue((map as Record<string, unknown>)[propertyName(key) as string]) : null;
}

/** The name under which an object would keep this key. */
export function propertyName(key: unknown): string | undefined {
  if (typeof key === 'string') return key;
  if (typeof key === 'number' || typeof key === 'bigint' || typeof key === 'boolean') return String(key);
  const single = unwrapParameter(key);
  if (typeof single === 'string') return single;
  return isDecimalLike(key) ? digitsOf(key) : undefined;
}

/** Spring converts a key to the map's key type. A Map has none, so the other spellings of a number are tried. */
function storedKey(map: ReadonlyMap<unknown, unknown>, key: unknown): unknown {
  if (map.has(key)) return key;
  const name = propertyName(key);
  if (name === undefined || map.has(name)) return name ?? key;
  const numeric = asNumeric(name);
  if (numeric === undefined) return key;
  const number = toNumber(numeric);
  if (String(number) === name && map.has(number)) return number;
  return /^-?\d+$/.test(name) && String(BigInt(name)) === name ? BigInt(name) : key;
}
