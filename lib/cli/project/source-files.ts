import { statSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { filesBelow } from '../../resources/folders.js';
import type { Flags, FlagValues } from '../command.js';
import { textOrNothing, withSlashes } from './files.js';
import { checkFolderFlag } from './project.js';

/** The flags of the commands that need to know every name that the app uses. */
export const NAME_FLAGS = {
  source: { value: 'folder', repeats: true, help: "Where the app's code is. Default: the working directory" },
  external: { value: 'pattern', repeats: true, help: 'Templates or views that are not on disk, such as "cms/*"' },
  'ignore-key': { value: 'pattern', repeats: true, help: 'Keys that are defined or used elsewhere, such as "cms.*"' },
} as const satisfies Flags;

/** The extensions of other engines' templates. */
export const FOREIGN_TEMPLATE = /\.(?:hbs|handlebars|ejs|pug|eta|njk|liquid|mustache)$/i;

const CODE = /\.(?:[cm]?[jt]sx?|sql)$/i;
/** Declarations include the one that lists every key, and a key that only a test names is not in use. */
const NOT_THE_APP = /\.(?:d|spec|test|e2e-spec|min)\.[cm]?[jt]sx?$/;
/** Below `src`, these are a feature's name like any other. */
const OUTPUT_OR_TESTS = /^(?!(?:.*\/)?src\/)(?:.*\/)?(?:dist|build|coverage|tests?)$/;
const LARGEST_FILE = 2_000_000;

/** The app's own code, as text. It is read when it is first needed, and never run. */
export class SourceFiles {
  readonly paths: readonly string[];
  private read: readonly string[] | undefined;

  constructor({ source = ['.'] }: FlagValues<typeof NAME_FLAGS>) {
    const folders = source.map((folder) => checkFolderFlag('source', folder));
    this.paths = [...new Set(folders.flatMap((folder) => filesBelow(folder, (path) => isLeftOut(path, folder))))];
  }

  get texts(): readonly string[] {
    return (this.read ??= this.paths
      .filter((path) => (CODE.test(path) || FOREIGN_TEMPLATE.test(path)) && statSync(path).size <= LARGEST_FILE)
      .map(textOrNothing));
  }

  /** The first group of each match of a global pattern. */
  captures(pattern: RegExp): Set<string> {
    return new Set(this.texts.flatMap((text) => Array.from(text.matchAll(pattern), (match) => match[1]!)));
  }
}

function isLeftOut(path: string, folder: string): boolean {
  return NOT_THE_APP.test(path) || OUTPUT_OR_TESTS.test(`${basename(folder)}/${withSlashes(relative(folder, path))}`);
}
