/** A link of a chain. */
export interface Ordered {
  /** Lower comes first. Links without one come last, as listed. */
  readonly order?: number | undefined;
}

/** A sorted copy: lower `order` first, then as listed, unordered last. */
export function sortByOrder<T extends Ordered>(items: readonly T[]): T[] {
  return items.toSorted(({ order: a }, { order: b }) => {
    if (a === b) return 0;
    return a === undefined ? 1 : b === undefined ? -1 : a - b;
  });
}

/** Closes every link before it reports the first failure, so that one cannot keep the others' connections open. */
export async function closeAll(links: readonly { close(): void | Promise<void> }[]): Promise<void> {
  const results = await Promise.allSettled(links.map(async (link) => link.close()));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
