import { authenticationOf, type Authentication } from '../../engine/authentication.js';
import type { WebContext } from '../../engine/web-context.js';
import type { Locale } from '../../i18n/locale.js';
import type { StaticResources } from '../static/static-resources.js';
import type { Exchange, PlatformRequest } from './exchange.js';
import type { RequestState } from './request-state.js';
import { synchronous } from './synchronous.js';

/** @internal What the application adds to every request's web context. */
export interface WebSettings {
  readonly resources: StaticResources;
  readonly application: object | undefined;
  readonly csrf: ((request: PlatformRequest, response: unknown) => RequestState['csrfField']) | undefined;
  readonly authentication: ((request: PlatformRequest) => Partial<Authentication> | null | undefined) | undefined;
  /** Whether the global prefix leaves some routes out, or paths hold a language, so that each link has to be looked at. */
  readonly paths: { readonly prefix: { readonly hasExclusions: boolean }; readonly languages: object | undefined };
}

/** @internal The request as templates see it. Each field is worked out when a template reads it. */
export class RequestWebContext implements WebContext {
  readonly #state: RequestState;
  readonly #exchange: Exchange;
  readonly #settings: WebSettings;
  readonly rewriteUrl: WebContext['rewriteUrl'];
  readonly csrf: WebContext['csrf'];

  constructor(state: RequestState, settings: WebSettings) {
    const { exchange } = state;
    this.#state = state;
    this.#exchange = exchange;
    this.#settings = settings;
    const { resources, csrf, paths } = settings;
    if (paths.prefix.hasExclusions) this.rewriteUrl = (path) => this.#link(path);
    else if (paths.languages) this.rewriteUrl = (path) => this.#link(path).slice(exchange.contextPath.length);
    else if (resources.hashesContent) this.rewriteUrl = (path) => resources.link(path);
    if (csrf) {
      // A cookie that came with an included route's own token would be lost.
      const page = state.includer ?? state;
      this.csrf = () =>
        (page.csrfField ??= synchronous(
          csrf(page.exchange.request, page.exchange.response),
          'The option csrf',
          'Make the token in middleware',
        ));
    }
  }

  get contextPath(): string {
    return this.#settings.paths.prefix.hasExclusions ? '' : this.#exchange.contextPath;
  }

  get requestContextPath(): string {
    return this.#exchange.contextPath;
  }

  get param(): Exchange['query'] {
    return this.#exchange.query;
  }

  get session(): object | undefined {
    return this.#exchange.session;
  }

  get application(): object | undefined {
    return this.#settings.application;
  }

  get path(): string {
    return this.#exchange.path;
  }

  get query(): string {
    return this.#exchange.queryString;
  }

  get origin(): string {
    return this.#exchange.origin;
  }

  get method(): string {
    return this.#exchange.method;
  }

  get authentication(): Authentication | null {
    const { authentication } = this.#settings;
    if (!authentication) return authenticationOf(this.#exchange.user);
    // What a guard of the page has put on its request is not on that of an included route.
    const { request } = (this.#state.includer ?? this.#state).exchange;
    const given = synchronous(authentication(request), 'The option authentication', 'Let a guard load the user');
    return (given || null) as Authentication | null;
  }

  get locales(): readonly Locale[] {
    return this.#state.services.locales.offered;
  }

  header(name: string): string | undefined {
    return this.#exchange.header(name);
  }

  include(url: string, isMarkup = true): Promise<string> {
    return this.#exchange.include(url, isMarkup ? 'text/html' : 'text/plain');
  }

  urlInLocale(locale: Locale): string {
    return this.#state.services.locales.urlIn((this.#state.includer ?? this.#state).exchange, locale);
  }

  /** The language comes first, since a file with a hash in its name is not on the disk. */
  #link(path: string): string {
    const link = this.#exchange.withContextPath(path);
    const hashed = this.#settings.resources.link(path);
    return hashed === path ? link : link.slice(0, -path.length) + hashed;
  }
}
