import { endSource } from '../../engine/runtime/loops/sources.js';
import { isPlainObject } from '../../engine/values/kinds.js';

/** @internal Says when nothing will read a model any more. */
export interface Lifetime {
  whenOver(): Promise<unknown>;
}

interface Handed {
  readonly then?: unknown;
  readonly next?: unknown;
  readonly return?: unknown;
  readonly on?: (event: 'error', listener: () => void) => unknown;
  readonly listenerCount?: (event: 'data') => number;
  readonly method?: unknown;
  readonly socket?: unknown;
}

/** As in `{ report: { sections: [promise] } }`. Each level more would cost every page. */
const DEPTH = 3;
const SHORT_LIST = 4;
const getterOf = (Object.prototype as { __lookupGetter__: (name: string) => unknown }).__lookupGetter__;
const guarded = new WeakSet<object>();
const ignore = (): void => {};

/**
 * @internal Takes charge of the promises, streams and iterators in what a handler hands over, read or not: their
 * failures cannot end the process, and they are ended when the lifetime is over. Tells whether there are any.
 */
export function holdValues(model: unknown, lifetime: Lifetime): boolean {
  if (typeof model !== 'object' || model === null) return false;
  return hold(model, lifetime) || holdWithin(model, lifetime, DEPTH);
}

/** @internal For one value. Without a lifetime, it is only kept from ending the process. */
export function hold(value: unknown, lifetime?: Lifetime): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Promise) {
    value.then((settled) => lifetime && holdValues(settled, lifetime), ignore).catch(ignore);
    return true;
  }
  if (!isSource(value)) return typeof (value as Handed).then === 'function';
  if (!guarded.has(value) && 'destroy' in value) (value as Handed).on?.('error', ignore);
  guarded.add(value);
  void lifetime?.whenOver().then(() => endSource(value));
  return true;
}

/** An instance may be a service with streams of its own, so only a model's plain data is entered. No getter is read. */
function holdWithin(holder: object, lifetime: Lifetime, depth: number): boolean {
  let found = false;
  if (Array.isArray(holder)) {
    // The items of a long list are alike, so the first tells whether it is worth going through.
    found = visit(holder[0], lifetime, depth);
    if (found || holder.length <= SHORT_LIST)
      for (const item of holder.slice(1)) found = visit(item, lifetime, depth) || found;
  } else if (holder instanceof Map) {
    for (const value of holder.values()) found = visit(value, lifetime, depth) || found;
  } else {
    for (const name in holder) {
      if (!getterOf.call(holder, name))
        found = visit((holder as Record<string, unknown>)[name], lifetime, depth) || found;
    }
  }
  return found;
}

function visit(value: unknown, lifetime: Lifetime, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (hold(value, lifetime)) return true;
  return depth > 1 && (Array.isArray(value) || isPlainObject(value)) && holdWithin(value, lifetime, depth - 1);
}

/** The request that is being answered is a stream too, and so is a logger or a socket. They have readers of their own. */
function isSource(value: Handed): boolean {
  if (Symbol.asyncIterator in value) return !(value.method && value.socket) && !value.listenerCount?.('data');
  return Symbol.iterator in value && typeof value.next === 'function' && typeof value.return === 'function';
}
