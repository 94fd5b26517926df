import { isDeepStrictEqual } from 'node:util';
import { ConfigurationError, messageOf } from '../../errors.js';
import { checkOptions, FUNCTION, type OptionRule } from '../../options/option-rules.js';
import type { LoadedTemplate, Neighbourhood, TemplateLookup } from '../loaded-template.js';
import { LastGoodCopies } from '../reading/last-good-copies.js';
import { TEMPLATE_RESOLVER_RULES, type TemplateResolverOptions } from '../template-resolver-options.js';
import { TemplateResolver, type ResolverHost } from '../template-resolver.js';
import {
  neighbourhoodOf,
  type TemplateStore,
  type TemplateStoreHost,
  type TemplateWithMessages,
} from '../template-store.js';
import { warn } from '../warning-log.js';

/** The options of {@link DatabaseTemplateResolver}. `resolvablePatterns` is `['db:*']` by default. */
export interface DatabaseTemplateResolverOptions extends TemplateResolverOptions {
  readonly store: TemplateStore;
  /** Hears of each failure that the last good copy covered. Default: a process warning, once an outage. */
  readonly onError?: (error: unknown) => void;
}

const STORE: OptionRule = [
  'an object with a method find(name)',
  (value) => typeof (value as Partial<TemplateStore> | null)?.find === 'function',
];

/** The `db:` of the pattern `db:*`. */
export const MARKER = /^[\w-]+:/;

/** Answers `db:7` with `store.find('7')`. Its templates are untrusted by default. */
export class DatabaseTemplateResolver extends TemplateResolver {
  readonly store: TemplateStore;
  /** For each pattern, what a name starts with that the store does not see. */
  private readonly markers: readonly string[];
  private readonly hosts = new Set<ResolverHost>();
  private readonly copies: LastGoodCopies<TemplateWithMessages>;
  private readonly storeHost: TemplateStoreHost = {
    changed: (name) => this.changed(name),
    validate: (name, source) => this.validate(name, source),
  };

  constructor(options: DatabaseTemplateResolverOptions) {
    checkOptions(new.target.name, options, { ...TEMPLATE_RESOLVER_RULES, store: STORE, onError: FUNCTION });
    if (!options.store) throw new ConfigurationError(`The option store of ${new.target.name} is required`);
    super({ ...options, resolvablePatterns: options.resolvablePatterns ?? ['db:*'] });
    this.store = options.store;
    this.copies = new LastGoodCopies({
      sizeOf: ({ source, messages }) =>
        Object.values(messages ?? {}).reduce((size, text) => size + text.length, source.length),
      isSame: (one, other) => one.source === other.source && isDeepStrictEqual(one.messages, other.messages),
      covered: (error, _, isFirst) => {
        if (options.onError) options.onError(error);
        else if (isFirst) warn(`${this.name} serves its last good copies: ${messageOf(error)}`);
      },
      outdated: (name) => this.invalidate(name),
    });
    const patterns = this.resolvablePatterns.length > 0 ? this.resolvablePatterns : ['*'];
    this.markers = [...new Set(patterns.map((pattern) => MARKER.exec(pattern)?.[0] ?? ''))];
  }

  override async init(host: ResolverHost): Promise<void> {
    this.hosts.add(host);
    await this.store.init?.(this.storeHost);
  }

  override async close(): Promise<void> {
    this.hosts.clear();
    this.copies.close();
    await this.store.close?.(this.storeHost);
  }

  /** @internal */
  override async load(name: string, lookup: TemplateLookup, notes: string[]): Promise<LoadedTemplate | null> {
    const template = await super.load(name, lookup, notes);
    if (!template) return null;
    return {
      ...template,
      // An odd spelling such as db:./7 would stay in the cache after an edit, since nobody can list them all.
      cacheable: template.cacheable && this.namesOf(template.resourceName).includes(name),
      neighbourhoods: this.messageFiles && this.store.findWithMessages ? await this.messagesBeside(template) : [],
    };
  }

  protected override pathOf(name: string): string {
    return name.slice(this.markers.find((marker) => marker && name.startsWith(marker))?.length ?? 0);
  }

  protected async read(resourceName: string): Promise<string | undefined> {
    return resourceName === '' ? undefined : (await this.ask(resourceName))?.source;
  }

  private ask(resourceName: string): Promise<TemplateWithMessages | null> {
    const find = () => findIn(this.store, resourceName);
    return this.cacheable ? this.copies.read(resourceName, find) : this.copies.ask(resourceName, find);
  }

  /** The messages of all locales stay with the template, so a new locale needs no database. */
  private async messagesBeside({ resourceName, theme }: LoadedTemplate): Promise<Neighbourhood[]> {
    const own = this.copies.last(resourceName) ?? (await this.ask(resourceName));
    if (theme === undefined) return [neighbourhoodOf(resourceName, own)];
    const common = this.prefix + this.withoutTheme(resourceName.slice(this.prefix.length));
    return [neighbourhoodOf(resourceName, own), neighbourhoodOf(common, await this.ask(common))];
  }

  private changed(resourceName: string | undefined): void {
    this.copies.noteRecovery();
    if (resourceName !== undefined) this.copies.noteEdit(resourceName);
    this.invalidate(resourceName);
  }

  private invalidate(resourceName: string | undefined): void {
    const everything = resourceName === undefined || resourceName.endsWith('.th.xml');
    for (const host of this.hosts) {
      if (everything) host.invalidate();
      else for (const name of this.namesOf(resourceName)) host.invalidate(name);
    }
  }

  private validate(resourceName: string, source: string): boolean {
    const [path] = this.pathsOf(resourceName);
    if (path === undefined) return false;
    const options = { templateMode: this.modeOf(path), trusted: this.trusted };
    for (const host of this.hosts) host.validate(resourceName, source, options);
    return this.hosts.size > 0;
  }

  /** The names under which the engine may have cached a stored template. */
  private namesOf(resourceName: string): string[] {
    const paths = this.pathsOf(resourceName);
    const aliases = Object.keys(this.aliases).filter((alias) => paths.includes(this.pathOf(this.unaliased(alias))));
    return [...this.markers.flatMap((marker) => paths.map((path) => marker + path)), ...aliases];
  }

  /** Undoes prefix, theme and suffix. The barest spelling comes first. */
  private pathsOf(resourceName: string): string[] {
    if (!resourceName.startsWith(this.prefix)) return [];
    const file = resourceName.slice(this.prefix.length);
    const spellings = [this.withoutTheme(file), file].flatMap((path) =>
      this.suffix && path.endsWith(this.suffix) ? [path.slice(0, -this.suffix.length), path] : [path],
    );
    return [...new Set(spellings)];
  }

  private withoutTheme(file: string): string {
    if (!this.themePrefix) return file;
    const literals = this.themePrefix.split('{theme}').map((text) => text.replace(/\W/g, '\\$&'));
    return file.replace(new RegExp(`^${literals.join('[^/]+')}`), '');
  }
}

async function findIn(store: TemplateStore, name: string): Promise<TemplateWithMessages | null> {
  if (store.findWithMessages) {
    const found = (await store.findWithMessages(name)) ?? null;
    if (found === null || typeof found.source === 'string')
      return found && { source: found.source, messages: { ...found.messages } };
    throw new TypeError('findWithMessages(name) of the store must give { source, messages } or null');
  }
  const source = (await store.find(name)) ?? null;
  if (source === null) return null;
  if (typeof source === 'string') return { source };
  throw new TypeError('find(name) of the store must give a string or null');
}
