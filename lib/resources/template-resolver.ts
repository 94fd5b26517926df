import { messageOf, TemplateError } from '../errors.js';
import { checkKnownOptions } from '../options/option-rules.js';
import type { LoadedTemplate, Neighbourhood, TemplateLookup } from './loaded-template.js';
import { matchesPattern } from './name-pattern.js';
import { decodeText, DecodingError } from './reading/decode-text.js';
import { sizeOf, tooLarge, type Resource, type ResourceRequest } from './reading/resource.js';
import { confinedName, isThemeName, stemOf } from './resource-names.js';
import { modeOfExtension, type TemplateMode } from './template-mode.js';
import { TEMPLATE_RESOLVER_RULES, type TemplateResolverOptions } from './template-resolver-options.js';

/** What the engine offers to a resolver whose templates change while the application runs. */
export interface ResolverHost {
  /** Drops a compiled template and its messages. With no name, all of them. */
  invalidate(name?: string): void;
  /** Throws a `TemplateError` with line and column if the source does not compile. */
  validate(name: string, source: string, options: { templateMode?: TemplateMode; trusted: boolean }): void;
}

/**
 * A source of templates. To add one, extend this class and write `read`: patterns, aliases, prefix, suffix, themes,
 * decoding and the size limit are handled here. Injecting this class gives the whole chain.
 */
export abstract class TemplateResolver {
  readonly name: string;
  readonly order: number | undefined;
  readonly resolvablePatterns: readonly string[];
  readonly prefix: string;
  readonly suffix: string;
  readonly forceSuffix: boolean;
  readonly aliases: Readonly<Record<string, string>>;
  readonly templateMode: TemplateMode | undefined;
  readonly forceTemplateMode: boolean;
  readonly characterEncoding: string;
  readonly cacheable: boolean;
  readonly cacheTtlMs: number | undefined;
  readonly trusted: boolean;
  readonly decoupledLogic: boolean;
  readonly messageFiles: boolean;
  readonly themePrefix: string | false;

  constructor(options: TemplateResolverOptions = {}) {
    checkKnownOptions(new.target.name, options, TEMPLATE_RESOLVER_RULES);
    this.name = options.name ?? new.target.name;
    this.order = options.order;
    this.resolvablePatterns = options.resolvablePatterns ?? [];
    this.prefix = options.prefix ?? '';
    this.suffix = options.suffix ?? '';
    this.forceSuffix = options.forceSuffix ?? false;
    this.aliases = options.aliases ?? {};
    this.templateMode = options.templateMode;
    this.forceTemplateMode = options.forceTemplateMode ?? false;
    this.characterEncoding = options.characterEncoding ?? 'utf-8';
    this.cacheable = options.cacheable ?? true;
    this.cacheTtlMs = options.cacheTtlMs;
    this.trusted = options.trusted ?? false;
    this.decoupledLogic = options.decoupledLogic ?? false;
    this.messageFiles = options.messageFiles ?? true;
    this.themePrefix = options.themePrefix ?? 'themes/{theme}/';
  }

  /**
   * Reads a template, or a file beside one (`request.beside`). Null passes on to the next resolver; throw if the source
   * is unavailable. The name has its prefix and suffix, and no `..` in between.
   */
  protected abstract read(
    resourceName: string,
    request: ResourceRequest,
  ): Resource | null | undefined | Promise<Resource | null | undefined>;

  /**
   * The resource names that start with `stem`, for a source that can tell. Then a template's message files are read
   * once, instead of being tried for each new locale and spelling.
   */
  protected list?(stem: string): readonly string[] | undefined | Promise<readonly string[] | undefined>;

  /** What goes between prefix and suffix, given a name after aliases. Override it to drop a marker such as `db:`. */
  protected pathOf(name: string): string {
    return name;
  }

  /** Called once before the first template is read. Throwing stops the boot. */
  init(_host: ResolverHost): void | Promise<void> {}

  /** Called when the engine or the application closes. */
  close(): void | Promise<void> {}

  /** The text of a template and what is known about it, or null. Not cached. */
  resolveTemplate(name: string, options: { readonly theme?: string } = {}): Promise<LoadedTemplate | null> {
    return this.load(name, { theme: options.theme, kind: 'view', maxBytes: Infinity }, []);
  }

  /** @internal In development mode, a file is shown as it is, even if it looks half-written. */
  develop(): void {}

  /** @internal The folders on disk whose changes concern this resolver. */
  get folders(): readonly string[] {
    return [];
  }

  /** @internal The names under which this resolver would find the same template as under `name`. */
  namesFor(name: string): readonly string[] {
    const bare = (spelling: string) => {
      const path = confinedName(spelling) ?? spelling;
      return this.suffix && path.endsWith(this.suffix) ? path.slice(0, -this.suffix.length) : path;
    };
    const target = bare(this.unaliased(name));
    const aliases = Object.keys(this.aliases).filter((alias) => bare(this.unaliased(alias)) === target);
    return [name, ...[target, target + this.suffix].flatMap((path) => [path, `/${path}`]), ...aliases];
  }

