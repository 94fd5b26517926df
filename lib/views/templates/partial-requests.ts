import type { ViewContext } from '../view.js';

const DECIDING_HEADERS = ['HX-Request', 'HX-Boosted', 'HX-History-Restore-Request', 'Turbo-Frame'];

/** @internal The route's `fragment` option, if this request wants a part of the page. */
export function requestedSelectors({ route: { fragment }, exchange }: ViewContext): readonly string[] | undefined {
  if (fragment === undefined) return undefined;
  for (const name of DECIDING_HEADERS) exchange.vary(name);
  // A boosted link and a history restore come from htmx too, but replace the whole page.
  const fromHtmx =
    exchange.header('hx-request') === 'true' &&
    exchange.header('hx-boosted') !== 'true' &&
    exchange.header('hx-history-restore-request') !== 'true';
  if (!fromHtmx && exchange.header('turbo-frame') === undefined) return undefined;
  return typeof fragment === 'string' ? [fragment] : fragment;
}
