import { readdirSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { ConfigurationError } from '../errors.js';

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG']);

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

/** Stops the boot if a configured folder is missing, which usually means that the build did not copy it. */
export function requireFolder(folder: string, option: string): void {
  if (isFolder(folder)) return;
  throw new ConfigurationError(
    `The folder ${folder} does not exist (${option}). Relative paths start at the working directory, ${process.cwd()}. ` +
      `If the folder is under src/, have the build copy it: in nest-cli.json, set ` +
      `"compilerOptions": { "assets": ["${basename(folder)}/**/*"], "watchAssets": true }`,
  );
}
