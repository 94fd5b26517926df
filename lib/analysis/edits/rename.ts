import { join } from 'node:path';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import { getterNames, propertyNames } from '../../engine/values/access/accessor-names.js';
import { stemOf } from '../../resources/resource-names.js';
import { editOf, printPosition, rangeOf, type Edit, type Position } from '../finding.js';
import {
  filesNamed,
  signaturesIn,
  startOf,
  templateMention,
  type Mention,
  type MentionKind,
} from '../look-ups/mention.js';
import { mentionsAt, mentionsOf, type Checks } from '../look-ups/references.js';
import { entryOf } from '../project/message-catalogue.js';
import { textOfFile } from '../project/spelling.js';
import { UsageError } from '../usage-error.js';
import { BundleEditor } from './bundle-editor.js';
import { findObstacle } from './obstacles/find-obstacle.js';
import { escaped } from './obstacles/renaming.js';

/** The edits are of the files as they are before they move. */
export interface Change {
  readonly edits: readonly Edit[];
  readonly creates?: string | undefined;
  readonly moves?: readonly (readonly [from: string, to: string])[];
}

const NAMES = {
  value:
    /^(?!(?:and|or|not|div|mod|eq|ne|lt|le|gt|ge|true|false|null|new|matches|between|instanceof)$)[\p{L}_][\p{L}\p{N}_]*$/iu,
  key: /^[\p{L}\p{N}_]+(?:[.:/-][\p{L}\p{N}_]+)*$/u,
  fragment: /^[a-z_][\w-]*$/i,
  template: /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*(?:\/[\p{L}\p{N}_][\p{L}\p{N}_.-]*)*$/u,
};

/** What a rename at a position would be of. Undefined where that is another tool's business. A `UsageError` refuses it. */
export async function renameTargetAt(checks: Checks, position: Position): Promise<Mention | undefined> {
  const all = await mentionsAt(checks, position);
  const target = all.find(({ kind }) => kind === 'value') ?? all[0];
  if (!target) return undefined;
  const { kind, name, visits, declarations } = target;
  if (!visits && (kind === 'value' || kind === 'route')) {
    const isRead = kind === 'value' && (await mentionsOf(checks, target, false)).related.some((one) => one.visits);
    return isRead ? target : undefined;
  }
  if (!target.isWritten || name.includes('*'))
    throw new UsageError('This name is put together. Rename it where it is written out');
  const broken =
    kind === 'key' && target.check.catalogue.families.flatMap(({ files }) => files).find(({ failure }) => failure);
  if (broken) throw new UsageError(`${broken.shownPath} cannot be read, and may have "${name}"`);
  if (kind === 'key' && declarations.length === 0) throw new UsageError(`The message "${name}" is not defined`);
  if (declarations.length === 0) throw new UsageError(`"${name}" is built in, or its declaration is not known`);
  if (kind === 'route' || kind === 'other') throw new UsageError(`Rename ${name} where it is declared`);
  const isNamed = target.templates?.flatMap(signaturesIn).some(({ value }) => fragmentNameOf(value) === name) ?? true;
  if (!isNamed) throw new UsageError(`"${name}" picks an element by its tag, id or class, and is no fragment's name`);
  return target;
}

export async function rename(checks: Checks, target: Mention, newName: string): Promise<Change> {
  const { kind, name } = target;
  if (!NAMES[kind as keyof typeof NAMES].test(newName))
    throw new UsageError(`"${newName}" cannot be the name of a ${kind}`);
  const { related, others } = await mentionsOf(checks, target, true);
  const spell = SPELLINGS[kind]?.(target, related, newName) ?? (() => newName);
  if (related.every((one) => spell(one) === one.name)) return { edits: [] };
  const isInBundle = ({ declares }: Mention): boolean => kind === 'key' && declares === true;
  const inPlace = [...related, ...labelsOf(related, others)]
    .filter((one) => !isInBundle(one))
    .map((one) => editOf(one.at, `${one.prefix ?? ''}${spell(one)}${one.suffix ?? ''}`));
  const edits = [...new Map(inPlace.map((edit) => [printPosition(edit), edit])).values()];
  for (const check of checks) {
    const obstacle = findObstacle({ check, index: await check.index(), target, related, others, spell, edits });
    if (obstacle) throw new UsageError(`"${name}" cannot be renamed: ${obstacle}`);
  }
  if (kind === 'key') return { edits: withDefinitions(edits, related.filter(isInBundle), spell) };
  return { edits, moves: kind === 'template' ? movesOf(target, related, spell(target)) : [] };
}

/** What must change with a template that an editor is about to move. Undefined if the file is none, or is to be none. */
export async function renameFile(checks: Checks, from: string, to: string): Promise<Change | undefined> {
  const check = checks.find((one) => one.templateAt(from)?.shownPath === from);
  const file = check?.templateAt(from);
  const name = file?.names[0];
  if (!check || !file || !name || !from.includes(name)) return undefined;
  const [start, end] = [from.slice(0, from.lastIndexOf(name)), from.slice(from.lastIndexOf(name) + name.length)];
  if (!to.startsWith(start) || !to.endsWith(end)) return undefined;
  const target = templateMention({ check, name, written: { text: name, at: startOf(file) } });
  const { edits, moves = [] } = await rename(checks, target, to.slice(start.length, to.length - end.length));
  return { edits, moves: moves.filter(([old]) => old !== from) };
}

