import { LRUCache } from 'lru-cache';
import { messageOf } from '../../errors.js';
import { warn } from '../warning-log.js';
import { looksCutOff, looksLikeCutMarkup } from './unfinished-text.js';

/** A file that still looks the same after this time is meant to be so. */
const SETTLING_MS = 10_000;
const CHECK_MS = 200;

interface Doubt {
  readonly since: number;
  /** Whether the file is no longer the one that was read. */
  readonly hasChanged: (() => Promise<boolean>) | undefined;
  /** Its own bytes are in use, so nothing has to be read again when it settles. */
  readonly looksWhole?: boolean;
}

/** What a file system knows about a file. */
export interface FileState {
  readonly modifiedMs: number;
  readonly hasChanged: () => Promise<boolean>;
  /** Null if the file cannot be read now. */
  readonly readAnew: () => Promise<Uint8Array | null>;
}

/** Keeps a file that is caught in the middle of a save from replacing its last good copy, or from staying in a cache. */
export class UnfinishedFiles {
  /** A developer wants to see each file as it is. */
  developing = false;
  readonly #good = new LRUCache<string, Uint8Array>({
    max: 5000,
    maxSize: 64 * 1024 * 1024,
    sizeCalculation: (bytes) => bytes.byteLength + 1,
  });
  readonly #doubts = new Map<string, Doubt>();
  #timer: NodeJS.Timeout | undefined;

  /** `readAgain` is called when a doubtful file has changed or settled. */
  constructor(private readonly readAgain: () => void) {}

  /** The bytes to use for a file: its own, or for a while those that it had before. */
  review(name: string, bytes: Uint8Array | null, state?: FileState): Uint8Array | null {
    const good = this.#good.get(name);
    const since = state?.modifiedMs ?? this.#doubts.get(name)?.since ?? (good ? Date.now() : -Infinity);
    const mayBeUnfinished = bytes && Math.abs(Date.now() - since) < SETTLING_MS && !this.developing;
    if (mayBeUnfinished && looksUnfinished(name, bytes, good)) {
      this.#doubts.set(name, { since, hasChanged: state?.hasChanged });
      this.#checkLater();
      return good ?? bytes;
    }
    this.#doubts.delete(name);
    if (mayBeUnfinished && state) {
      // Some cuts show only when the rest arrives. The key has the length, as a cache may hold each one that was read.
      const hasChanged = async () => (await state.hasChanged()) && continues(await state.readAnew(), bytes);
      this.#doubts.set(`${name}\0${bytes.byteLength}`, { since, hasChanged, looksWhole: true });
      this.#checkLater();
    }
    if (bytes) this.#good.set(name, bytes);
    else this.#good.delete(name);
    return bytes;
  }

  isInDoubt(name: string): boolean {
    return this.#doubts.has(name);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#doubts.clear();
    this.#good.clear();
  }

  #checkLater(): void {
    this.#timer ??= setTimeout(
      () => void this.#check().catch((error: unknown) => warn(messageOf(error))),
      CHECK_MS,
    ).unref();
  }

  async #check(): Promise<void> {
    const doubts = [...this.#doubts].map(async ([name, doubt]) => {
      const hasChanged = await doubt.hasChanged?.();
      if (!hasChanged && Math.abs(Date.now() - doubt.since) < SETTLING_MS) return false;
      // Without a time of its own, a file that has settled would be doubted anew.
      if (!doubt.hasChanged) this.#good.delete(name);
      return this.#doubts.delete(name) && (hasChanged || !doubt.looksWhole);
    });
    const anyEnded = (await Promise.all(doubts)).includes(true);
    this.#timer = undefined;
    if (this.#doubts.size > 0) this.#checkLater();
    if (anyEnded) this.readAgain();
  }
}

function looksUnfinished(name: string, bytes: Uint8Array, good: Uint8Array | undefined): boolean {
  if (good && Buffer.compare(bytes, good) === 0) return false;
  const [text, previous] = [asText(bytes), good && asText(good)];
  if (previous === undefined ? text.trim() === '' : looksCutOff(text, previous)) return true;
  return /\.(?:html?|xhtml|xml)$/i.test(name) && looksLikeCutMarkup(text, previous);
}

function continues(bytes: Uint8Array | null, start: Uint8Array): boolean {
  return bytes !== null && bytes.length > start.length && Buffer.compare(bytes.subarray(0, start.length), start) === 0;
}

/** Good enough for lines and tags in any encoding. A crash can leave zeros where the content should be. */
function asText(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
}
