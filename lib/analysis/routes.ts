import { join } from 'node:path';
import { closest } from '../options/did-you-mean.js';
import { matchesPattern } from '../resources/name-pattern.js';
import type { Range } from './finding.js';
import type { ProjectFiles } from './project/files.js';

export interface Route {
  /** As Nest takes it, without a slash at either end, and with `*` for each part that is not known. */
  readonly path: string;
  /** The handler's name, or the view controller. */
  readonly at: Range;
}

export interface StaticFolder {
  /** What it is served under. */
  readonly path: string;
  /** Undefined if that is not known. */
  readonly folder: string | undefined;
}

/** What the application answers. */
export interface Routes {
  readonly routes: readonly Route[];
  readonly staticFolders: readonly StaticFolder[];
  readonly files: ProjectFiles;
}

interface RoutePatterns {
  readonly exact: ReadonlySet<string>;
  /** `segments` is undefined for a route with a wildcard. */
  readonly all: readonly { readonly text: string; readonly segments: readonly string[] | undefined }[];
  /** The fixed segments, by their index. */
  readonly words: readonly ReadonlySet<string>[];
}

const SHORTEST_SEGMENT = 4;
/** What a build turns into the file that is linked. */
const BUILD_INPUT = /\.(?:s[ac]ss|less|styl|[cm]?tsx?|jsx|map|gz|br)$/;

/**
 * The link as it was most likely meant, if no route or static file answers it and one would but for a typo in one
 * segment. The link has `*` or `{name}` for each computed part.
 */
