import { basename, dirname, join } from 'node:path';
import { Locale } from '../../i18n/locale.js';
import { isFolder, namesIn } from '../../resources/folders.js';

/** A file of messages on disk. */
export interface BundleFile {
  readonly path: string;
  /** Undefined for the base file, which serves all locales. */
  readonly locale: Locale | undefined;
  /** Put before each key: `shop.` for `i18n/de/shop.json`, as in nestjs-i18n. */
  readonly keyPrefix: string;
  /** A prefix under which the keys can be asked for as well. */
  readonly aliasPrefix?: string;
}

const EXTENSION = /\.(?:properties|json)$/i;
const DEEPEST_FOLDER = 8;

/** The files of a basename: `messages_de.properties`, `de/messages.json`, or all that its locale folders hold. */
export function findBundleFiles(path: string): BundleFile[] {
  if (path.endsWith('/')) return filesInFolder(path);
  const stem = path.replace(EXTENSION, '');
  return [...filesNamedAfter(stem), ...filesInLocaleFolders(stem), ...filesInFolder(stem)];
}

/** `<stem>.properties`, `<stem>_de.json` and so on. */
export function filesNamedAfter(stem: string): BundleFile[] {
  return bundleNamesIn(dirname(stem)).flatMap((name) => {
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
function filesInLocaleFolders(stem: string): BundleFile[] {
  const name = basename(stem);
  return localeFolders(dirname(stem)).flatMap(({ folder, locale }) =>
    bundleNamesIn(folder)
      .filter((file) => file.replace(EXTENSION, '') === name)
      .map((file) => ({ path: join(folder, file), locale, keyPrefix: '', aliasPrefix: `${name}.` })),
  );
}

/** `de.json`, and everything below `de/`. */
function filesInFolder(root: string): BundleFile[] {
  const plain = bundleNamesIn(root).flatMap((name) => {
    const locale = Locale.parse(name.replace(EXTENSION, ''));
    return locale ? [{ path: join(root, name), locale, keyPrefix: '' }] : [];
  });
  return [...plain, ...localeFolders(root).flatMap(({ folder, locale }) => filesBelow(folder, locale, []))];
}

function filesBelow(folder: string, locale: Locale, parents: readonly string[]): BundleFile[] {
  return visibleNamesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (isFolder(path)) return parents.length < DEEPEST_FOLDER ? filesBelow(path, locale, [...parents, name]) : [];
    const keyPrefix = `${[...parents, name.replace(EXTENSION, '')].join('.')}.`;
    return EXTENSION.test(name) ? [{ path, locale, keyPrefix }] : [];
  });
}

function localeFolders(root: string): { folder: string; locale: Locale }[] {
  return namesIn(root).flatMap((name) => {
    const locale = Locale.parse(name);
    return locale && isFolder(join(root, name)) ? [{ folder: join(root, name), locale }] : [];
  });
}

function bundleNamesIn(folder: string): string[] {
  return visibleNamesIn(folder).filter((name) => EXTENSION.test(name));
}

/** Editors and macOS leave files such as `._shop.json` around. */
function visibleNamesIn(folder: string): string[] {
  return namesIn(folder).filter((name) => !name.startsWith('.'));
}
