import type { Locale } from './locale.js';

const MAX_LOCALES = 128;

/** Remembers what `create` returns for at most `limit` keys. A full cache starts afresh, so a hit costs no bookkeeping. */
export function memoize<K, V extends NonNullable<unknown>>(limit: number, create: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = create(key);
      if (known.size >= limit) known.clear();
      known.set(key, value);
    }
    return value;
  };
}

/** Remembers what `create` returns for each locale. A render asks for one locale many times, so the last is at hand. */
export function perLocale<V extends NonNullable<unknown>>(create: (locale: Locale) => V): (locale: Locale) => V {
  const find = memoize(MAX_LOCALES, create);
  let lastLocale: Locale | undefined;
  let last: V | undefined;
  return (locale) => {
    if (last === undefined || locale !== lastLocale) {
      last = find(locale);
      lastLocale = locale;
    }
    return last;
  };
}

/** What to give `Intl`, which would otherwise answer a language that it does not know in the host's. */
export function intlLocales(locale: Locale): string[] {
  return [locale.tag, 'en'];
}
