import type { Exchange } from './exchange.js';

/** @internal */
export function isFromHtmx(exchange: Exchange): boolean {
  exchange.vary('HX-Request');
  return exchange.header('hx-request') === 'true';
}

/** @internal Whether htmx will swap the answer into an element. A boosted link and a history restore replace the page. */
export function swapsElement(exchange: Exchange): boolean {
  return (
    isFromHtmx(exchange) &&
    exchange.header('hx-boosted') !== 'true' &&
    exchange.header('hx-history-restore-request') !== 'true'
  );
}

/** @internal htmx 4 swaps every answer into its target, and htmx 2 can be set to. */
export function keepErrorOutOfTarget(exchange: Exchange): void {
  if (swapsElement(exchange)) exchange.setHeader('HX-Reswap', 'none');
  keepErrorOutOfHistory(exchange);
}

/** @internal `HX-Push-Url: false` stops `hx-replace-url` too, but not an `HX-Replace-Url` that the failed handler set. */
export function keepErrorOutOfHistory(exchange: Exchange): void {
  if (!swapsElement(exchange)) return;
  exchange.setHeader('HX-Push-Url', 'false');
  exchange.removeHeader('HX-Replace-Url');
}
