import type { Locale } from '../../i18n/locale.js';
import { memoize } from '../../i18n/memoize.js';
import { decodeLeniently } from '../../resources/reading/decode-text.js';

/** A way to write a language, other than Unicode. */
export interface Writing {
  /** The usual one first. */
  readonly encodings: readonly string[];
  /** Whether the language has this letter, which is not ASCII. */
  hasLetter(letter: string): boolean;
  readonly kind: 'latin' | 'alphabet' | 'east-asian';
}

/** For each standard, the first and last lead byte of its letters and its everyday ideographs. */
const EVERYDAY = { 'euc-jp': [0xa1, 0xcf], gbk: [0xb0, 0xd7], big5: [0xa4, 0xc6], 'euc-kr': [0xb0, 0xc8] } as const;

const everydayLetters = memoize(4, (encoding: keyof typeof EVERYDAY) => {
  const [first, last] = EVERYDAY[encoding];
  const pairs: number[] = [];
  for (let lead = first; lead <= last; lead++) {
    for (let trail = encoding === 'big5' ? 0x40 : 0xa1; trail < 0xff; trail++) pairs.push(lead, trail, 0x0a);
  }
  return new Set(decodeLeniently(Uint8Array.from(pairs), encoding));
});

const eastAsian = (standard: keyof typeof EVERYDAY, ...encodings: string[]): Writing => ({
  encodings,
  hasLetter: (letter) => everydayLetters(standard).has(letter) || /[Ａ-ｚ]/.test(letter),
  kind: 'east-asian',
});
const alphabet = (letters: RegExp, ...encodings: string[]): Writing => ({
  encodings,
  hasLetter: (letter) => letters.test(letter),
  kind: 'alphabet',
});
const latin = (letters: string, ...encodings: string[]): Writing => ({
  encodings,
  hasLetter: (letter) => letters.includes(letter) || letters.toUpperCase().includes(letter),
  kind: 'latin',
});
const central = (letters: string): Writing => latin(letters, 'windows-1250', 'iso-8859-2');
const baltic = (letters: string): Writing => latin(letters, 'windows-1257', 'iso-8859-4');
const cyrillic = (letters: RegExp, koi = 'koi8-r'): Writing =>
  alphabet(letters, 'windows-1251', koi, 'ibm866', 'iso-8859-5');

/** By language, or else by script. */
const WRITINGS: Readonly<Record<string, Writing>> = {
  Jpan: eastAsian('euc-jp', 'shift_jis', 'euc-jp'),
  Hans: eastAsian('gbk', 'gb18030'),
  Hant: eastAsian('big5', 'big5'),
  Kore: eastAsian('euc-kr', 'euc-kr'),
  'ru-Cyrl': cyrillic(/[а-яё]/i),
  'uk-Cyrl': cyrillic(/[а-яґєії]/i, 'koi8-u'),
  Cyrl: alphabet(/\p{Script=Cyrillic}/u, 'windows-1251'),
  Grek: alphabet(/\p{Script=Greek}/u, 'windows-1253', 'iso-8859-7'),
  Hebr: alphabet(/\p{Script=Hebrew}/u, 'windows-1255'),
  Arab: alphabet(/\p{scx=Arabic}/u, 'windows-1256', 'iso-8859-6'),
  Thai: alphabet(/\p{Script=Thai}/u, 'windows-874'),
  'pl-Latn': central('ąćęłńóśźż'),
  'cs-Latn': central('áčďéěíňóřšťúůýž'),
  'sk-Latn': central('áäčďéíĺľňóôŕšťúýž'),
  'hu-Latn': central('áéíóöőúüű'),
  'ro-Latn': central('ăâîşţ'),
  ...Object.fromEntries(['sl', 'hr', 'bs', 'sr'].map((language) => [`${language}-Latn`, central('čćđšž')])),
  'tr-Latn': latin('âçğıİîöşûü', 'windows-1254'),
  'lt-Latn': baltic('ąčęėįšųūž'),
  'lv-Latn': baltic('āčēģīķļņšūž'),
  'et-Latn': baltic('äöõšüž'),
  'vi-Latn': latin('àáâăđèéêíóôơùúư\u0300\u0301\u0303\u0309\u0323', 'windows-1258'),
};

export const LATIN_WRITINGS = Object.values(WRITINGS).filter(({ kind }) => kind === 'latin');

/** Undefined for the languages of Windows-1252, and for those that never had a code page. */
export function writingOf({ language, likelyScript }: Locale): Writing | undefined {
  return WRITINGS[`${language}-${likelyScript}`] ?? WRITINGS[likelyScript];
}
