import { basename, dirname, join } from 'node:path';
import { Locale } from '../../i18n/locale.js';
import { DISK, type Folders } from '../../resources/reading/folders.js';
import type { BundleReading } from './bundle-tree.js';

/** A file of messages on disk. */
export interface BundleFile {
  readonly path: string;
  /** Undefined for the base file, which serves all locales. */
  readonly locale: Locale | undefined;
  /** Put before each key: `shop.` for `i18n/de/shop.json`, as in nestjs-i18n. */
  readonly keyPrefix: string;
  /** A prefix under which the keys can be asked for as well. */
  readonly aliasPrefix?: string;
  readonly reading?: BundleReading;
}

const EXTENSION = /\.(?:properties|json|ya?ml)$/i;
const DEEPEST_FOLDER = 8;

/** The files of a basename: `messages_de.properties`, `de/messages.json`, or all that its locale folders hold. */
export function findBundleFiles(path: string, reading?: BundleReading, disk = DISK): BundleFile[] {
  const stem = stemOfBasename(path);
  const named = path.endsWith('/') ? [] : [...filesNamedAfter(stem, disk), ...filesInLocaleFolders(stem, disk)];
  const files = [...named, ...filesInFolder(stem, reading?.syntax === 'nestjs-i18n', disk)];
  // Where a YAML file is the source of another, that other one counts.
  return files.map((file) => ({ ...file, reading })).sort((a, b) => Number(isYaml(a.path)) - Number(isYaml(b.path)));
}

export function stemOfBasename(path: string): string {
  return path.replace(EXTENSION, '');
}

export function isYaml(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

/** Any three letters parse as a locale, but `app.json` is none. */
export function parseKnownLocale(text: string): Locale | undefined {
  const locale = Locale.parse(text);
  return locale && Intl.NumberFormat.supportedLocalesOf(locale.tag).length > 0 ? locale : undefined;
}

/** `<stem>.properties`, `<stem>_de.json` and so on. */
export function filesNamedAfter(stem: string, disk = DISK): BundleFile[] {
  return bundleNamesIn(dirname(stem), disk).flatMap((name) => {
    const found = localeInName(name, basename(stem));
    return found ? [{ path: join(dirname(stem), name), locale: found.locale, keyPrefix: '' }] : [];
  });
}

/** The locale in `<stem>_pt-br.properties`, however it is spelled. Undefined if the name is no bundle of the stem. */
export function localeInName(name: string, stem: string): { locale: Locale | undefined } | undefined {
  if (!name.startsWith(stem) || !EXTENSION.test(name)) return undefined;
  const rest = name.replace(EXTENSION, '').slice(stem.length);
  if (name.replace(EXTENSION, '') === stem) return { locale: undefined };
  const locale = rest.startsWith('_') ? Locale.parse(rest.slice(1)) : undefined;
  return locale && { locale };
}

/** `i18n/de/messages.json` for `i18n/messages`. To nestjs-i18n its keys start with `messages.`, so both work. */
function filesInLocaleFolders(stem: string, disk: Folders): BundleFile[] {
  const name = basename(stem);
  return localeFolders(dirname(stem), disk).flatMap(({ folder, locale }) =>
    bundleNamesIn(folder, disk)
      .filter((file) => file.replace(EXTENSION, '') === name)
      .map((file) => ({ path: join(folder, file), locale, keyPrefix: '', aliasPrefix: `${name}.` })),
  );
}

/** `de.json`, and everything below `de/`. To nestjs-i18n, any other file at the top serves all languages. */
function filesInFolder(root: string, asNestjsI18n: boolean, disk: Folders): BundleFile[] {
  const plain = bundleNamesIn(root, disk).flatMap((name) => {
    const stem = name.replace(EXTENSION, '');
    const locale = asNestjsI18n ? parseKnownLocale(stem) : Locale.parse(stem);
    return locale || asNestjsI18n ? [{ path: join(root, name), locale, keyPrefix: '' }] : [];
  });
  const below = localeFolders(root, disk).flatMap(({ folder, locale }) =>
    pathsBelow(folder, disk).flatMap((names) => {
      const name = names.at(-1)!;
      const stem = asNestjsI18n ? name.split('.', 1)[0]! : name.replace(EXTENSION, '');
      const keyPrefix = `${[...names.slice(0, -1), stem].join('.')}.`;
      return EXTENSION.test(name) ? [{ path: join(folder, ...names), locale, keyPrefix }] : [];
    }),
  );
  return [...plain, ...below];
}

/** Each file, as the names that lead to it. */
export function pathsBelow(folder: string, disk = DISK, parents: readonly string[] = []): string[][] {
  return visibleNamesIn(folder, disk).flatMap((name) => {
    const path = join(folder, name);
    if (!disk.isFolder(path)) return [[...parents, name]];
    return parents.length < DEEPEST_FOLDER ? pathsBelow(path, disk, [...parents, name]) : [];
  });
}

export function localeFolders(root: string, disk = DISK): { folder: string; locale: Locale }[] {
  return disk.namesIn(root).flatMap((name) => {
    const locale = Locale.parse(name);
    return locale && disk.isFolder(join(root, name)) ? [{ folder: join(root, name), locale }] : [];
  });
}

function bundleNamesIn(folder: string, disk: Folders): string[] {
  return visibleNamesIn(folder, disk).filter((name) => EXTENSION.test(name));
}

/** Editors and macOS leave files such as `._shop.json` around. */
export function visibleNamesIn(folder: string, disk = DISK): string[] {
  return disk.namesIn(folder).filter((name) => !name.startsWith('.'));
}
