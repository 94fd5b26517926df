import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { Exchange } from '../../views/request/exchange.js';
import { attachState } from '../request-states.js';
import { NodeExchange, type FrameworkRequest } from './node-exchange.js';
import type { PlatformHost } from './platform.js';
import type { Arrival } from './request-address.js';

/** @internal */
export type Next = (error?: unknown) => void;
/** @internal */
export type RenderCallback = (error: unknown, html?: string) => void;

/** @internal */
export type Request = IncomingMessage &
  FrameworkRequest & {
    url: string;
    originalUrl?: string;
    baseUrl?: string;
    next: Next;
    route?: { path: unknown };
  };

/** @internal */
export interface Response extends ServerResponse<Request> {
  readonly locals: object;
  send(body?: Uint8Array): unknown;
  sendFile(name: string, options: object): void;
  location(this: Response, url: string): unknown;
  render(this: Response, name: string, model?: object | RenderCallback, callback?: RenderCallback): void;
  /** Added by the `compression` middleware. */
  flush?(): void;
}

/** @internal */
export interface Application {
  (request: IncomingMessage, response: ServerResponse): void;
  readonly response: Response;
  readonly locals: object;
  get(setting: string): unknown;
  use(middleware: (request: Request, response: Response, next: Next) => void): unknown;
}

/** @internal */
export class ExpressExchange extends NodeExchange<Request, Response> {
  constructor(
    request: Request,
    response: Response,
    arrival: Arrival,
    host: PlatformHost,
    private readonly app: Application,
  ) {
    super(request, response, request, response, arrival, host);
  }

  /** Express matches a route in either case, but the view that is named after it has one spelling. */
  override get routePath(): string {
    const path = super.routePath;
    const declared = this.request.route?.path;
    if (typeof declared !== 'string') return path;
    const own = this.paths.prefix.strip(declared);
    const rest = path.slice(own.length);
    return (rest === '' || rest === '/') && path.toLowerCase().startsWith(own.toLowerCase()) ? own + rest : path;
  }

  get locals(): Exchange['locals'] {
    const { settings: _, ...appLocals } = this.app.locals as { settings?: unknown };
    return [appLocals, this.response.locals];
  }

  /** Given bytes, Express adds the length and ETag without parsing the content type or encoding the text twice. */
  protected end(body: string | Uint8Array | undefined): void {
    this.response.send(typeof body === 'string' ? Buffer.from(body) : body);
  }

  protected writeHeader(name: string, value: string | string[]): void {
    this.response.setHeader(name, value);
  }

  protected pipe(body: Readable): void {
    const { response } = this;
    body.pipe(response);
    if (response.flush) body.on('data', () => response.flush?.());
  }

  protected dispatchAgain(request: IncomingMessage, url: string): void {
    this.#aim(request, url);
    this.app(request, this.response);
  }

  protected dispatchIncluded(request: IncomingMessage, response: ServerResponse, url: string): void {
    const included = new ExpressExchange(request as Request, response as Response, this.arrival, this.host, this.app);
    included.serveInclude(this.state, url);
    attachState(request, included.state);
    this.#aim(request, url);
    this.app(request, response);
  }

  /** Nest matches middleware by `originalUrl`, so with `url` alone the target's own would be skipped. */
  #aim(request: IncomingMessage, url: string): void {
    const { mountPath } = this.arrival;
    Object.assign(request, { url: url.slice(mountPath.length), originalUrl: url, baseUrl: mountPath });
  }
}
