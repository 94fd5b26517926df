import { dirname, resolve } from 'node:path';
import { ConfigurationError, messageOf } from '../../errors.js';
import { DISK, isFolder, requireFolder } from '../../resources/reading/folders.js';
import { BundleFamily } from './bundle-family.js';
import type { BundleReader } from './bundle-reader.js';
import type { BundleReading } from './bundle-tree.js';
import { findBundleFiles, isYaml, type BundleFile } from './find-bundle-files.js';
import { findMisnamedFiles, misnamedWarning, type MisnamedFile } from './misnamed-files.js';
import { loadYaml } from './parse-yaml.js';

interface Settings {
  readonly reader: BundleReader;
  readonly reading: BundleReading;
  /** The resolver's name, if the files must be there. */
  readonly requiredBy: string | undefined;
}

/** The files of a resolver's basenames. */
export class ApplicationFiles {
  readonly basenames: readonly string[];
  readonly #lastFound = new Map<string, readonly BundleFile[]>();

  constructor(
    root: string,
    basenames: readonly string[],
    private readonly settings: Settings,
    private readonly folders = DISK,
  ) {
    // The slash stays, as it says that this must be a folder.
    this.basenames = basenames.map((name) => resolve(root, name) + (/[/\\]$/.test(name) ? '/' : ''));
  }

  list(): BundleFile[] {
    return this.basenames.flatMap((basename) => this.#find(basename));
  }

  misnamed(): MisnamedFile[] {
    const candidates = this.basenames.flatMap(findMisnamedFiles);
    // `messages-de.json` may have a basename of its own.
    const isUsed = ({ path }: MisnamedFile) =>
      this.basenames.some(
        (name) =>
          this.#find(name).some((file) => file.path === path) &&
          !findMisnamedFiles(name).some((file) => file.path === path),
      );
    return candidates.filter((file) => !isUsed(file));
  }

  /** All locales at once, so that a broken file is found at the start and no request waits for the disk. */
  read(method: 'read' | 'readOrKeep'): BundleFamily[] {
    const { reader, requiredBy } = this.settings;
    for (const file of this.misnamed()) reader.log.once(misnamedWarning(file));
    return this.basenames.map((basename) => {
      const found = this.#find(basename);
      // A deployment that replaces the folder leaves a moment without it.
      const files = found.length > 0 || reader.developing ? found : (this.#lastFound.get(basename) ?? found);
      if (files.length === 0 && requiredBy !== undefined) {
        requireFolder(folderOf(basename), `the option basenames of ${requiredBy}`);
        reader.log.once(`No .properties, .json or .yml file matches the basename ${basename}`);
      }
      const family = BundleFamily.ofFiles(files, (file) => reader[method](file)).readAll();
      this.#lastFound.set(basename, files);
      return family;
    });
  }

  /** A YAML file among others may be their source, or no bundle at all, so it does not make its parser a must. */
  #find(basename: string): BundleFile[] {
    const files = findBundleFiles(basename, this.settings.reading, this.folders);
    const others = files.filter(({ path }) => !isYaml(path));
    const firstYaml = files[others.length];
    if (!firstYaml || others.length === 0) return files;
    try {
      loadYaml(firstYaml.path);
      return files;
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      this.settings.reader.log.once(`YAML files are left out. ${messageOf(error)}`);
      return others;
    }
  }
}

function folderOf(basename: string): string {
  return basename.endsWith('/') || isFolder(basename) ? resolve(basename) : dirname(basename);
}
