export interface LocaleParts {
  readonly language: string;
  readonly script: string;
  readonly country: string;
  readonly variant: string;
  readonly tag: string;
}

const LONGEST_LOCALE = 100;
const JAVA_SCRIPT = /^([a-z]{2,3})(_.*?)_?#([a-z]{4})$/i;
const POSIX_CHARSET = /\.(?:utf|iso)[\w-]*$/i;
const SUBTAGS =
  /^([a-z]{2,3})(?:-([a-z]{4}))?(?:-([a-z]{2}|\d{3}))?((?:-[a-z\d]{2,8})*)((?:-[a-z\d](?:-[a-z\d]{1,8})+)?)$/;
const STANDARD_VARIANT = /^(?:[a-z\d]{5,8}|\d[a-z\d]{3})$/;
/** Java's own marker is "lvariant", which Intl refuses. */
const PRIVATE_VARIANT = '-x-variant-';

/** Reads BCP 47 (`zh-Hant-TW`), Java (`zh_TW_#Hant`, `gl_ES-gheada`) and POSIX (`de_DE.UTF-8`), in any letter case. */
export function parseLocaleParts(text: string): LocaleParts | undefined {
  if (text.length > LONGEST_LOCALE || /[^ -~]/.test(text.trim())) return undefined;
  const subtags = text
    .trim()
    .replace(POSIX_CHARSET, '')
    .replace(JAVA_SCRIPT, (_, language: string, rest: string, script: string) =>
      `${language}_${script}${rest}`.replace(/_+$/, ''),
    )
    .replace(/__?/g, '-')
    .toLowerCase()
    .replace(/-x-l?variant-/, '-');
  const match = SUBTAGS.exec(subtags);
  if (!match) return undefined;
  const [, language = '', lowerScript = '', lowerCountry = '', variantText = '', extensions = ''] = match;
  const script = lowerScript.charAt(0).toUpperCase() + lowerScript.slice(1);
  const country = lowerCountry.toUpperCase();
  const variants = variantText.split('-').slice(1);
  const standard = variants.every((variant) => STANDARD_VARIANT.test(variant));
  // Java allows variants that BCP 47 does not (no_NO_NY). Without a country, such text is likelier rubbish.
  if (language === 'und' || (!standard && country === '')) return undefined;
  const base = [language, script, country].filter(Boolean).join('-');
  const variant = standard ? variants.join('_') : variants.join('_').toUpperCase();
  const tag = standard ? base + variantText + extensions : base + extensions + PRIVATE_VARIANT + variants.join('-');
  return isAcceptedByIntl(tag) ? { language, script, country, variant, tag } : undefined;
}

function isAcceptedByIntl(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}
