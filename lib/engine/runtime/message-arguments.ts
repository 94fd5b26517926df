import { Decimal, ParameterValues, SafeHtml, toTextIn, unwrapLazy, type Access } from '../values/index.js';
import type { Escape } from './escape-markup.js';

/** Makes a value fit to be a message's argument. With `escape`, whatever it prints is text and not markup. */
export function messageArgument(given: unknown, access: Access, escape?: Escape): unknown {
  if (typeof given !== 'object') return escape && typeof given === 'string' ? escape(given) : given;
  if (!isNamedArguments(given)) return positionalArgument(given, access, escape);
  const entries = given instanceof Map ? [...(given as Map<unknown, unknown>)] : Object.entries(given);
  const named = Object.fromEntries(entries.map(([name, value]) => [name, positionalArgument(value, access, escape)]));
  return Object.defineProperty(named, 'toString', { value: () => asText(given, access, escape) });
}

function positionalArgument(given: unknown, access: Access, escape: Escape | undefined): unknown {
  const value = unwrapLazy(given);
  if (typeof value === 'function') return null;
  if (value === null || (typeof value !== 'object' && typeof value !== 'string') || value instanceof Date) return value;
  if (value instanceof SafeHtml) return value.html;
  if (value instanceof Decimal) return Number(value.toString());
  const text = asText(value, access, escape);
  // A decimal or a Temporal value keeps its type, and so its format, when it has nothing to escape.
  const keepsType = typeof value === 'object' && !(Symbol.iterator in value) && /^[\w.:+\-/[\]]+$/.test(text);
  return keepsType && ('toFixed' in value || Symbol.toStringTag in value) ? value : text;
}

function asText(value: unknown, access: Access, escape: Escape | undefined): string {
  return escape ? escape(value, access) : toTextIn(value, access);
}

function isNamedArguments(value: object | null): value is object {
  if (value === null || value instanceof ParameterValues) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return value instanceof Map || prototype === Object.prototype || prototype === null;
}
