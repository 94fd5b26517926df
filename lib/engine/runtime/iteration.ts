import { TemplateError } from '../../errors.js';
import { toItems } from '../values/index.js';
import { isIterable } from '../values/kinds.js';

/** The status variable of `th:each`. It is made only when a template uses it as a whole. */
export class IterationStatus {
  constructor(
    readonly index: number,
    /** Null while a stream's length is unknown. */
    readonly size: number | null,
    readonly current: unknown,
    readonly last: boolean,
  ) {}

  get count(): number {
    return this.index + 1;
  }

  get first(): boolean {
    return this.index === 0;
  }

  get odd(): boolean {
    return this.index % 2 === 0;
  }

  get even(): boolean {
    return this.index % 2 === 1;
  }

  toString(): string {
    return `{index = ${this.index}, count = ${this.count}, size = ${this.size}, current = ${String(this.current)}}`;
  }
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

/** The items of a `th:each` in a buffered render. */
export function itemsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (isAsyncIterable(value)) {
    throw new TemplateError(
      'th:each can read an async iterable only in a streamed render: use engine.stream, or stream the route',
    );
  }
  return toItems(value);
}

type Step = IteratorResult<unknown>;

/** The items of a `th:each` in a streamed render, taken one at a time. */
export class Cursor {
  current: unknown = undefined;
  last = false;
  readonly size: number | null = null;
  private readonly source: Iterator<unknown> | AsyncIterator<unknown>;
  private ahead: Step | undefined = undefined;

  /** Only a cursor that `looksAhead` knows which item is the last. */
  constructor(
    private readonly items: unknown,
    private readonly looksAhead: boolean,
    private readonly onEnd: () => void,
  ) {
    if (isAsyncIterable(items)) {
      this.source = items[Symbol.asyncIterator]();
    } else if (isIterable(items) && 'next' in items) {
      this.source = items[Symbol.iterator]();
    } else {
      const list = toItems(items);
      this.size = list.length;
      this.source = list.values();
    }
  }

  /** Whether there is another item. */
  advance(): boolean | Promise<boolean> {
    if (this.ahead?.done) return this.take(this.ahead);
    const step = this.source.next();
    return 'then' in step ? Promise.resolve(step).then((settled) => this.take(settled)) : this.take(step);
  }

  abandon(): void {
    // A Node stream's iterator would end only after the item that it is waiting for.
    const { destroy } = Object(this.items) as { destroy?: unknown };
    if (isAsyncIterable(this.items) && typeof destroy === 'function') destroy.call(this.items);
    // The render has failed or lost its reader already, so nobody is left to hear of a second failure.
    (async () => this.source.return?.())().catch(() => {});
  }

  private take(step: Step): boolean | Promise<boolean> {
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
