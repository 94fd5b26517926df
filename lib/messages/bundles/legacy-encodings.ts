import { isUtf8 } from 'node:buffer';
import type { Locale } from '../../i18n/locale.js';
import { decodeLeniently, decodeUtf8OrWestern, DecodingError } from '../../resources/reading/decode-text.js';
import { LATIN_WRITINGS, writingOf, type Writing } from './code-pages.js';

const WESTERN_LETTER = /[À-ÖØ-öø-ÿŒœŠšŽžŸªºµ]/;
const USUAL_SIGN =
  /[\s¡£¥§©«®°²³´·»¿×–—‘’‚“”„•…€™№\u00ad\u200c-\u200f]|[^\0-\u02ff\u2000-\u20ff\p{C}\ufffd\u2500-\u259f]/u;
/** The letters of Icelandic and Faroese, of French and Italian, of the Iberian languages, and of the Germanic ones. */
const WESTERN_ALPHABETS = ['áæðéíóöøúýþ', 'àâæçèéêëìîïòôœùûüÿ', 'àáâãçèéêíïñòóôõúüªº', 'åæäéëèïóöøßüšž'];
/** Signs between letters, twice in a word, or amid letters that all have accents. */
const JUMBLE = /[^\p{L}\p{M}’…–—·][\p{L}\p{M}]+[^\p{L}\p{M}’…–—·]+\p{L}|[^\0-\x7f]{2}[^\p{L}\p{M}…][^\0-\x7f]{2}/u;
const COMMENT = /^\s*(?:[#!]|\/\/)/;

/**
 * The text of a bundle that does not say what its encoding is. Bytes that are not UTF-8 are tried in the code pages of
 * the file's language and in Windows-1252, and the reading that looks most like that language wins. If none does, it throws.
 */
export function decodeByLanguage(bytes: Uint8Array, locale: Locale | undefined): string {
  const raw = Buffer.from(bytes).toString('latin1');
  if (isUtf8(bytes)) return raw.includes('\x1b$B') ? decodeLeniently(bytes, 'iso-2022-jp') : decodeUtf8OrWestern(bytes);
  const lines = raw.split(/(?<=\n|\r(?!\n))/).map((line) => Buffer.from(line, 'latin1'));
  const doubtful = lines.filter((line) => !isUtf8(line) && !COMMENT.test(line.toString('latin1')));
  const refusal = (reason: string, line = doubtful[0]!) => new DecodingError(reason, lines.indexOf(line) + 1, 1);
  if (doubtful.length === 1 && doubtful[0] === lines.at(-1) && endsWithinCharacter(raw)) {
    throw refusal('The file ends in the middle of a character, so it may be half-written');
  }

  const writing = locale && writingOf(locale);
  const sample = Buffer.concat(doubtful);
  const western = decodeUtf8OrWestern(sample);
  const readings = [
    ...(writing?.encodings ?? []).map((encoding) => ({
      encoding,
      oddity: oddityOf(decodeLeniently(sample, encoding), writing),
    })),
    { encoding: undefined, oddity: oddityOf(western, writing?.kind === 'latin' ? writing : undefined) },
  ];
  // Java's tools write Latin-1, and escape every letter that it lacks.
  const isJavas = /\\u(?!00)/.test(raw) && readings.at(-1)!.oddity < 0.4;
  const best = isJavas ? readings.at(-1)! : readings.reduce((one, other) => (other.oddity < one.oddity ? other : one));
  const garbled = best.encoding ? undefined : doubtful.find((line) => looksGarbled(decodeUtf8OrWestern(line)));
  if (garbled || (!writing && isOtherLatin(sample, western)) || best.oddity > (best.encoding ? 0.3 : 0.45)) {
    const tried = (writing?.encodings ?? []).map((encoding) => `, nor ${encoding}`).join('');
    throw refusal(`The file is neither UTF-8 nor Windows-1252${tried}`, garbled);
  }
  const { encoding } = best;
  if (!encoding) return decodeUtf8OrWestern(bytes);
  // Two editors can leave a file in two encodings. But a short line can also be UTF-8 by accident.
  const isOwn = (line: Buffer) =>
    !isUtf8(line) || oddityOf(decodeLeniently(line, encoding), writing) <= oddityOf(line.toString(), writing);
  return lines
    .map((line) => {
      const text = isOwn(line) ? decodeLeniently(line, encoding) : line.toString();
      if (text.includes('\ufffd') && doubtful.includes(line))
        throw refusal(`The bytes are not valid ${encoding}`, line);
      return text;
    })
    .join('');
}

/** Czech or Turkish read as Western has ordinary letters, but no one Western language has them all. */
function isOtherLatin(sample: Uint8Array, western: string): boolean {
  const letters = [...new Set(western.toLowerCase().match(/(?![a-z])\p{L}/gu))];
  if (WESTERN_ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)))) return false;
  return LATIN_WRITINGS.some((writing) =>
    writing.encodings.some((encoding) => {
      const text = decodeLeniently(sample, encoding);
      const own = text.match(/[\u0100-\u017f]/g)?.length ?? 0;
      // A few could be loan words from several languages.
      return own >= 12 && oddityOf(text, writing) < 0.02;
    }),
  );
}

