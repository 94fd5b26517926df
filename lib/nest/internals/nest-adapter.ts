import { currentLocaleContext } from '../../i18n/locale-context.js';
import { RequestState } from '../../views/request/request-state.js';
import type { NodeExchange } from '../platforms/node-exchange.js';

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
