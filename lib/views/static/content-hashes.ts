import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';

interface Entry {
  readonly hash: string | undefined;
  /** The file's size and times when it was hashed. */
  readonly stamp: string;
  readonly checkedAt: number;
}

const HASH_LENGTH = 16;
const HASHED_NAME = new RegExp(`^(.+)-([0-9a-f]{${HASH_LENGTH}})(\\.[^./]*)?$`);
const RECHECK_MS = 1000;
/** Links are built in mid-render, where reading a larger file would hold up every request. */
const LARGEST_HASHED_FILE = 16 * 1024 * 1024;

/** @internal Hashes each file once, and again when it changes. */
export class ContentHashes {
  readonly #entries = new LRUCache<string, Entry>({ max: 4096 });

  /** The hash as of at most a second ago. */
  recent(file: string): string | undefined {
    const entry = this.#entries.get(file);
    return entry && Date.now() - entry.checkedAt < RECHECK_MS ? entry.hash : this.current(file);
  }

  current(file: string): string | undefined {
    const entry = inspect(file, this.#entries.get(file));
    this.#entries.set(file, entry);
    return entry.hash;
  }
}

function inspect(file: string, known: Entry | undefined): Entry {
  const checkedAt = Date.now();
  try {
    const stats = statSync(file);
    const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    if (known?.stamp === stamp) return { ...known, checkedAt };
    if (!stats.isFile() || stats.size > LARGEST_HASHED_FILE) return { hash: undefined, stamp, checkedAt };
    const hash = createHash('sha256').update(readFileSync(file)).digest('hex').slice(0, HASH_LENGTH);
    return { hash, stamp, checkedAt };
  } catch {
    return { hash: undefined, stamp: '', checkedAt };
  }
}

/** @internal `app.css` becomes `app-<hash>.css`. */
export function withHash(path: string, hash: string): string {
  const extension = path.search(/\.[^./]*$|$/);
  return `${path.slice(0, extension)}-${hash}${path.slice(extension)}`;
}

/** @internal Undoes `withHash`. */
export function splitHash(name: string): { name: string; hash: string } | undefined {
  const match = HASHED_NAME.exec(name);
  return match ? { name: match[1]! + (match[3] ?? ''), hash: match[2]! } : undefined;
}
