import { TemplateError } from '../../../errors.js';
import { hasKey, isMapLike, listOf, propertyName, valueAt } from '../collections/collections.js';
import { isNative, isPlainObject, kindOf } from '../kinds.js';
import { builtInMethod } from '../methods/built-in-methods.js';
import { isPresenceTest } from '../methods/optional-methods.js';
import { asNumeric, isNumeric, toNumber } from '../numbers/numeric.js';
import { plainValue } from '../operators/equality.js';
import { toText } from '../text/text.js';
import { JavaType } from '../types/java-type.js';
import { asNamedValue, asValue, Lazy } from '../wrappers/lazy.js';
import { isParameterMap } from '../wrappers/parameters.js';
import { isThenable, refusePromise } from '../wrappers/promises.js';
import { type Access, isForbiddenName, isHelper, refuseName, requireTrust } from './access.js';
import { getterNames } from './accessor-names.js';
import { callMethod } from './call-method.js';
import { refuseHostObject } from './host-objects.js';
import { findMissingProperty, needsNoParentheses, type PropertyReader } from './look-up-order.js';
import { nullReason } from './null-reads.js';

type Members = Record<string, unknown>;

const READER: PropertyReader<NonNullable<unknown>, unknown, Access> = {
  present: true,
  bareMethod: (target, name, access) => (isBareMethod(target, name) ? callMethod(target, name, [], access) : undefined),
  getter: readGetter,
  property: readProperty,
  has: (target, name) => name in Object(target),
  isNative,
  isMap: (target) => target instanceof Map,
  isBoolean: (value) => typeof value === 'boolean',
};

/** `target.name` */
export function readProperty(target: unknown, name: string, access: Access): unknown {
  if (target == null) {
    if (isPresenceTest(name)) return false;
    throw new TemplateError(nullReason(name));
  }
  if (target instanceof Lazy) return readProperty(target.get(), name, access);
  if (!access.trusted) refuseHostObject(target);
  if (target instanceof Map && target.has(name)) return asNamedValue(target.get(name), name);
  if (isForbiddenName(name)) refuseName(name);
  if (typeof target === 'function') return null;
  const value = (target as Members)[name];
  if (value === undefined || typeof value === 'function') return readMissingProperty(target, name, access);
  return asNamedValue(value, name);
}

/** The rest of {@link readProperty}, for when `target[name]` was read and is undefined or a function. */
export function readMissingProperty(target: unknown, name: string, access: Access): unknown {
  if (target == null || target instanceof Lazy || isForbiddenName(name)) return readProperty(target, name, access);
  if (target instanceof Map && target.has(name)) return asNamedValue(target.get(name), name);
  if (typeof target === 'function') return null;
  if (typeof target === 'object' && (Object.hasOwn(target, name) || isParameterMap(target))) return null;
  if (target instanceof JavaType) return asNamedValue(JavaType.definitionOf(target).read(name, access), name);
  if (isThenable(target)) refusePromise(target);
  return findMissingProperty(target, name, READER, access) ?? null;
}

/** Whether reading the name finds something, be it null. It runs none of the program's code. */
export function hasProperty(target: NonNullable<unknown>, name: string): boolean {
  if (target instanceof JavaType || (target instanceof Map && target.has(name))) return true;
  const object = Object(target) as object;
  const { get, is, uncapitalized = name, accessed = name } = getterNames(name);
  return (
    isParameterMap(object) ||
    isBareMethod(target, name) ||
    [name, uncapitalized, accessed].some((key) => key in object) ||
    [get, is].some((getter) => getter in object || builtInMethod(target, getter) !== undefined)
  );
}

function isBareMethod(target: unknown, name: string): boolean {
  const method = builtInMethod(target, name);
  if (method === undefined) return false;
  if (typeof target !== 'object' || Array.isArray(target)) return needsNoParentheses(name, method, 'native');
  const isValue = target instanceof Date || target instanceof Set || isNumeric(target);
  return needsNoParentheses(name, method, isMapLike(target) ? 'map' : isValue ? 'native' : 'object');
}

/** Undefined if there is no such getter. */
function readGetter(target: NonNullable<unknown>, getter: string, access: Access): unknown {
  const member = (target as Members)[getter];
  // As in Kotlin and Jackson, `isAdmin` is also the property `admin`.
  if (typeof member === 'boolean' && getter.startsWith('is')) return member;
  if (typeof member === 'function' && member.length === 0 && typeof target === 'object' && !isNative(target)) {
    if (!isHelper(target)) requireTrust(access, `call the method ${getter}() of a model object`);
    return asNamedValue(member.call(target), getter);
  }
  const builtIn = builtInMethod(target, getter);
  if (builtIn === undefined || builtIn.declaration.required > 0) return undefined;
  // An empty list has no `first`, and a missing property is null.
  const isEmptyList = (getter === 'getFirst' || getter === 'getLast') && listOf(target)?.length === 0;
  return isEmptyList ? null : callMethod(target, getter, [], access);
}

/** `target[index]` */
export function readIndex(target: unknown, index: unknown, access: Access): unknown {
  if (Array.isArray(target)) return asValue(itemAt(target, index));
  if (target == null) throw new TemplateError(nullReason('[…]'));
  if (target instanceof Lazy) return readIndex(target.get(), index, access);
  if (!access.trusted) refuseHostObject(target);
  if (typeof target === 'string') return itemAt(target, index);
  if (target instanceof Map) return valueAt(target, index);
  if (index == null && isPlainObject(target)) return null;

  const name = propertyName(index) ?? toText(index);
  if (isMapLike(target)) return hasKey(target, name) ? asNamedValue((target as Members)[name], name) : null;
  const items = typeof index === 'number' ? listOf(target) : undefined;
  return items === undefined ? readProperty(target, name, access) : asValue(itemAt(items, index));
}

function itemAt(items: ArrayLike<unknown>, index: unknown): unknown {
  const numeric = typeof index === 'number' ? index : asNumeric(plainValue(index));
  if (numeric === undefined) {
    if (index === 'length') return items.length;
    throw new TemplateError(`The index of ${kindOf(items)} must be a number, not ${kindOf(index)}`);
  }
  const position = Math.trunc(typeof numeric === 'number' ? numeric : toNumber(numeric));
  if (position >= 0 && position < items.length) return items[position];
  throw new TemplateError(`The index ${position} is outside ${kindOf(items)} of length ${items.length}`);
}
