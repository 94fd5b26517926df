import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Locale } from '../../i18n/locale.js';
import { readCookie, withCookies, writeCookie, type CookieOptions } from '../../views/request/cookies.js';
import type { Exchange, PlatformRequest } from '../../views/request/exchange.js';
import { RequestState } from '../../views/request/request-state.js';
import { continuedRequest } from '../internals/node-messages.js';
import type { PlatformHost } from './platform.js';
import { RequestAddress, type Arrival } from './request-address.js';

/** @internal What both platforms add to their requests. */
export interface FrameworkRequest extends PlatformRequest {
  readonly protocol: string;
  readonly host: string | undefined;
  readonly params?: Readonly<Record<string, unknown>>;
  readonly session?: Record<string, unknown> | null;
  readonly sessionID?: string;
  user?: unknown;
  body?: unknown;
}

/** @internal What both platforms' responses have. */
export interface FrameworkResponse {
  statusCode: number;
  getHeader(name: string): number | string | string[] | undefined;
  removeHeader(name: string): unknown;
}

/** @internal The part of an exchange that is the same on every platform. Every request gets one, so it is lazy. */
export abstract class NodeExchange<
  Request extends FrameworkRequest = FrameworkRequest,
  Response extends FrameworkResponse = FrameworkResponse,
