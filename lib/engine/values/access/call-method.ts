import { TemplateError } from '../../../errors.js';
import { didYouMean } from '../../../options/did-you-mean.js';
import { checkLength, maxTextLength } from '../bounds.js';
import { hasKey, isMapLike, valueAt } from '../collections/collections.js';
import { isNative, kindOf, methodOf } from '../kinds.js';
import { ArgumentError, toArgument } from '../methods/arguments.js';
import { builtInMethod } from '../methods/built-in-methods.js';
import { type BuiltInMethod, checkArity } from '../methods/method-table.js';
import { optionalMethod, takesNull } from '../methods/optional-methods.js';
import { isDecimalLike } from '../numbers/numeric.js';
import { JavaType } from '../types/java-type.js';
import { asNamedValue, Lazy } from '../wrappers/lazy.js';
import { ParameterValues } from '../wrappers/parameters.js';
import { isThenable, refusePromise } from '../wrappers/promises.js';
import { SafeHtml } from '../wrappers/safe-html.js';
import { type Access, FOR_UNTRUSTED, isForbiddenName, isHelper, refuseName, requireTrust } from './access.js';
import { propertyNames } from './accessor-names.js';
import { memberNames } from './member-names.js';
import { nullReason } from './null-reads.js';

type Target = NonNullable<unknown>;

/** JavaScript's methods that make a regular expression of their argument. */
const PATTERN_METHODS = new Set(['match', 'matchAll', 'search']);

/** `target.name(args)` */
export function callMethod(target: unknown, name: string, args: readonly unknown[], access: Access): unknown {
  try {
    if (target == null) return callOnNull(name, args, access);
    if (access.trusted) return asNamedValue(dispatch(target, name, args, access), name);
    for (const value of [target, ...args]) checkText(access.budget?.checkInput(value) ?? value, access);
    const result = asNamedValue(dispatch(target, name, args, access), name);
    access.budget?.noteSize(result, [target, ...args]);
    return checkText(result, access);
  } catch (error) {
    throw error instanceof ArgumentError ? new TemplateError(`Cannot call ${name}(): ${error.reason}`) : error;
  }
}

function callOnNull(name: string, args: readonly unknown[], access: Access): unknown {
  const method = optionalMethod(name, args);
  if (method && takesNull(name)) return method.run(null, args, access);
  throw new TemplateError(nullReason(`${name}()`));
}

function dispatch(target: Target, name: string, args: readonly unknown[], access: Access): unknown {
  if (typeof target !== 'object' || Array.isArray(target)) return callNative(target, name, args, access);
  if (isForbiddenName(name)) refuseName(name);
  if (isHelper(target)) {
    const method = methodOf(target, name);
    if (method !== undefined) return Reflect.apply(method, access.trusted ? target : restricted(target, access), args);
  }
  if (target instanceof JavaType) return JavaType.definitionOf(target).call(name, args, access);
  if (target instanceof Lazy) return callMethod(target.get(), name, args, access);
  if (target instanceof SafeHtml) return callNative(target.html, name, args, access);
  if (target instanceof Map || target instanceof Set || target instanceof Date || isDecimalLike(target)) {
    return callNative(target, name, args, access);
  }
  return callObject(target, name, args, access);
}

/** On a native value Java's meaning of a name wins. Trusted templates also have the value's other methods. */
function callNative(target: Target, name: string, args: readonly unknown[], access: Access): unknown {
  const builtIn = builtInMethod(target, name);
  if (builtIn !== undefined && builtIn.declaration.accepts(args.length))
    return callBuiltIn(builtIn, target, name, args, access);
  if (isForbiddenName(name)) refuseName(name);
  if (typeof target === 'function') throw new TemplateError(`Cannot call the method ${name}() on a function`);
  if (builtIn === undefined && target instanceof ParameterValues && target.length === 1) {
    const text = target.toString();
    if (builtInMethod(text, name) !== undefined) return callNative(text, name, args, access);
  }
  const method = methodOf(Object(target) as object, name);
  if (method === undefined || (builtIn && optionalMethod(name, args))) return callGetter(target, name, args, access);
  if (builtIn !== undefined && (typeof target === 'string' || !access.trusted)) checkArity(builtIn.declaration, args);
  requireTrust(access, PATTERN_METHODS.has(name) ? 'use a regular expression' : `call ${name}() on ${kindOf(target)}`);
  return Reflect.apply(method, target, args.map(toArgument));
}

/** On the program's objects their own methods win. */
function callObject(target: object, name: string, args: readonly unknown[], access: Access): unknown {
  const method = methodOf(target, name);
  const builtIn = builtInMethod(target, name);
  if (method !== undefined) {
    requireTrust(access, `call the method ${name}() of a model object`);
    return Reflect.apply(method, target, args.map(toArgument));
  }
  if (isThenable(target)) refusePromise(target);
  // A page of results with a boolean `empty` is a bean; a map has no such key.
  const isBean = name === 'isEmpty' && ['empty', name].some((key) => isBooleanField(target, key));
  if (builtIn !== undefined && builtIn.declaration.accepts(args.length) && !isBean)
    return callBuiltIn(builtIn, target, name, args, access);
  return callGetter(target, name, args, access);
}

function callBuiltIn(
  method: BuiltInMethod<unknown>,
  target: Target,
  name: string,
  args: readonly unknown[],
  access: Access,
): unknown {
  if (method.mutates) requireTrust(access, `change ${kindOf(target)} with ${name}()`);
  return method.run(target, args, access);
}

/** `getName()`, `isName()` and a record's `name()` read the property `name`. Then come the methods of an Optional. */
function callGetter(target: Target, name: string, args: readonly unknown[], access: Access): unknown {
  const properties = args.length === 0 && typeof target === 'object' ? [name, ...propertyNames(name)] : [];
  for (const property of properties) {
    if (isForbiddenName(property)) refuseName(property);
    if (isMapLike(target) && hasKey(target, property)) return valueAt(target, property);
    const value = property in Object.prototype ? undefined : (target as Record<string, unknown>)[property];
    if (value !== undefined && typeof value !== 'function') return value;
  }
  const optional = optionalMethod(name, args);
  if (optional) return optional.run(target, args, access);
  const isOurs = typeof target === 'object' && isHelper(target);
  // A missing property is null, also when it is read through its getter.
  if (properties.length > 1 && (isMapLike(target) || !(isNative(target) || isOurs))) return null;
  if (properties.some((property) => property in (target as object) && !(property in Object.prototype))) return null;
  const builtIn = builtInMethod(target, name);
  if (builtIn !== undefined) checkArity(builtIn.declaration, args);
  const advice = didYouMean(name, memberNames(target));
  throw new TemplateError(
    `There is no method ${name}() on ${isOurs ? 'this helper' : kindOf(target)}${advice ? `. ${advice}` : ''}`,
  );
}

function isBooleanField(target: object, key: string): boolean {
  return typeof Object.getOwnPropertyDescriptor(target, key)?.value === 'boolean';
}

function checkText(value: unknown, access: Access): unknown {
  if (typeof value === 'string') checkLength(value.length, maxTextLength(access));
  return value;
}

function restricted(helper: { [FOR_UNTRUSTED]?: (access: Access) => object }, access: Access): object {
  return helper[FOR_UNTRUSTED]?.(access) ?? helper;
}
