import { Readable } from 'node:stream';
import { abandon, takeSource } from '../../engine/runtime/loops/sources.js';
import { isIterable } from '../../engine/values/kinds.js';

type List = Iterable<unknown> | AsyncIterable<unknown>;

/** @internal The items of a list, read once. A list that is not read to its end is ended, also once. */
export class Rows {
  #iterator: Iterator<unknown> | AsyncIterator<unknown> | undefined;
  #over = false;
  #stopWaiting: ((more: boolean) => void) | undefined;

  constructor(readonly list: List) {
    takeSource(list);
    // A stream may fail while an earlier sheet is being written. Its iterator reports that later.
    (list as Partial<NodeJS.EventEmitter>).on?.('error', () => {});
  }

  /** Gives items to `take` for as long as it returns true. Resolves with whether there may be more. */
  read(take: (item: unknown) => boolean): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.#stopWaiting = resolve;
      this.#feed(take).then(resolve, reject);
    });
  }

  /** A `read` resolves at once, as the item that it waits for may never come. */
  end(): void {
    // A collection holds nothing open but its iterator, and an ORM's may have a `destroy` that deletes the records.
    const source = isIterable(this.list) && !isReadOnce(this.list) ? this.#iterator : this.list;
    if (source && !this.#over) abandon(source as object, this.#iterator);
    this.#over = true;
    this.#stopWaiting?.(false);
  }

  async #feed(take: (item: unknown) => boolean): Promise<boolean> {
    const { list } = this;
    while (!this.#over) {
      let step;
      try {
        step = (this.#iterator ??= isIterable(list) ? list[Symbol.iterator]() : list[Symbol.asyncIterator]()).next();
        if ('then' in step) step = await step;
      } catch (error) {
        // An iterator that has failed has ended itself.
        this.#over = true;
        throw error;
      }
      if (step.done) this.#over = true;
      else if (!this.#over && !take(step.value)) return true;
    }
    return false;
  }
}

/** @internal Whether a second loop over the list would find it empty. */
export function isReadOnce(list: object): boolean {
  return list instanceof Readable || list instanceof ReadableStream || typeof Reflect.get(list, 'next') === 'function';
}