  /** @internal Adds to `notes` what it tried, or why it tried nothing. */
  async load(name: string, lookup: TemplateLookup, notes: string[]): Promise<LoadedTemplate | null> {
    if (!this.answers(confinedName(name) ?? name, notes)) return null;
    const path = confinedName(this.pathOf(this.unaliased(name)));
    if (path === undefined) {
      notes.push('refused the name, which is not a path below its prefix');
      return null;
    }
    const { theme, maxBytes } = lookup;
    const file = !this.forceSuffix && (modeOfExtension(path) || path.endsWith(this.suffix)) ? path : path + this.suffix;
    const places = [this.prefix + file];
    if (theme && this.themePrefix && isThemeName(theme)) {
      places.unshift(this.prefix + this.themePrefix.replaceAll('{theme}', theme) + file);
    }
    for (const [index, resourceName] of places.entries()) {
      const themed = index < places.length - 1;
      const source = await this.readText(resourceName, { maxBytes, optional: themed });
      if (source === null) {
        notes.push(`tried ${resourceName}`);
        continue;
      }
      const templateMode = this.modeOf(path);
      const logic =
        this.decoupledLogic && (templateMode === 'HTML' || templateMode === 'XML')
          ? await this.readText(`${stemOf(resourceName)}.th.xml`, { maxBytes, optional: true, beside: resourceName })
          : null;
      return {
        ...this.describe(name, resourceName, source, templateMode),
        decoupledLogic: logic ?? undefined,
        theme: themed ? theme : undefined,
        neighbourhoods: this.messageFiles ? places.slice(index).map((place) => this.around(place, maxBytes)) : [],
      };
    }
    return null;
  }

  /** @internal */
  protected answers(name: string, notes: string[]): boolean {
    const patterns = this.resolvablePatterns;
    if (patterns.length === 0 || patterns.some((pattern) => matchesPattern(name, pattern))) return true;
    notes.push(`skipped, as the name does not match ${patterns.join(' or ')}`);
    return false;
  }

  /** @internal */
  protected unaliased(name: string): string {
    return Object.hasOwn(this.aliases, name) ? (this.aliases[name] ?? name) : name;
  }

  /** @internal */
  protected describe(name: string, resourceName: string, source: string, templateMode: TemplateMode): LoadedTemplate {
    const { trusted, cacheTtlMs } = this;
    const cacheable = this.cacheable && cacheTtlMs !== 0;
    const common = { decoupledLogic: undefined, theme: undefined };
    return { name, resourceName, source, templateMode, trusted, cacheable, cacheTtlMs, ...common };
  }

  /** @internal */
  protected modeOf(path: string): TemplateMode {
    const ofName = this.forceTemplateMode || this.forceSuffix ? undefined : modeOfExtension(path);
    return ofName ?? this.templateMode ?? modeOfExtension(path + this.suffix) ?? 'HTML';
  }

  private around(template: string, maxBytes: number): Neighbourhood {
    const stem = stemOf(template);
    return {
      stem,
      list: async () => this.list?.(stem),
      read: (resourceName) => this.readWithinLimit(resourceName, { maxBytes, optional: true, beside: template }),
    };
  }

  private async readWithinLimit(resourceName: string, request: ResourceRequest): Promise<Resource | null> {
    let resource: Resource | null;
    try {
      resource = (await this.read(resourceName, request)) ?? null;
    } catch (cause) {
      if (cause instanceof TemplateError) throw cause;
      throw new TemplateError(`${this.name} failed to read: ${messageOf(cause)}`, { template: resourceName, cause });
    }
    if (resource === null) return null;
    if (typeof resource !== 'string' && !(resource instanceof Uint8Array) && !(resource.bytes instanceof Uint8Array)) {
      throw new TemplateError(`${this.name} must read a string, bytes or null`, { template: resourceName });
    }
    if (sizeOf(resource) > request.maxBytes) throw tooLarge(resourceName, request.maxBytes);
    return resource;
  }

  private async readText(resourceName: string, request: ResourceRequest): Promise<string | null> {
    const resource = await this.readWithinLimit(resourceName, request);
    try {
      return resource === null ? null : decodeText(resource, this.characterEncoding);
    } catch (cause) {
      if (!(cause instanceof DecodingError)) throw cause;
      const advice = `Save it as UTF-8, or set the option characterEncoding of ${this.name}, for example to "windows-1252"`;
      const { line, column } = cause;
      throw new TemplateError(`${cause.message}. ${advice}`, { template: resourceName, line, column, cause });
    }
  }
}
