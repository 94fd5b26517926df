import Negotiator from 'negotiator';
import { STATUS_CODES } from 'node:http';
import { messageOf } from '../../errors.js';
import { withoutParameters } from '../request/accept.js';
import type { Exchange } from '../request/exchange.js';
import { keepErrorOutOfHistory, keepErrorOutOfTarget, swapsElement } from '../request/htmx.js';
import type { RequestState } from '../request/request-state.js';
import type { ViewModel } from '../view.js';
import type { ViewDispatcher } from './view-dispatcher.js';

/** @internal An exception, as far as a client may know it. */
export interface Failure {
  readonly exception: unknown;
  readonly status: number;
  /** What Nest's own JSON answer would say. */
  readonly message: string | undefined;
}

/** What the handler, or a view that failed, said about a body that is never sent. */
const BODY_HEADERS = ['Content-Type', 'Content-Length', 'Content-Language', 'Content-Disposition', 'ETag', 'Location'];
const HTMX_VIEW = 'error/htmx';

/** @internal Whether the client names HTML and likes it no less than JSON. A bare wildcard, as from curl, does not. */
export function wantsHtml(exchange: Exchange): boolean {
  const accept = exchange.header('accept');
  if (accept === undefined || !/html/i.test(accept)) return false;
  const offers = ['text/html', 'application/xhtml+xml', 'application/json'];
  return (
    new Negotiator({ headers: { accept: withoutParameters(accept) } }).mediaType(offers)?.includes('html') ?? false
  );
}

/** @internal */
export function forgetBody(exchange: Exchange): void {
  for (const name of BODY_HEADERS) exchange.removeHeader(name);
}

/** @internal Whether a failure is only the end of work for a client that has left. */
export function isAbort(error: unknown, exchange: Exchange): boolean {
  if (!exchange.clientHasLeft || !(error instanceof Error)) return false;
  return error.name === 'AbortError' || isAbort(error.cause, exchange);
}

/**
 * @internal Shows `error/404`, else `error/4xx`, else `error`. False if the application has none of them.
 * An element that htmx swaps gets `error/htmx`, and none of those whole pages.
 */
export async function showErrorView(
  dispatcher: ViewDispatcher,
  state: RequestState,
  failure: Failure,
  { details }: { readonly details: boolean },
): Promise<boolean> {
  const { exchange } = state;
  const { status } = failure;
  const context = dispatcher.createContext(state, { exposeModel: false });
  context.negotiable = false;
  context.usesRequestModel = false;
  // htmx 2 does not name HTML in `Accept`.
  const pages = wantsHtml(exchange) ? [`error/${status}`, `error/${Math.trunc(status / 100)}xx`, 'error'] : [];
  for (const name of swapsElement(exchange) ? [HTMX_VIEW, ...pages] : pages) {
    if (!(await dispatcher.find(name, context))) continue;
    forgetBody(exchange);
    exchange.vary('Accept');
    if (name === HTMX_VIEW) keepErrorOutOfHistory(exchange);
    else keepErrorOutOfTarget(exchange);
    await dispatcher.dispatch({ view: name, model: errorModel(failure, exchange, details), status }, context);
    return true;
  }
  return false;
}

function errorModel({ exception, status, message }: Failure, { path }: Exchange, details: boolean): ViewModel {
  const error = STATUS_CODES[status] ?? 'Error';
  const model = { status, error, message: message ?? error, path, timestamp: new Date() };
  if (!details) return model;
  const internals = exception instanceof Error ? { exception: exception.name, trace: exception.stack } : {};
  return { ...model, message: message ?? messageOf(exception), ...internals };
}
