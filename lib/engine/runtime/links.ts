import { TemplateError } from '../../errors.js';
import { escapeUriPath, escapeUriPathSegment, escapeUriQueryParam, toItems } from '../values/index.js';
import { isIterable } from '../values/kinds.js';
import { plainText } from './output/escape-markup.js';
import type { Render } from './render.js';

/** The value of a parameter that is written without `=`. */
export const NO_VALUE = Symbol('no value');

/** A `{name}` in a link's base. */
interface PathVariable {
  readonly name: string;
  readonly encode: (text: string) => string;
  /** For a value that the template itself wrote, which may lead wherever it likes. */
  readonly encodeWritten: (text: string) => string;
}

/** In a `route`, each value is one segment of the path. In a `local` link, no value may change the origin. */
export interface LinkKind {
  readonly isRoute: boolean;
  readonly local: boolean;
}

/** A browser takes such a segment out of a path, and with two dots the one before it too. */
const DOT_SEGMENTS = /(?<=^|\/)(?:\.|%2e){1,2}(?=\/|$)/gi;

export function countDotSegments(path: string): number {
  return path.match(DOT_SEGMENTS)?.length ?? 0;
}

/** A value keeps its slashes, as in Thymeleaf, unless it could climb out of the link with them. */
function encodeInPath(text: string): string {
  return text.includes('.') && countDotSegments(text) > 0 ? escapeUriPathSegment(text) : escapeUriPath(text);
}

function encodeInRoute(text: string): string {
  if (text === '') throw new TemplateError("A value in a route's path is empty, so that would be another route");
  return escapeUriPathSegment(text);
}

/** No spelling keeps a browser from acting on a segment of dots. `most` is how many the template itself wrote. */
export function checkSegments(path: string, most: number): string {
  if (!path.includes('.') || countDotSegments(path) <= most) return path;
  throw new TemplateError('A value would make "." or ".." a segment of this link, which then leads somewhere else');
}

export function writtenDotSegments({ path }: LinkLayout): number {
  return countDotSegments(path.map((piece) => (typeof piece === 'string' ? piece : 'x')).join(''));
}

export interface LinkLayout {
  readonly path: readonly (string | PathVariable)[];
  /** The query that the base has already, with its `?`. */
  readonly query: readonly (string | PathVariable)[];
  /** The parameters that are left for the query. */
  readonly remaining: readonly string[];
  readonly hash: readonly (string | PathVariable)[];
}

/** Finds where each parameter goes. The compiler and the runtime both build links from this. */
export function layOutLink(base: string, names: readonly string[], isRoute: boolean): LinkLayout {
  const remaining = new Set(names);
  const split = (text: string, inQuery: boolean): (string | PathVariable)[] =>
    text.split(/(\{[^{}]*\})/).map((piece, index) => {
      const segment = piece.startsWith('{/');
      const name = piece.slice(segment ? 2 : 1, -1);
      if (index % 2 === 0 || !names.includes(name)) return piece;
      remaining.delete(name);
      const encodeWritten = inQuery ? escapeUriQueryParam : segment ? escapeUriPathSegment : escapeUriPath;
      return {
        name,
        encodeWritten,
        encode: inQuery ? encodeWritten : isRoute ? encodeInRoute : segment ? encodeWritten : encodeInPath,
      };
    });
  const hashAt = base.lastIndexOf('#') > 0 ? base.lastIndexOf('#') : base.length;
  const questionAt = base.indexOf('?');
  const queryAt = questionAt >= 0 && questionAt < hashAt ? questionAt : hashAt;
  const path = split(base.slice(0, queryAt), false);
  const query = split(base.slice(queryAt, hashAt), true);
  const hash = split(base.slice(hashAt), true);
  return { path, query, hash, remaining: [...remaining] };
}

export function buildLink(
  render: Render,
  { local, isRoute }: LinkKind,
  base: unknown,
  ...namesAndValues: unknown[]
): string {
  const parameters = new Map<string, unknown[]>();
  for (let index = 0; index < namesAndValues.length; index += 2) {
    const name = plainText(namesAndValues[index], render);
    const value = render.given(namesAndValues[index + 1]);
    const values = isIterable(value) ? toItems(value) : [value];
    parameters.set(name, [...(parameters.get(name) ?? []), ...values]);
  }
  const written = plainText(base, render).trim();
  const layout = layOutLink(written, [...parameters.keys()], isRoute);
  let length = 0;
  const counted = (text: string): string =>
    (length += text.length) > render.maxLength ? render.refuse('outputLength') : text;
  const textsOf = (name: string): (string | undefined)[] =>
    parameters.get(name)?.map((value) => (value === NO_VALUE ? undefined : counted(plainText(value, render)))) ?? [];
  const fill = (pieces: LinkLayout['path']): string =>
    pieces.map((piece) => (typeof piece === 'string' ? piece : piece.encode(textsOf(piece.name).join(',')))).join('');
  const added = layout.remaining.flatMap((name) =>
    textsOf(name).map(
      (text) => escapeUriQueryParam(name) + (text === undefined ? '' : `=${escapeUriQueryParam(text)}`),
    ),
  );
  const query = fill(layout.query);
  const wholeQuery = added.length > 0 ? `${query}${query ? '&' : '?'}${added.join('&')}` : query;
  const path = checkSegments(fill(layout.path), writtenDotSegments(layout));
  return placePath(render, path, local || /^\/(?!\/)/.test(written)) + wholeQuery + fill(layout.hash);
}

export function splicedBase(text: string): string {
  return text === 'null' ? '' : text;
}

/** Browsers read a backslash as a slash, and skip tabs and line breaks. */
const LEADING_SLASHES = /^[/\\\t\n\r]+/;

function placePath(render: Render, path: string, local: boolean): string {
  if (local) return render.root + rewritePath(render, path.replace(LEADING_SLASHES, '/'));
  if (path.startsWith('~/')) {
    const { baseUrl } = render.web;
    return (baseUrl ? new URL(baseUrl).origin : '') + path.slice(1).replace(LEADING_SLASHES, '/');
  }
  if (isScriptUrl(path)) throw new TemplateError(SCRIPT_LINK);
  return path;
}

export const SCRIPT_LINK = 'A link cannot be a javascript: URL';

export function isScriptUrl(url: string): boolean {
  return url.includes(':') && /^javascript:/i.test(url.replace(/[^!-\uFFFF]/g, ''));
}

export function rewritePath(render: Render, path: string): string {
  return render.web.rewriteUrl?.(path) ?? path;
}

/** A parameter's value, when it is known not to be a list. A number needs no escapes, unless it has an exponent. */
export function encodeScalar(value: unknown, encode: (text: string) => string): string {
  return typeof value === 'number' && value < 1e21 && value > -1e21 ? `${value}` : encode(plainText(value));
}
