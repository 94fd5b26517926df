import type { Locale } from '../../i18n/locale.js';
import type { Exchange } from '../../views/request/exchange.js';
import { below, localUrl, pairsWithout, pathOf, queryOf } from '../../views/urls/url-parts.js';
import type { RoutedUrl, SitePaths } from './site-paths.js';

/** @internal How a request came to the application. */
export interface Arrival {
  /** As it was sent, with the mount path. */
  readonly url: string;
  /** Where an outer application has mounted this one. */
  readonly mountPath: string;
  /** Set if the URL names a language. */
  readonly routed: RoutedUrl | undefined;
}

const NO_QUERY: Exchange['query'] = Object.freeze(Object.create(null) as Exchange['query']);
const PLAIN_PATH = /^(?:\/(?!\.\.?(?:\/|$))(?:[\w.~@+-]|%[\da-f]{2})+)+$/i;

/** @internal The part of an exchange that knows URLs: the one asked for, the one being handled, and those of links. */
export abstract class RequestAddress {
  /** Whether the route being handled is the target of a forward or an include. */
  isContinued = false;
  /** The URL being handled, which a forward changes. */
  #url: string;
  #query: Exchange['query'] | undefined;
  #proxyPrefix: string | undefined;

  constructor(
    readonly arrival: Arrival,
    protected readonly paths: SitePaths,
  ) {
    this.#url = arrival.routed ? arrival.mountPath + arrival.routed.url : arrival.url;
  }

  abstract header(name: string): string | undefined;
  abstract vary(name: string): void;
  /** The language of links. */
  protected abstract get locale(): Locale;

  get path(): string {
    return this.proxyPrefix + pathOf(this.arrival.url);
  }

  get queryString(): string {
    return queryOf(this.arrival.url);
  }

  get routePath(): string {
    return this.paths.prefix.strip(pathOf(this.#url).slice(this.arrival.mountPath.length));
  }

  get query(): Exchange['query'] {
    return (this.#query ??= parseQuery(queryOf(this.#url)));
  }

  get proxyPrefix(): string {
    const { proxy } = this.paths;
    return proxy === true ? (this.#proxyPrefix ??= this.#forwardedPrefix()) : proxy;
  }

  get contextPath(): string {
    return this.#outerPath + this.#globalPrefix;
  }

  get urlLocale(): Locale | undefined {
    const implied = this.paths.languages?.implied;
    return this.arrival.routed?.locale ?? (implied && this.#takesLanguage ? implied : undefined);
  }

  withContextPath(path: string, method = 'GET'): string {
    const { languages, prefix } = this.paths;
    const base = prefix.excludes(languages?.read(path)?.rest ?? path, method) ? '' : this.#globalPrefix;
    return this.#outerPath + base + (languages ? languages.localize(path, this.locale, base) : path);
  }

  urlIn(locale: Locale): string | undefined {
    const { languages, prefix } = this.paths;
    if (!languages || !this.#takesLanguage) return undefined;
    const asked = this.#askedPath;
    const path = this.#outerPath + prefix.within(asked) + languages.segmentOf(locale) + prefix.strip(asked);
    return localUrl(path, this.queryString);
  }

  routerUrl(url: string): string {
    const { mountPath } = this.arrival;
    const local = below(this.proxyPrefix, url) ?? url;
    const routed = this.paths.takeLanguage(below(mountPath, local) ?? '/');
    return routed ? mountPath + routed.url : local;
  }

  /** The reverse, for a redirect that the application makes through the platform. */
  browserUrl(url: string): string {
    if (!/^\/(?![/\\])/.test(url)) return url;
    const local = below(this.proxyPrefix, url) ?? url;
    const own = below(this.arrival.mountPath, local);
    return own === undefined ? this.proxyPrefix + local : this.#outerPath + this.paths.putLanguage(own, this.locale);
  }

  /** Where to send a visitor whose URL lacks the language, or spells it otherwise than links do. */
  get canonicalUrl(): string | undefined {
    const { routed } = this.arrival;
    const { languages } = this.paths;
    if (!routed) return languages?.implied || !this.#takesLanguage ? undefined : this.urlIn(this.locale);
    return routed.segment === languages?.segmentOf(routed.locale) ? undefined : this.urlIn(routed.locale);
  }

  /** Makes a URL of the router the one being handled. */
  protected handle(url: string): void {
    this.isContinued = true;
    this.#url = url;
    this.#query = undefined;
  }

  /** A forward's URL with the parameters of this one that it does not set itself. */
  protected withCarriedQuery(target: string): string {
    const own = new URLSearchParams(queryOf(target));
    const carried = pairsWithout(queryOf(this.#url), (name) => own.has(name));
    const query = [queryOf(target), ...carried].filter(Boolean).join('&');
    return pathOf(target) + (query && `?${query}`);
  }

  /** Whether a URL, as a browser would ask for it, is within the application. */
  protected isOwn(url: string): boolean {
    const own = below(this.proxyPrefix, url) && below(this.arrival.mountPath, this.routerUrl(url));
    return !!own && this.paths.prefix.owns(pathOf(own));
  }

  get #outerPath(): string {
    return this.proxyPrefix + this.arrival.mountPath;
  }

  get #globalPrefix(): string {
    const { prefix } = this.paths;
    return prefix.pattern && prefix.of(this.#askedPath);
  }

  /** What the browser asked for below the mount path, without the language. */
  get #askedPath(): string {
    const { url, mountPath, routed } = this.arrival;
    return routed ? pathOf(routed.url) : pathOf(url).slice(mountPath.length);
  }

  get #takesLanguage(): boolean {
    const { languages, prefix } = this.paths;
    const asked = this.#askedPath;
    return (
      languages !== undefined && prefix.owns(asked) && languages.appliesTo(prefix.strip(asked), prefix.within(asked))
    );
  }

  /** Each proxy may have added its own. What is no plain path could lead links elsewhere, and counts as none. */
  #forwardedPrefix(): string {
    this.vary('X-Forwarded-Prefix');
    const given = this.header('x-forwarded-prefix')?.split(',') ?? [];
    const prefix = given.map((part) => part.trim().replace(/\/$/, '')).join('');
    return PLAIN_PATH.test(prefix) ? prefix : '';
  }
}

function parseQuery(text: string): Exchange['query'] {
  if (text === '') return NO_QUERY;
  const query = Object.create(null) as Record<string, string[]>;
  for (const [name, value] of new URLSearchParams(text)) (query[name] ??= []).push(value);
  return query;
}
