import { closest } from '../../../options/did-you-mean.js';
import { FORWARD_PREFIX, HTMX_PREFIX, REDIRECT_PREFIX } from '../../../views/navigation/prefixes.js';
import { VARIABLE } from '../../../views/navigation/url-template.js';
import type { Finding } from '../../finding.js';
import { misspelling } from '../../project/spelling.js';
import { mayLeadTo, nearestRoute, type Routes } from '../../routes.js';
import type { Code } from '../code/code.js';
import type { Rendering } from './handler-renders.js';
import { merged, type Model } from './models.js';

const LONGEST_CHAIN = 3;

/** What reaches a route from others: by a redirect's flash, and by a forward. */
export class Navigation {
  private readonly flashed: Model['members'];
  /** Where flash values go whose names are not known. */
  private readonly openTargets: readonly string[];
  private readonly forwards: readonly Rendering[];

  constructor(
    handlers: readonly { readonly flash: Model; readonly renderings: readonly Rendering[] }[],
    all: readonly Rendering[],
  ) {
    // A layout shows flash values on whichever page they reach, so each page knows all their names.
    this.flashed = merged(handlers.map(({ flash }) => flash)).members;
    this.openTargets = handlers.flatMap(({ flash, renderings }) => {
      const redirects = renderings.flatMap(({ view }) =>
        view?.startsWith(REDIRECT_PREFIX) ? view.slice(REDIRECT_PREFIX.length) : [],
      );
      return !flash.open ? [] : redirects.length > 0 ? redirects.map((url) => url.replace(HTMX_PREFIX, '')) : '*';
    });
    this.forwards = all.filter(({ view }) => view?.startsWith(FORWARD_PREFIX));
  }

  broughtTo(target: Rendering): Model[] {
    const open = this.openTargets.some((url) => leadsTo(url, target));
    return [{ members: this.flashed, open }, ...this.forwardedTo(target, [])];
  }

  private forwardedTo(target: Rendering, passed: readonly Rendering[]): Model[] {
    return this.forwards
      .filter((from) => !passed.includes(from) && leadsTo(from.view!.slice(FORWARD_PREFIX.length), target))
      .flatMap((from) => [
        from.model,
        ...(passed.length < LONGEST_CHAIN ? this.forwardedTo(from, [...passed, from]) : []),
      ]);
  }
}

/** The slips in a redirect, forward or include. `outer` are the global prefixes. */
export function navigationFindings(
  code: Code,
  { view, written, paths }: Rendering,
  { members, open }: Model,
  routes: Routes,
  outer: readonly string[],
): Finding[] {
  if (!view || !written) return [];
  const spelling = code.spellingOf(written);
  const url = urlOf(view);
  const meant = nearestRoute(url, routes);
  const path = url.replace(/[?#].*/s, '');
  const findings = meant ? [misspelling('unknown-route', spelling, `No route answers ${path}`, path, meant)] : [];
  // A route with a part that is not known may have any parameter.
  if (open || !paths || [...paths, ...outer].some((one) => /\*(?!\w)/.test(one))) return findings;
  const parameters = [...paths, ...outer].flatMap((one) => one.match(/(?<=[:*])\w+/g) ?? []);
  const known = [...members.keys(), ...parameters];
  for (const [, name = ''] of url.matchAll(VARIABLE)) {
    if (known.includes(name)) continue;
    const message = `Neither the model nor the route has a value for {${name}}`;
    findings.push(misspelling('unknown-variable', spelling, message, name, closest(name, known)));
  }
  return findings;
}

export function urlOf(navigation: string): string {
  return navigation.replace(/^\w+:(?:htmx:)?/, '');
}

function leadsTo(url: string, { paths = [] }: Rendering): boolean {
  return paths.some((path) => mayLeadTo(url, path));
}
