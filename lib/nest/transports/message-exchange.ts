import { readCookie } from '../../views/request/cookies.js';
import type { Exchange } from '../../views/request/exchange.js';

/** @internal What came with a message or a connection. Each transport fills in what it has. */
export interface Envelope {
  /** The HTTP request that opened the connection. */
  readonly handshake?: { readonly headers?: object; readonly url?: string; readonly session?: unknown } | undefined;
  /** Metadata, headers or connection parameters. Each counts as a header and as a query parameter. */
  readonly metadata?: unknown;
  readonly payload?: unknown;
}

/** @internal The reading half of an `Exchange`, so that one chain of locale resolvers serves every transport. */
export function exchangeOf({ handshake, metadata, payload }: Envelope): Exchange {
  const headers = Object.assign(Object.create(null), handshake?.headers) as Record<string, string | undefined>;
  const query = Object.create(null) as Record<string, string[]>;
  const url = handshake?.url ?? '/';
  const [, path = '', queryString = ''] = /^([^?]*)\??(.*)/s.exec(url)!;
  for (const [name, value] of new URLSearchParams(queryString)) (query[name] ??= []).push(value);
  for (const [name, value] of typeof metadata === 'object' && metadata ? Object.entries(metadata) : []) {
    const texts = [value].flat().filter(isScalar).map(String);
    const header = name.toLowerCase();
    // Of several values the first counts, as in the transports' own clients, unless they make one list.
    if (texts.length > 0) query[name] = [(headers[header] = header === 'accept-language' ? texts.join() : texts[0]!)];
  }
  const exchange: Partial<Exchange> = {
    request: { headers, hostname: headers.host?.replace(/:\d+$/, '') ?? '', method: 'GET', url },
    method: 'GET',
    path,
    routePath: path,
    queryString,
    query,
    body: payload,
    session: handshake?.session as Exchange['session'],
    header: (name) => headers[name],
    cookie: (name) => readCookie(headers.cookie, name),
    // There is no response to carry them.
    vary() {},
    setCookie() {},
  };
  return exchange as Exchange;
}

function isScalar(value: unknown): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value) || Buffer.isBuffer(value);
}
