import { describe, expect, it } from 'vitest';
import { Locale } from '../../lib/i18n/index.js';
import { parseBundle } from '../../lib/messages/bundles/read-bundle.js';
import { decodeLeniently } from '../../lib/resources/reading/decode-text.js';

const tables = new Map<string, Map<string, number[]>>();

/** Node has only decoders, so this turns one round. */
function encode(text: string, encoding: string): Buffer {
  let table = tables.get(encoding);
  if (!table) {
    const singles = Array.from({ length: 256 }, (_, byte) => [byte]);
    const isWide = /jis|euc|gbk|big5/.test(encoding);
    const pairs = isWide
      ? singles.slice(0x81).flatMap(([lead]) => singles.slice(0x40).map(([trail]) => [lead!, trail!]))
      : [];
    const sequences = [...pairs, ...singles];
    const texts = decodeLeniently(
      Uint8Array.from(sequences.flatMap((bytes) => [...bytes, 0x20, 0x01])),
      encoding,
    ).split(' \x01');
    tables.set(encoding, (table = new Map(texts.map((character, index) => [character, sequences[index]!]))));
  }
  return Buffer.from(Array.from(text, (character) => table.get(character)!).flat());
}

const read = (bytes: Uint8Array, locale?: string) =>
  parseBundle(bytes, { path: 'm.properties', locale: Locale.parse(locale), keyPrefix: '' }).map(
    ({ pattern }) => pattern,
  );

const SAMPLES: [locale: string, encodings: string[], texts: string[]][] = [
  [
    'ja',
    ['shift_jis', 'euc-jp'],
    ['保存しました', '表示', 'ソート', '{0}件の商品があります。', 'はい', 'IDを入力してください'],
  ],
  ['zh_CN', ['gbk'], ['保存成功', '确认', '购物车里有{0}件商品。', '请输入ID']],
  ['zh_TW', ['big5'], ['儲存成功', '確認', '購物車裡有{0}件商品。']],
  ['ko', ['euc-kr'], ['저장되었습니다', '확인', '상품 {0}개']],
  ['ru', ['windows-1251', 'koi8-r', 'ibm866'], ['Привет, {0}!', 'Заказ сохранён', 'Выйти из системы']],
  ['ru', ['windows-1251'], ['да', 'ДА', 'Заказ № {0} — «готов»']],
  ['uk', ['windows-1251', 'koi8-u'], ['Привіт', 'Її кошик порожній']],
  ['bg', ['windows-1251'], ['Количката е празна', 'Ъгъл на поръчката']],
  ['el', ['windows-1253', 'iso-8859-7'], ['Καλημέρα', 'Άδειο καλάθι']],
  ['he', ['windows-1255'], ['שלום {0}', 'כן']],
  ['ar', ['windows-1256'], ['مرحبا، {0}', 'نعم']],
  ['th', ['windows-874'], ['บันทึกแล้ว']],
  ['pl', ['windows-1250', 'iso-8859-2'], ['Zażółć gęślą jaźń', 'Wyślij', 'Są {0} zamówienia', 'Błąd']],
  ['cs', ['windows-1250', 'iso-8859-2'], ['Příliš žluťoučký kůň', 'Uložit', 'Košík']],
  ['hu', ['windows-1250'], ['Előző', 'Egyszerű űrlap']],
  ['tr', ['windows-1254'], ['İptal', 'Şifre değiştirildi', 'Günaydın']],
  ['lt', ['windows-1257'], ['Išsaugota', 'Ačiū']],
  ['is', ['windows-1252'], ['Þú þýðir það á íslensku', 'Já']],
  ['fr', ['windows-1252'], ['à', 'L’été a été créé…', '«\u00a0Été\u00a0»', 'N° 1 à 5 €, 20 m²']],
  ['de', ['windows-1252'], ['„Größe“', '½ Maß', '± 5 °C', 'Geht´s?']],
  ['es', ['windows-1252'], ['¿Qué año?', '¡1º!']],
];
const CASES = SAMPLES.flatMap(([locale, encodings, texts]) =>
  encodings.map((encoding) => ({ locale, encoding, texts })),
);

describe('a bundle that is not UTF-8', () => {
  it.each(CASES)('is read by its language: $locale in $encoding', ({ locale, encoding, texts }) => {
    const lines = texts.map((text) => encode(`k=${text}\r\n`, encoding));
    expect(lines.flatMap((line) => read(line, locale))).toEqual(texts);
    expect(read(Buffer.concat(lines), locale)).toEqual(texts);
  });

  it.each(CASES.filter(({ locale }) => /^(?:ja|zh|ko|ru|uk|bg|el|he|ar|th)/.test(locale)))(
    'is refused if its name gives no hint: $locale in $encoding',
    ({ encoding, texts }) => {
      const bytes = encode(['a=plain', ...texts.map((text) => `k=${text}`)].join('\n'), encoding);
      expect(() => read(bytes)).toThrow(/neither UTF-8 nor Windows-1252.*characterEncoding.*m\.properties, line \d/);
    },
  );

  it('is refused if it has no hint and is plainly not Western, but may hold loan words', () => {
    const czech = 'k=Přidat do košíku, změnit počet, zveřejnit\n'.repeat(3);
    expect(() => read(encode(czech, 'windows-1250'))).toThrow('neither UTF-8 nor Windows-1252');
    expect(read(encode('k=Crème, jalapeño, smørrebrød', 'windows-1252'))).toEqual(['Crème, jalapeño, smørrebrød']);
  });

  it("is refused if it is in another language's code page", () => {
    expect(() => read(encode('k=保存しました。商品があります', 'shift_jis'), 'ru')).toThrow('nor windows-1251');
    expect(() => read(encode('k=Заказ сохранён и отправлен', 'windows-1251'), 'ja')).toThrow('nor shift_jis');
  });

  it("stays Latin-1 where Java's tools escaped the rest", () => {
    expect(read(Buffer.from('a=Ko\\u0161\xedk\nb=Cr\xe8me', 'latin1'), 'cs')).toEqual(['Košík', 'Crème']);
    expect(read(Buffer.from('a=\xab\\u0434\\u0430\xbb\nb=Caf\xe9', 'latin1'), 'ru')).toEqual(['«да»', 'Café']);
    expect(read(Buffer.from('a=\xa9 Caf\xe9', 'latin1'), 'ja')).toEqual(['© Café']);
  });

  it('may have comments in any encoding, and lines in two', () => {
    expect(read(Buffer.concat([encode('# 商品の一覧\n', 'shift_jis'), Buffer.from('k=v')]))).toEqual(['v']);
    expect(read(Buffer.concat([Buffer.from('a=Привет\n'), encode('b=Пока', 'windows-1251')]), 'ru')).toEqual([
      'Привет',
      'Пока',
    ]);
  });

  it('is refused if it is UTF-8 that ends within a character', () => {
    expect(() => read(Buffer.from('k=Привет').subarray(0, -1), 'ru')).toThrow('half-written');
    expect(() => read(Buffer.from('k=Grü').subarray(0, -1))).toThrow('half-written');
  });
});
