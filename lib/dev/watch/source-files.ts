import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { TemplateEngine } from '../../engine/template-engine.js';
import { ConfigurationError } from '../../errors.js';
import { BundleMessageResolver } from '../../messages/bundle-message-resolver.js';
import { filesNamedAfter } from '../../messages/bundles/find-bundle-files.js';
import { originBasenames } from '../../messages/message-origin.js';
import type { MessageOriginClass } from '../../messages/message-types.js';
import { filesBelow, isFolder } from '../../resources/reading/folders.js';
import { modeOfExtension } from '../../resources/template-mode.js';
import { FileSet } from './file-set.js';

/** What editors write beside a file while it is open or being saved. Dotfiles are never listed. */
const EDITORS_FILE = /~$|^#.*#$|^4913$|___jb_\w+___$|\.(?:tmp|bak|swp|crswap)$/;

/** @internal The engine's templates, with their logic and messages, and its bundles. */
export function engineFiles({ templateResolver, messageResolver }: TemplateEngine): FileSet[] {
  const templates = templateResolver.resolvers.flatMap(({ folders, suffix }) => {
    // Not every file: the folder may be the project's, with a log that each request adds to.
    const isRead = (path: string) => path.endsWith(suffix) || /\.properties$/i.test(path) || modeOfExtension(path);
    return folders.map((folder) => new FileSet(() => savedFiles(folder).filter(isRead)));
  });
  const bundles = messageResolver.resolvers
    .filter((resolver) => resolver instanceof BundleMessageResolver)
    .map((resolver) => new FileSet(() => resolver.files().map(({ path }) => path)));
  return [...templates, ...bundles];
}

/** @internal */
export function originFiles(origin: MessageOriginClass): FileSet {
  const basenames = originBasenames(origin);
  return new FileSet(() => basenames.flatMap((stem) => filesNamedAfter(stem).map(({ path }) => path)));
}

/** @internal A file, or all that a folder holds. */
export function filesAt(path: string): FileSet {
  return new FileSet(() => (isFolder(path) ? savedFiles(path) : [path]));
}

/** @internal An entry of the option `dev.watch`. */
export function optionFiles(given: string, index: number): FileSet {
  const path = resolve(given);
  if (existsSync(path)) return filesAt(path);
  throw new ConfigurationError(`The option dev.watch[${index}] names ${path}, which does not exist`);
}

function savedFiles(folder: string): string[] {
  return filesBelow(folder, (path) => EDITORS_FILE.test(basename(path)));
}
