import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { Locale } from '../../i18n/locale.js';
import type { CookieOptions } from './cookies.js';

/** What Express's and Fastify's requests have in common. A callback may declare its platform's type instead. */
export interface PlatformRequest {
  readonly headers: IncomingHttpHeaders;
  readonly hostname: string;
  readonly method: string;
  readonly url: string;
}

/** One request and its response, the same on every platform. */
export interface Exchange {
  /** The platform's own request. */
  readonly request: PlatformRequest;
  /** The platform's own response: Express's `res` or Fastify's `reply`. */
  readonly response: unknown;

  readonly method: string;
  /** The path that the browser asked for, with the context path, still encoded. A forward does not change it. */
  readonly path: string;
  /** The query string that the browser sent, without `?`. A forward does not change it. */
  readonly queryString: string;
  /** The path being handled, without the context path and language, still encoded. After a forward it is the target's. */
  readonly routePath: string;
  /** What stands before the application's paths: a proxy's prefix and the global prefix. It may be empty. */
  readonly contextPath: string;
  /** `scheme://host` */
  readonly origin: string;
  /** The decoded query parameters, with those that a forward added. */
  readonly query: Readonly<Record<string, readonly string[]>>;
  /** The route's path parameters, once a route has been chosen. */
  readonly params: Readonly<Record<string, unknown>> | undefined;
  /** The parsed body. */
  readonly body: unknown;
  /** The session, if the application has session middleware. */
  readonly session: Record<string, unknown> | undefined;
  /** @internal What Passport or a guard has left as `request.user`. */
  readonly user: unknown;
  /** A request header, by its lower-case name. */
  header(name: string): string | undefined;
  /** A request cookie, decoded. */
  cookie(name: string): string | undefined;
  /**
   * A path of the application as a browser must ask for it: with the context path, unless the global prefix excludes
   * that path for the method (default `GET`), and under `locale.urlPrefix` with the language.
   */
  withContextPath(path: string, method?: string): string;
  /** @internal The part of `path` that a proxy has stripped. */
  readonly proxyPrefix: string;
  /** @internal The locale that the URL decides on under `locale.urlPrefix`. */
  readonly urlLocale: Locale | undefined;
  /** @internal This page's URL in another locale, if `locale.urlPrefix` applies to it. */
  urlIn(locale: Locale): string | undefined;
  /** @internal A URL as the router sees it: without a proxy's prefix and the language. */
  routerUrl(url: string): string;
  /** @internal The platform's locals, weakest first. */
  readonly locals: readonly (object | null | undefined)[];

  /** Aborted when the client leaves before the response is complete. Throwing its `reason` logs nothing. */
  readonly signal: AbortSignal;
  /** @internal What `signal.aborted` would say, without the cost of a signal. */
  readonly clientHasLeft: boolean;
  /** @internal Settles when the response is complete or the client has left. */
  whenOver(): Promise<void>;
  status: number;
  /** Whether it is too late to change the status and headers. */
  readonly headersSent: boolean;
  getHeader(name: string): string | undefined;
  setHeader(name: string, value: string): void;
  removeHeader(name: string): void;
  /** Adds a request header's name to `Vary`, once. */
  vary(name: string): void;
  /** Replaces a cookie of that name that this response has set already. */
  setCookie(name: string, value: string, options?: CookieOptions): void;

  /** Ends the response. Return or await the result, which some platforms settle only when the response is out. */
  send(body?: string | Uint8Array): void | Promise<void>;
  /**
   * Sends a body under back-pressure, and destroys it if the client leaves.
   * A failure before the first chunk rejects with nothing sent.
   */
  stream(body: Readable): Promise<void>;
  /** Hands the request to the route at a URL (context path and query included), and settles when it has answered. */
  forward(url: string): Promise<void>;
  /**
   * @internal The body of a GET of the route at a URL, made within the process for the same visitor. It is escaped if it
   * is no markup and the content type `into` is, as by default.
   */
  include(url: string, into?: string): Promise<string>;
}

/** @internal The exchange with some of its members replaced. */
export function overrideExchange(exchange: Exchange, replaced: Partial<Exchange>): Exchange {
  const holderOf = (name: string | symbol) => (Object.hasOwn(replaced, name) ? replaced : exchange);
  return new Proxy(exchange, {
    get(_, name) {
      const value: unknown = Reflect.get(holderOf(name), name);
      return typeof value === 'function' ? (value.bind(exchange) as unknown) : value;
    },
    set: (_, name, value) => Reflect.set(holderOf(name), name, value),
  });
}
