import type { Locale } from '../locale.js';
import { intlLocales, memoize, perLocale } from '../memoize.js';

export const PLURAL_CATEGORIES = ['zero', 'one', 'two', 'few', 'many', 'other'] as const;

/** Returns the index of a number's category in `PLURAL_CATEGORIES`. */
export type PluralRule = (count: number) => number;

const SMALL = 2048;
const UNKNOWN = -1;
const MAX_OTHER_COUNTS = 512;

const rules = perLocale((locale) =>
  memoize(2, (type: Intl.PluralRuleType): PluralRule => {
    const intl = new Intl.PluralRules(intlLocales(locale), { type });
    const askIntl = (count: number) => PLURAL_CATEGORIES.indexOf(intl.select(count));
    const small = new Int8Array(SMALL).fill(UNKNOWN);
    const other = memoize(MAX_OTHER_COUNTS, askIntl);
    return (count) => {
      if ((count & (SMALL - 1)) !== count) return other(count);
      const known = small[count]!;
      return known === UNKNOWN ? (small[count] = askIntl(count)) : known;
    };
  }),
);

export function pluralRule(type: Intl.PluralRuleType, locale: Locale): PluralRule {
  return rules(locale)(type);
}
