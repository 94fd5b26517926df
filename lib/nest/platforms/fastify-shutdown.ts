import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeRouterCloses } from '../internals/fastify-lifecycle.js';
import type { FastifyExchange, Instance } from './fastify-exchange.js';

/** A request may be one that only a `preClose` hook ends, and those hooks run after the wait. */
const MAX_WAIT_MS = 10_000;

/**
 * @internal Once Fastify closes, its router answers 503, also to the forward or the include of a request in flight. So
 * the server stops listening at once, and the router closes when those requests have their answers.
 */
export class FastifyShutdown {
  /** Every request is entered here, and a Set would cost each more than twice as much. */
  readonly #open: (FastifyExchange | undefined)[] = [];
  readonly #freeSlots: number[] = [];
  #phase: 'idle' | 'listening' | 'closing' = 'idle';

  constructor(private readonly instance: Instance) {
    if (instance.initialConfig.forceCloseConnections === true) return;
    instance.addHook('onListen', (done) => {
      this.#phase = 'listening';
      done();
    });
    beforeRouterCloses(instance, () => this.#wait());
  }

  admit(exchange: FastifyExchange, response: ServerResponse): void {
    // A pipelined request has no socket yet, and may never be told that the client has left.
    if (this.#phase === 'idle' || !response.socket) return;
    if (this.#phase === 'closing' && response.req.httpVersionMajor === 1) response.setHeader('Connection', 'close');
    const slot = this.#freeSlots.pop() ?? this.#open.length;
    this.#open[slot] = exchange;
    response.on('close', () => {
      if (this.#open[slot] !== exchange) return;
      this.#open[slot] = undefined;
      this.#freeSlots.push(slot);
    });
  }

  async #wait(): Promise<void> {
    const isAtWork = () => this.#open.some((exchange) => exchange && (!exchange.headersSent || exchange.isStreaming));
    if (!isAtWork()) return;
    this.#phase = 'closing';
    this.instance.server.close();
    const deadline = performance.now() + MAX_WAIT_MS;
    while (isAtWork() && performance.now() < deadline) await sleep(10);
  }
}
