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
