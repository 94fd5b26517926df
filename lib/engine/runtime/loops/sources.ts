/** What a stream, a generator or a database's cursor may have. */
interface Source {
  readonly on?: (event: 'error', listener: () => void) => unknown;
  readonly destroy?: () => unknown;
  readonly cancel?: () => unknown;
  readonly return?: () => unknown;
}

const taken = new WeakSet<object>();

const ignore = (): void => {};

/** Whoever takes a source is the one to end it, and `endSource` then leaves it alone. */
export function takeSource(source: object): void {
  taken.add(source);
}

/** Ends a source that nobody has taken. It does so once, and never fails. */
export function endSource(source: object): void {
  if (taken.has(source)) return;
  taken.add(source);
  abandon(source, undefined);
}

/** Ends a source before its last item. Whoever waited for the rest has gone, so a failure has nobody to tell. */
export function abandon(source: Source, iterator: Source | undefined): void {
  (async () => {
    // A Node stream's iterator would end only after the item that it is waiting for.
    if (source.on && source.destroy) {
      source.on('error', ignore);
      return source.destroy();
    }
    const { return: end } = iterator ?? source;
    await (end ? end.call(iterator ?? source) : (source.destroy ?? source.cancel)?.call(source));
  })().catch(ignore);
}
