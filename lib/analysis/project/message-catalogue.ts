import { basename, dirname } from 'node:path';
import type { Template } from '../../engine/parse/template.js';
import { BundleMessageResolver } from '../../messages/bundle-message-resolver.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import { localeInName, type BundleFile } from '../../messages/bundles/find-bundle-files.js';
import { expectedBundleName, type MisnamedFile } from '../../messages/bundles/misnamed-files.js';
import { parseBundle, readBundleText } from '../../messages/bundles/read-bundle.js';
import { MessageBundleError } from '../../messages/message-errors.js';
import { StandardMessageResolver } from '../../messages/standard-message-resolver.js';
import { stemOf } from '../../resources/resource-names.js';
import type { ProjectFiles } from './files.js';
import type { Project } from './project.js';
import type { SourceFiles } from './source-files.js';
import type { TemplateFolders } from './template-files.js';

export interface MessageFile extends BundleFile {
  /** In the order of the file, duplicates included. */
  readonly entries: readonly BundleEntry[];
  /** The entry that counts for each key. */
  readonly byKey: ReadonlyMap<string, BundleEntry>;
  /** Its path as reports show it. */
  readonly shownPath: string;
  readonly text: string;
  /** The one that its resolver names. */
  readonly encoding?: string | undefined;
  /** Why the file has no entries. */
  readonly failure?: MessageBundleError;
}

/** Files that translate each other: the application's, those beside one template, or those of one origin class. */
export interface MessageFamily {
  readonly owner: 'application' | 'template' | 'class';
  /** The owner's path without extension. Empty for the application. */
  readonly stem: string;
  readonly files: readonly MessageFile[];
}

/** Every message that can be known without running the app. */
export interface MessageCatalogue {
  readonly families: readonly MessageFamily[];
  /** The patterns of the option `defaultMessages`. */
  readonly defaults: ReadonlyMap<string, string>;
  /** The names of the resolvers that may have any key. */
  readonly unlisted: readonly string[];
  /** The files that seem meant as bundles, but are not read under their names. */
  readonly misnamed: readonly MisnamedFile[];
}

export function readCatalogue(project: Project, folders: TemplateFolders, sources: SourceFiles): MessageCatalogue {
  const bundled = project.messageResolvers.filter((link) => link instanceof BundleMessageResolver);
  const standard = project.messageResolvers.filter((link) => link instanceof StandardMessageResolver);
  const application = bundled.flatMap((link) =>
    link.files().map((file) => read(project.files, file, link.characterEncoding)),
  );
  const taken = new Set(application.map(({ path }) => path));
  const families: MessageFamily[] = [{ owner: 'application', stem: '', files: application }];
  const add = (owner: MessageFamily['owner'], paths: Iterable<string>, isOwner: (stem: string) => boolean): void => {
    const free = [...paths].filter((path) => /\.properties$/i.test(path) && !taken.has(path));
    for (const [stem, files] of groupByStem(free, isOwner)) {
      for (const { path } of files) taken.add(path);
      families.push({
        owner,
        stem,
        files: files.map((file) => read(project.files, file, standard[0]?.characterEncoding)),
      });
    }
  };
  const withMessages = standard.length > 0 ? folders.templates.filter(({ resolver }) => resolver.messageFiles) : [];
  const stems = new Set(withMessages.map(({ path }) => stemOf(path)));
  add('template', folders.others.keys(), (stem) => stems.has(stem));
  let classes: Set<string> | undefined;
  add('class', sources.paths, (stem) => (classes ??= sources.captures(/\bclass\s+(\w+)/g)).has(basename(stem)));
  const unlisted = project.messageResolvers.filter(
    (link) => !link.stable || (link instanceof BundleMessageResolver && link.hasLoader),
  );
  return {
    families,
    defaults: new Map(standard.toReversed().flatMap((link) => Object.entries(link.getDefaultMessages()))),
    unlisted: [...unlisted.map((link) => link.constructor.name), ...project.unmade.messageResolvers],
    misnamed: [
      ...bundled.flatMap((link) => link.misnamedFiles()),
      ...misnamedBeside(
        stems,
        [...folders.others.keys()].filter((path) => !taken.has(path)),
      ),
    ],
  };
}

function misnamedBeside(stems: ReadonlySet<string>, files: readonly string[]): MisnamedFile[] {
  return files
    .filter((path) => /\.prop/i.test(basename(path)))
    .flatMap((path) => {
      const neighbours = [...stems]
        .filter((stem) => dirname(stem) === dirname(path))
        .sort((one, other) => other.length - one.length);
      const expected = neighbours.map((stem) => expectedBundleName(basename(path), basename(stem))).find(Boolean);
      return expected ? { path, expected } : [];
    });
}

/** The messages that every locale should have. A plural's forms and a list's items differ among languages. */
export function wholeEntriesOf({ byKey }: MessageFile): BundleEntry[] {
  return [...byKey.values()].filter(({ partOf }) => partOf === undefined);
}

/** The keys under which a file's entry can be asked for. */
export function spellingsOf(key: string, { aliasPrefix }: BundleFile): string[] {
  return aliasPrefix ? [key, aliasPrefix + key] : [key];
}

export function entryOf(key: string, { byKey, aliasPrefix }: MessageFile): BundleEntry | undefined {
  return (
    byKey.get(key) ??
    (aliasPrefix && key.startsWith(aliasPrefix) ? byKey.get(key.slice(aliasPrefix.length)) : undefined)
  );
}

/** A template's own bundle comes before the application's. */
export function familiesSeenBy(stack: readonly Template[], { families }: MessageCatalogue): MessageFamily[] {
  const stems = stack.map(({ loaded }) => stemOf(loaded.resourceName));
  const nearby = families.filter(({ owner, stem }) => owner === 'template' && stems.includes(stem));
  return [...nearby, ...families.filter(({ owner }) => owner === 'application')];
}

export function keysOf({ files }: MessageFamily): Set<string> {
  return new Set(files.flatMap((file) => [...file.byKey.keys()].flatMap((key) => spellingsOf(key, file))));
}

/** The longest stem wins: `order_id.properties` is Indonesian only if there is no template `order_id`. */
function groupByStem(paths: readonly string[], isOwner: (stem: string) => boolean): Map<string, BundleFile[]> {
  const groups = new Map<string, BundleFile[]>();
  for (const path of paths) {
    const folderLength = path.length - basename(path).length;
    for (let end = path.lastIndexOf('.'); end > folderLength; end = path.lastIndexOf('_', end - 1)) {
      const stem = path.slice(0, end);
      const found = isOwner(stem) ? localeInName(path, stem) : undefined;
      if (!found) continue;
      groups.set(stem, [...(groups.get(stem) ?? []), { path, locale: found.locale, keyPrefix: '' }]);
      break;
    }
  }
  return groups;
}

function read(files: ProjectFiles, file: BundleFile, encoding: string | undefined): MessageFile {
  const shownPath = files.shown(file.path);
  let text = '';
  try {
    text = readBundleText(file, encoding, files);
    const entries = parseBundle(text, file, encoding);
    return { ...file, shownPath, text, encoding, entries, byKey: new Map(entries.map((entry) => [entry.key, entry])) };
  } catch (failure) {
    if (!(failure instanceof MessageBundleError)) throw failure;
    return { ...file, shownPath, text, entries: [], byKey: new Map(), failure };
  }
}
