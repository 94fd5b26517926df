import { LRUCache } from 'lru-cache';
import { fallbackSuffixes } from '../../i18n/locale-fallback.js';
import type { Locale } from '../../i18n/locale.js';
import type { LoadedTemplate, Neighbourhood } from '../../resources/loaded-template.js';
import { BundleFamily } from './bundle-family.js';
import { Bundle, type MessagePatterns } from './bundle.js';
import { localeInName } from './find-bundle-files.js';
import { parseBundle } from './read-bundle.js';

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
    private readonly encoding: string | undefined,
  ) {
    if (!template.neighbourhoods?.length) this.sources = [];
  }

  patternsFor(locale: Locale): MessagePatterns | Promise<MessagePatterns> {
    if (this.sources) return merged(this.sources, locale);
    this.opening ??= Promise.all((this.template.neighbourhoods ?? []).map((place) => open(place, this.encoding)))
      .then((sources) => (this.sources = sources))
      .finally(() => (this.opening = undefined));
    return this.opening.then((sources) => merged(sources, locale));
  }
}

function merged(sources: readonly BundleSource[], locale: Locale): MessagePatterns | Promise<MessagePatterns> {
  return afterAll(
    sources.map((source) => source.bundlesFor(locale)),
    (bundles) => Bundle.merged(bundles.flat()).patterns,
  );
}

/** Where files can be listed, all are fetched now: then no later locale depends on the source being up. */
async function open(place: Neighbourhood, encoding: string | undefined): Promise<BundleSource> {
  const names = await place.list();
  if (!names) return new ProbedBundles(place, encoding);
  const family = new BundleFamily();
  for (const name of names.toSorted()) {
    const found = /\.properties$/i.test(name) ? localeInName(name, place.stem) : undefined;
    const resource = found ? await place.read(name) : null;
    if (resource !== null) family.add(found?.locale, () => Bundle.of(parseBundle(resource, name, encoding)));
  }
  return family;
}

/** For a source that cannot list its files: tries each usual spelling of each locale. */
class ProbedBundles implements BundleSource {
  private readonly probes = new LRUCache<string, Bundle[] | Promise<Bundle[]>>({ max: REMEMBERED_PROBES });

  constructor(
    private readonly place: Neighbourhood,
    private readonly encoding: string | undefined,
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
      const bundles = resource === null ? [] : [Bundle.of(parseBundle(resource, name, this.encoding))];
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
