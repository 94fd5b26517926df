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
  readonly #open = new Map<ServerResponse, FastifyExchange>();
  readonly #forget: (this: ServerResponse) => void;
  #phase: 'idle' | 'listening' | 'closing' = 'idle';

  constructor(private readonly instance: Instance) {
    const open = this.#open;
    this.#forget = function () {
      open.delete(this);
    };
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
    this.#open.set(response.on('close', this.#forget), exchange);
  }

  async #wait(): Promise<void> {
    const isAtWork = () => [...this.#open.values()].some((exchange) => !exchange.headersSent || exchange.isStreaming);
    if (!isAtWork()) return;
    this.#phase = 'closing';
    this.instance.server.close();
    const deadline = performance.now() + MAX_WAIT_MS;
    while (isAtWork() && performance.now() < deadline) await sleep(10);
  }
}
