import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { wantsHtml } from '../views/dispatch/error-views.js';
import { encodeUrl } from '../views/navigation/url-template.js';
import { renderTargetOf } from './internals/nest-metadata.js';
import type { NodeExchange } from './platforms/node-exchange.js';
import { findState } from './request-states.js';

/**
 * @internal Sends a visitor to a page's address with the right language in it. As the last global guard, it knows that
 * the page exists, and has the locale that another guard took from the user's profile.
 */
export const LANGUAGE_REDIRECT: CanActivate = {
  canActivate(context) {
    const state = context.getType() === 'http' ? findState(context) : undefined;
    if (!state || state.includer || state.forwards > 0) return true;
    const exchange = state.exchange as NodeExchange;
    // Any other method is served where it is, since a redirect could lose the body.
    const url = exchange.method === 'GET' || exchange.method === 'HEAD' ? exchange.canonicalUrl : undefined;
    if (url === undefined || !isPage(context, exchange)) return true;
    exchange.status = 302;
    exchange.setHeader('Location', encodeUrl(url));
    void exchange.send();
    // Refusing would be an exception, which filters would try to answer.
    return new Promise(() => {});
  },
};

/** A route that has no view, such as a health check, is a page only to a browser. */
function isPage(context: ExecutionContext, exchange: NodeExchange): boolean {
  if (renderTargetOf(context.getHandler()) !== undefined) return true;
  exchange.vary('Accept');
  return wantsHtml(exchange);
}
