import type { Locale } from './locale.js';

/** Codes for one language: retired ISO codes that Java kept, and Bokmål as Norwegian. */
const SYNONYMS = [
  ['he', 'iw'],
  ['id', 'in'],
  ['yi', 'ji'],
  ['jv', 'jw'],
  ['ro', 'mo'],
  ['fil', 'tl'],
  ['nb', 'no'],
];

const LANGUAGE_CODES = new Map<string, readonly string[]>([
  ...SYNONYMS.flatMap((codes) => codes.map((code) => [code, [code, ...codes.filter((c) => c !== code)]] as const)),
  ['nn', ['nn', 'no']],
]);

const CHINESE_COUNTRIES: Readonly<Record<string, string>> = { Hans: 'CN', Hant: 'TW' };

/** The language's own code, then the others under which its speakers may find it. */
export function languageCodes(language: string): readonly string[] {
  return LANGUAGE_CODES.get(language) ?? [language];
}

/** How files name a locale: `gl_ES_gheada`. The empty string is the base, which has no locale. */
export function localeSuffix(locale: Locale | undefined): string {
  return locale ? joined(locale.language, locale.script, locale.country, locale.variant) : '';
}

/** The suffixes of the files that serve a locale, most specific first, ending in the base's. */
export function fallbackSuffixes(locale: Locale): string[] {
  const { language, country, variant } = locale;
  // Only Chinese files are commonly named by either script or country, as java.util.ResourceBundle also knows.
  const chinese = language === 'zh';
  const script = chinese ? locale.likelyScript : locale.script;
  const tails = [
    ...(script ? [joined(script, country, variant), joined(script, country)] : []),
    ...(chinese ? [joined(country, variant) || script, country || script] : []),
    ...(script ? [script] : []),
    ...(chinese ? [CHINESE_COUNTRIES[script] ?? ''] : [joined(country, variant), country]),
    '',
  ];
  const suffixes = tails.flatMap((tail) => languageCodes(language).map((code) => joined(code, tail)));
  // Plain "zh" asks for its own file before those of the script that it implies.
  return [...new Set([localeSuffix(locale), ...suffixes, ''])];
}

function joined(...parts: string[]): string {
  return parts.filter(Boolean).join('_');
}
