import type { Selection } from '../../parse/template.js';

const identities = new WeakMap<object, number>();
let next = 0;

/** A short text that stands for a value in a cache key. */
export function identityOf(value: unknown): string {
  if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) {
    return typeof value === 'string' ? JSON.stringify(value) : String(value);
  }
  if (!identities.has(value)) identities.set(value, next++);
  return `#${identities.get(value)}`;
}

/** Equal for selectors that pick the same nodes, so that their spelling cannot fill the cache. */
export function selectionKey({ template, nodes, whole, takenBy }: Selection): string {
  return whole ? identityOf(template) : [identityOf(takenBy?.source), takenBy?.offset, ...nodes.map(identityOf)].join();
}
