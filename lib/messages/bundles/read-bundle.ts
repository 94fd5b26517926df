import { readFileSync } from 'node:fs';
import { messageOf } from '../../errors.js';
import { Locale } from '../../i18n/locale.js';
import { decodeText, DecodingError } from '../../resources/reading/decode-text.js';
import type { FileSource } from '../../resources/reading/folders.js';
import type { Resource } from '../../resources/reading/resource.js';
import { MessageBundleError } from '../message-errors.js';
import type { BundleEntry } from './bundle-entry.js';
import { flatten, type BundleNode } from './bundle-tree.js';
import { isYaml, type BundleFile } from './find-bundle-files.js';
import { decodeByLanguage } from './legacy-encodings.js';
import { parseJson } from './parse-json.js';
import { parseProperties } from './parse-properties.js';
import { parseYaml } from './parse-yaml.js';

const ADVICE = "Save it as UTF-8, or set the message resolver's option characterEncoding";

export function readBundleText(file: BundleFile, encoding?: string, source?: FileSource): string {
  let resource: Resource;
  try {
    resource = source?.read(file.path) ?? readFileSync(file.path);
  } catch (cause) {
    throw new MessageBundleError(`The file cannot be read: ${messageOf(cause)}`, { file: file.path, cause });
  }
  return decodeBundle(resource, file, encoding);
}

/** Every definition in a resource. The file's extension picks the format. */
export function parseBundle(resource: Resource, file: BundleFile, encoding?: string): BundleEntry[] {
  return flatten(parseTree(decodeBundle(resource, file, encoding), file), file.path, file.reading, file.keyPrefix);
}

function decodeBundle(resource: Resource, { path, locale }: BundleFile, encoding: string | undefined): string {
  let text: string;
  try {
    text = decodeText(resource, encoding ?? ((bytes) => decodeByLanguage(bytes, locale)));
  } catch (cause) {
    if (!(cause instanceof DecodingError)) throw cause;
    throw new MessageBundleError(`${cause.message}. ${ADVICE}`, { file: path, line: cause.line, cause });
  }
  if (text.includes('\0')) throw new MessageBundleError('This is not a text file. Save it as UTF-8', { file: path });
  return text;
}

export function parseTree(text: string, { path, locale, keyPrefix }: BundleFile): readonly BundleNode[] {
  if (/\.json$/i.test(path)) return parseJson(text, path);
  if (!isYaml(path))
    return parseProperties(text, path).map((entry) => ({ ...entry, name: entry.key, value: entry.pattern }));
  const tree = parseYaml(text, path);
  // Rails, and the tools that export for it, put all of `de.yml` below the key `de`.
  const [only] = tree;
  const isWrapped = tree.length === 1 && keyPrefix === '' && locale?.equals(Locale.parse(only?.name));
  return isWrapped && Array.isArray(only?.value) ? (only.value as readonly BundleNode[]) : tree;
}
