import { MessageBundleError } from '../message-errors.js';
import type { BundleEntry } from './bundle-entry.js';

/** A byte-order mark counts too: it is left inside files that were joined. */
const INDENT = /^[ \t\f\uFEFF]*/;
const KEY_END = /\\.|[=: \t\f]/gs;
const SEPARATOR = /^[ \t\f]*[=:]?[ \t\f]*/;
const ESCAPE = /\\(u.{0,4}|.)/gs;
const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads a `.properties` file as `java.util.Properties` does. */
export function parseProperties(text: string, file: string): BundleEntry[] {
  const entries: BundleEntry[] = [];
  const lines = text.split(/\r\n?|\n/);
  for (let index = 0; index < lines.length; index++) {
    const first = lines[index] ?? '';
    let part = first.replace(INDENT, '');
    // A lone backslash continues nothing: what follows it starts a line of its own.
    if (part === '' || part === '\\' || part.startsWith('#') || part.startsWith('!')) continue;
    const place = { file, line: index + 1, column: first.length - part.length + 1 };
    let joined = '';
    while (isContinued(part)) {
      joined += part.slice(0, -1);
      part = (lines[++index] ?? '').replace(INDENT, '');
    }
    joined += part;
    const end = endOfKey(joined);
    const key = unescaped(joined.slice(0, end), place);
    entries.push({ key, pattern: unescaped(joined.slice(end).replace(SEPARATOR, ''), { ...place, key }), ...place });
  }
  return entries;
}

function isContinued(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

function endOfKey(line: string): number {
  for (const match of line.matchAll(KEY_END)) if (match[0].length === 1) return match.index;
  return line.length;
}

function unescaped(text: string, place: { file: string; line: number; key?: string }): string {
  return text.replace(ESCAPE, (whole, escape: string) => {
    if (!escape.startsWith('u')) return CONTROLS[escape] ?? escape;
    if (/^u[\da-fA-F]{4}$/.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
    throw new MessageBundleError(`"${whole}" is not a \\uXXXX escape. Write a backslash as \\\\`, place);
  });
}
