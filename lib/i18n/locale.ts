import { LRUCache } from 'lru-cache';
import { parseLocaleParts, type LocaleParts } from './locale-parts.js';

/** A locale as `pt-BR`, `pt_BR` or a {@link Locale}. */
export type LocaleInput = string | Locale;

const RIGHT_TO_LEFT_SCRIPTS = new Set('Adlm Arab Aran Hebr Mand Mend Nkoo Rohg Samr Syrc Thaa Yezi'.split(' '));

// Caches elsewhere are weak maps by locale, so this size bounds them too.
const interned = new LRUCache<string, Locale>({ max: 256 });

/** A language with its script, country and variant, like `java.util.Locale`. Immutable. */
export class Locale {
  /** In lower case: `pt`. */
  readonly language: string;
  /** In title case: `Hant`. Empty if there is none. */
  readonly script: string;
  /** In upper case: `BR`, or an area such as `419`. Empty if there is none. */
  readonly country: string;
  /** Empty if there is none. Several are joined by `_`. */
  readonly variant: string;
  /** The BCP 47 tag, which `Intl` always accepts: `pt-BR`. */
  readonly tag: string;
  #likelyScript: string | undefined;

  private constructor(parts: LocaleParts) {
    this.language = parts.language;
    this.script = parts.script;
    this.country = parts.country;
    this.variant = parts.variant;
    this.tag = parts.tag;
    Object.freeze(this);
  }

  /** The locale that the input names. Throws a `RangeError` if it names none. */
  static of(input: LocaleInput): Locale {
    if (input instanceof Locale) return input;
    const locale = Locale.parse(input);
    if (locale) return locale;
    const shown = typeof input === 'string' ? JSON.stringify(input.slice(0, 60)) : `A value of type ${typeof input}`;
    throw new RangeError(`${shown} is not a locale. Write it like "de", "pt-BR" or "pt_BR"`);
  }

  /** The locale that the text names, or undefined. Never throws, so it suits what a request sends. */
  static parse(text: unknown): Locale | undefined {
    if (typeof text !== 'string') return text instanceof Locale ? text : undefined;
    let locale = interned.get(text);
    if (locale) return locale;
    const parts = parseLocaleParts(text);
    if (!parts) return undefined;
    locale = interned.get(parts.tag) ?? new Locale(parts);
    interned.set(parts.tag, locale).set(text, locale);
    return locale;
  }

  /** The direction of the locale's script, for the `dir` attribute. */
  get direction(): 'ltr' | 'rtl' {
    return RIGHT_TO_LEFT_SCRIPTS.has(this.likelyScript) ? 'rtl' : 'ltr';
  }

  /** @internal The script, or else the one that the language is usually written in, in this country. */
  get likelyScript(): string {
    return (this.#likelyScript ??= this.script || (new Intl.Locale(this.tag).maximize().script ?? ''));
  }

  /** The name of the locale in English: `German (Austria)`. */
  get displayName(): string {
    return this.getDisplayName();
  }

  get displayLanguage(): string {
    return this.getDisplayLanguage();
  }

  get displayScript(): string {
    return this.getDisplayScript();
  }

  get displayCountry(): string {
    return this.getDisplayCountry();
  }

  get displayVariant(): string {
    return this.variant;
  }

  /** The name of the locale for a reader of `inLocale`: `Deutsch (Österreich)`. */
  getDisplayName(inLocale: LocaleInput = 'en'): string {
    const details = [this.getDisplayScript(inLocale), this.getDisplayCountry(inLocale), this.variant].filter(Boolean);
    const language = this.getDisplayLanguage(inLocale);
    return details.length > 0 ? `${language} (${details.join(', ')})` : language;
  }

  getDisplayLanguage(inLocale: LocaleInput = 'en'): string {
    return displayNameOf('language', this.language, Locale.of(inLocale));
  }

  getDisplayScript(inLocale: LocaleInput = 'en'): string {
    return displayNameOf('script', this.script, Locale.of(inLocale));
  }

  getDisplayCountry(inLocale: LocaleInput = 'en'): string {
    return displayNameOf('region', this.country, Locale.of(inLocale));
  }

  /** Use this rather than `===`: two objects may stand for one locale. */
  equals(other: unknown): boolean {
    return other instanceof Locale && other.tag === this.tag;
  }

  toLanguageTag(): string {
    return this.tag;
  }

  /** Java's spelling: `gl_ES`, `zh_TW_#Hant`. */
  toString(): string {
    const rest = [this.variant, this.script && `#${this.script}`].filter(Boolean);
    return (this.country || rest.length > 0 ? [this.language, this.country, ...rest] : [this.language]).join('_');
  }

  toJSON(): string {
    return this.tag;
  }
}

const displayNames = new LRUCache<string, Intl.DisplayNames>({ max: 64 });

function displayNameOf(type: 'language' | 'script' | 'region', code: string, reader: Locale): string {
  if (code === '') return '';
  const key = `${type} ${reader.tag}`;
  let names = displayNames.get(key);
  // Without English behind it, a language that Intl lacks would fall to the host's locale.
  if (!names) displayNames.set(key, (names = new Intl.DisplayNames([reader.tag, 'en'], { type })));
  return names.of(code) ?? code;
}
