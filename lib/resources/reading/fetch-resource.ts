import { tooLarge } from './resource.js';

/** A response's body, with what is needed to decode and revalidate it. */
export interface FetchedResource {
  /** Where it came from, after redirects. Its validators mean nothing elsewhere. */
  readonly url: string;
  readonly bytes: Uint8Array;
  readonly encoding: string | undefined;
  readonly etag: string | null;
  readonly lastModified: string | null;
}

export interface FetchSettings {
  /** No request goes anywhere but below this. */
  readonly prefix: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly timeoutMs: number;
  readonly maxBytes: number;
  /** The option that `maxBytes` comes from. */
  readonly maxBytesOption: string | undefined;
  /** The statuses that mean "no such file". */
  readonly absentStatuses: readonly number[];
  /** The requests under way, for their owner to end. */
  readonly running: Set<AbortController>;
}

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const MOST_REDIRECTS = 5;
/** What some servers read as a way up, although a URL parser does not. */
const DISGUISED_PARENT = /%2f|%5c|%25(?:2e|2f|5c)|(?:^|\/)(?:\.|%2e){2}(?:;|%3b|%00|%20)/i;

/** Null if there is no such resource, and `known` itself if it has not changed. */
export async function fetchResource(
  url: URL,
  known: FetchedResource | undefined,
  settings: FetchSettings,
): Promise<FetchedResource | null> {
  const abort = new AbortController();
  settings.running.add(abort);
  const timer = setTimeout(
    () => abort.abort(new Error(`There was no complete answer within ${settings.timeoutMs} ms (timeoutMs)`)),
    Math.min(settings.timeoutMs, 2 ** 31 - 1),
  );
  try {
    let response = await follow(url, known, abort.signal, settings);
    if (response.status === 304 && known) {
      // A file that was rolled back is "not modified since" too, but has another date.
      const date = response.headers.get('last-modified');
      if (known.etag || date === null || date === known.lastModified) return known;
      response = await follow(url, undefined, abort.signal, settings);
    }
    if (settings.absentStatuses.includes(response.status)) return null;
    if (response.status !== 200 && response.status !== 203) throw new Error(`The server answered ${response.status}`);
    return {
      url: response.url,
      bytes: await bodyOf(response, url, settings),
      encoding: /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(response.headers.get('content-type') ?? '')?.[1],
      etag: response.headers.get('etag'),
      lastModified: response.headers.get('last-modified'),
    };
  } catch (error) {
    // fetch says only "fetch failed", and keeps the reason in the cause.
    throw error instanceof TypeError && error.cause instanceof Error && error.cause.message ? error.cause : error;
  } finally {
    clearTimeout(timer);
    settings.running.delete(abort);
    // Drops a body that was not read to its end.
    abort.abort();
  }
}

async function follow(
  start: URL,
  known: FetchedResource | undefined,
  signal: AbortSignal,
  settings: FetchSettings,
): Promise<Response> {
  const { prefix } = settings;
  let url = start;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (!isBelow(url, prefix)) throw new Error(`${url.origin}${url.pathname} is outside the prefix ${prefix.href}`);
    const headers = headersFor(known?.url === url.href ? known : undefined, settings);
    const response = await fetch(url, { headers, signal, redirect: 'manual' });
    const location = REDIRECTS.has(response.status) ? response.headers.get('location') : null;
    if (location === null) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new Error(`There were more than ${MOST_REDIRECTS} redirects`);
}

function headersFor(known: FetchedResource | undefined, settings: FetchSettings): Headers {
  const headers = new Headers(settings.headers);
  if (known?.etag) headers.set('if-none-match', known.etag);
  else if (known?.lastModified) headers.set('if-modified-since', known.lastModified);
  // Else fetch adds "no-cache" to a conditional request, and Express's static server then never answers 304.
  if (!headers.has('cache-control')) headers.set('cache-control', 'max-age=0');
  return headers;
}

export function isBelow(url: URL, prefix: URL): boolean {
  return url.href.startsWith(prefix.href) && !DISGUISED_PARENT.test(url.pathname.slice(prefix.pathname.length));
}

/** Counts the bytes as they arrive, after decompression, since a server need not announce their number. */
async function bodyOf(response: Response, url: URL, { maxBytes, maxBytesOption }: FetchSettings): Promise<Uint8Array> {
  const announced = response.headers.has('content-encoding') ? 0 : Number(response.headers.get('content-length'));
  if (announced > maxBytes) throw tooLarge(url.href, maxBytes, maxBytesOption);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.byteLength;
    if (size > maxBytes) throw tooLarge(url.href, maxBytes, maxBytesOption);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
