import { basename, relative } from 'node:path';
import { withSlashes, type ProjectFiles } from './files.js';
import { checkFolderFlag } from './project.js';

export interface NameSettings {
  readonly source?: readonly string[];
  readonly external?: readonly string[];
  readonly 'ignore-key'?: readonly string[];
}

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

  constructor(
    private readonly files: ProjectFiles,
    { source = ['.'] }: NameSettings,
  ) {
    const folders = source.map((folder) => checkFolderFlag(files, 'source', folder));
    this.paths = [...new Set(folders.flatMap((folder) => files.below(folder, (path) => isLeftOut(path, folder))))];
  }

  get texts(): readonly string[] {
    const { files } = this;
    const isRead = (path: string): boolean => isCode(path) && (files.statsOf(path)?.size ?? 0) <= LARGEST_FILE;
    return (this.read ??= this.paths.filter(isRead).map((path) => files.text(path)));
  }

  /** The first group of each match of a global pattern. */
  captures(pattern: RegExp): Set<string> {
    return new Set(this.texts.flatMap((text) => Array.from(text.matchAll(pattern), (match) => match[1]!)));
  }
}

export function isCode(path: string): boolean {
  return CODE.test(path) || FOREIGN_TEMPLATE.test(path);
}

function isLeftOut(path: string, folder: string): boolean {
  return NOT_THE_APP.test(path) || OUTPUT_OR_TESTS.test(`${basename(folder)}/${withSlashes(relative(folder, path))}`);
}
