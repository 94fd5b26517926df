import type { ProjectCheck } from '../check-project.js';
import { isWithinRange, positionOf, printPosition, type Position, type Range } from '../finding.js';
import type { TemplateIndex } from '../index/template-index.js';
import { rangeOfWord } from '../project/spelling.js';
import { spellingsOfMember } from '../shapes/members.js';
import type { Occurrence, Visit } from '../walk/visit.js';
import { mentionsInCode, placesInCode, valueInCode } from './in-code.js';
import { MENTIONED, mentionsOfVisits, signatureMentions } from './in-templates.js';
import { identitiesOf, keyMention, type Mention, type MentionKind } from './mention.js';

/** The applications that share a project's files. Most projects have one. */
export type Checks = readonly ProjectCheck[];

const KINDS: readonly MentionKind[] = ['value', 'key', 'fragment', 'template', 'route'];

/** What the innermost name at a position means, for each application and each caller. */
export async function mentionsAt(checks: Checks, position: Position): Promise<Mention[]> {
  const isHere = (at: Range): boolean => isWithinRange(position, at);
  const found: Mention[] = [];
  for (const check of checks) {
    const file = check.templateAt(position.file);
    if (file) {
      const index = await check.indexAround(file);
      const visits = visitsIn(index, position.file, ({ source, offset, end }) => {
        const at = source.offsetOf(position.line, position.column);
        return offset <= at && at <= end;
      });
      found.push(
        ...visits.flatMap((each) => (kindOf(each[0]!.occurrence, each[0]!) ? mentionsOfVisits(each, check) : [])),
      );
      found.push(...index.pages.slice(0, 1).flatMap((page) => signatureMentions(page, check)));
      continue;
    }
    found.push(...mentionsInBundles(check, undefined, position), ...valueInCode(check, position));
    for (const kind of KINDS) found.push(...(await mentionsInCode(check, kind, isHere)));
  }
  const here = found.filter(({ at }) => isHere(at));
  const sizeOf = ({ at }: Mention): number => (at.endLine - at.line) * 1000 + at.endColumn - at.column;
  const least = Math.min(...here.map(sizeOf));
  return here.filter((one) => sizeOf(one) === least);
}

/** The visits to each of some occurrences in one file. */
export function visitsIn(index: TemplateIndex, file: string, isWanted: (occurrence: Occurrence) => boolean): Visit[][] {
  const known = new Map<Occurrence['source'], boolean>();
  return index.occurrences((occurrence) => {
    const { source } = occurrence;
    if (!known.has(source)) known.set(source, positionOf({ template: source.label, line: 1, column: 1 }).file === file);
    return known.get(source)! && isWanted(occurrence);
  });
}

export async function definitionsAt(checks: Checks, position: Position): Promise<Range[]> {
  const mentions = await mentionsAt(checks, position);
  // In code, TypeScript's own server answers for its names.
  const own = mentions.filter(
    ({ kind, visits, declares }) => visits ?? (kind !== 'value' && (kind !== 'route' || !declares)),
  );
  const all = distinctRanges(own.flatMap(({ declarations }) => declarations));
  const elsewhere = all.filter((range) => !isWithinRange(position, range));
  return elsewhere.length > 0 ? elsewhere : all;
}

export async function referencesAt(checks: Checks, position: Position, withDeclarations: boolean): Promise<Range[]> {
  const found: Mention[] = [];
  for (const target of await mentionsAt(checks, position)) {
    const { related } = await mentionsOf(checks, target, false);
    const isInCode = ({ kind, visits, isOpen }: Mention): boolean => kind === 'value' && !visits && !isOpen;
    found.push(...related.filter((one) => !(isInCode(target) && isInCode(one))));
  }
  return distinctRanges(found.filter(({ declares }) => withDeclarations || !declares).map(({ at }) => at));
}

/**
 * The mentions of the same thing, and the others of its kind that have such a name. With `follows`, a mention that also
 * means a second thing, as a fragment's does for two callers, brings in the mentions of that too.
 */
export async function mentionsOf(checks: Checks, target: Mention, follows: boolean) {
  const all: Mention[] = [];
  for (const check of checks) all.push(...(await mentionsLike(target, check)));
  const [identities, searched] = [new Set<string>(), new Set<string>()];
  const related = new Set<Mention>();
  for (let fresh = [target]; fresh.length > 0;) {
    for (const one of fresh) {
      for (const identity of identitiesOf(one)) identities.add(identity);
      for (const declaration of target.kind === 'value' ? one.declarations : []) {
        if (searched.has(printPosition(declaration))) continue;
        const places = placesInCode(one, declaration, follows);
        for (const identity of places.flatMap(identitiesOf)) [identities, searched].forEach((set) => set.add(identity));
        all.push(...places);
      }
    }
    fresh = all.filter((one) => !related.has(one) && identitiesOf(one).some((identity) => identities.has(identity)));
    for (const one of fresh) related.add(one);
    if (!follows) break;
  }
  return { related: [...related], others: all.filter((one) => !related.has(one)) };
}

async function mentionsLike({ kind, name }: Mention, check: ProjectCheck): Promise<Mention[]> {
  const names = new Set([...spellingsOfMember(name).flatMap(spellingsOfMember), `${name}Stat`]);
  const mayFit = (other: string): boolean =>
    kind === 'value' ? names.has(other) : kind === 'other' ? other === name : true;
  const index = await check.index();
  const visits = index.occurrences(
    (occurrence, visit) => kindOf(occurrence, visit) === kind && mayFit(occurrence.name),
  );
  return [
    ...visits.flatMap((each) => mentionsOfVisits(each, check)),
    ...(kind === 'fragment' ? index.pages.flatMap((page) => signatureMentions(page, check)) : []),
    ...(kind === 'key' ? mentionsInBundles(check, name) : []),
    ...(await mentionsInCode(check, kind)),
  ];
}

/** The name in `book['title']` is a property's too. */
function kindOf({ kind, name }: Occurrence, { owner }: Visit): MentionKind | undefined {
  return kind === 'other' && owner && !name.endsWith('[') ? 'value' : MENTIONED[kind];
}

/** The definitions of keys, and each `$t(…)`: those that may be of one key, or those on one line. */
function mentionsInBundles(check: ProjectCheck, key: string | undefined, on?: Position): Mention[] {
  const { catalogue, messages, project } = check;
  const isWanted = (name: string, { file, line }: { file: string; line?: number }): boolean =>
    on
      ? line === on.line && project.files.shown(file) === on.file
      : name.includes('*') || key!.endsWith(name) || name.endsWith(key!);
  const definitions = catalogue.families.flatMap((family) =>
    family.files
      .flatMap(({ entries }) => entries)
      .filter((entry) => isWanted(entry.key, entry))
      .map((entry): Mention => {
        const written = messages.positions.keyOf(entry);
        const found = keyMention({ check, name: entry.key, written }, [family]);
        return { ...found, declarations: [...found.declarations, written.at], isWritten: true, declares: true };
      }),
  );
  const references = messages.references
    .filter(({ key: name, entry }) => isWanted(name, entry))
    .map(({ key: name, entry }) => {
      const { rest } = messages.positions.partsOf(entry);
      const at = rangeOfWord(rest, name);
      return keyMention({ check, name, written: at ? { text: name, at } : rest }, catalogue.families.slice(0, 1));
    });
  return [...definitions, ...references];
}

function distinctRanges(ranges: readonly Range[]): Range[] {
  return [...new Map(ranges.map((range) => [printPosition(range), range])).values()];
}
