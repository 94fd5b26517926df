import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ConfigurationError } from '../../errors.js';
import type { Resource } from './resource.js';

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG']);

/** @internal Where resolvers find files. That of the analysis has unsaved texts too, and no working directory. */
export interface FileSource extends Folders {
  /** Where relative paths start. */
  readonly base: string;
  read(path: string): Resource | null;
}

/** @internal */
export interface Folders {
  isFolder(path: string): boolean;
  namesIn(folder: string): string[];
}

/** @internal */
export const DISK: Folders = { isFolder, namesIn };

/** Whether a file system error only says that there is no such file. */
export function isAbsence(error: unknown): boolean {
  return ABSENT.has((error as NodeJS.ErrnoException).code ?? '');
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    if (isAbsence(error)) return false;
    throw error;
  }
}

/** The sorted names in a folder; none if there is no such folder. */
export function namesIn(folder: string): string[] {
  return isFolder(folder) ? readdirSync(folder).sort() : [];
}

/** Every file below a folder, sorted. Links are followed, except in a circle; hidden names and packages are left out. */
export function filesBelow(folder: string, skips: (path: string) => boolean = () => false): string[] {
  const files: string[] = [];
  const visit = (current: string, real: string, outer: readonly string[]): void => {
    if (outer.includes(real)) return;
    for (const entry of ifReadable(() => readdirSync(current, { withFileTypes: true })) ?? []) {
      const path = join(current, entry.name);
      if (entry.name.startsWith('.') || entry.name === 'node_modules' || skips(path)) continue;
      const target = entry.isSymbolicLink() ? ifReadable(() => statSync(path)) : entry;
      if (target?.isDirectory())
        visit(path, target === entry ? join(real, entry.name) : realpathSync(path), [...outer, real]);
      else if (target?.isFile()) files.push(path);
    }
  };
  if (isFolder(folder)) visit(folder, realpathSync(folder), []);
  return files.sort();
}

/** A project may hold a broken link, or a database's folder that belongs to another user. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['EACCES', 'EPERM', 'ENOENT', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** Stops the boot if a configured folder is missing, which usually means that the build did not copy it. */
export function requireFolder(folder: string, option: string): void {
  if (isFolder(folder)) return;
  throw new ConfigurationError(
    `The folder ${folder} does not exist (${option}). Relative paths start at the working directory, ${process.cwd()}, ` +
      `but the default folders and those of resources start at the option root, if it is set. ` +
      `If the folder is under src/, have the build copy it: in nest-cli.json, set ` +
      `"compilerOptions": { "assets": ["${basename(folder)}/**/*"] }`,
  );
}
