import { readFileSync, statSync, type Stats } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import {
  filesBelow,
  ifReadable,
  isAbsence,
  isFolder,
  namesIn,
  type FileSource,
} from '../../resources/reading/folders.js';

/** A project's files: the disk, overlaid with an editor's unsaved texts. A relative path starts at `base`. */
export class ProjectFiles implements FileSource {
  private readonly overlays = new Map<string, { readonly text: string; readonly stamp: string }>();
  private edits = 0;

  /** `base` is absolute. */
  constructor(readonly base: string) {}

  resolve(...paths: string[]): string {
    return resolve(this.base, ...paths);
  }

  /** A path as reports show it: from the base, with forward slashes. */
  shown(path: string): string {
    return withSlashes(relative(this.base, this.resolve(path))) || '.';
  }

  /** Gives a file a text, whether or not it is on disk. Undefined leaves it to the disk again. */
  overlay(path: string, text: string | undefined): void {
    if (text === this.unsavedText(path)) return;
    this.overlays.delete(this.resolve(path));
    if (text === undefined) return;
    // Opening a file in an editor changes nothing.
    const stamp = this.isFile(path) && text === this.text(path) ? this.stamp(path) : `edit ${++this.edits}`;
    this.overlays.set(this.resolve(path), { text, stamp });
  }

  unsavedText(path: string): string | undefined {
    return this.overlays.size > 0 ? this.overlays.get(this.resolve(path))?.text : undefined;
  }

  unsavedBelow(folder: string): string[] {
    return [...this.overlays.keys()].filter((path) => isWithin(path, this.resolve(folder)));
  }

  /** The unsaved text, or else the bytes. Null if there is no such file. */
  read(path: string): string | Buffer | null {
    return this.unsavedText(path) ?? (this.statsOf(path)?.isFile() ? readFileSync(this.resolve(path)) : null);
  }

  /** Empty if the file cannot be read. */
  text(path: string): string {
    return ifReadable(() => this.read(path))?.toString() ?? '';
  }

  isFile(path: string): boolean {
    return this.unsavedText(path) !== undefined || this.statsOf(path)?.isFile() === true;
  }

  isFolder(path: string): boolean {
    return isFolder(this.resolve(path)) || this.unsavedNamesIn(path).length > 0;
  }

  namesIn(folder: string): string[] {
    return [...new Set([...namesIn(this.resolve(folder)), ...this.unsavedNamesIn(folder)])].sort();
  }

  /** Every file below a folder, sorted, without hidden names and packages. */
  below(folder: string, skips: (path: string) => boolean = () => false): string[] {
    const start = this.resolve(folder);
    const isListed = (path: string): boolean =>
      relative(start, path)
        .split(sep)
        .every((name, at, all) => !/^\.|^node_modules$/.test(name) && !skips(join(start, ...all.slice(0, at + 1))));
    return [...new Set([...filesBelow(start, skips), ...this.unsavedBelow(start).filter(isListed)])].sort();
  }

  /** A text that changes when the file does. Empty if there is none, or if it was saved after `before`. */
  stamp(path: string, before = Infinity): string {
    const unsaved = this.overlays.get(this.resolve(path));
    if (unsaved) return unsaved.stamp;
    const stats = this.statsOf(path);
    return stats && stats.ctimeMs <= before ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
  }

  /** Of the file on disk. */
  statsOf(path: string): Stats | undefined {
    try {
      return ifReadable(() => statSync(this.resolve(path), { throwIfNoEntry: false }));
    } catch (error) {
      if (isAbsence(error)) return undefined;
      throw error;
    }
  }

  private unsavedNamesIn(folder: string): string[] {
    return this.unsavedBelow(folder).flatMap((path) => relative(this.resolve(folder), path).split(sep)[0] || []);
  }
}

/** Both are absolute. A folder is within itself. */
export function isWithin(path: string, folder: string): boolean {
  return join(path, sep).startsWith(join(folder, sep));
}

export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}
