import { basename, dirname, join } from 'node:path';
import { localeSuffix } from '../../i18n/locale-fallback.js';
import { Locale } from '../../i18n/locale.js';
import { isFolder } from '../../resources/reading/folders.js';
import {
  localeFolders,
  localeInName,
  parseKnownLocale,
  pathsBelow,
  stemOfBasename,
  visibleNamesIn,
} from './find-bundle-files.js';

/** A file that looks like a bundle, but serves nobody under its name. */
export interface MisnamedFile {
  readonly path: string;
  /** The name under which it would be read. */
  readonly expected: string;
}

/** A name and its extension, with what Notepad, a download or a slip of the finger may have made of that. */
const EXTENSIONS = /^(.*?)[\s.]+(?:(json|ya?ml)[5c]?|prop[a-z]{0,8})(?:\.(?:txt|properties|json|ya?ml))?[\s.]*$/i;
/** Where the extensions are hidden, a new text file gets only this. */
const TEXT_FILE = /^(.*[_-].*)()\.txt$/i;

export function misnamedWarning({ path, expected }: MisnamedFile): string {
  return `The file ${path} is not used as a bundle under this name. Rename it to ${expected}`;
}

/** What a file that seems meant for a stem should be called. Undefined if its name is right, or it seems unrelated. */
export function expectedBundleName(name: string, stem: string): string | undefined {
  const [bare, extension] = splitName(name) ?? [];
  if (bare === undefined) return undefined;
  const spellings = [stem, `${stem}s`, stem.replace(/s$/, '')].sort((a, b) => b.length - a.length);
  const written = spellings.find((spelling) => bare.toLowerCase().startsWith(spelling.toLowerCase()));
  if (written === undefined) return undefined;
  const rest = bare.slice(written.length);
  const tag = /^[\s._-]+(.+)$/.exec(rest)?.[1];
  const locale = tag === undefined ? undefined : intendedLocale(tag);
  // Without a locale, only the very same word is plainly meant: `message.json` may be anything.
  if (!locale && (rest !== '' || (written !== stem && extension !== 'properties'))) return undefined;
  const isRead =
    name.toLowerCase() === `${bare}.${extension}`.toLowerCase() && bare.startsWith(stem) && written === stem;
  if (isRead && (!locale || (rest.startsWith('_') && locale.equals(Locale.parse(rest.slice(1)))))) return undefined;
  return `${stem}${locale ? '_' : ''}${localeSuffix(locale)}.${extension}`;
}

/** The misnamed files around a basename, in each of its layouts. */
export function findMisnamedFiles(path: string): MisnamedFile[] {
  const stem = stemOfBasename(path);
  const [folder, name] = [dirname(stem), basename(stem)];
  const found: MisnamedFile[] = [];
  const note = (file: string, expected: string | undefined): void => {
    if (expected !== undefined && expected !== basename(file) && !isFolder(file)) found.push({ path: file, expected });
  };
  if (!path.endsWith('/')) {
    for (const place of [folder, ...localeFolders(folder).map((each) => each.folder)]) {
      for (const file of visibleNamesIn(place)) {
        const expected = expectedBundleName(file, name);
        if (place === folder) note(join(place, file), expected);
        else if (expected ?? localeInName(file, name)?.locale)
          note(join(place, file), `${name}.${splitName(file)?.[1]}`);
      }
    }
  }
  const inFolder = [
    ...visibleNamesIn(stem)
      .filter((file) => parseKnownLocale(splitName(file)?.[0] ?? ''))
      .map((file) => join(stem, file)),
    ...localeFolders(stem).flatMap((each) => pathsBelow(each.folder).map((names) => join(each.folder, ...names))),
  ];
  for (const file of inFolder) {
    const isUnread = stemOfBasename(file) === file && EXTENSIONS.test(basename(file));
    if (isUnread) note(file, splitName(basename(file))?.join('.'));
  }
  return found;
}

function splitName(name: string): [bare: string, extension: string] | undefined {
  const [, bare, extension] = EXTENSIONS.exec(name) ?? TEXT_FILE.exec(name) ?? [];
  return bare === undefined ? undefined : [bare, extension?.toLowerCase() || 'properties'];
}

/** Also for `de.DE`, `de_DE.UTF-8`, and a country in place of its language, as in `jp`. */
function intendedLocale(written: string): Locale | undefined {
  const tag = written.replace(/[._-]utf-?8$/i, '').replace(/[\s._]+/g, '_');
  const known = parseKnownLocale(tag);
  if (known || !/^[a-z]{2}$/i.test(tag)) return known;
  const locale = Locale.of(tag);
  const isLanguage = locale.displayLanguage !== locale.language;
  const isCountry = Locale.of(`en_${tag}`).displayCountry !== tag.toUpperCase();
  return isLanguage || !isCountry ? undefined : Locale.parse(new Intl.Locale(`und-${tag}`).maximize().language);
}
