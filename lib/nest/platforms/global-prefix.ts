import type { ApplicationConfig } from '@nestjs/core';

/** @internal Nest's global prefix, as the context path of links, redirects and forwards. */
export class GlobalPrefix {
  /** `/shop`, `/:tenant`, or the empty string. */
  pattern = '';
  #exclusions: readonly RegExp[] = [];

  constructor(private readonly config: ApplicationConfig) {}

  /** `main.ts` sets the prefix after the module has been created. */
  refresh(): void {
    const prefix = this.config.getGlobalPrefix().replace(/^\/+|\/+$/g, '');
    this.pattern = prefix && `/${prefix}`;
    this.#exclusions = prefix
      ? (this.config.getGlobalPrefixOptions().exclude ?? []).map((route) => route.pathRegex)
      : [];
  }

  get hasExclusions(): boolean {
    return this.#exclusions.length > 0;
  }

  /** Whether the route at a URL is served without the prefix. */
  excludes(url: string): boolean {
    if (!this.hasExclusions) return false;
    const path = url.replace(/[?#].*/s, '');
    return this.#exclusions.some((exclusion) => exclusion.test(path));
  }

  /** The path without the prefix, if it has it. Express matches a prefix in either case. */
  strip(path: string): string {
    const prefix = this.of(path);
    const prefixed = path.slice(0, prefix.length).toLowerCase() === prefix.toLowerCase();
    return (prefixed && (path[prefix.length] ?? '/') === '/' ? path.slice(prefix.length) : path) || '/';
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
}
