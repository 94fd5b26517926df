import { checkOptions, TEXT_RECORD } from '../../options/option-rules.js';
import { confinedName } from '../resource-names.js';
import { TEMPLATE_RESOLVER_RULES, type TemplateResolverOptions } from '../template-resolver-options.js';
import { TemplateResolver, type ResolverHost } from '../template-resolver.js';

/** The options of {@link MemoryTemplateResolver}. */
export interface MemoryTemplateResolverOptions extends TemplateResolverOptions {
  /** Texts by resource name, which includes any prefix and suffix. `home_de.properties` holds messages for `home`. */
  readonly templates?: Readonly<Record<string, string>>;
}

/** Serves templates that the program holds as strings. */
export class MemoryTemplateResolver extends TemplateResolver {
  private readonly templates = new Map<string, string>();
  private readonly hosts = new Set<ResolverHost>();

  constructor(options: MemoryTemplateResolverOptions = {}) {
    checkOptions(new.target.name, options, { ...TEMPLATE_RESOLVER_RULES, templates: TEXT_RECORD });
    super({ ...options, trusted: options.trusted ?? true, decoupledLogic: options.decoupledLogic ?? true });
    for (const [name, text] of Object.entries(options.templates ?? {})) this.templates.set(keyOf(name), text);
  }

  /** Adds or replaces a template or message file. The next render shows it. */
  set(resourceName: string, text: string): void {
    this.templates.set(keyOf(resourceName), text);
    this.changed();
  }

  /** Removes a template or message file. */
  delete(resourceName: string): void {
    if (this.templates.delete(keyOf(resourceName))) this.changed();
  }

  override init(host: ResolverHost): void {
    this.hosts.add(host);
  }

  override close(): void {
    this.hosts.clear();
  }

  protected read(resourceName: string): string | undefined {
    return this.templates.get(keyOf(resourceName));
  }

  protected override list(stem: string): readonly string[] {
    const start = keyOf(stem);
    return [...this.templates.keys()]
      .filter((key) => key.startsWith(start))
      .map((key) => stem + key.slice(start.length));
  }

  /** A resource can be a theme's copy or the messages of another name, so all templates are dropped. */
  private changed(): void {
    for (const host of this.hosts) host.invalidate();
  }
}

function keyOf(resourceName: string): string {
  return confinedName(resourceName) ?? resourceName;
}
