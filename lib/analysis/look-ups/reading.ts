import { bracesEnd } from '../../engine/parse/expressions/scanning.js';
import { isElement, type Node } from '../../engine/parse/nodes.js';
import { fragmentNameOf, namesFragment } from '../../engine/parse/selectors/parse-selector.js';
import { Template } from '../../engine/parse/template.js';
import type { ProjectCheck } from '../check-project.js';
import { rangeOf, type Range } from '../finding.js';
import { filesServing } from '../messages/translations.js';
import { entryOf, familiesSeenBy } from '../project/message-catalogue.js';
import type { OccurrenceKind, Visit } from '../walk/visit.js';
import { textOfEntry } from './descriptions.js';
import { MENTIONED } from './in-templates.js';
import { nameRangeOf } from './mention.js';
import { visitsIn } from './references.js';

export interface OutlineItem {
  readonly name: string;
  readonly signature: string;
  readonly element: Range;
  readonly at: Range;
  readonly inner: readonly OutlineItem[];
}

const LONGEST_HINT = 40;

/** Each name that a template's expressions write out, in order. A local is one also where it is read. */
export async function namesIn(check: ProjectCheck, file: string): Promise<{ at: Range; kind: OccurrenceKind }[]> {
  const written = (await visitsOf(check, file)).filter(([visit]) => {
    const { kind, name, source, offset, end } = visit!.occurrence;
    return (kind in MENTIONED || kind === 'signature') && name !== '' && source.text.slice(offset, end) === name;
  });
  let reached = 0;
  return written
    .sort(([one], [other]) => one!.occurrence.offset - other!.occurrence.offset)
    .flatMap((visits) => {
      const { occurrence } = visits[0]!;
      const at = rangeOf(occurrence);
      if (occurrence.offset < reached || at.line !== at.endLine) return [];
      reached = occurrence.end;
      const isLocal = occurrence.kind === 'variable' && visits.some(({ declaredAt }) => declaredAt);
      return { at, kind: isLocal ? 'local' : occurrence.kind };
    });
}

/** The text of each message in the default language, for the place after its `#{…}`. */
export async function messageHintsIn(check: ProjectCheck, file: string): Promise<{ at: Range; text: string }[]> {
  return (await visitsOf(check, file)).flatMap(([visit]) => {
    const { occurrence, scope } = visit!;
    const { kind, name, source, offset, end } = occurrence;
    if (kind !== 'message' || source.text.slice(offset, end).replace(/^'(.*)'$/, '$1') !== name) return [];
    const files = familiesSeenBy(scope.stack, check.catalogue).flatMap((one) =>
      filesServing(one, check.project.defaultLocale),
    );
    const entry = files.map((one) => entryOf(name, one)).find(Boolean);
    const letters = Array.from(entry ? textOfEntry(entry) : '');
    const text = letters.length > LONGEST_HINT ? `${letters.slice(0, LONGEST_HINT - 1).join('')}…` : letters.join('');
    const close = source.text.startsWith('#{', offset - 2) ? bracesEnd(source.text, offset - 1) : -1;
    return text ? { at: rangeOf({ source, offset, end: Math.max(end, close) }), text } : [];
  });
}

/** The fragments of a template, each with those inside it. */
export async function outlineOf(check: ProjectCheck, file: string): Promise<OutlineItem[]> {
  const itemsIn = (nodes: readonly Node[]): OutlineItem[] =>
    nodes.filter(isElement).flatMap((element) => {
      const signature = element.attributes.find((one) => namesFragment(one) && one.source === element.source);
      const [name, inner] = [signature && fragmentNameOf(signature.value), itemsIn(element.children)];
      return signature && name
        ? { name, signature: signature.value, element: rangeOf(element), at: nameRangeOf(signature), inner }
        : inner;
    });
  const own = check.templateAt(file);
  const template = own?.shownPath === file ? await check.loader.open(own) : undefined;
  return template instanceof Template ? itemsIn(template.whole.nodes) : [];
}

async function visitsOf(check: ProjectCheck, file: string): Promise<Visit[][]> {
  const own = check.templateAt(file);
  return own ? visitsIn(await check.indexAround(own), file, () => true) : [];
}
