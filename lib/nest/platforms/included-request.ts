import {
  createServer,
  STATUS_CODES,
  validateHeaderValue,
  type IncomingHttpHeaders,
  type RequestListener,
  type ServerResponse,
} from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { TextDecoder } from 'node:util';
import { overLimit, type Limits } from '../../engine/limits.js';
import { countDotSegments } from '../../engine/runtime/links.js';
import { escapeHtml } from '../../engine/runtime/output/escape-markup.js';
import { messageOf } from '../../errors.js';
import { encodeUrl } from '../../views/navigation/url-template.js';
import { withoutParameters } from '../../views/request/accept.js';
import type { RequestState } from '../../views/request/request-state.js';
import { pathOf } from '../../views/urls/url-parts.js';
import { watchResponseBody } from '../internals/node-messages.js';

const MAX_DEPTH = 10;
/** The real server has applied its own limit. */
const maxHeaderSize = 2 ** 20;
/** How much is decoded before the length is looked at again. */
const SLICE_BYTES = 64 * 1024;
/** What tells of the page's own body, connection or cache, or asks for a part of it. */
const OF_THE_PAGE =
  /^(?::|content-|if-|hx-|sec-fetch-)|^(?:accept-encoding|connection|expect|keep-alive|range|te|trailer|transfer-encoding|turbo-frame|upgrade|x-(?:http-)?method(?:-override)?)$/;
const MARKUP = /^[\w-]+\/(?:[\w.+-]+[.+])?(?:html|xml)\s*(?:;|$)/i;

/** @internal A GET that a page makes on behalf of its visitor. */
export interface Inclusion {
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** The visitor's. */
  readonly socket: Socket;
  readonly signal: AbortSignal;
  readonly limits: Limits;
  /** The content type of what the body becomes a part of. */
  readonly into: string;
}

/** @internal */
export function checkIncluded(url: string, isOwn: boolean, page: RequestState): void {
  if (!isOwn || /^\/[/\\]/.test(url) || countDotSegments(pathOf(url)) > 0) {
    throw new Error(`Only a path of this application can be included, and ${url} is none`);
  }
  const { includedUrls } = page;
  if (includedUrls.includes(url) || includedUrls.length >= MAX_DEPTH) {
    throw new Error(`Stopped a loop of includes: ${[page.exchange.path, ...includedUrls, url].join(' -> ')}`);
  }
}

/**
 * @internal Has Node's server read the request from a stream, so that middleware finds a request and a response like any
 * other. Node's client takes no part, since test and tracing tools replace it with one that opens real connections.
 */
export async function fetchIncluded(inclusion: Inclusion, serve: RequestListener): Promise<string> {
  const { url, signal } = inclusion;
  signal.throwIfAborted();
  let body: IncludedBody | undefined;
  const connection = new Duplex({
    read() {},
    write(_bytes, _encoding, done) {
      // Events may send their headers long before any body.
      body?.add(new Uint8Array());
      done();
    },
  });
  const { remoteAddress, remotePort, remoteFamily, localAddress, localPort, encrypted } = inclusion.socket as TLSSocket;
  Object.assign(connection, { remoteAddress, remotePort, remoteFamily, localAddress, localPort, encrypted });
  Object.assign(connection, { setTimeout() {}, setNoDelay() {}, setKeepAlive() {} });
  const close = () => void connection.destroy();
  signal.addEventListener('abort', close);
  try {
    return await new Promise((resolve, reject) => {
      createServer({ maxHeaderSize }, (request, response) => {
        const answer = (body = new IncludedBody(response, inclusion, reject));
        // With a header set, Node keeps those that are given to `writeHead` too.
        response.setHeader('Connection', 'close').on('finish', () => resolve(answer.end()));
        watchResponseBody(response, (bytes) => answer.add(bytes));
        serve(request, response);
      }).emit('connection', connection);
      connection.on('close', () => reject(new Error('its answer was cut off')));
      connection.push(requestText(inclusion), 'latin1');
    });
  } catch (cause) {
    signal.throwIfAborted();
    throw new Error(`The route ${url} cannot be included: ${messageOf(cause)}`, { cause });
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}

/** The text of an answer, as it may stand in the page. */
class IncludedBody {
  #text = '';
  #decoder: TextDecoder | undefined;
  #escapes = false;
  #hasFailed = false;

  constructor(
    private readonly response: ServerResponse,
    private readonly inclusion: Inclusion,
    private readonly fail: (error: unknown) => void,
  ) {}

  /** It never throws, since the route is its caller. */
  add(bytes: Uint8Array): void {
    if (this.#hasFailed || !this.response.headersSent) return;
    try {
      const decoder = (this.#decoder ??= this.#start());
      for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
        const text = decoder.decode(bytes.subarray(at, at + SLICE_BYTES), { stream: true });
        this.#text += this.#escapes ? escapeHtml(text) : text;
        const { limits } = this.inclusion;
        if (this.#text.length > limits.outputLength) throw new Error(overLimit('outputLength', limits));
      }
    } catch (error) {
      this.#hasFailed = true;
      this.fail(error);
      // A route that writes for as long as it can must learn of it at once.
      this.response.destroy();
    }
  }

  end(): string {
    return this.#text + (this.#decoder?.decode() ?? '');
  }

  #start(): TextDecoder {
    const header = (name: string) => String(this.response.getHeader(name) ?? '');
    const { statusCode } = this.response;
    const [type, target, coding] = [header('content-type'), header('location'), header('content-encoding')];
    if (statusCode >= 300) {
      throw new Error(`it answered with ${statusCode} ${STATUS_CODES[statusCode] ?? ''}${target && `, to ${target}`}`);
    }
    if (type.startsWith('text/event-stream')) throw new Error('it answered with events, which have no end');
    if (coding !== '' && coding !== 'identity') throw new Error(`it answered in ${coding}, which was not asked for`);
    this.#escapes = MARKUP.test(this.inclusion.into) && !MARKUP.test(type);
    return new TextDecoder(/;\s*charset="?([^";\s]+)/i.exec(type)?.[1]);
  }
}

function requestText({ url, headers: page }: Inclusion): string {
  const kept = Object.entries(page).filter(([name, value]) => value && !OF_THE_PAGE.test(name));
  const host = page.host ?? (page[':authority'] as string | undefined) ?? 'localhost';
  const headers = { ...Object.fromEntries(kept), host, accept: acceptFrom(page.accept), connection: 'close' };
  const lines = Object.entries(headers).map(([name, value]) => {
    validateHeaderValue(name, value);
    return `${name}: ${[value].flat().join(', ')}\r\n`;
  });
  return `GET ${encodeUrl(url)} HTTP/1.1\r\n${lines.join('')}\r\n`;
}

/** Asks for HTML. The visitor's types that may name a version come first, where Nest looks, but with little weight. */
function acceptFrom(page = ''): string {
  const types = page.match(/(?:[^,"]|"[^"]*")+/g) ?? [];
  const versioned = types.filter((type) => withoutParameters(type) !== type || /\/vnd\.[^;+]+\+/.test(type));
  const lowered = versioned.map((type) => `${type.replace(/;\s*q=[\d.]*/i, '').trim()};q=0.1`);
  return [...lowered, 'text/html', '*/*;q=0.8'].join(', ');
}
