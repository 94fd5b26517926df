import type { AbstractHttpAdapter } from '@nestjs/core';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { addFirstHook } from '../internals/fastify-lifecycle.js';

/** @internal */
export interface RequestHook {
  /** Gives what answers the request in place of the application, if anything does. */
  claim(request: IncomingMessage): RequestListener | undefined;
  /** Runs before each request that is not claimed. A promise holds the request. */
  prepare(request: IncomingMessage): Promise<void> | undefined;
}

type Next = (error?: unknown) => void;

interface Express {
  use(middleware: (request: IncomingMessage, response: ServerResponse, next: Next) => void): unknown;
}

/** @internal Runs the hook ahead of the application's middleware and guards, on either platform. */
export function addRequestHook(adapter: AbstractHttpAdapter, hook: RequestHook): void {
  const handle = (request: IncomingMessage, takeResponse: () => ServerResponse, next: Next): void => {
    const answer = hook.claim(request);
    if (answer) return answer(request, takeResponse());
    const preparing = hook.prepare(request);
    if (preparing) preparing.then(() => next(), next);
    else next();
  };
  if (adapter.getType() === 'express') {
    adapter.getInstance<Express>().use(function thymeLikeDevelopment(request, response, next) {
      handle(request, () => response, next);
    });
    return;
  }
  addFirstHook(adapter.getInstance(), (request, reply, done) => {
    const takeResponse = (): ServerResponse => {
      reply.hijack();
      return reply.raw;
    };
    handle(request.raw, takeResponse, done);
  });
}
