import { randomBytes } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, RequestListener, ServerResponse } from 'node:http';
import { escapeHtml } from '../../engine/runtime/output/escape-markup.js';
import type { Exchange } from '../../views/request/exchange.js';
import type { SourceWatcher } from '../watch/source-watcher.js';
import { CLIENT_SCRIPT } from './client-script.js';

/** Under any prefix, since a proxy may pass on only the application's own. */
const ROUTE = /^[^?]*\/__thymelike\/(reload\.js|events)(?:\?|$)/;
const SCRIPT_POLICIES = ['script-src-elem', 'script-src', 'default-src'];

/**
 * @internal Tells open pages the version of the sources, over server-sent events. A page knows the version that it was
 * made from and reloads on hearing another, so it misses no change, whenever it connects.
 */
export class LiveReload {
  /** Makes each start of the application a new version. */
  readonly #boot = randomBytes(6).toString('hex');
  readonly #pages = new Set<ServerResponse>();
  #closed = false;

  constructor(private readonly sources: SourceWatcher) {
    sources.onSettled = () => {
      for (const page of this.#pages) this.#announce(page);
    };
  }

  /** What answers the request, if it is for the script or its events. */
  routeOf({ method, url = '' }: IncomingMessage): RequestListener | undefined {
    const name = method === 'GET' ? ROUTE.exec(url)?.[1] : undefined;
    if (name === undefined) return undefined;
    return name === 'events' ? (request, response) => this.#listen(request, response) : sendScript;
  }

  /** Notes the version now. The function gives the script's element, once the response's headers are set. */
  scriptFor(exchange: Exchange): () => string {
    const version = this.#version;
    return () => {
      const attributes = {
        src: `${exchange.contextPath}/__thymelike/reload.js`,
        'data-version': version,
        'data-method': exchange.method === 'HEAD' ? 'GET' : exchange.method,
        nonce: scriptNonceOf(exchange.getHeader('content-security-policy') ?? ''),
      };
      const written = Object.entries(attributes).map(([name, value]) => value && ` ${name}="${escapeHtml(value)}"`);
      return `<script${written.join('')} async></script>`;
    };
  }

  close(): void {
    this.#closed = true;
    for (const page of this.#pages) page.end();
    this.#pages.clear();
  }

  get #version(): string {
    return `${this.#boot}-${this.sources.revision}`;
  }

  #listen(request: IncomingMessage, response: ServerResponse): void {
    // A connection that is kept alive after its events would hold up the server's close.
    const once: OutgoingHttpHeaders = request.httpVersionMajor < 2 ? { Connection: 'close' } : {};
    if (this.#closed) return void response.writeHead(503, once).end();
    response.writeHead(200, {
      ...once,
      'Content-Type': 'text/event-stream',
      // The last two keep compression middleware and nginx from holding events back.
      'Cache-Control': 'no-store, no-transform',
      'X-Accel-Buffering': 'no',
    });
    this.#pages.add(response);
    response.on('close', () => this.#pages.delete(response));
    this.#announce(response);
  }

  #announce(page: ServerResponse): void {
    page.write(`data: ${this.#version}\n\n`);
  }
}

function sendScript(_request: IncomingMessage, response: ServerResponse): void {
  response.writeHead(200, { 'Content-Type': 'text/javascript; charset=utf-8', 'Cache-Control': 'no-store' });
  response.end(CLIENT_SCRIPT);
}

function scriptNonceOf(policy: string): string | undefined {
  const directives = policy.split(/[;,]/).map((directive) => directive.trim());
  const governing = SCRIPT_POLICIES.flatMap((name) => directives.filter((given) => given.startsWith(`${name} `)));
  return /'nonce-([\w+/=-]+)'/.exec(governing[0] ?? '')?.[1];
}
