import { mkdirSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { messageOf } from '../../errors.js';
import { isFolder } from '../../resources/folders.js';
import { UsageError } from '../command.js';

/** Every file below a folder, sorted. Links are followed, except in a circle; hidden names and packages are left out. */
export function filesBelow(folder: string, skips: (path: string) => boolean = () => false): string[] {
  const files: string[] = [];
  const visit = (current: string, outer: readonly string[]): void => {
    const real = realpathSync(current);
    if (outer.includes(real)) return;
    for (const entry of ifReadable(() => readdirSync(current, { withFileTypes: true })) ?? []) {
      const path = join(current, entry.name);
      if (entry.name.startsWith('.') || entry.name === 'node_modules' || skips(path)) continue;
      const target = entry.isSymbolicLink() ? ifReadable(() => statSync(path)) : entry;
      if (target?.isDirectory()) visit(path, [...outer, real]);
      else if (target?.isFile()) files.push(path);
    }
  };
  if (isFolder(folder)) visit(folder, []);
  return files.sort();
}

/** A project may hold a broken link, or a database's folder that belongs to another user. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['EACCES', 'EPERM', 'ENOENT', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** The file's text, or none if it cannot be read. */
export function textOrNothing(path: string): string {
  return ifReadable(() => readFileSync(path, 'utf8')) ?? '';
}

/** A path as reports show it: from the working directory, with forward slashes. */
export function shownPath(path: string): string {
  return withSlashes(relative(process.cwd(), path)) || '.';
}

export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

export function writeOutput(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (cause) {
    throw new UsageError(`Cannot write ${path} (--out): ${messageOf(cause)}`, { cause });
  }
}
