import { messageOf } from '../../errors.js';
import { looksCutOff } from '../../resources/reading/unfinished-text.js';
import { WarningLog } from '../../resources/warning-log.js';
import { MessageBundleError } from '../message-errors.js';
import type { BundleEntry } from './bundle-entry.js';
import type { BundleFile } from './find-bundle-files.js';
import { parseBundle, readBundleText } from './read-bundle.js';

/** Reads a resolver's files again and again, and lets none that is caught in the middle of a save replace a good one. */
export class BundleReader {
  /** A developer wants to see each file as it is. */
  developing = false;
  readonly log = new WarningLog();
  readonly #good = new Map<string, { readonly text: string; readonly entries: readonly BundleEntry[] }>();

  constructor(private readonly encoding: string | undefined) {}

  /** Throws if the file is broken, or seems to have lost its end. */
  read(file: BundleFile): readonly BundleEntry[] {
    const text = readBundleText(file, this.encoding);
    const good = this.#good.get(keyOf(file));
    if (!this.developing && good && good.entries.length > 0 && looksCutOff(text, good.text)) {
      const advice = 'If it is meant to be so, end it with a comment or a complete line';
      throw new MessageBundleError(`The file is empty or half-written. ${advice}`, { file: file.path });
    }
    // Spring's projects keep empty .properties files, but in the other formats this is what a failed export leaves.
    if (text.trim() === '' && !/\.properties$/i.test(file.path)) this.log.once(`The bundle ${file.path} is empty`);
    const entries = parseBundle(text, file);
    this.#good.set(keyOf(file), { text, entries });
    return entries;
  }

  /** For a read that no caller asked for, and whose failure would therefore hit a visitor. */
  readOrKeep(file: BundleFile): readonly BundleEntry[] {
    try {
      return this.read(file);
    } catch (error) {
      const good = this.#good.get(keyOf(file));
      if (!good || this.developing) throw error;
      this.log.once(`The messages that were read before stay in use: ${messageOf(error)}`);
      return good.entries;
    }
  }
}

function keyOf({ path, keyPrefix }: BundleFile): string {
  return `${keyPrefix}\0${path}`;
}
