import { TemplateError } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import { declareHelper, declareObject } from '../catalogue/declarations.js';
import type { Expression, ExpressionBuilder, ExpressionUse, RenderContext } from '../dialect.js';
import type { Variables } from '../runtime/reads.js';
import { markHelper, readIndex, readProperty, toParameters, toText } from '../values/index.js';
import { checkUse, ESCAPED_USES, pathOf } from './url.js';

/** What the place of an expression allows. */
type Rights = Pick<ExpressionBuilder, 'trusted' | 'use'>;

const REQUEST = declareObject('#request', 'The current request.', {
  'getMethod(): text': 'Its method, such as GET.',
  'getContextPath(): text': "The application's prefix.",
  'getRequestURI(): text': 'The path, with the prefix.',
  'getServletPath(): text': 'The path as a link takes it, without the prefix and the language.',
  'getRequestURL(): text': 'The address without its query.',
  'getScheme(): text': 'http or https.',
  'isSecure(): boolean': 'Whether it came by https.',
  'getServerName(): text': 'The host.',
  'getServerPort(): number': 'The port.',
  'getQueryString(): text | null': 'The query, if there is one.',
  'getParameterMap(): unknown': 'The parameters, as param has them.',
  'getParameterNames(): list<text>': 'The names of the parameters.',
  'getParameterValues(name: text | null): list<text> | null': 'All values of a parameter.',
  'getParameter(name: text | null): text | null': 'The first value of a parameter.',
  'getHeader(name: text | null): text | null': 'A header.',
  'getCookies(): list<Cookie> | null': 'The cookies, if there are any.',
  'getServletContext(): ServletContext': 'The same as #servletContext.',
  'getAttribute(name: text | null): unknown': 'A variable of the template.',
  'getAttributeNames(): set<text>': "The names of the template's variables.",
  'getLocale(): Locale': "The render's locale.",
  'getSession(): Session': 'The same as #session.',
  'getUserPrincipal(): Authentication | null': 'Who is signed in.',
  'getRemoteUser(): text | null': 'The name of who is signed in.',
  'isUserInRole(role: text | null): boolean': 'Whether somebody with this role is signed in.',
});

export const COOKIE = declareObject('Cookie', 'An item of #request.cookies.', {
  'name: text': 'Its name.',
  'value: text': 'Its value, as the browser sent it.',
});

const SESSION = declareObject('Session', "The visitor's session. Without session middleware it is empty.", {
  'getId(): unknown': 'Its id.',
  'getAttribute(name: text | null): unknown': 'One of its values.',
  'getAttributeNames(): list<text>': 'The names of its values.',
});

const SERVLET_CONTEXT = declareObject('ServletContext', 'The application as a whole.', {
  'getContextPath(): text': "The application's prefix.",
  'getAttribute(name: text | null): unknown': 'A value of the option application.',
});

/** The reading half of Java's `HttpServletRequest`, as Thymeleaf 3.0 offered it. */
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

export const servletContextHelper = declareHelper(SERVLET_CONTEXT, (place: ExpressionBuilder) =>
  place.compute(servletContextOf, place.context()),
);

export const requestHelper = declareHelper(REQUEST, (place: ExpressionBuilder) =>
  place.compute(requestOf, place.context(), place.variables(), rightsAt(place)),
);

export const sessionHelper = declareHelper(SESSION, (place: ExpressionBuilder) =>
  place.compute(sessionOf, place.context(), rightsAt(place)),
);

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
