import type { ArgumentsHost } from '@nestjs/common';
import { ConfigurationError } from '../errors.js';
import { currentLocaleContext, runInLocaleContext } from '../i18n/locale-context.js';
import { RequestState } from '../views/request/request-state.js';

const STATE = Symbol('thymelike.state');

interface Carrier {
  [STATE]?: RequestState;
  readonly raw?: Carrier;
  readonly req?: Carrier;
}

/** Stands for a request: Nest's `ExecutionContext` or `ArgumentsHost`, or the platform's request or response. */
export type RequestReference = ArgumentsHost | object;

/** @internal The state belongs to Node's own request, which Fastify's middleware sees and a forward keeps. */
export function attachState(rawRequest: object, state: RequestState): RequestState {
  return ((rawRequest as Carrier)[STATE] = state);
}

/** @internal */
export function attachedState(rawRequest: object): RequestState | undefined {
  return (rawRequest as Carrier)[STATE];
}

/** @internal */
export function findState(reference: RequestReference): RequestState | undefined {
  // Express gives each request and response a shape of its own, which makes every look into one slow.
  const current = currentLocaleContext();
  if (current instanceof RequestState && current.exchange.response === reference) return current;
  const carrier = ('getArgByIndex' in reference ? reference.getArgByIndex(0) : reference) as Carrier | undefined;
  const raw = carrier?.raw ?? carrier;
  return raw?.[STATE] ?? raw?.req?.[STATE];
}

/** @internal The state of a request: its model, binding results, flash, locale and exchange. */
export function requestStateOf(reference: RequestReference): RequestState {
  const state = findState(reference);
  if (state) return state;
  throw new ConfigurationError(
    'This is not an HTTP request that ThymeLikeModule has seen. Is ThymeLikeModule.forRoot() among the imports?',
  );
}

/** Whether a page made this request to include a route. Give it to a rate limiter or a log to leave such requests out. */
export function isIncludedRequest(request: RequestReference): boolean {
  return findState(request)?.includer !== undefined;
}

/** @internal Middleware that calls back from a pooled connection leaves no context, or another request's. */
export function resumeRequest(rawRequest: object, next: () => void): void {
  const state = attachedState(rawRequest);
  const current = currentLocaleContext();
  if (state && current !== state && (!current || current instanceof RequestState)) runInLocaleContext(state, next);
  else next();
}
