import { checkDepth } from './bounds.js';
import { entriesOf, hasKey, isMapLike, MapEntry, sizeOf, valueAt } from './collections.js';
import { methodOf } from './kinds.js';
import { unwrapLazy } from './lazy.js';
import { compareNumeric, isNumeric, toDecimal } from './numeric.js';
import { unwrapParameter } from './parameters.js';
import { SafeHtml } from './safe-html.js';

/** The pairs met so far. Meeting one again adds nothing, whether it comes from a cycle or from shared items. */
type Met = Map<object, Set<object>>;

/** Java's `equals`: numbers, dates, lists, sets and maps by content, and instances by their own `equals` if any. */
export function areEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === typeof b && typeof a !== 'object') return false;
  return equal(a, b, undefined, 0);
}

/** A value without the wrappers that stand for it. */
export function plainValue(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const inner = unwrapParameter(unwrapLazy(value));
  return inner instanceof SafeHtml ? inner.html : inner;
}

function equal(left: unknown, right: unknown, met: Met | undefined, depth: number): boolean {
  if (left == null && right == null) return true;
  const a = plainValue(left);
  const b = plainValue(right);
  if (a === b) return true;
  if (a == null || b == null) return a == null && b == null;
  if (isNumeric(a) && isNumeric(b)) return compareNumeric(a, b) === 0;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (a instanceof Date) return b instanceof Date && a.getTime() === b.getTime();
  if (Object.getPrototypeOf(a) === Object.getPrototypeOf(b)) {
    const equals = methodOf(a, 'equals');
    if (equals !== undefined) return equals.call(a, b) === true;
  }
  return equalContent(a, b, met ?? new Map(), depth + 1);
}

function equalContent(a: object, b: object, met: Met, depth: number): boolean {
  const partners = met.get(a) ?? new Set();
  if (partners.has(b)) return true;
  met.set(a, partners.add(b));
  checkDepth(depth);
  const same = (x: unknown, y: unknown): boolean => equal(x, y, met, depth);
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => same(item, b[i]));
  if (a instanceof Set) return b instanceof Set && a.size === b.size && [...a].every((item) => b.has(item));
  if (a instanceof MapEntry) return b instanceof MapEntry && same(a.key, b.key) && same(a.value, b.value);
  if (!isMapLike(a) || !isMapLike(b) || sizeOf(a) !== sizeOf(b)) return false;
  return entriesOf(a).every(({ key, value }) => hasKey(b, key) && same(value, valueAt(b, key)));
}

/** A text that equal scalars share, so that they can be looked up. Other objects have none. */
export function scalarKey(given: unknown): string | undefined {
  const value = plainValue(given);
  if (typeof value === 'string') return `s${value}`;
  if (value == null) return 'null';
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return `${value as boolean | number}`;
  if (isNumeric(value)) return toDecimal(value)?.withoutTrailingZeros().toString();
  return value instanceof Date ? `d${value.getTime()}` : undefined;
}
