import type { ErrorDetails } from '../../engine/binding/form-error.js';
import type { Locale } from '../../i18n/locale.js';
import { memoize, perLocale } from '../../i18n/memoize.js';
import { compileMessage } from '../../i18n/syntax/compile-message.js';
import type { WordingKey, Wordings } from './wording-keys.js';

export type Wording = readonly [key: WordingKey, limit?: unknown];

export const LANGUAGES = new Map<string, () => Promise<{ wordings: Wordings }>>([
  ['ar', () => import('./languages/ar.js')],
  ['cs', () => import('./languages/cs.js')],
  ['de', () => import('./languages/de.js')],
  ['es', () => import('./languages/es.js')],
  ['fr', () => import('./languages/fr.js')],
  ['gl', () => import('./languages/gl.js')],
  ['it', () => import('./languages/it.js')],
  ['ja', () => import('./languages/ja.js')],
  ['ko', () => import('./languages/ko.js')],
  ['nl', () => import('./languages/nl.js')],
  ['pl', () => import('./languages/pl.js')],
  ['pt', () => import('./languages/pt.js')],
  ['ru', () => import('./languages/ru.js')],
  ['tr', () => import('./languages/tr.js')],
  ['zh', () => import('./languages/zh.js')],
]);

type Translate = (wording: Wording) => ErrorDetails['wording'];

/** Undefined for a language without wordings, such as English. */
export async function loadWordings(locale: Locale): Promise<Translate | undefined> {
  const load = LANGUAGES.get(locale.language);
  if (!load || locale.likelyScript === 'Hant') return undefined;
  const { wordings } = await load();
  return ([key, limit]) =>
    (property, reader, timeZone) =>
      reader.language === locale.language
        ? compiled(reader)(wordings[key]).format({ 0: limit, property }, timeZone)
        : undefined;
}

const compiled = perLocale((locale) => memoize(100, (pattern: string) => compileMessage(pattern, locale)));
