import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { withCookies } from '../../views/request/cookies.js';
import type { Exchange } from '../../views/request/exchange.js';
import { flushCookies } from '../internals/fastify-lifecycle.js';
import { attachState } from '../request-states.js';
import { cookiesOf, NodeExchange, type FrameworkRequest, type FrameworkResponse } from './node-exchange.js';
import type { PlatformHost } from './platform.js';
import type { Arrival } from './request-address.js';

/** @internal */
export interface Request extends FrameworkRequest {
  readonly raw: IncomingMessage;
  readonly routeOptions: { readonly url?: string };
  headers: FrameworkRequest['headers'];
  rawBody?: unknown;
}

/** @internal Awaiting a reply waits until it has been sent. */
export interface Reply extends FrameworkResponse, PromiseLike<void> {
  raw: ServerResponse & { locals?: object };
  readonly sent: boolean;
  locals?: object | null;
  header(name: string, value: unknown): unknown;
  headers(values: object): unknown;
  getHeaders(): object;
  send(body?: unknown): unknown;
  hijack(): unknown;
  callNotFound(): unknown;
  redirect(this: Reply, url: string, status?: number): unknown;
  view?: (this: Reply, name: string, ...rest: unknown[]) => unknown;
}

/** @internal */
export type Hook = (request: Request, reply: Reply, done: (error?: unknown) => void) => void;

/** @internal */
export interface Instance {
  readonly server: Server;
  readonly initialConfig: { readonly forceCloseConnections?: boolean | 'idle' };
  addHook(name: 'onRequest' | 'preHandler', hook: Hook): unknown;
  addHook(name: 'onReady' | 'onListen', hook: (done: () => void) => void): unknown;
  addHook(name: 'onClose', hook: () => Promise<void>): unknown;
  addConstraintStrategy(strategy: object): void;
  after(callback: () => void): unknown;
  routing(request: IncomingMessage, response: ServerResponse): void;
  hasRoute(route: { method: string; url: string }): boolean;
  findRoute(route: { method: string; url: string }): unknown;
  register(plugin: (instance: Instance) => Promise<void>): unknown;
  get(path: string, options: object, handler: (request: Request, reply: Reply) => Promise<void>): unknown;
}

/** Without these, Fastify does not wait for a body that has been read already. Node's request keeps them. */
const NO_BODY_HEADERS = { 'content-type': undefined, 'content-length': undefined, 'transfer-encoding': undefined };

/** @internal */
export class FastifyExchange extends NodeExchange<Request, Reply> {
  /** Set until Fastify has made the request and reply for a forward's or an include's target. */
  #carry: ((request: Request, reply: Reply) => void) | undefined;
  /** The request that includes this one. */
  #page: Request | undefined;
  #isPastMiddleware = false;
  #hasEarlyCookies = false;

  constructor(
    request: Request,
    reply: Reply,
    arrival: Arrival,
    host: PlatformHost,
    private readonly instance: Instance,
  ) {
    super(request, reply, request.raw, reply.raw, arrival, host);
  }

  override get headersSent(): boolean {
    return this.response.sent || super.headersSent;
  }

  /** Express-style middleware has only Node's response. */
  get locals(): Exchange['locals'] {
    return [this.response.raw.locals, this.response.locals];
  }

  /** Takes over the request and reply that Fastify has made for a forward's or an include's target. */
  continueWith(request: Request, reply: Reply): void {
    this.#carry?.(request, reply);
    if (this.#page?.session) this.#shareSession(request, this.#page);
    this.#isPastMiddleware = false;
    this.request = request;
    this.response = reply;
  }

  /** Call it when the middleware and the plugins' hooks have run. */
  enterRoute(): void {
    this.#isPastMiddleware = true;
    if (!this.#hasEarlyCookies) return;
    // A cookie that the handler sets on the reply would replace those on Node's response.
    const cookies = new Set([...cookiesOf(this.rawResponse), ...cookiesOf(this.response)]);
    this.removeHeader('set-cookie');
    this.writeHeader('Set-Cookie', [...cookies]);
  }

  /** While an `onSend` hook is at work, Fastify would take the handler's end for a second, empty answer. */
  protected end(body: string | Uint8Array | undefined): void | Promise<void> {
    const reply = this.response;
    reply.send(body);
    if (!reply.sent) return Promise.resolve(reply);
  }

  /** Middleware adds to the headers of Node's response, and may answer there, which those of the reply would not reach. */
  protected writeHeader(name: string, value: string | string[]): void {
    if (this.#isPastMiddleware || this.response.getHeader(name) !== this.rawResponse.getHeader(name)) {
      return void this.response.header(name, value);
    }
    this.response.removeHeader(name);
    this.rawResponse.setHeader(name, value);
    this.#hasEarlyCookies ||= name === 'Set-Cookie';
  }

  protected pipe(body: Readable): void {
    this.response.send(body);
  }

  protected override abort(): void {
    this.response.hijack();
    super.abort();
  }

  protected dispatchAgain(raw: IncomingMessage, url: string): void | Promise<void> {
    const headers = this.response.getHeaders();
    if (!('setCookie' in this.response)) return this.#route(raw, url, headers);
    const earlier = cookiesOf(this.response);
    return flushCookies(this.response, this.rawRequest).then((added) => {
      const cookies = [...earlier, ...added];
      // The target's plugins read the request anew, and must find the session as it is now.
      if (added.length > 0) raw.headers.cookie = withCookies(raw.headers.cookie, added);
      this.#route(raw, url, cookies.length > 0 ? { ...headers, 'set-cookie': cookies } : headers);
    });
  }

  protected dispatchIncluded(raw: IncomingMessage, rawResponse: ServerResponse, url: string): void {
    // These stand in until Fastify has made its own.
    const [request, reply] = [{ raw } as Request, { raw: rawResponse } as Reply];
    const included = new FastifyExchange(request, reply, this.arrival, this.host, this.instance);
    const { user } = this;
    included.#page = this.request;
    included.#carry = (made) => {
      if (user) made.user = user;
    };
    included.serveInclude(this.state, url);
    attachState(raw, included.state);
    this.instance.routing(raw, rawResponse);
  }

  /** A plugin's hook would put the stored session in its place, and would save one that the route has ended. */
  #shareSession(request: Request, page: Request): void {
    const set = (session: unknown) => this.#isPastMiddleware && Object.assign(page, { session });
    Object.defineProperty(request, 'session', { get: () => page.session, set, configurable: true });
  }

  #route(raw: IncomingMessage, url: string, headers: object): void {
    const { body, rawBody, user } = this.request;
    const { locals } = this.response;
    this.#carry = (request, reply) => {
      if (raw.readableDidRead || body !== undefined)
        Object.assign(request, { headers: NO_BODY_HEADERS, body, rawBody });
      if (user) request.user = user;
      if (locals) reply.locals = locals;
      // On Node's response, so that the target's middleware can add to them or replace them.
      for (const [name, value] of Object.entries(headers)) this.rawResponse.setHeader(name, value as string);
      this.#hasEarlyCookies = 'set-cookie' in headers;
    };
    this.response.hijack();
    // Each routing adds Fastify's listeners again, which Node would take for a leak.
    this.rawResponse.setMaxListeners(this.rawResponse.getMaxListeners() + 1);
    Object.assign(raw, { url, originalUrl: url });
    this.instance.routing(raw, this.rawResponse);
  }
}
