import { LANGUAGES } from '../../forms/wordings/wordings.js';
import { fallbackSuffixes, localeSuffix } from '../../i18n/locale-fallback.js';
import type { Locale } from '../../i18n/locale.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import { closest } from '../../options/did-you-mean.js';
import { finding, type Finding } from '../finding.js';
import { wholeEntriesOf, type MessageFamily, type MessageFile } from '../project/message-catalogue.js';
import type { Project } from '../project/project.js';
import type { BundlePositions } from './bundle-positions.js';
import { BUILT_IN_CODE } from './key-mentions.js';

/** A row of the coverage table. */
export interface Coverage {
  readonly locale: string;
  readonly translated: number;
  readonly total: number;
  /** Rounded down, so that 100 means all. */
  readonly percent: number;
}

/** The files that a locale reads, most specific first. The base counts as written in the default language. */
export function filesServing({ files }: MessageFamily, locale: Locale, withBase = true): MessageFile[] {
  return fallbackSuffixes(locale)
    .filter((suffix) => withBase || suffix !== '')
    .flatMap((suffix) => files.filter((file) => localeSuffix(file.locale) === suffix));
}

export function isEmpty({ pattern, group }: BundleEntry): boolean {
  return pattern === '' && !group;
}

/** Compares what each locale has with what the default locale has. */
export class Translations {
  private readonly families: readonly MessageFamily[];

  constructor(
    families: readonly MessageFamily[],
    private readonly project: Pick<Project, 'defaultLocale' | 'supportedLocales'>,
    private readonly isIgnored: (key: string) => boolean,
    /** Whether a locale that lacks a key is kept from the default locale's text. */
    private readonly hasNoFallback: () => boolean,
  ) {
    this.families = families.filter(({ files }) => files.length > 0);
  }

  coverage(): Coverage[] {
    const { defaultLocale } = this.project;
    const hasDefault = this.families.some((family) => filesServing(family, defaultLocale).length > 0);
    const locales = this.families.flatMap((family) => this.localesOf(family));
    const references = this.families.map((family) => [family, [...this.referenceOf(family).values()]] as const);
    const total = references.reduce((sum, [, entries]) => sum + entries.length, 0);
    if (total === 0) return [];
    const byTag = new Map([...(hasDefault ? [defaultLocale] : []), ...locales].map((locale) => [locale.tag, locale]));
    return [...byTag]
      .sort(([first], [second]) => (first < second ? -1 : 1))
      .map(([tag, locale]) => {
        const translated =
          total - references.flatMap(([family, entries]) => this.lacking(family, locale, entries, true)).length;
        return { locale: tag, translated, total, percent: Math.floor((100 * translated) / total) };
      });
  }

  findings(positions: BundlePositions): Finding[] {
    const application = this.families.find(({ owner }) => owner === 'application');
    const common = application ? this.localesOf(application) : [];
    return this.families.flatMap((family) => {
      // The keys of a file that cannot be read would all seem to be missing.
      if (family.files.some(({ failure }) => failure)) return [];
      const reference = this.referenceOf(family);
      const locales = [...this.localesOf(family), ...(family.owner === 'template' ? common : [])];
      return [
        ...withoutRegions(locales).flatMap((locale) => this.untranslated(family, locale, reference, positions)),
        ...this.withoutOriginal(family, application, reference, positions),
      ];
    });
  }

  private untranslated(
    family: MessageFamily,
    locale: Locale,
    reference: Reference,
    positions: BundlePositions,
  ): Finding[] {
    const missing = this.lacking(family, locale, [...reference.values()], false);
    const [own] = filesServing(family, locale, false);
    if (!own && missing.length > 1) {
      const message = `None of these ${missing.length} messages is translated to ${locale.tag}`;
      const keys = missing.map(({ key }) => key);
      return [{ ...finding('untranslated-key', positions.of(missing[0]!), message), locale: locale.tag, keys }];
    }
    return missing.map((entry) => {
      const message = `The message "${entry.key}" is not translated to ${locale.tag}`;
      const hint = own && !own.keyPrefix ? `Add it to ${own.shownPath}.` : undefined;
      return {
        ...finding('untranslated-key', positions.of(entry), message, hint),
        locale: locale.tag,
        keys: [entry.key],
      };
    });
  }

  private lacking(
    family: MessageFamily,
    locale: Locale,
    originals: readonly BundleEntry[],
    withEmpty: boolean,
  ): BundleEntry[] {
    const find = this.finderIn(family, locale);
    // The package words a validator's error in many languages, for where no bundle has a text.
    const isWorded = (key: string): boolean =>
      LANGUAGES.has(locale.language) &&
      BUILT_IN_CODE.test(key.split('.')[0]!) &&
      !family.files.some((file) => !file.locale && file.byKey.has(key)) &&
      this.hasNoFallback();
    return originals.filter((original) => {
      const entry = find(original.key);
      return entry ? withEmpty && isEmpty(entry) && !isEmpty(original) : !isWorded(original.key);
    });
  }

  /** Keys that only a translation has. One beside a template may override the application's. */
  private withoutOriginal(
    family: MessageFamily,
    application: MessageFamily | undefined,
    reference: Reference,
    positions: BundlePositions,
  ): Finding[] {
    const { defaultLocale } = this.project;
    const isCommon = application ? this.finderIn(application, defaultLocale) : () => false;
    return family.files
      .flatMap(wholeEntriesOf)
      .filter(({ key }) => !reference.has(key) && !this.isIgnored(key) && !isCommon(key))
      .map((entry) => {
        const message = `The message "${entry.key}" has no text in the base or in ${defaultLocale.tag}`;
        const found = finding('untranslated-key', positions.of(entry), message);
        return positions.withKeyMeant(found, entry, closest(entry.key, reference.keys()));
      });
  }

  /** The keys that every locale should have: the default locale's, or all if that has no files. */
  private referenceOf(family: MessageFamily): Reference {
    const { defaultLocale } = this.project;
    const original = family.files.filter(({ locale }) => !locale || locale.language === defaultLocale.language);
    const mayOverride = family.owner === 'template' && this.families.some(({ owner }) => owner === 'application');
    const files = original.length > 0 || mayOverride ? filesServing(family, defaultLocale) : family.files;
    const entries = (files.length > 0 ? files : original).flatMap(wholeEntriesOf);
    return new Map(entries.filter(({ key }) => !this.isIgnored(key)).map((entry) => [entry.key, entry]));
  }

  private finderIn(family: MessageFamily, locale: Locale): (key: string) => BundleEntry | undefined {
    const files = filesServing(family, locale, locale.language === this.project.defaultLocale.language);
    return (key) => files.find(({ byKey }) => byKey.has(key))?.byKey.get(key);
  }

  private localesOf({ files }: MessageFamily): readonly Locale[] {
    return this.project.supportedLocales ?? files.flatMap(({ locale }) => locale ?? []);
  }
}

type Reference = ReadonlyMap<string, BundleEntry>;

/** `de_AT` needs only what differs from `de`, and what both lack is reported for `de`. */
function withoutRegions(locales: readonly Locale[]): Locale[] {
  const bySuffix = new Map(locales.map((locale) => [localeSuffix(locale), locale]));
  const isCoveredBy = (locale: Locale, other: Locale): boolean =>
    fallbackSuffixes(locale).includes(localeSuffix(other)) && !fallbackSuffixes(other).includes(localeSuffix(locale));
  const all = [...bySuffix.values()];
  return all.filter((locale) => !all.some((other) => isCoveredBy(locale, other)));
}
