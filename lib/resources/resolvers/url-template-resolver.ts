import { ConfigurationError, messageOf } from '../../errors.js';
import { checkOptions, FUNCTION, POSITIVE, TEXT_RECORD } from '../../options/option-rules.js';
import { isKnownEncoding } from '../reading/decode-text.js';
import { fetchResource, isBelow, type FetchedResource } from '../reading/fetch-resource.js';
import { LastGoodCopies } from '../reading/last-good-copies.js';
import type { Resource, ResourceRequest } from '../reading/resource.js';
import { UnfinishedFiles } from '../reading/unfinished-files.js';
import { stemOf } from '../resource-names.js';
import { TEMPLATE_RESOLVER_RULES, type TemplateResolverOptions } from '../template-resolver-options.js';
import { TemplateResolver, type ResolverHost } from '../template-resolver.js';
import { warn } from '../warning-log.js';

/** The options of {@link UrlTemplateResolver}. */
export interface UrlTemplateResolverOptions extends TemplateResolverOptions {
  /** An `http:` or `https:` folder. Neither a name nor a redirect can leave it. */
  readonly prefix: string;
  /** Sent with each request, such as `authorization`. */
  readonly headers?: Readonly<Record<string, string>>;
  /** For one file, with its redirects and body. Default 5,000. */
  readonly timeoutMs?: number;
  /** The size of one file, if it should be below the engine's `limits.templateBytes`. */
  readonly maxBytes?: number;
  /** Hears of each failure that the last good copy covered. Default: a process warning, once an outage. */
  readonly onStale?: (error: unknown, url: string) => void;
}

const MISSING = [404, 410];
/** S3 and its like answer 403 for a file that does not exist. */
const MISSING_OR_HIDDEN = [403, ...MISSING];

/** Fetches templates and their messages over HTTP. By default they are untrusted, and revalidated after a minute. */
export class UrlTemplateResolver extends TemplateResolver {
  readonly #options: UrlTemplateResolverOptions;
  readonly #prefix: URL;
  readonly #hosts = new Set<ResolverHost>();
  readonly #running = new Set<AbortController>();
  readonly #unfinished = new UnfinishedFiles(() => this.#invalidate());
  readonly #copies = new LastGoodCopies<FetchedResource>({
    sizeOf: ({ bytes }) => bytes.byteLength,
    isSame: (one, other) => one.encoding === other.encoding && Buffer.compare(one.bytes, other.bytes) === 0,
    covered: (error, name, isFirst) => {
      const { href } = this.#urlOf(name);
      if (this.#options.onStale) this.#options.onStale(error, href);
      else if (isFirst) warn(`${this.name} serves its last good copies. ${href}: ${messageOf(error)}`);
    },
    outdated: () => this.#invalidate(),
  });

  constructor(options: UrlTemplateResolverOptions) {
    checkOptions(new.target.name, options, {
      ...TEMPLATE_RESOLVER_RULES,
      headers: TEXT_RECORD,
      timeoutMs: POSITIVE,
      maxBytes: POSITIVE,
      onStale: FUNCTION,
    });
    const prefix = folderUrl(options.prefix, new.target.name);
    super({ ...options, prefix: prefix.href, cacheTtlMs: options.cacheTtlMs ?? 60_000 });
    this.#options = options;
    this.#prefix = prefix;
  }

  override init(host: ResolverHost): void {
    this.#hosts.add(host);
  }

  override close(): void {
    this.#hosts.clear();
    this.#copies.close();
    this.#unfinished.close();
    for (const request of this.#running) request.abort(new Error(`${this.name} was closed`));
  }

  /** @internal */
  override develop(): void {
    this.#unfinished.developing = true;
  }

  protected async read(resourceName: string, request: ResourceRequest): Promise<Resource | null> {
    const url = this.#urlOf(resourceName);
    if (!isBelow(url, this.#prefix)) return null;
    // In an outage, a page that has been served goes on being served, also in a locale whose file was never tried.
    const dispensable =
      request.beside !== undefined && this.#copies.last(`${stemOf(request.beside)}.properties`) !== undefined;
    const fetched = await this.#copies.read(resourceName, (known) => this.#fetch(url, known, request), dispensable);
    const bytes = this.#unfinished.review(resourceName, fetched?.bytes ?? null);
    return fetched && bytes && { bytes, encoding: fetched.encoding };
  }

  #urlOf(resourceName: string): URL {
    return new URL(this.prefix + resourceName.slice(this.prefix.length).split('/').map(encodeURIComponent).join('/'));
  }

  #invalidate(): void {
    for (const host of this.#hosts) host.invalidate();
  }

  async #fetch(url: URL, known: FetchedResource | undefined, request: ResourceRequest) {
    const { headers = {}, timeoutMs = 5000, maxBytes = Infinity } = this.#options;
    const fetched = await fetchResource(url, known, {
      prefix: this.#prefix,
      headers,
      timeoutMs,
      maxBytes: Math.min(maxBytes, request.maxBytes),
      maxBytesOption: maxBytes < request.maxBytes ? `maxBytes of ${this.name}` : undefined,
      absentStatuses: request.optional ? MISSING_OR_HIDDEN : MISSING,
      running: this.#running,
    });
    if (fetched?.encoding !== undefined && !isKnownEncoding(fetched.encoding)) {
      throw new Error(`The response has the unknown charset "${fetched.encoding}"`);
    }
    return fetched;
  }
}

function folderUrl(prefix: string | undefined, owner: string): URL {
  const url = prefix !== undefined && URL.canParse(prefix) ? new URL(prefix) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) {
    // The value is left out, as it may hold a password.
    throw new ConfigurationError(
      `The option prefix of ${owner} must be an http or https URL without query or credentials, such as ` +
        '"https://cms.example/templates/". Credentials go in the option headers',
    );
  }
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return url;
}
