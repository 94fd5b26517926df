import { Readable, Stream } from 'node:stream';
import { types } from 'node:util';
import { TemplateError } from '../../../errors.js';
import { isPlainObject } from '../kinds.js';

/** Enough for any model that a page shows, and few enough to take no noticeable time. */
const MAX_VISITED = 100_000;
const MAX_DEPTH = 64;
/** For a look that is taken although nothing has gone wrong. */
export const QUICK_LOOK = 2000;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  if (typeof value !== 'object' || value === null || typeof (value as PromiseLike<unknown>).then !== 'function')
    return false;
  // Fastify's reply settles once it is sent, so a render that awaited it would never end.
  return !('raw' in value && value.raw instanceof Stream);
}

/** A query that can be both awaited and iterated may be read, since a streamed `th:each` takes it. */
export function isDeferred(value: unknown): value is PromiseLike<unknown> {
  return isThenable(value) && !(Symbol.asyncIterator in value);
}

/** A render does not wait for values. `name` is what the template read. */
export function refusePromise(promise: PromiseLike<unknown>, name?: string): never {
  abandon(promise);
  const subject = name === undefined ? 'A value' : `"${name}"`;
  throw new TemplateError(`${subject} is a promise. Await it in the handler, or put it at the top of the model`);
}

/**
 * Keeps the promises and streams anywhere in a value from ending the process by their failure. No getter is read.
 * It looks at `most` values, and at all the others only if there is a promise among those.
 */
export function abandonPromises(root: unknown, most = MAX_VISITED): void {
  const met = new Set<object>();
  let left = most;
  function visit(value: unknown, depth: number): void {
    left--;
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH || met.has(value) || types.isProxy(value))
      return;
    met.add(value);
    if (types.isPromise(value)) {
      left = Infinity;
      return abandon(value);
    }
    if (value instanceof Readable) {
      if (value.listenerCount('error') === 0) value.on('error', () => {});
      return;
    }
    for (const inner of valuesIn(value)) {
      if (left <= 0) return;
      visit(inner, depth + 1);
    }
  }
  visit(root, 0);
}

function valuesIn(holder: object): Iterable<unknown> {
  if (Array.isArray(holder) || holder instanceof Set || holder instanceof Map) return holder.values();
  if (ArrayBuffer.isView(holder)) return [];
  return Object.keys(holder).map((key): unknown => Object.getOwnPropertyDescriptor(holder, key)?.value);
}

/** Nobody will await it, and its rejection must not end the process. */
export function abandon(promise: PromiseLike<unknown>): void {
  // A query builder has started nothing, and would run its query if it were asked. Those are instances, or tagged.
  const mayBeRunning = types.isPromise(promise) || (isPlainObject(promise) && !(Symbol.toStringTag in promise));
  if (mayBeRunning) Promise.resolve(promise).catch(() => {});
}