/** UTF-8 up to the start of a last character. */
function endsWithinCharacter(raw: string): boolean {
  const start = raw.replace(/(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/, '');
  const lastLine = start.slice(start.lastIndexOf('\n') + 1);
  return /[\x80-\xff]/.test(raw.endsWith('\xc3') ? raw : lastLine) && isUtf8(Buffer.from(start, 'latin1'));
}

/** How unlike a language the characters beyond ASCII are, from 0 to 1. With no language, how unlike a Western one. */
function oddityOf(text: string, writing: Writing | undefined): number {
  let [sum, count] = [0, 0];
  for (const word of text.replace(/\\[nrt]/g, ' ').split(/[^A-Za-z\u0080-\uffff]|\s/)) {
    const letters = word.match(/[\p{L}\p{M}]/gu)?.length ?? 0;
    const hasAscii = /[A-Za-z]/.test(word);
    // Letters and signs in a jumble are what the bytes of East Asian text look like, read one by one.
    const isJumble = (!writing || writing.kind === 'latin') && JUMBLE.test(word);
    for (const { 0: character, index } of word.matchAll(/[^\0-\x7f]/g)) {
      count++;
      const around = word.slice(Math.max(0, index - 1), index + 2);
      if (isJumble) sum++;
      else if (!/[\p{L}\p{M}]/u.test(character)) sum += isOddSign(character, around, writing) ? 1 : 0;
      else if (writing?.hasLetter(character)) sum += writing.kind === 'alphabet' && isOddInWord(word, around) ? 1 : 0;
      else if (WESTERN_LETTER.test(character)) sum += hasAscii || letters === 1 ? 0.25 : 1;
      // Without a language, any other letter came from a piece of valid UTF-8.
      else sum += writing || /[ƒˆ]/.test(character) ? 1 : 0.4;
    }
  }
  return count === 0 ? 0 : sum / count;
}

function isOddSign(sign: string, around: string, writing: Writing | undefined): boolean {
  if (writing?.kind === 'east-asian') return /[\p{C}\ufffd\uff61-\uff65]/u.test(sign);
  if (/^\p{L}[^’´…–—·×\u00ad\u200c-\u200f]\p{L}$/u.test(around) || /[\p{Cc}\ufffd]/u.test(sign)) return true;
  return around !== sign && !USUAL_SIGN.test(sign);
}

/** Cyrillic in the wrong code page has its cases swapped, and a Western accent in it makes "Cafй". */
function isOddInWord(word: string, around: string): boolean {
  return /[A-Za-z]/.test(around) || /\p{Ll}\p{Lu}|^[ьыЬЫ]/u.test(word);
}

/** No Western word has so many different accented letters in a row. Cyrillic or Chinese read as Western does. */
function looksGarbled(text: string): boolean {
  return (text.match(/[\xa1-\xff]{6,}/g) ?? []).some((run) => new Set(run).size >= 5);
}
