import { TemplateError } from '../../errors.js';
import { areEqual, scalarKey } from './equality.js';

/** Objects are compared pair by pair, which for two long lists would take too long. */
const MAX_COMPARISONS = 1_000_000;

export function indexOfItem(items: readonly unknown[], wanted: unknown): number {
  return items.findIndex((item) => areEqual(item, wanted));
}

export function containsItem(items: readonly unknown[] | ReadonlySet<unknown>, wanted: unknown): boolean {
  if (Array.isArray(items) ? items.includes(wanted) : (items as ReadonlySet<unknown>).has(wanted)) return true;
  for (const item of items) if (areEqual(item, wanted)) return true;
  return false;
}

export function containsAllItems(items: Iterable<unknown>, wanted: readonly unknown[]): boolean {
  const index = new ItemIndex();
  for (const item of items) index.add(item);
  return wanted.every((item) => index.has(item));
}

/** The items without those that equal an earlier one. */
export function distinctItems(items: Iterable<unknown>): unknown[] {
  const index = new ItemIndex();
  return [...items].filter((item) => {
    if (index.has(item)) return false;
    index.add(item);
    return true;
  });
}

class ItemIndex {
  readonly #scalars = new Set<string>();
  readonly #objects = new Set<unknown>();
  #comparisons = 0;

  add(item: unknown): void {
    const key = scalarKey(item);
    if (key === undefined) this.#objects.add(item);
    else this.#scalars.add(key);
  }

  has(item: unknown): boolean {
    const key = scalarKey(item);
    if (key !== undefined) return this.#scalars.has(key);
    if (this.#objects.has(item)) return true;
    this.#comparisons += this.#objects.size;
    if (this.#comparisons > MAX_COMPARISONS) {
      throw new TemplateError('There are too many objects to compare each with each. Compare their ids instead');
    }
    return containsItem(this.#objects, item);
  }
}
