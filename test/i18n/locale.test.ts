import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { currentLocaleContext, Locale, runWithLocale } from '../../lib/i18n/index.js';
import { fallbackSuffixes } from '../../lib/i18n/locale-fallback.js';
import { LocaleMatcher } from '../../lib/i18n/locale-matcher.js';

describe('Locale', () => {
  it.each([
    ['de', 'de', 'de'],
    ['pt-BR', 'pt-BR', 'pt_BR'],
    [' PT_br ', 'pt-BR', 'pt_BR'],
    ['es-419', 'es-419', 'es_419'],
    ['gl_ES-gheada', 'gl-ES-gheada', 'gl_ES_gheada'],
    ['de__1996', 'de-1996', 'de__1996'],
    ['zh-hant-tw', 'zh-Hant-TW', 'zh_TW_#Hant'],
    ['sr-Latn', 'sr-Latn', 'sr__#Latn'],
    ['no_NO_NY', 'no-NO-x-variant-ny', 'no_NO_NY'],
    ['de_DE.UTF-8', 'de-DE', 'de_DE'],
  ])('reads %j', (text, tag, java) => {
    const locale = Locale.of(text);
    expect([locale.toLanguageTag(), locale.toString()]).toEqual([tag, java]);
    expect([Locale.of(tag).tag, Locale.of(java).tag]).toEqual([tag, tag]);
  });

  it('keeps Unicode extensions for Intl', () => {
    expect(new Intl.NumberFormat(Locale.of('ar-EG-u-nu-latn').tag).format(7)).toBe('7');
  });

  it.each(['', '*', 'english', 'und', 'de-', '../de', 'de/x', '__proto__', 'not-a-locale!', 'de,en', 'x'.repeat(500)])(
    'refuses %j',
    (text) => {
      expect(Locale.parse(text)).toBeUndefined();
      expect(() => Locale.of(text)).toThrow(/is not a locale/);
    },
  );

  it('gives only tags that Intl accepts and that read back the same', () => {
    const subtag = fc.stringMatching(/^[a-zA-Z0-9#]{0,6}$/);
    fc.assert(
      fc.property(fc.array(subtag, { maxLength: 4 }), fc.constantFrom('-', '_'), (parts, separator) => {
        const { tag } = Locale.parse(['de', ...parts].join(separator)) ?? Locale.of('en');
        expect(Intl.getCanonicalLocales(tag)).toHaveLength(1);
        expect(Locale.of(tag).tag).toBe(tag);
      }),
      { seed: 4, numRuns: 2000 },
    );
  });

  it('knows the direction of its script', () => {
    for (const tag of ['ar', 'he', 'iw', 'fa-IR', 'ur', 'ckb', 'dv', 'az-Arab', 'pa-PK']) {
      expect(Locale.of(tag).direction).toBe('rtl');
    }
    for (const tag of ['en', 'zh', 'az', 'pa', 'ar-Latn', 'tlh']) expect(Locale.of(tag).direction).toBe('ltr');
  });

  it('names itself', () => {
    const austrian = Locale.of('de-AT');
    expect(austrian.displayName).toBe('German (Austria)');
    expect(austrian.getDisplayName(austrian)).toBe('Deutsch (Österreich)');
    expect(JSON.stringify(austrian)).toBe('"de-AT"');
  });

  it.each([
    ['gl-ES-gheada', ['gl_ES_gheada', 'gl_ES', 'gl', '']],
    ['he-IL', ['he_IL', 'iw_IL', 'he', 'iw', '']],
    ['sr-Latn-RS', ['sr_Latn_RS', 'sr_Latn', 'sr_RS', 'sr', '']],
    ['zh-HK', ['zh_HK', 'zh_Hant_HK', 'zh_Hant', 'zh_TW', 'zh', '']],
    ['zh', ['zh', 'zh_Hans', 'zh_CN', '']],
  ])('falls back from %s', (tag, suffixes) => {
    expect(fallbackSuffixes(Locale.of(tag))).toEqual(suffixes);
  });
});

describe('LocaleMatcher', () => {
  it.each([
    ['de-AT', 'en de-CH de', 'de'],
    ['de-AT', 'en de de-AT', 'de-AT'],
    ['pt', 'en pt-BR', 'pt-BR'],
    ['pt', 'pt-PT pt-BR', 'pt-BR'],
    ['zh-TW', 'zh zh-Hans zh-Hant', 'zh-Hant'],
    ['zh-HK', 'zh-CN zh-TW', 'zh-TW'],
    ['zh', 'zh-Hant zh-Hans', 'zh-Hans'],
    ['sr-ME', 'sr sr-Latn', 'sr-Latn'],
    ['es-MX', 'es-ES es-419', 'es-419'],
    ['nb', 'en no', 'no'],
    ['no', 'nn nb', 'nb'],
    ['he', 'en iw', 'iw'],
    ['iw-IL', 'en he', 'he'],
    ['fr ??? de-AT en', 'en de', 'de'],
    ['fr', 'en de', undefined],
  ])('matches %s among %s', (wanted, supported, expected) => {
    expect(new LocaleMatcher(supported.split(' ')).match(wanted.split(' '))?.tag).toBe(expected);
  });

  it('takes any language that Intl knows when none are listed', () => {
    expect(new LocaleMatcher(undefined).match(['*', 'qqq', 'fr_ca'])?.tag).toBe('fr-CA');
  });
});

describe('runWithLocale', () => {
  it('keeps concurrent work apart', async () => {
    const tags = Array.from({ length: 1000 }, (_, index) => ['de', 'gl-ES', 'ar'][index % 3] ?? '');
    const later = async () => {
      await new Promise(setImmediate);
      return currentLocaleContext()?.locale.tag;
    };
    expect(await Promise.all(tags.map((tag) => runWithLocale(tag, later)))).toEqual(tags);
    expect(currentLocaleContext()).toBeUndefined();
  });

  it('carries the time zone into a nested call', () => {
    const zone = () => runWithLocale('fr', () => currentLocaleContext()?.timeZone);
    expect(runWithLocale('de', zone, { timeZone: 'Asia/Tokyo' })).toBe('Asia/Tokyo');
    expect(() => runWithLocale('de', zone, { timeZone: 'Mars/Base' })).toThrow('Mars/Base');
  });
});
