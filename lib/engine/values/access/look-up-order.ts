import type { Member } from '../../catalogue/declarations.js';
import { isPresenceTest } from '../methods/optional-methods.js';
import { getterNames } from './accessor-names.js';

/** What the look-up asks of a target: of a value in a render, or of a type in the analysis. */
export interface PropertyReader<Target, Value, Context> {
  /** What `present` is on a native value. */
  readonly present: Value;
  /** What a method gives that needs no parentheses. */
  bareMethod(target: Target, name: string, context: Context): Value | undefined;
  /** Undefined if there is no such getter. */
  getter(target: Target, name: string, context: Context): Value | undefined;
  /** Starts the look-up again, with another spelling. */
  property(target: Target, name: string, context: Context): Value | undefined;
  has(target: Target, name: string): boolean;
  isNative(target: Target): boolean;
  isMap(target: Target): boolean;
  isBoolean(value: Value): boolean;
}

/** The methods that a map has without parentheses. Any other name may be a key that it happens to lack. */
const BARE_MAP_METHODS = new Set(['size', 'isEmpty', 'keySet', 'entrySet', 'values']);

/** What `target.name` gives if the target has no field or key of that name. Undefined if it is nothing. */
export function findMissingProperty<Target, Value, Context>(
  target: Target,
  name: string,
  reader: PropertyReader<Target, Value, Context>,
  context: Context,
): Value | undefined {
  let value = reader.bareMethod(target, name, context);
  if (value !== undefined) return value;
  const { get, is, uncapitalized, accessed } = getterNames(name);
  value = reader.getter(target, get, context);
  if (value === undefined) value = reader.getter(target, is, context);
  if (value !== undefined || reader.isMap(target)) return value;
  if (isPresenceTest(name) && reader.isNative(target)) return reader.present;
  if (uncapitalized !== undefined) return reader.property(target, uncapitalized, context);
  if (accessed === undefined || reader.has(target, name)) return undefined;
  value = reader.property(target, accessed, context);
  // `isImage` may be an optional field beside the text `image`.
  return name.startsWith('get') || (value !== undefined && reader.isBoolean(value)) ? value : undefined;
}

/** Spring also finds a built-in method that is written without its parentheses. */
export function needsNoParentheses(name: string, method: Member, on: 'native' | 'map' | 'object'): boolean {
  // An empty list's `first` and `last` are null, which their getters see to.
  if (method.declaration.required > 0 || method.mutates || name === 'first' || name === 'last') return false;
  return on === 'native' || name === 'toString' || (on === 'map' && BARE_MAP_METHODS.has(name));
}
