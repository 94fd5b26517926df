import { type Encoder, URI_ESCAPES, utf8 } from '../values/literals/uri-escapes.js';
import { ArgumentError } from '../values/methods/arguments.js';
import { defineHelper, type HelperFunction, textOf } from './define-helper.js';
import type { HelperContext } from './helper-context.js';

interface Charset {
  readonly encode: Encoder;
  readonly decode: (bytes: Buffer) => string;
}

const QUESTION_MARK = 0x3f;
const UTF_8: Charset = { encode: utf8, decode: (bytes) => bytes.toString('utf8') };
// To TextDecoder, these two names mean windows-1252.
const LATIN_1 = singleByte(String.fromCharCode(...Array(256).keys()));
const ASCII = singleByte(String.fromCharCode(...Array(128).keys()));
/** By their canonical names, of which there are about thirty. */
const charsets = new Map<string, Charset>();

const SIGNATURE = '(text: text | null, encoding?: text): text, null for null';

export const uris = defineHelper(
  'uris',
  'Encodes and decodes the parts of a URL, by default in UTF-8.',
  Object.fromEntries(
    Object.entries(URI_ESCAPES).flatMap(([part, escape]) => {
      const words = part.replace(/\B[A-Z]/g, ' $&').toLowerCase();
      const plain = (text: string): string => (part === 'QueryParam' ? text.replaceAll('+', ' ') : text);
      return [
        [`escape${part}${SIGNATURE}`, [`Encodes a ${words}.`, method((text, { encode }) => escape(text, encode))]],
        [
          `unescape${part}${SIGNATURE}`,
          [`Decodes a ${words}.`, method((text, charset) => unescape(plain(text), charset))],
        ],
      ];
    }),
  ),
);

function method(convert: (text: string, charset: Charset) => string): HelperFunction {
  return ([text, encoding = 'UTF-8'], context) =>
    text == null ? null : convert(textOf(text, context), charsetOf(encoding, context));
}

function unescape(text: string, { decode }: Charset): string {
  if (/%(?![\da-f]{2})/i.test(text)) throw new ArgumentError('a % is not followed by two hexadecimal digits');
  return text.replace(/%[\da-f]{2}(?:%[\da-f]{2})*/gi, (run) => decode(Buffer.from(run.replaceAll('%', ''), 'hex')));
}

function charsetOf(encoding: unknown, context: HelperContext): Charset {
  const name = textOf(encoding, context);
  if (/^utf-?8$/i.test(name)) return UTF_8;
  if (/^(?:iso[-_]?8859[-_]1|latin1)$/i.test(name)) return LATIN_1;
  if (/^(?:us-)?ascii$/i.test(name)) return ASCII;
  const decoder = decoderOf(name);
  if (decoder === undefined || !/^(?:iso-8859|windows|koi8|ibm|macintosh)/.test(decoder.encoding)) {
    throw new ArgumentError(`expected UTF-8 or an encoding with one byte a character, not "${name.slice(0, 40)}"`);
  }
  // Without `stream`, some versions of Node decode windows-1252 as Latin-1.
  const charset =
    charsets.get(decoder.encoding) ?? singleByte(decoder.decode(Uint8Array.from(Array(256).keys()), { stream: true }));
  charsets.set(decoder.encoding, charset);
  return charset;
}

function decoderOf(name: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(name);
  } catch {
    return undefined;
  }
}

/** As in Java, a character that the encoding lacks becomes a question mark. */
function singleByte(characters: string): Charset {
  const bytes = new Map(Array.from(characters, (character, byte) => [character, byte]));
  return {
    encode: (text) => Uint8Array.from(Array.from(text, (character) => bytes.get(character) ?? QUESTION_MARK)),
    decode: (encoded) => Array.from(encoded, (byte) => characters[byte] ?? '\uFFFD').join(''),
  };
}
