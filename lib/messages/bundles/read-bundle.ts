import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { messageOf } from '../../errors.js';
import { decodeText, decodeUtf8OrWestern, DecodingError } from '../../resources/decode-text.js';
import type { Resource } from '../../resources/resource.js';
import { MessageBundleError } from '../message-errors.js';
import type { BundleEntry } from './bundle-entry.js';
import type { BundleFile } from './find-bundle-files.js';
import { parseJson } from './parse-json.js';
import { parseProperties } from './parse-properties.js';

const ADVICE = "Save it as UTF-8, or set the message resolver's option characterEncoding";

/** Every definition in a file on disk, duplicates included, under the keys that templates use. */
export function readBundleFile({ path, keyPrefix }: BundleFile, encoding?: string): BundleEntry[] {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw new MessageBundleError(`The file cannot be read: ${messageOf(cause)}`, { file: path, cause });
  }
  return parseBundle(bytes, path, encoding).map((entry) => ({ ...entry, key: keyPrefix + entry.key }));
}

/** Every definition in a resource. The file's extension picks the format. */
export function parseBundle(resource: Resource, file: string, encoding?: string): BundleEntry[] {
  let text: string;
  try {
    text = decodeText(resource, encoding ?? decodeUtf8OrWestern);
  } catch (cause) {
    if (!(cause instanceof DecodingError)) throw cause;
    throw new MessageBundleError(`${cause.message}. ${ADVICE}`, { file, line: cause.line, cause });
  }
  if (text.includes('\0')) throw new MessageBundleError('This is not a text file. Save it as UTF-8', { file });
  const entries = /\.json$/i.test(file) ? parseJson(text, file) : parseProperties(text, file);
  const guessed = encoding === undefined && resource instanceof Uint8Array && !isUtf8(resource);
  const garbled = guessed ? entries.find(({ pattern }) => looksGarbled(pattern)) : undefined;
  if (garbled) throw new MessageBundleError(`The file is neither UTF-8 nor Windows-1252. ${ADVICE}`, garbled);
  return entries;
}

/** No Western word has so many different accented letters in a row. Cyrillic or Chinese read as Western does. */
function looksGarbled(text: string): boolean {
  return (text.match(/[\xa1-\xff]{6,}/g) ?? []).some((run) => new Set(run).size >= 5);
}
