import { TemplateError } from '../../../errors.js';
import { declareObject } from '../../catalogue/declarations.js';
import { toItems, toText } from '../../values/index.js';

export const ITERATION_STATUS = declareObject('IterationStatus<T>', 'The status variable of th:each.', {
  'index: number': 'The position of the item, from 0.',
  'count: number': 'The position of the item, from 1.',
  'size: number': 'How many items there are. Null in a stream whose length is unknown.',
  'current: T': 'The item.',
  'first: boolean': 'Whether it is the first item.',
  'last: boolean': 'Whether it is the last item.',
  'odd: boolean': 'Whether the count is odd.',
  'even: boolean': 'Whether the count is even.',
});

/** It is made only when a template uses it as a whole. */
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
    return `{index = ${this.index}, count = ${this.count}, size = ${this.size}, current = ${toText(this.current)}}`;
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
