import { LRUCache } from 'lru-cache';
import { fallbackSuffixes } from '../../i18n/locale-fallback.js';
import { Locale } from '../../i18n/locale.js';
import type { LoadedTemplate, Neighbourhood } from '../../resources/loaded-template.js';
import type { Resource } from '../../resources/reading/resource.js';
import { stemOf } from '../../resources/resource-names.js';
import type { WarningLog } from '../../resources/warning-log.js';
import { BundleFamily } from './bundle-family.js';
import type { BundleReading } from './bundle-tree.js';
import { Bundle, type MessagePatterns } from './bundle.js';
import { localeInName } from './find-bundle-files.js';
import { expectedBundleName, misnamedWarning } from './misnamed-files.js';
import { parseBundle } from './read-bundle.js';

/** How a resolver reads these files. */
export interface NeighbourReading {
  readonly encoding: string | undefined;
  readonly reading: BundleReading;
  readonly log: WarningLog;
}

interface BundleSource {
  bundlesFor(locale: Locale): Bundle[] | Promise<Bundle[]>;
}

const REMEMBERED_PROBES = 128;

/** The `.properties` files beside one template. Answers without a promise once it has read what a locale needs. */
export class TemplateBundles {
  private sources: readonly BundleSource[] | undefined;
  private opening: Promise<readonly BundleSource[]> | undefined;

  constructor(
    private readonly template: LoadedTemplate,
    private readonly settings: NeighbourReading,
  ) {
    if (!template.neighbourhoods?.length) this.sources = [];
  }

  patternsFor(locale: Locale): MessagePatterns | Promise<MessagePatterns> {
    if (this.sources) return this.merged(this.sources, locale);
    this.opening ??= Promise.all((this.template.neighbourhoods ?? []).map((place) => open(place, this.settings)))
      .then((sources) => (this.sources = sources))
      .finally(() => (this.opening = undefined));
    return this.opening.then((sources) => this.merged(sources, locale));
  }

  private merged(sources: readonly BundleSource[], locale: Locale): MessagePatterns | Promise<MessagePatterns> {
    try {
      const bundles = sources.map((source) => source.bundlesFor(locale));
      return afterAll(bundles, (found) => Bundle.merged(found.flat()).patterns);
    } catch (error) {
      // A file that does not parse may have been read half-written, so its bytes are not kept.
      this.sources = undefined;
      throw error;
    }
  }
}

/** Where files can be listed, all are fetched now: then no later locale depends on the source being up. */
async function open(place: Neighbourhood, settings: NeighbourReading): Promise<BundleSource> {
  const names = await place.list();
  if (!names) return new ProbedBundles(place, settings);
  const family = new BundleFamily();
  for (const name of names.toSorted()) {
    const found = /\.properties$/i.test(name) ? localeInName(name, place.stem) : undefined;
    const resource = found ? await place.read(name) : null;
    if (resource !== null) family.add(found?.locale, () => bundleOf(resource, name, found?.locale, settings));
    const expected = expectedBundleName(name, place.stem);
    if (expected && /\.prop/i.test(name) && !belongsToAnother(name, place.stem, names)) {
      settings.log.once(misnamedWarning({ path: name, expected: expected.slice(expected.lastIndexOf('/') + 1) }));
    }
  }
  return family;
}

/** `home-de.properties` is rightly named if there is a `home-de.html`. */
function belongsToAnother(name: string, stem: string, names: readonly string[]): boolean {
  const owners = names.filter((other) => other !== name && !/\.properties\b/i.test(other)).map(stemOf);
  return owners.some((owner) => owner !== stem && localeInName(name, owner));
}

function bundleOf(resource: Resource, path: string, locale: Locale | undefined, settings: NeighbourReading): Bundle {
  return Bundle.of(
    parseBundle(resource, { path, locale, keyPrefix: '', reading: settings.reading }, settings.encoding),
  );
}

/** For a source that cannot list its files: tries each usual spelling of each locale. */
class ProbedBundles implements BundleSource {
  private readonly probes = new LRUCache<string, Bundle[] | Promise<Bundle[]>>({ max: REMEMBERED_PROBES });

  constructor(
    private readonly place: Neighbourhood,
    private readonly settings: NeighbourReading,
  ) {}

  bundlesFor(locale: Locale): Bundle[] | Promise<Bundle[]> {
    const names = fallbackSuffixes(locale).flatMap((suffix) => spellingsOf(suffix, locale.variant));
    return afterAll(
      names.map((suffix) => this.probes.get(suffix) ?? this.probe(suffix)),
      (bundles) => bundles.flat(),
    );
  }

  private probe(suffix: string): Promise<Bundle[]> {
    const name = `${this.place.stem}${suffix && '_'}${suffix}.properties`;
    const reading = this.place.read(name).then((resource) => {
      const bundles = resource === null ? [] : [bundleOf(resource, name, Locale.parse(suffix), this.settings)];
      this.probes.set(suffix, bundles);
      return bundles;
    });
    this.probes.set(suffix, reading);
    reading.catch(() => this.probes.delete(suffix));
    return reading;
  }
}

/** `pt_BR`, `pt-BR` and `pt_br`; and with a variant Thymeleaf's `gl_ES-gheada`. */
function spellingsOf(suffix: string, variant: string): string[] {
  const hasVariant = variant !== '' && suffix.endsWith(`_${variant}`);
  const thymeleaf = hasVariant ? `${suffix.slice(0, -variant.length - 1)}-${variant}` : suffix;
  return [...new Set([thymeleaf, suffix, suffix.replaceAll('_', '-'), suffix.toLowerCase()])];
}

/** `Promise.all(values).then(next)`, but at once if nothing has to be awaited. */
function afterAll<T, R>(values: readonly (T | Promise<T>)[], next: (values: T[]) => R): R | Promise<R> {
  const pending = values.some((value) => value instanceof Promise);
  return pending ? Promise.all(values).then(next) : next(values as T[]);
}
