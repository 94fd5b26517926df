import type { Locale } from '../i18n/locale.js';
import type { Authentication } from './authentication.js';

/** What a template may know about the request. Fields are read only when a template needs them. */
export interface WebContext {
  /** Put before every link that starts with `/`. */
  readonly contextPath?: string;
  /** @internal What `#request` tells, when `rewriteUrl` adds the context path link by link. */
  readonly requestContextPath?: string;
  /** When set, `@{/x}` is an absolute URL under it, as an email needs. */
  readonly baseUrl?: string;
  /** The request's parameters, read as `${param.name}`. */
  readonly param?: Readonly<Record<string, readonly string[]>>;
  /** Read as `${session.name}`, by trusted templates only. */
  readonly session?: object;
  /** Read as `${application.name}`. */
  readonly application?: object;
  /** The path that the browser asked for, with the context path. */
  readonly path?: string;
  /** The query string as it was sent, without `?`. */
  readonly query?: string;
  /** The request's `scheme://host`, which tells a form of our own from one that posts elsewhere. */
  readonly origin?: string;
  /** The request's method. */
  readonly method?: string;
  /** Gives a request header by its lower-case name, for `#request.getHeader` in trusted templates. */
  readonly header?: (name: string) => string | undefined;
  /** Who is signed in; null or undefined for an anonymous visitor. */
  readonly authentication?: Authentication | null;
  /**
   * Gives the body of one of the application's own routes. `url` is a path and query, as `@{/x}` writes them. If the
   * page `isMarkup`, so must the result be.
   */
  readonly include?: (url: string, isMarkup?: boolean) => Promise<string>;
  /** The locales that the site is offered in. */
  readonly locales?: readonly Locale[];
  /** Gives the address that shows this page in another locale: a path and query, or an absolute URL. */
  readonly urlInLocale?: (locale: Locale) => string;
  /** Gives the hidden field that a form with `th:action` carries, and the header that can carry its value. */
  readonly csrf?: () =>
    { readonly name: string; readonly value: string; readonly headerName?: string } | null | undefined;
  /** Changes the path of each `@{/x}` before the context path is added, for example to add a content hash. */
  readonly rewriteUrl?: (path: string) => string;
}
