import { getHeapStatistics } from 'node:v8';
import { TemplateError } from '../../errors.js';
import { overLimit, type Limits } from '../limits.js';

/** Asking V8 about its heap is slow, so a quick render never does. */
const MS_BETWEEN_HEAP_CHECKS = 5;
const LEAST_HEAP_BYTES = 128 * 1024 * 1024;

/** The time and memory that the untrusted templates of one render have used. */
export class UntrustedBudget {
  private spentMs = 0;
  private lastTick = performance.now();
  private nextHeapCheck = MS_BETWEEN_HEAP_CHECKS;
  private leastHeap = Infinity;

  constructor(private readonly limits: Limits) {}

  /** What happened since the last tick, such as waiting or trusted work, does not count. */
  resume(): void {
    this.lastTick = performance.now();
  }

  tick(): void {
    const now = performance.now();
    this.spentMs += now - this.lastTick;
    this.lastTick = now;
    if (this.spentMs > this.limits.untrustedRenderMs)
      throw new TemplateError(overLimit('untrustedRenderMs', this.limits));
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
