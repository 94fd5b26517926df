import { LRUCache } from 'lru-cache';
import type { TemplateLookup } from '../resources/loaded-template.js';
import { StringTemplateResolver } from '../resources/resolvers/string-template-resolver.js';
import type { TemplateResolverChain } from '../resources/template-resolver-chain.js';
import type { Limits } from './limits.js';
import { Template } from './parse/template.js';
import type { Render } from './runtime/render.js';

type Kind = TemplateLookup['kind'];

/** All cached templates together may be as long as this many of the largest. */
const LARGEST_TEMPLATES = 16;
const TRANSIENT_TEMPLATES = 256;

/** Loads and parses templates, and keeps those that their resolver lets it. */
export class TemplateCache {
  /** Changes whenever a template leaves, so that a unit can tell cheaply that its own have not. */
  epoch = 0;
  invalidations = 0;
  private readonly templates: LRUCache<string, Template>;
  private readonly loading = new Map<string, Promise<Template>>();
  private readonly namesCanBeText: boolean;

  constructor(
    private readonly resolver: TemplateResolverChain,
    private readonly limits: Limits,
    size: number,
  ) {
    this.namesCanBeText = resolver.resolvers.some((link) => link instanceof StringTemplateResolver);
    this.templates = new LRUCache({
      max: size,
      maxSize: Math.ceil(Math.min(limits.templateBytes, 2 ** 32) * LARGEST_TEMPLATES),
      sizeCalculation: ({ loaded }) => loaded.source.length + 1,
      dispose: (template) => {
        template.expires = 0;
        this.epoch++;
      },
    });
  }

  peek(name: string, theme: string | undefined, kind: Kind): Template | undefined {
    const template = this.templates.get(this.keyOf(name, theme, kind));
    return template && (template.expires === Infinity || template.expires > performance.now()) ? template : undefined;
  }

  /** Concurrent callers share one load. A failure is not kept. */
  load(name: string, theme: string | undefined, kind: Kind): Promise<Template> {
    const key = this.keyOf(name, theme, kind);
    const shared = this.loading.get(key);
    if (shared) return shared;
    const loading: Promise<Template> = this.resolver
      .require(name, { theme, kind, maxBytes: this.limits.templateBytes })
      .then((loaded) => {
        const template = new Template(loaded, this.limits);
        // After an invalidation, this load may have read what was there before.
        const lasts = loaded.cacheable && this.loading.get(key) === loading;
        template.expires = lasts ? performance.now() + (loaded.cacheTtlMs ?? Infinity) : 0;
        if (lasts) this.templates.set(key, template);
        return template;
      })
      .finally(() => {
        if (this.loading.get(key) === loading) this.loading.delete(key);
      });
    this.loading.set(key, loading);
    return loading;
  }

  /** A fragment's template. One that cannot be cached is still loaded only once in a render. */
  forRender(name: string, render: Render): Template | Promise<Template> {
    return (
      this.peek(name, render.theme, 'fragment') ??
      render.transients?.templates.get(name) ??
      this.load(name, render.theme, 'fragment').then((template) => {
        const { templates } = render.keepTransients();
        if (templates.size >= TRANSIENT_TEMPLATES) templates.clear();
        templates.set(name, template);
        return template;
      })
    );
  }

  /** Drops a template in every theme and spelling, or everything. */
  invalidate(name: string | undefined): void {
    this.invalidations++;
    this.loading.clear();
    if (name === undefined) return this.templates.clear();
    const names = new Set(this.resolver.namesFor(name));
    const stale = [...this.templates.entries()].filter(([, template]) => names.has(template.name));
    for (const [key] of stale) this.templates.delete(key);
  }

  private keyOf(name: string, theme: string | undefined, kind: Kind): string {
    const mayBeText = this.namesCanBeText && kind === 'template';
    return theme === undefined && !mayBeText && name.charCodeAt(0) !== 0
      ? name
      : `\0${mayBeText} ${JSON.stringify(theme)} ${name}`;
  }
}