>
  extends RequestAddress
  implements Exchange
{
  readonly state: RequestState;
  /** Whether a view's body goes out while it is made. */
  isStreaming = false;
  #over: Promise<void> | undefined;
  #signal: AbortSignal | undefined;
  /** `Vary` as it was last written here. */
  #vary: string | undefined;

  constructor(
    public request: Request,
    public response: Response,
    protected readonly rawRequest: IncomingMessage,
    protected readonly rawResponse: ServerResponse,
    arrival: Arrival,
    protected readonly host: PlatformHost,
  ) {
    super(arrival, host.paths);
    this.state = new RequestState(this, host.requests);
  }

  abstract get locals(): Exchange['locals'];
  protected abstract end(body: string | Uint8Array | undefined): void | Promise<void>;
  protected abstract writeHeader(name: string, value: string | string[]): void;
  protected abstract pipe(body: Readable): void;
  protected abstract dispatchAgain(request: IncomingMessage, url: string): void | Promise<void>;
  protected abstract dispatchIncluded(request: IncomingMessage, response: ServerResponse, url: string): void;

  get method(): string {
    return this.request.method;
  }

  get origin(): string {
    return `${this.request.protocol}://${this.request.host ?? ''}`;
  }

  get params(): Exchange['params'] {
    return this.request.params;
  }

  get body(): unknown {
    return this.request.body;
  }

  get session(): Exchange['session'] {
    // Express-style middleware on Fastify puts the session on Node's request.
    return this.request.session ?? (this.rawRequest as Partial<FrameworkRequest>).session ?? undefined;
  }

  get user(): unknown {
    return this.request.user ?? (this.rawRequest as Partial<FrameworkRequest>).user;
  }

  header(name: string): string | undefined {
    const value = this.rawRequest.headers[name];
    return Array.isArray(value) ? value.join(', ') : value;
  }

  cookie(name: string): string | undefined {
    return readCookie(this.rawRequest.headers.cookie, name);
  }

  get clientHasLeft(): boolean {
    const response = this.rawResponse;
    return (response.destroyed || response.socket?.destroyed === true) && !response.writableFinished;
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const controller = new AbortController();
    if (this.clientHasLeft) controller.abort();
    else void this.whenOver().then(() => this.rawResponse.writableFinished || controller.abort());
    return (this.#signal = controller.signal);
  }

  whenOver(): Promise<void> {
    return (this.#over ??= finished(this.rawResponse).catch(() => undefined));
  }

  get status(): number {
    return this.response.statusCode;
  }

  set status(status: number) {
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      throw new RangeError(`A view's status must be a whole number from 200 to 599, not ${String(status)}`);
    }
    this.response.statusCode = status;
  }

  get headersSent(): boolean {
    return this.rawResponse.headersSent;
  }

  getHeader(name: string): string | undefined {
    return this.response.getHeader(name)?.toString();
  }

  setHeader(name: string, value: string): void {
    this.writeHeader(name, value);
  }

  removeHeader(name: string): void {
    this.response.removeHeader(name);
    this.rawResponse.removeHeader(name);
  }

  /** Work that outlives its request may still ask for the locale, so this and `setCookie` allow being late. */
  vary(name: string): void {
    if (this.headersSent) return;
    const current = this.getHeader('vary');
    if (this.#vary !== undefined && current !== this.#vary) {
      const earlier = this.#vary.split(/, */);
      this.#vary = undefined;
      for (const each of [...earlier, name]) this.vary(each);
      return;
    }
    const names = current === undefined ? '' : `,${current.toLowerCase().replaceAll(' ', '')},`;
    if (names.includes(`,${name.toLowerCase()},`) || names.includes(',*,')) this.#vary = current;
    else this.writeHeader('Vary', (this.#vary = current === undefined ? name : `${current}, ${name}`));
  }

  /** `@Header('Vary')` replaces the names that were added while a guard asked for the locale. */
  restoreVary(): void {
    if (this.#vary !== undefined && this.getHeader('vary') !== this.#vary) this.vary(this.#vary.split(',', 1)[0]!);
  }

  setCookie(name: string, value: string, options: CookieOptions = {}): void {
    if (this.headersSent) return;
    const cookie = writeCookie(name, value, options, this.request.protocol === 'https');
    const earlier = cookiesOf(this.response);
    this.removeHeader('set-cookie');
    this.writeHeader('Set-Cookie', [...earlier.filter((other) => !other.startsWith(`${name}=`)), cookie]);
  }

  send(body?: string | Uint8Array): void | Promise<void> {
    this.restoreVary();
    return this.end(body);
  }

  async stream(body: Readable): Promise<void> {
    const responseIsOver = this.whenOver();
    void responseIsOver.then(() => body.destroy());
    const bodyIsOver = finished(body).catch((error: unknown) => {
      if (body.errored) throw error;
    });
    // Nothing is committed before there is something to send, so that an early failure is a clean error page.
    await Promise.race([once(body, 'readable'), bodyIsOver]);
    if (body.errored) throw body.errored;
    if (body.destroyed && !body.readableEnded) return;
    if (body.readableEnded) return this.send();
    this.restoreVary();
    if (this.method === 'HEAD') {
      body.destroy();
      // Given no stream, Fastify would claim a length of 0.
      this.pipe(Readable.from([]));
      return responseIsOver;
    }
    this.isStreaming = true;
    this.pipe(body);
    try {
      await bodyIsOver;
    } catch (error) {
      // The status is out. A broken connection is the only way to tell the client that the page is incomplete.
      this.abort();
      throw error;
    }
    return responseIsOver;
  }

  forward(target: string): Promise<void> {
    const url = this.withCarriedQuery(this.routerUrl(target));
    this.handle(url);
    const answered = this.whenOver();
    const dispatching = this.dispatchAgain(continuedRequest(this.rawRequest, this.rawResponse), url);
    return dispatching ? Promise.race([answered, dispatching.then(() => answered)]) : answered;
  }

  async include(target: string, into = 'text/html'): Promise<string> {
    const { checkIncluded, fetchIncluded } = await import('./included-request.js');
    const url = this.routerUrl(target);
    checkIncluded(url, this.isOwn(target), this.state);
    const { rawRequest, signal } = this;
    const headers = { ...rawRequest.headers, cookie: withCookies(rawRequest.headers.cookie, cookiesOf(this.response)) };
    const inclusion = { url, headers, socket: rawRequest.socket, signal, limits: this.host.limits, into };
    return fetchIncluded(inclusion, (request, response) => {
      // express-session leaves a session that is there alone, and knows it by its id.
      const { user, sessionID } = rawRequest as Partial<FrameworkRequest>;
      Object.assign(request, user ? { user } : {}, sessionID ? { sessionID } : {});
      this.dispatchIncluded(continuedRequest(request, response, rawRequest), response, url);
    });
  }

  /** Makes this the exchange of a route that a page includes. Its address in the browser stays the page's. */
  protected serveInclude(page: RequestState, url: string): void {
    this.handle(url);
    this.state.includeIn(page, url);
  }

  protected get locale(): Locale {
    return this.state.locale;
  }

  protected abort(): void {
    this.rawResponse.destroy();
  }
}

/** @internal The `Set-Cookie` values so far. */
export function cookiesOf(response: FrameworkResponse): string[] {
  return [response.getHeader('set-cookie') ?? []].flat().map(String);
}