export function nearestRoute(url: string, routes: Routes): string | undefined {
  const path = url.replace(/[?#].*/s, '');
  if (!/^\/(?!\/)/.test(path)) return undefined;
  const segments = segmentsOf(path);
  const patterns = patternsOf(routes.routes);
  const isFile = /\.\w+$/.test(path);
  // A route such as `:slug` is not what a link to a file means.
  const candidates = isFile ? patterns.all.filter(({ text }) => !text.startsWith('*')) : patterns.all;
  const hasRoute = (link: readonly string[]): boolean => {
    const text = asPattern(link.join('/')).toLowerCase();
    const own = segmentsOf(text);
    const fits = ({ segments: its, text: whole }: RoutePatterns['all'][number]): boolean =>
      its ? its.length === own.length && its.every((one, index) => overlap(own[index]!, one)) : overlap(text, whole);
    return patterns.exact.has(text) || candidates.some(fits);
  };
  if (hasRoute(segments) || hasFile(segments, routes, true)) return undefined;
  for (const [index, segment] of segments.entries()) {
    // What is added at the end may be a query.
    const [, word = '', rest = ''] = /^([^*{]*)(\*?)$/.exec(segment) ?? [];
    if (word.length < SHORTEST_SEGMENT - Number(isFile)) continue;
    // A spliced text may be several segments, so a word of any route may be in its place.
    const mayBeRouted = path.includes('*') && patterns.words.some((words) => words.has(word));
    const ofRoutes = isFile || mayBeRouted || /\d/.test(word) ? [] : [...(patterns.words[index] ?? [])];
    const mend = (other: string): string[] => segments.with(index, other + rest);
    const isNear = (other: string): boolean =>
      closest(word, [other]) !== undefined && other.replace(/\d/g, '') !== word.replace(/\d/g, '');
    const meant = closest(word, [
      ...ofRoutes.filter((other) => other.length >= SHORTEST_SEGMENT && isNear(other) && hasRoute(mend(other))),
      ...(staticNamesIn(segments.slice(0, index), routes) ?? []).filter(
        (other) =>
          (isFile || path.endsWith('*')) &&
          isNear(other) &&
          !BUILD_INPUT.test(other) &&
          hasFile(mend(other), routes, false),
      ),
    ]);
    if (meant !== undefined) return `/${mend(meant).join('/')}`;
  }
  return undefined;
}

/** `inDoubt` is the answer for a link into a folder that is not known. */
function hasFile(segments: readonly string[], routes: Routes, inDoubt: boolean): boolean {
  for (const [index, segment] of segments.entries()) {
    if (/[*{%]/.test(segment)) return index > 0;
    const names = staticNamesIn(segments.slice(0, index), routes);
    if (!names) return inDoubt && (index > 0 || segments.at(-1)!.includes('.'));
    if (!names.includes(segment)) return false;
  }
  return true;
}

/** The names that are served right below a path. Undefined if there may be any. */
function staticNamesIn(path: readonly string[], { staticFolders, files }: Routes): string[] | undefined {
  const lists = staticFolders.map(({ path: start, folder }) => {
    const mount = segmentsOf(start);
    if (mount.some((name, index) => index < path.length && name !== path[index])) return [];
    if (mount.length > path.length) return [mount[path.length]!];
    return folder === undefined ? undefined : files.namesIn(join(folder, ...path.slice(mount.length)));
  });
  return lists.includes(undefined) ? undefined : (lists as string[][]).flat();
}

const patternsByRoutes = new WeakMap<readonly Route[], RoutePatterns>();

/** Express takes no notice of case. */
function patternsOf(routes: readonly Route[]): RoutePatterns {
  let patterns = patternsByRoutes.get(routes);
  if (patterns) return patterns;
  const words: Set<string>[] = [];
  const all = routes.flatMap(({ path }) =>
    patternsOfRoute(path).map((written) => {
      for (const [index, word] of segmentsOf(written).entries())
        if (!word.includes('*')) (words[index] ??= new Set()).add(word);
      const text = written.toLowerCase();
      return { text, segments: path.includes('*') ? undefined : segmentsOf(text) };
    }),
  );
  patternsByRoutes.set(routes, (patterns = { exact: new Set(all.map(({ text }) => text)), all, words }));
  return patterns;
}

function asPattern(url: string): string {
  return segmentsOf(url.replace(/[?#].*/s, '').replace(/\{[^{}]*\}/g, '*')).join('/');
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** The paths that a route answers, with `*` for each parameter and wildcard. An optional part gives two. */
export function patternsOfRoute(route: string): string[] {
  const optional = /\{([^{}]*)\}|(\/?:\w+)\?/.exec(route);
  if (!optional) return [segmentsOf(route.replace(/:\w+(?:\([^()]*\))?|\*\w*|\(\.?\*\)/g, '*')).join('/')];
  const [start, end] = [route.slice(0, optional.index), route.slice(optional.index + optional[0].length)];
  return [start + end, start + (optional[1] ?? optional[2]) + end].flatMap(patternsOfRoute);
}

/** Whether a URL, with `*` or `{name}` for each computed part, may lead to a route. In doubt it may. */
export function mayLeadTo(url: string, route: string): boolean {
  if (!url.startsWith('/')) return true;
  return patternsOfRoute(route).some((pattern) => overlap(asPattern(url), pattern));
}

/** The routes that a link may lead to. Those that spell out more of it come before those that take it as parameters. */
export function routesAnswering(url: string, routes: readonly Route[]): Route[] {
  const fitting = url.startsWith('/') ? routes.filter(({ path }) => mayLeadTo(url, path)) : [];
  const own = segmentsOf(asPattern(url));
  const rankOf = ({ path }: Route): number =>
    Math.max(...patternsOfRoute(path).map((one) => segmentsOf(one).filter((word, at) => word === own[at]).length));
  const best = Math.max(...fitting.map(rankOf));
  return fitting.filter((route) => rankOf(route) === best);
}

export function staticFileAt(url: string, { staticFolders, files }: Routes): string | undefined {
  const segments = segmentsOf(asPattern(url));
  const paths = staticFolders.flatMap(({ path, folder }) => {
    const mount = segmentsOf(path);
    return folder && mount.every((name, at) => name === segments[at])
      ? join(folder, ...segments.slice(mount.length))
      : [];
  });
  return url.startsWith('/') ? paths.find((path) => files.isFile(path)) : undefined;
}

/** A route as a link writes it: `/books/{id}`. */
export function linkTo({ path }: Route): string {
  const required = path.replace(/\{[^{}]*\}|\/?:\w+\?/g, '');
  return `/${required.replace(/[:*](\w+)(?:\([^()]*\))?/g, '{$1}')}`;
}

/** Whether some text fits both patterns. */
function overlap(first: string, second: string): boolean {
  const [one, other] = [first.split('*'), second.split('*')];
  if (one.length === 1) return matchesPattern(first, second);
  if (other.length === 1) return matchesPattern(second, first);
  const [starts, ends] = [[one[0]!, other[0]!] as const, [one.at(-1)!, other.at(-1)!] as const];
  return (
    (starts[0].startsWith(starts[1]) || starts[1].startsWith(starts[0])) &&
    (ends[0].endsWith(ends[1]) || ends[1].endsWith(ends[0]))
  );
}

/** Each start with each end, without a slash at either end. */
export function joinPaths(starts: readonly string[], ends: readonly string[]): string[] {
  return starts.flatMap((start) => ends.map((end) => segmentsOf(`${start}/${end}`).join('/')));
}