/** A field's input has its path as its id, unless the template gives it one, and so its label names it too. */
function labelsOf(related: readonly Mention[], others: readonly Mention[]): Mention[] {
  const isField = ({ visits }: Mention): boolean => visits?.[0]!.occurrence.kind === 'field';
  return related.filter(isField).flatMap((field) => {
    const { name, at, check } = field;
    const source = textOfFile(at.file, check.project.files.text(at.file));
    const pattern = new RegExp(`(?<=\\sfor=["']([\\w.]+\\.)?)${escaped(name)}(?=(\\d*(?:\\.[\\w.]+)?)["'])`, 'g');
    const labels = [...source.text.matchAll(pattern)].filter(
      ([, before = '', after]) => !new RegExp(`\\sid=["']${escaped(before + name + after)}["']`).test(source.text),
    );
    if (labels.length > 0 && others.some((other) => isField(other) && other.at.file === at.file))
      throw new UsageError(
        `"${name}" cannot be renamed: a label in ${at.file} may be for another form's field of that name`,
      );
    return labels.map(({ index }) => ({ ...field, at: rangeOf({ source, offset: index, end: index + name.length }) }));
  });
}

type Spell = (mention: Mention) => string;

const SPELLINGS: Partial<Record<MentionKind, typeof keySpelling>> = {
  value: valueSpelling,
  key: keySpelling,
  template: templateSpelling,
};

/** A template may read `title` as `getTitle()`, and `isLong` as `long`. */
function valueSpelling(target: Mention, related: readonly Mention[], newName: string): Spell {
  const declared = related.find(({ declares }) => declares)?.name ?? target.name;
  const prefixOf = (name: string): 'is' | 'get' | undefined =>
    propertyNames(name).length > 0 ? (name.startsWith('is') ? 'is' : 'get') : undefined;
  const like = (name: string, from: string, to: string): string => {
    const [had, wanted] = [prefixOf(from), prefixOf(to)];
    if (from === to) return name;
    if (had && prefixOf(name) !== had) return name;
    const bare = had ? propertyNames(name)[0]! : name;
    return wanted && !prefixOf(bare) ? getterNames(bare)[wanted] : bare;
  };
  const inCode = like(newName, target.name, declared);
  return ({ name }) => like(inCode, declared, name);
}

/** A key may also be asked for with the name of its file before it. */
function keySpelling(target: Mention, related: readonly Mention[], newName: string): Spell {
  const { length } = related.reduce(
    (shortest, { name }) => (name.length < shortest.length ? name : shortest),
    target.name,
  );
  const prefix = target.name.slice(0, -length);
  if (!newName.startsWith(prefix))
    throw new UsageError(`The new key must start with "${prefix}" too, as its file does`);
  return ({ name }) => name.slice(0, -length) + newName.slice(prefix.length);
}

/** A template may be named with its extension, or with a slash before it. */
function templateSpelling({ name, check }: Mention, _: unknown, newName: string): Spell {
  const short = filesNamed(name, check)[0]!.names[0]!;
  const suffix = name.slice(name.indexOf(short) + short.length);
  const newShort = suffix && newName.endsWith(suffix) ? newName.slice(0, -suffix.length) : newName;
  return (one) => one.name.replace(short, () => newShort);
}

/** The references in a bundle are edited in place, and its definitions by its editor, whose edit may span them. */
function withDefinitions(edits: readonly Edit[], definitions: readonly Mention[], spell: Spell): Edit[] {
  const byFile = new Map(definitions.map((one) => [one.at.file, one]));
  const own = [...byFile].flatMap(([shownPath, one]) => {
    const file = one.check.catalogue.families
      .flatMap(({ files }) => files)
      .find((other) => other.shownPath === shownPath)!;
    return new BundleEditor(file)
      .apply(edits.filter((edit) => edit.file === shownPath))
      .rename(entryOf(one.name, file)!.key, spell(one)).edits;
  });
  return [...edits.filter(({ file }) => !byFile.has(file)), ...own];
}

/** Each theme's template, with its decoupled logic and its messages. */
function movesOf(target: Mention, related: readonly Mention[], newName: string): [string, string][] {
  const moves = new Map<string, string>();
  for (const check of new Set([target, ...related].map((one) => one.check))) {
    const {
      project: { files },
      catalogue,
    } = check;
    for (const { path, shownPath, names } of filesNamed(target.name, check)) {
      if (!target.declarations.some(({ file }) => file === shownPath)) continue;
      const newShort = newName.slice(
        target.name.indexOf(names[0]!),
        newName.length - target.name.split(names[0]!).at(-1)!.length,
      );
      const start = shownPath.lastIndexOf(names[0]!);
      const newPath = join(shownPath.slice(0, start), newShort) + shownPath.slice(start + names[0]!.length);
      const bundles = catalogue.families.filter(({ stem }) => stem === stemOf(path)).flatMap((family) => family.files);
      const beside = [...bundles.map((bundle) => bundle.shownPath), `${stemOf(shownPath)}.th.xml`].filter((one) =>
        files.isFile(one),
      );
      for (const old of [shownPath, ...beside])
        moves.set(old, files.shown(stemOf(newPath) + old.slice(stemOf(shownPath).length)));
    }
    const taken = [...moves.values()].find((path) => files.isFile(path));
    if (taken) throw new UsageError(`"${target.name}" cannot be renamed: ${taken} exists`);
  }
  return [...moves];
}
