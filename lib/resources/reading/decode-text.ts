import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import type { Resource } from './resource.js';

/** Bytes that are not valid in an encoding. The caller knows the file and the option that would help. */
export class DecodingError extends Error {
  constructor(
    reason: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(reason);
  }
}

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** What has the shape of one UTF-8 character, or else one byte that is not ASCII. */
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function isKnownEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

/**
 * The text of a resource, without its byte-order mark and with its line ends as they are. What the bytes show of their
 * encoding counts first, then what their source declared, then `encoding`.
 */
export function decodeText(resource: Resource, encoding: string | typeof decodeUtf8OrWestern): string {
  if (typeof resource === 'string') return withoutMark(resource);
  const { bytes, encoding: declared } =
    resource instanceof Uint8Array ? { bytes: resource, encoding: undefined } : resource;
  const chosen = evidentEncoding(bytes) ?? declared ?? encoding;
  return withoutMark(typeof chosen === 'string' ? decodeStrictly(bytes, chosen) : chosen(bytes));
}

/** UTF-8, or Windows-1252 where the bytes are not UTF-8. */
export function decodeUtf8OrWestern(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return decodeStrictly(bytes, 'utf-8');
  const raw = Buffer.from(bytes).toString('latin1');
  const pieces = (raw.match(HIGH_BYTES) ?? []).map((piece) => isUtf8(Buffer.from(piece, 'latin1')));
  // Two editors can leave a file in both encodings. But a few pairs of Windows-1252 are valid UTF-8 by accident.
  if (pieces.filter(Boolean).length * 2 < pieces.length) return decodeStrictly(bytes, 'windows-1252');
  return raw.replace(HIGH_BYTES, (piece) => {
    const own = Buffer.from(piece, 'latin1');
    return isUtf8(own) ? own.toString() : decodeStrictly(own, 'windows-1252');
  });
}

/** With U+FFFD for what is not valid. */
export function decodeLeniently(bytes: Uint8Array, encoding: string): string {
  return decodeWhole(bytes, new TextDecoder(encoding));
}

function decodeWhole(bytes: Uint8Array, decoder: TextDecoder): string {
  if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
  // Streaming avoids a shortcut of Node's that reads Windows-1252 as Latin-1, losing € and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function withoutMark(text: string): string {
  return text.replace(/^\uFEFF+/, '');
}

function evidentEncoding(bytes: Uint8Array): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked[0];
  // UTF-16 without a mark: markup and keys are ASCII, so every other byte of them is zero.
  const start = bytes.subarray(0, 512);
  const zeros = (parity: number) => start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (!start.includes(0)) return undefined;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(odd - even) < Math.max(2, start.length / 16)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string {
  if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding);
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    return decodeWhole(bytes, decoder);
  } catch {
    throw errorAfter(validStart(bytes, encoding), decoder.encoding);
  }
}

/** The text before the first invalid byte. A decoder does not say where it failed, so this bisects. */
function validStart(bytes: Uint8Array, encoding: string): string {
  let text = '';
  for (let low = 0, high = bytes.length; low < high;) {
    const middle = Math.ceil((low + high) / 2);
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      low = middle;
    } catch {
      high = middle - 1;
    }
  }
  return text;
}

function decodeUtf32(bytes: Uint8Array, encoding: string): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = '';
  for (let offset = 0; offset < bytes.length; offset += 4) {
    const code = offset + 4 > bytes.length ? Infinity : view.getUint32(offset, encoding === 'utf-32le');
    if (code > 0x10ffff) throw errorAfter(text, encoding);
    text += String.fromCodePoint(code);
  }
  return text;
}

function errorAfter(validText: string, encoding: string): DecodingError {
  const lines = validText.split(/\r\n?|\n/);
  return new DecodingError(
    `The bytes are not valid ${encoding.toUpperCase()}`,
    lines.length,
    (lines.at(-1)?.length ?? 0) + 1,
  );
}
