import { TemplateError } from '../../errors.js';
import { declareObject } from '../catalogue/declarations.js';
import type { WebContext } from '../web-context.js';

/** What `${_csrf}` gives, under Spring Security's names. */
export interface CsrfToken {
  readonly token: string;
  readonly parameterName: string;
  readonly headerName: string;
}

/** @internal */
export const CSRF_TOKEN = declareObject('CsrfToken', 'The variable _csrf.', {
  'token: text': 'The token of this request.',
  'parameterName: text': 'The name of the field that carries it.',
  'headerName: text': 'The name of the header that carries it.',
});

/** Spring Security's, which csrf-csrf, csurf and @fastify/csrf-protection read too. */
const DEFAULT_HEADER = 'X-CSRF-TOKEN';

/** Null if the application makes no token for this request. */
export function csrfTokenOf(web: WebContext): CsrfToken | null {
  const field = web.csrf?.();
  if (!field) return null;
  return { token: field.value, parameterName: field.name, headerName: field.headerName ?? DEFAULT_HEADER };
}

/** A template that could read the token could put it in a link to another site. */
export function csrfVariable(web: WebContext, trusted: boolean): CsrfToken | null {
  if (!trusted && web.csrf) throw new TemplateError('An untrusted template may not read the CSRF token');
  return csrfTokenOf(web);
}
