import { countDotSegments } from '../../engine/runtime/links.js';
import { toText, unwrapLazy } from '../../engine/values/index.js';
import type { Exchange } from '../request/exchange.js';
import { ResponseStatusError } from '../view-errors.js';
import type { ViewModel } from '../view.js';

/** @internal */
export const VARIABLE = /\{([\p{L}_$][\p{L}\d_$-]*)\}/gu;
/** What may not stand in a URL, a `%` that starts no escape included. Browsers read a backslash as a slash. */
const NOT_URL_TEXT = /[^!#-;=?-[\]_a-z~]+|%(?![\da-fA-F]{2})/g;
const HAS_SCHEME_OR_HOST = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/** @internal */
export function isAbsoluteUrl(url: string): boolean {
  return HAS_SCHEME_OR_HOST.test(url);
}

/** @internal Fills each `{name}` from the model, else the route's parameters, and encodes what a URL cannot hold. */
export function expandUrl(
  template: string,
  model: ViewModel,
  params: Readonly<Record<string, unknown>> | undefined,
): string {
  const expanded = template.replace(VARIABLE, (variable, name: string) => {
    const value = variableOf(model, name) ?? variableOf(params, name);
    if (value == null) {
      throw new Error(`Neither the model nor the route has a value for ${variable} in ${JSON.stringify(template)}`);
    }
    return encode(toText(value));
  });
  const dotsIn = (text: string): number => countDotSegments(text.replace(/[?#].*/s, ''));
  if (dotsIn(expanded) > dotsIn(template)) {
    throw new ResponseStatusError(400, '"." and ".." cannot be part of a path');
  }
  const url = encodeUrl(expanded);
  // An empty value must not turn `/{section}/{page}` into `//host`, nor a value before a colon become a scheme.
  if (!isAbsoluteUrl(url) || isAbsoluteUrl(template)) return url;
  return url.startsWith('/') ? url.replace(/^\/+/, '/') : `./${url}`;
}

/** @internal The path and query that a forward or an include leads to. */
export function ownPath(what: string, template: string, model: ViewModel, exchange: Exchange): string {
  const url = expandUrl(template, model, exchange.params).replace(/#.*/, '');
  if (isAbsoluteUrl(url)) throw new Error(`${what} stays within the application, so it cannot go to ${url}`);
  if (url.startsWith('/')) return url;
  const { pathname, search } = new URL(url, `http://localhost${exchange.routePath}`);
  return pathname + search;
}

/** @internal Encodes what a URL cannot hold, and leaves its escapes as they are. */
export function encodeUrl(url: string): string {
  return url.replace(NOT_URL_TEXT, encode);
}

function variableOf(source: Readonly<Record<string, unknown>> | undefined, name: string): unknown {
  const value = unwrapLazy(source?.[name]);
  return typeof value === 'function' || name === '__proto__' ? undefined : value;
}

function encode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'));
}
