import { VersioningType } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { prefixExclusionsOf, type Exclusion } from '../internals/nest-container.js';

/** @internal Nest's global prefix, as the context path of links, redirects and forwards. */
export class GlobalPrefix {
  /** `/shop`, `/:tenant`, or the empty string. */
  pattern = '';
  /** Whether the platform has a GET route for a path. */
  hasPage: (path: string) => boolean = () => false;
  #exclusions: readonly Exclusion[] = [];
  /** What a version starts with, if the path holds it. */
  #versionLead: string | undefined;

  constructor(private readonly config: ApplicationConfig) {}

  /** `main.ts` sets the prefix after the module has been created. */
  refresh(): void {
    const prefix = this.config.getGlobalPrefix().replace(/^\/+|\/+$/g, '');
    this.pattern = prefix && `/${prefix}`;
    this.#exclusions = prefix ? prefixExclusionsOf(this.config) : [];
    const versioning = this.config.getVersioning();
    if (versioning?.type === VersioningType.URI) this.#versionLead = `/${(versioning.prefix ?? 'v') || ''}`;
  }

  get hasExclusions(): boolean {
    return this.#exclusions.length > 0;
  }

  /**
   * Whether the route at a URL is served without the prefix, for a method or else for any. A link may be a form's, so for
   * `GET` another method's exclusion counts too, unless there is a page under the prefix.
   */
  excludes(url: string, method?: string): boolean {
    if (!this.hasExclusions) return false;
    const path = url.replace(/[?#].*/s, '');
    const unversioned = this.#withoutVersion(path);
    const matching = this.#exclusions.filter(({ pathRegex }) => pathRegex.test(path) || pathRegex.test(unversioned));
    if (matching.length === 0 || method === undefined) return matching.length > 0;
    const asked = method === 'HEAD' ? 'GET' : method;
    if (matching.some((exclusion) => (exclusion.method ?? asked) === asked)) return true;
    return asked === 'GET' && !this.hasPage(this.pattern + (path === '/' ? '' : path));
  }

  /** The prefix as a path spells it, or nothing if the path lacks it. Express matches a prefix in either case. */
  within(path: string): string {
    const prefix = this.of(path);
    const lead = path.slice(0, prefix.length);
    return lead.toLowerCase() === prefix.toLowerCase() && '/?#'.includes(path[prefix.length] ?? '/') ? lead : '';
  }

  /** The path without the prefix, if it has it. */
  strip(path: string): string {
    return path.slice(this.within(path).length) || '/';
  }

  /** Whether a route of the application may have this path. */
  owns(path: string): boolean {
    return this.pattern === '' || this.within(path) !== '' || this.excludes(path);
  }

  /** The prefix with its parameters as a request's path has them. It ends before one that the path lacks. */
  of(path: string): string {
    if (!this.pattern.includes(':')) return this.pattern;
    const given = this.excludes(path) ? [] : path.split('/');
    let prefix = '';
    for (const [index, segment] of this.pattern.slice(1).split('/').entries()) {
      const actual = segment.includes(':') ? given[index + 1] : segment;
      if (!actual) break;
      // Browsers would read `/\host` as another origin.
      prefix += `/${actual.replaceAll('\\', '%5C')}`;
    }
    return prefix;
  }

  /** Nest compares an exclusion with the path after the version. */
  #withoutVersion(path: string): string {
    const lead = this.#versionLead;
    if (lead === undefined || !path.startsWith(lead) || !/\d/.test(path[lead.length] ?? '')) return path;
    return path.slice(lead.length).replace(/^[^/]*\/?/, '/');
  }
}
