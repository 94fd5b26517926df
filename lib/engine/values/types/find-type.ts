import { isPlainObject } from '../kinds.js';
import { collectionTypes } from './built-in/collection-types.js';
import { numberTypes } from './built-in/number-types.js';
import { textTypes } from './built-in/text-types.js';
import { timeTypes } from './built-in/time-types.js';
import { JavaType } from './java-type.js';
import { hasStatic, ListedType } from './listed-type.js';

let builtIns: ReadonlyMap<string, JavaType> | undefined;

/** The type that a template means by a name: a listed one, else a built-in one. Nothing else can be reached. */
export function findType(name: string, listed: ReadonlyMap<string, unknown>): JavaType | undefined {
  const found =
    listed.size > 0
      ? findListed(dotted(name), new Map([...listed].map(([key, type]) => [dotted(key), type])))
      : undefined;
  return found ? new JavaType(new ListedType(name, found)) : builtInTypes().get(name);
}

export function builtInTypes(): ReadonlyMap<string, JavaType> {
  return (builtIns ??= indexBuiltIns());
}

/** The longest listed end of the name wins, so `com.shop.Order.State` is `Order`'s member before it is any `State`. */
function findListed(name: string, listed: ReadonlyMap<string, unknown>): object | undefined {
  const parts = name.split('.');
  for (let start = 0; start < parts.length; start++) {
    for (let end = parts.length; end > start; end--) {
      const found = parts.slice(end).reduce(nestedType, listed.get(parts.slice(start, end).join('.')));
      if (found) return found;
    }
  }
  const [only, ...rivals] = [...listed].filter(([key]) => key.endsWith(`.${name}`));
  return rivals.length === 0 ? (only?.[1] as object | undefined) : undefined;
}

function nestedType(outer: unknown, member: string): unknown {
  const inner: unknown = outer && hasStatic(outer, member) ? Reflect.get(outer, member) : undefined;
  return typeof inner === 'function' || isPlainObject(inner) ? inner : undefined;
}

/** Java writes a nested class as `Outer$Inner`, and Spring also as `Outer.Inner`. */
function dotted(name: string): string {
  return name.replaceAll('$', '.');
}

/** By full name, and the first of each simple name by that too. */
function indexBuiltIns(): Map<string, JavaType> {
  const index = new Map<string, JavaType>();
  for (const definition of [numberTypes, textTypes, timeTypes, collectionTypes].flatMap((define) => define())) {
    const type = new JavaType(definition);
    for (const name of [definition.name, definition.name.replace(/.*\./, '')])
      if (!index.has(name)) index.set(name, type);
  }
  return index;
}
