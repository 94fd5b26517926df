import { elementsIn, type Attribute } from '../../engine/parse/nodes.js';
import { fragmentNameOf, namesFragment } from '../../engine/parse/selectors/parse-selector.js';
import type { Template } from '../../engine/parse/template.js';
import type { ProjectCheck } from '../check-project.js';
import { printPosition, rangeOf, type Range } from '../finding.js';
import { templateNameOf } from '../index/pages.js';
import { entryOf, type MessageFamily } from '../project/message-catalogue.js';
import { partOf, type Spelling } from '../project/spelling.js';
import type { TemplateFile } from '../project/template-files.js';
import { routesAnswering, staticFileAt } from '../routes.js';
import { fragmentNameSpan } from '../walk/insertion.js';
import type { Visit } from '../walk/visit.js';

/** A `value` is a variable, a property, a method or a field. `other` is a helper, a provider or a type. */
export type MentionKind = 'value' | 'key' | 'fragment' | 'template' | 'route' | 'other';

/** A name in a template, a bundle or the code. Two mentions are of one thing if they share a declaration. */
export interface Mention {
  readonly check: ProjectCheck;
  readonly kind: MentionKind;
  /** With `*` for each computed part. */
  readonly name: string;
  readonly at: Range;
  /** The name stands there as it is. Otherwise it is put together, or comes from elsewhere. */
  readonly isWritten: boolean;
  readonly declarations: readonly Range[];
  readonly declares?: boolean;
  /** It may also mean something that is not known. */
  readonly isOpen?: boolean;
  /** What goes around another name in its place, as `Stat` does after a loop's item. */
  readonly prefix?: string | undefined;
  readonly suffix?: string | undefined;
  readonly visits?: readonly Visit[];
  /** Where a fragment is looked for. */
  readonly templates?: readonly Template[];
}

/** A name, and what is written for it. */
export interface Named {
  readonly check: ProjectCheck;
  readonly name: string;
  readonly written: Spelling;
  readonly visits?: readonly Visit[];
}

/** What nothing declares is told by its name. */
export function identitiesOf({ kind, name, declarations, at }: Mention): string[] {
  if (declarations.length > 0) return declarations.map(printPosition);
  return [kind === 'key' || kind === 'template' || kind === 'other' ? `${kind} ${name}` : printPosition(at)];
}

export function mention(kind: MentionKind, named: Named, declarations: readonly Range[]): Mention {
  const { check, name, written, visits } = named;
  const own = spellingOfName(named);
  const distinct = new Map(declarations.map((range) => [printPosition(range), range]));
  return {
    check,
    kind,
    name,
    visits,
    at: (own ?? written).at,
    isWritten: own !== undefined,
    declarations: [...distinct.values()],
    isOpen: name.includes('*'),
  };
}

export function keyMention(named: Named, families: readonly MessageFamily[]): Mention {
  const files = families.flatMap((family) => family.files);
  const entries = files.flatMap((file) => entryOf(named.name, file) ?? []);
  return mention(
    'key',
    named,
    entries.map((entry) => named.check.messages.positions.keyOf(entry).at),
  );
}

export function routeMention(named: Named): Mention {
  const { check, name } = named;
  const { facts, project } = check;
  const file = facts && staticFileAt(name, facts);
  const routes = routesAnswering(name, facts?.routes ?? []).map(({ at }) => at);
  return mention('route', named, file ? [startOf({ shownPath: project.files.shown(file) })] : routes);
}

export function templateMention(named: Named): Mention {
  return mention('template', named, filesNamed(named.name, named.check).map(startOf));
}

/** Each fragment that a selector names. If it names none, it stands for what it picks. */
export function fragmentMentions(named: Named, templates: readonly Template[], picked: Range[] = []): Mention[] {
  const signatures = templates.flatMap(signaturesIn);
  const own = spellingOfName(named);
  const found = [...named.name.matchAll(/(?<![#.@\w-])[\w-]+(?![\w=-])/g)].flatMap(({ 0: name, index }) => {
    const declared = signatures.filter(({ value }) => fragmentNameOf(value) === name).map(nameRangeOf);
    const written = own ? partOf(own, index, name.length) : named.written;
    return declared.length > 0 && !named.name.includes('*')
      ? mention('fragment', { ...named, name, written }, declared)
      : [];
  });
  return (found.length > 0 ? found : [mention('fragment', named, picked)]).map((one) => ({ ...one, templates }));
}

/** The attributes that give the elements of a template their names. */
export function signaturesIn({ whole }: Template): Attribute[] {
  return elementsIn(whole.nodes).flatMap(({ attributes }) => attributes.filter(namesFragment));
}

export function nameRangeOf(signature: Attribute): Range {
  return rangeOf(fragmentNameSpan(signature));
}

/** A name has one for each theme. */
export function filesNamed(name: string, { folders }: ProjectCheck): TemplateFile[] {
  const wanted = templateNameOf(name);
  return folders.templates.filter(({ names }) => names.includes(wanted));
}

export function startOf({ shownPath }: Pick<TemplateFile, 'shownPath'>): Range {
  return { file: shownPath, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

/** All that is written, or the one text in quotes in it that is the name. */
function spellingOfName({ name, written }: Named): Spelling | undefined {
  if (written.text === name) return written;
  const [start, last] = [written.text.indexOf(`'${name}'`), written.text.lastIndexOf(`'${name}'`)];
  const isFound = start >= 0 && start === last && written.at.line === written.at.endLine;
  return isFound ? partOf(written, start + 1, name.length) : undefined;
}
