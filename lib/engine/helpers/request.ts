import { TemplateError } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import type { Expression, ExpressionBuilder, ExpressionUse, RenderContext } from '../dialect.js';
import type { Variables } from '../runtime/reads.js';
import { markHelper, readIndex, readProperty, toParameters, toText } from '../values/index.js';
import { checkUse, ESCAPED_USES, pathOf } from './url.js';

/** What the place of an expression allows. */
type Rights = Pick<ExpressionBuilder, 'trusted' | 'use'>;

/** `#request`: the reading half of Java's `HttpServletRequest`, as Thymeleaf 3.0 offered it. */
export class RequestHelper {
  readonly #context: RenderContext;
  readonly #variables: Variables;
  readonly #rights: Rights;

  constructor(context: RenderContext, variables: Variables, rights: Rights) {
    this.#context = context;
    this.#variables = variables;
    this.#rights = rights;
  }

  getMethod(): string | null {
    return this.#context.web.method ?? null;
  }

  getContextPath(): string {
    return contextPathOf(this.#context);
  }

  getRequestURI(): string | null {
    this.#checkUse("The request's path", ESCAPED_USES);
    return this.#context.web.path === undefined ? null : pathOf(this.#context);
  }

  /** The path as `@{…}` takes it: without the context path, and without a language's prefix. */
  getServletPath(): string | null {
    const { web } = this.#context;
    const path = this.getRequestURI();
    const home = ((web.contextPath ?? '') + (web.rewriteUrl?.('/') ?? '')).replace(/\/+$/, '');
    const start = [home, this.getContextPath()].find((prefix) => `${path}/`.startsWith(`${prefix}/`)) ?? '';
    return path && path.slice(start.length).replace(/^[/\\]*/, '/');
  }

  getRequestURL(): string | null {
    const path = this.getRequestURI();
    return path && (this.#origin()?.origin ?? '') + path;
  }

  getScheme(): string | null {
    return /^https?(?=:)/.exec(this.#context.web.origin ?? '')?.[0] ?? null;
  }

  isSecure(): boolean {
    return this.getScheme() === 'https';
  }

  getServerName(): string | null {
    this.#checkUse("The request's host", ESCAPED_USES);
    return this.#origin()?.hostname ?? null;
  }

  getServerPort(): number | null {
    const origin = this.#origin();
    return origin && Number(origin.port || (this.isSecure() ? 443 : 80));
  }

  getQueryString(): string | null {
    this.#checkUse('The query string');
    return this.#context.web.query || null;
  }

  getParameterMap(): object {
    this.#checkUse('Request parameters');
    return toParameters(this.#context.web.param);
  }

  getParameterNames(): string[] {
    return Object.keys(this.getParameterMap());
  }

  getParameterValues(name: unknown): string[] | null {
    const values = (this.getParameterMap() as Record<string, string[] | undefined>)[toText(name)];
    return values ? [...values] : null;
  }

  getParameter(name: unknown): string | null {
    return this.getParameterValues(name)?.[0] ?? null;
  }

  getHeader(name: unknown): string | null {
    requireTrust(this.#rights, 'a request header');
    this.#checkUse('A request header');
    return this.#context.web.header?.(toText(name).toLowerCase()) ?? null;
  }

  /** As in Java, null if there are none. The values are as the browser sent them. */
  getCookies(): object[] | null {
    const pairs = [...(this.getHeader('cookie') ?? '').matchAll(/(?:^|;)\s*([^\s;=]+)=([^;]*)/g)];
    return pairs.length > 0 ? pairs.map(([, name, value]) => ({ name, value })) : null;
  }

  /** As a missing property it would print nothing. */
  getRemoteAddr(): never {
    throw new TemplateError("#request does not know the visitor's address. Put request.ip in the model");
  }

  getRemoteHost(): never {
    return this.getRemoteAddr();
  }

  getServletContext(): ServletContextHelper {
    return servletContextOf(this.#context);
  }

  /** In Spring, the model is the request's attributes. */
  getAttribute(name: unknown): unknown {
    return this.#variables.getVariable(name);
  }

  getAttributeNames(): Set<string> {
    return this.#variables.variableNames;
  }

  getLocale(): Locale {
    return this.#variables.locale;
  }

  getSession(): SessionHelper {
    return sessionOf(this.#context, this.#rights);
  }

  getUserPrincipal(): object | null {
    const { visitor } = this.#context;
    const authentication = visitor.shownTo(this.#rights);
    return visitor.isAnonymous ? null : authentication;
  }

  getRemoteUser(): string | null {
    return this.getUserPrincipal() && this.#context.visitor.name;
  }

  isUserInRole(role: unknown): boolean {
    const { visitor } = this.#context;
    return !visitor.isAnonymous && visitor.hasRole(toText(role));
  }

  #origin(): URL | null {
    return URL.parse(this.#context.web.origin ?? '');
  }

  #checkUse(what: string, allowed?: readonly ExpressionUse[]): void {
    checkUse(what, this.#rights.use, allowed);
  }
}

/** `#session`: the reading half of Java's `HttpSession`. Without session middleware it is empty. */
export class SessionHelper {
  readonly #session: object;
  readonly #maxLength: number;

  constructor({ web, maxLength }: RenderContext) {
    this.#session = web.session ?? {};
    this.#maxLength = maxLength;
  }

  getId(): unknown {
    return this.getAttribute('sessionId') ?? this.getAttribute('id');
  }

  getAttribute(name: unknown): unknown {
    const key = toText(name);
    const isSet = Reflect.get(this.#session, key) !== undefined;
    return isSet ? readProperty(this.#session, key, { trusted: true, maxLength: this.#maxLength }) : null;
  }

  getAttributeNames(): string[] {
    return Object.keys(this.#session);
  }
}

/** `#servletContext`: the context path, and the values of `application`. */
export class ServletContextHelper {
  readonly #context: RenderContext;

  constructor(context: RenderContext) {
    this.#context = context;
  }

  getContextPath(): string {
    return contextPathOf(this.#context);
  }

  getAttribute(name: unknown): unknown {
    const { web, maxLength } = this.#context;
    return readIndex(web.application ?? {}, toText(name), { trusted: false, maxLength });
  }
}

export function servletContextHelper(place: ExpressionBuilder): Expression {
  return place.compute(servletContextOf, place.context());
}

export function requestHelper(place: ExpressionBuilder): Expression {
  return place.compute(requestOf, place.context(), place.variables(), rightsAt(place));
}

export function sessionHelper(place: ExpressionBuilder): Expression {
  return place.compute(sessionOf, place.context(), rightsAt(place));
}

function rightsAt(place: ExpressionBuilder): Expression {
  return place.constant({ trusted: place.trusted, use: place.use });
}

function requestOf(context: RenderContext, variables: Variables, rights: Rights): RequestHelper {
  return markHelper(new RequestHelper(context, variables, rights));
}

function sessionOf(context: RenderContext, rights: Rights): SessionHelper {
  requireTrust(rights, 'the session');
  return markHelper(new SessionHelper(context));
}

function servletContextOf(context: RenderContext): ServletContextHelper {
  return markHelper(new ServletContextHelper(context));
}

function contextPathOf({ web }: RenderContext): string {
  return (web.requestContextPath ?? web.contextPath ?? '').replace(/\/$/, '');
}

function requireTrust({ trusted }: Rights, what: string): void {
  if (!trusted) throw new TemplateError(`An untrusted template may not read ${what}`);
}
