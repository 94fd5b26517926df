import { getHeapStatistics } from 'node:v8';
import { TemplateError } from '../../errors.js';
import { overLimit, type Limits } from '../limits.js';
import { isMarkedSession, refuseHostObject } from '../values/access/host-objects.js';
import { MAX_UNTRUSTED_SIZE } from '../values/bounds.js';
import { MapEntry } from '../values/collections/collections.js';
import { Decimal, SafeHtml } from '../values/index.js';
import { isPlainObject } from '../values/kinds.js';
import { Fragment, partsOf } from './fragment.js';
import { IterationStatus } from './loops/iteration.js';

/** Asking V8 about its heap is slow, so a quick render never does. */
const MS_BETWEEN_HEAP_CHECKS = 5;
const LEAST_HEAP_BYTES = 128 * 1024 * 1024;
/** Nothing deeper can be written or compared. */
const DEEPEST = 201;

/** The time, memory and output that the untrusted templates of one render have used. */
export class UntrustedBudget {
  /** How many untrusted templates are running. What happens outside them does not count. */
  private running = 0;
  private spentMs = 0;
  private lastTick = 0;
  private streamed = 0;
  private lastStreamed = 0;
  private nextHeapCheck = MS_BETWEEN_HEAP_CHECKS;
  private leastHeap = Infinity;
  private readonly oversized = new WeakSet<object>();
  private readonly sizes = new WeakMap<object, number>();

  /** `lengthOfStream` gives all that the render has written, if it is not held to `outputLength` otherwise. */
  constructor(
    private readonly limits: Limits,
    private readonly lengthOfStream: () => number,
  ) {}

  start(): void {
    if (this.running++ === 0) this.resume();
    this.tick();
  }

  stop(): void {
    this.count();
    this.running--;
    this.check();
  }

  /** Waiting does not count, so a render calls `count` before it and this after it. */
  resume(): void {
    this.lastTick = performance.now();
    this.lastStreamed = this.lengthOfStream();
  }

  count(): void {
    if (this.running === 0) return;
    const { lastTick, lastStreamed } = this;
    this.resume();
    this.spentMs += this.lastTick - lastTick;
    this.streamed += this.lastStreamed - lastStreamed;
  }

  tick(): void {
    this.count();
    this.check();
  }

  /**
   * A list can stand for far more than it holds, by repeating a long item. It may be as large as what it was made
   * from, which can be the application's.
   */
  noteSize(made: unknown, from: readonly unknown[]): void {
    if (typeof made !== 'object' || made === null) return;
    const size = this.sizeOf(made);
    if (size > MAX_UNTRUSTED_SIZE && !from.some((input) => size <= this.sizeOf(input))) this.oversized.add(made);
  }

  /** Bounding what a built-in is given bounds its work. */
  checkInput<T>(input: T): T {
    if (typeof input !== 'object' || input === null || !this.oversized.has(input)) return input;
    throw new TemplateError(
      `Working with ${this.sizeOf(input)} items and characters would take too long: ` +
        `that is over the limit of ${MAX_UNTRUSTED_SIZE} for an untrusted template`,
    );
  }

  /** Goes where printing the value would go, and so also finds a session that it would print. */
  sizeOf(value: unknown, depth = 0): number {
    if (typeof value === 'string') return value.length + 1;
    if (typeof value === 'bigint') return value.toString(16).length;
    if (typeof value !== 'object' || value === null || depth > DEEPEST) return 1;
    if (isMarkedSession(value) && isPlainObject(value)) refuseHostObject(value);
    const known = this.sizes.get(value);
    if (known !== undefined) return known;
    this.sizes.set(value, 1);
    let size = 1;
    try {
      for (const inner of contentsOf(value)) size += this.sizeOf(inner, depth + 1);
    } catch (error) {
      this.sizes.delete(value);
      throw error;
    }
    this.sizes.set(value, size);
    return size;
  }

  private check(): void {
    const { limits } = this;
    if (this.spentMs > limits.untrustedRenderMs) throw new TemplateError(overLimit('untrustedRenderMs', limits));
    if (this.streamed > limits.outputLength) {
      throw new TemplateError(`An untrusted template streamed more than ${limits.outputLength} (limits.outputLength)`);
    }
    if (this.spentMs > this.nextHeapCheck) this.checkHeap();
  }

  /** Each operation is bounded, but a template could keep the results of many. */
  private checkHeap(): void {
    this.nextHeapCheck = this.spentMs + MS_BETWEEN_HEAP_CHECKS;
    const used = getHeapStatistics().used_heap_size;
    this.leastHeap = Math.min(this.leastHeap, used);
    if (used - this.leastHeap > Math.max(LEAST_HEAP_BYTES, 4 * this.limits.outputLength)) {
      throw new TemplateError('An untrusted template took more memory than four times limits.outputLength');
    }
  }
}

/** No getter is read, and no lazy value worked out. */
function contentsOf(value: object): Iterable<unknown> {
  if (Array.isArray(value) || value instanceof Set) return value;
  if (value instanceof Map) return [...value.keys(), ...value.values()];
  if (value instanceof MapEntry) return MapEntry.partsOf(value);
  if (value instanceof IterationStatus) return [value.current];
  if (value instanceof SafeHtml) return [value.html];
  if (value instanceof Decimal) return [value.toString()];
  if (value instanceof Fragment)
    return partsOf(value).selection?.nodes.map((node) => node.source.text.slice(node.offset, node.end)) ?? [];
  if (!isPlainObject(value)) return [];
  return Object.keys(value).map((key): unknown => Object.getOwnPropertyDescriptor(value, key)?.value);
}
