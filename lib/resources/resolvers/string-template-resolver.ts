import { checkOptions } from '../../options/option-rules.js';
import type { LoadedTemplate, TemplateLookup } from '../loaded-template.js';
import { sizeOf, tooLarge } from '../reading/resource.js';
import { TEMPLATE_RESOLVER_RULES, type TemplateResolverOptions } from '../template-resolver-options.js';
import { TemplateResolver } from '../template-resolver.js';

/**
 * Takes the name given to `engine.process` as the template itself, so it belongs last in a chain. It never sees a view
 * name or a fragment's name. By default its templates are untrusted and not cached.
 */
export class StringTemplateResolver extends TemplateResolver {
  constructor(options: TemplateResolverOptions = {}) {
    checkOptions(new.target.name, options, TEMPLATE_RESOLVER_RULES);
    super({ ...options, cacheable: options.cacheable ?? options.cacheTtlMs !== undefined });
  }

  /** @internal */
  override async load(name: string, lookup: TemplateLookup, notes: string[]): Promise<LoadedTemplate | null> {
    if (lookup.kind !== 'template') {
      notes.push(`skipped, as a ${lookup.kind} name is never taken for a template's text`);
      return null;
    }
    if (!this.answers(name, notes)) return null;
    const source = this.read(this.prefix + this.unaliased(name) + this.suffix);
    if (sizeOf(source) > lookup.maxBytes) throw tooLarge(name, lookup.maxBytes);
    return this.describe(name, name, source, this.templateMode ?? 'HTML');
  }

  protected read(text: string): string {
    return text;
  }
}
