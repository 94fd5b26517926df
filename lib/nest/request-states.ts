import type { ArgumentsHost } from '@nestjs/common';
import { ConfigurationError } from '../errors.js';
import type { RequestState } from '../views/request-state.js';

const STATE = Symbol('thymelike.state');

interface Carrier {
  [STATE]?: RequestState;
  readonly raw?: Carrier;
  readonly req?: Carrier;
}

/** Stands for a request: Nest's `ExecutionContext` or `ArgumentsHost`, or the platform's request or response. */
export type RequestReference = ArgumentsHost | object;

/** @internal The state lives on Node's own request, which Fastify's middleware sees and a forward keeps. */
export function attachState(rawRequest: object, state: RequestState): void {
  (rawRequest as Carrier)[STATE] = state;
}

/** @internal */
export function attachedState(rawRequest: object): RequestState | undefined {
  return (rawRequest as Carrier)[STATE];
}

/** @internal The state of a request: its model, binding results, flash, locale and exchange. */
export function requestStateOf(reference: RequestReference): RequestState {
  const carrier = ('getArgByIndex' in reference ? reference.getArgByIndex<Carrier>(0) : reference) as
    | Carrier
    | undefined;
  const raw = carrier?.raw ?? carrier;
  const state = raw?.[STATE] ?? raw?.req?.[STATE];
  if (state) return state;
  throw new ConfigurationError(
    'This is not an HTTP request that ThymeLikeModule has seen. Is ThymeLikeModule.forRoot() among the imports?',
  );
}
