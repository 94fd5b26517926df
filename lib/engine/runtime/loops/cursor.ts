import { toItems } from '../../values/index.js';
import { isIterable } from '../../values/kinds.js';
import { abandon, takeSource } from './sources.js';

type Step = IteratorResult<unknown>;

/** The items of a `th:each` in a streamed render, taken one at a time. */
export class Cursor {
  current: unknown = undefined;
  last = false;
  readonly size: number | null = null;
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  /** What has to be ended if the render stops. An iterator that has finished or failed has ended itself. */
  private open: object | undefined = undefined;
  private ahead: Step | undefined = undefined;

  /** Only a cursor that `looksAhead` knows which item is the last. */
  constructor(
    items: unknown,
    private readonly looksAhead: boolean,
    private readonly onEnd: () => void,
  ) {
    if (typeof items === 'object' && items !== null && Symbol.asyncIterator in items) {
      this.iterator = (items as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    } else if (isIterable(items) && 'next' in items) {
      this.iterator = items[Symbol.iterator]();
    } else {
      const list = toItems(items);
      this.size = list.length;
      this.iterator = list.values();
      return;
    }
    takeSource((this.open = items));
  }

  /** Whether there is another item. */
  advance(): boolean | Promise<boolean> {
    if (this.ahead?.done) return this.take(this.ahead);
    if (!this.open && this.size === null) return false;
    try {
      const step = this.iterator.next();
      if (!('then' in step)) return this.take(step);
      return Promise.resolve(step).then(
        (settled) => this.take(settled),
        (failure: unknown) => this.fail(failure),
      );
    } catch (failure) {
      return this.fail(failure);
    }
  }

  abandon(): void {
    const { open } = this;
    this.open = undefined;
    if (open) abandon(open, this.iterator);
  }

  private fail(failure: unknown): never {
    this.open = undefined;
    throw failure;
  }

  private take(step: Step): boolean | Promise<boolean> {
    if (step.done) this.open = undefined;
    const taken = this.looksAhead ? this.ahead : step;
    if (this.looksAhead) this.ahead = step;
    if (!taken) return this.advance();
    if (taken.done) {
      this.onEnd();
      return false;
    }
    this.current = taken.value;
    this.last = Boolean(step.done);
    return true;
  }
}
