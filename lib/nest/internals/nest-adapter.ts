import type { AbstractHttpAdapter } from '@nestjs/core';
import { currentLocaleContext } from '../../i18n/locale-context.js';
import { RequestState } from '../../views/request/request-state.js';
import type { NodeExchange } from '../platforms/node-exchange.js';
import { requireInternal } from './required.js';

/** The methods with which Nest ends a route, and the one behind `app.useStaticAssets`. */
interface AdapterMethods {
  render(response: object, view: unknown, result: unknown): unknown;
  redirect(response: object, status: number, url: string): unknown;
  reply(response: object, body: unknown, status?: number): unknown;
  useStaticAssets(first: string | StaticAssets, second?: StaticAssets): unknown;
}

interface StaticAssets {
  readonly root?: unknown;
  readonly prefix?: string;
}

/** @internal Stepping in here needs no global guard or interceptor, which would slow every route. */
export function wrapAdapter<Name extends keyof AdapterMethods>(
  adapter: AbstractHttpAdapter,
  name: Name,
  feature: string,
  wrap: (original: AdapterMethods[Name]) => AdapterMethods[Name],
): void {
  const methods: AdapterMethods = adapter;
  requireInternal(typeof methods[name] === 'function', feature, `the method ${name} of Nest's HTTP adapter`);
  methods[name] = wrap(methods[name].bind(adapter) as AdapterMethods[Name]);
}

/** @internal Nest's Express adapter has a nameless layer of its own, which only passes on unless it was given a hook. */
export function hasIdleLayer(adapter: object): boolean {
  return 'onRequestHook' in adapter && adapter.onRequestHook === undefined;
}

/**
 * @internal Under `return503OnClosing`, the adapter reads a private flag to turn new visits away. A forward or an include
 * is a part of one that it has let in. Releases without that option have no flag.
 */
export function admitContinuedRequests(adapter: object): void {
  if (!('isShuttingDown' in adapter)) return;
  let { isShuttingDown } = adapter;
  Object.defineProperty(adapter, 'isShuttingDown', {
    configurable: true,
    set(value: unknown) {
      isShuttingDown = value;
    },
    get() {
      const state = isShuttingDown && currentLocaleContext();
      return state instanceof RequestState ? !(state.exchange as NodeExchange).isContinued : isShuttingDown;
    },
  });
}
