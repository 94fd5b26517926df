import type { SourceText, Span } from '../../engine/parse/source-text.js';
import type { Template } from '../../engine/parse/template.js';
import type { FindingCode } from '../finding.js';
import type { Origin } from '../program/program-facts.js';
import type { Typed } from '../shapes/shape.js';
import type { Scope } from './scope.js';

export type OccurrenceKind =
  | 'variable'
  | 'property'
  | 'method'
  | 'helper'
  | 'provider'
  | 'type'
  | 'field'
  | 'message'
  | 'link'
  | 'template'
  | 'fragment'
  /** Where a local is defined, and where `th:fragment` names a fragment. */
  | 'local'
  | 'signature'
  /** A whole `${…}`, whose outcome says whether all its types were known. */
  | 'expression'
  /** One that Java would do without a remainder if both sides are whole. */
  | 'division'
  /** A value that the `owner` of its visits is compared with. */
  | 'compared'
  /** What has no name, such as an operand. */
  | 'other';

/** A name that a template file has at one span. It is one object for all the pages and callers that get there. */
export interface Occurrence extends Span {
  readonly kind: OccurrenceKind;
  /** With `*` for each computed part of a key, link or template's name. */
  readonly name: string;
}

export interface Problem {
  readonly code: FindingCode;
  readonly message: string;
  /** The known name that the occurrence's is close to. */
  readonly meant?: string | undefined;
  /** Shown if nothing was meant. */
  readonly advice?: string | undefined;
  readonly fix?: { readonly title: string; readonly span: Span; readonly text: string } | undefined;
  readonly origin?: Origin | undefined;
  /**
   * When it becomes a finding: `always`; if a page is `certain` to get there; if `any` render has it; if all renders by
   * one `caller` have it; or only if `all` have it.
   */
  readonly when: 'always' | 'certain' | 'any' | 'caller' | 'all';
  /** Each caller that has it has a mistake of its own. */
  readonly blamesCaller?: boolean;
  /** The occurrence whose finding would be the cause of this one. */
  readonly unlessReported?: object | undefined;
}

/** What one walk learnt at one occurrence. */
export interface Visit {
  readonly occurrence: Occurrence;
  readonly scope: Scope;
  /** Undefined if it says nothing about the other visits' problems. */
  readonly outcome: Problem | 'ok' | 'unknown' | undefined;
  /** This and the owner are there if the project `keepsValues`. */
  readonly value?: Typed | undefined;
  /** What a property, method or field was looked for in, or a message's named arguments are. */
  readonly owner?: Typed | undefined;
  /** Of a local or a fragment. */
  readonly declaredAt?: Span | undefined;
  /** Where a fragment was looked for. Undefined if the template's name is computed. */
  readonly templates?: readonly Template[] | undefined;
  /** Of a `#{…}`. */
  readonly args?: readonly Typed[] | undefined;
  /** Of a message: the template copes if there is none, or shows it to people and not to a script. */
  readonly use?: 'optional' | 'shown' | undefined;
}

/** Gives the same object for the same name at the same span. */
export class Occurrences {
  private readonly byFile = new WeakMap<SourceText, Map<number, Occurrence[]>>();

  at(span: Span, kind: OccurrenceKind, name: string): Occurrence {
    const { source, offset, end } = span.source.inFile(span.offset, span.end);
    let inFile = this.byFile.get(source);
    if (!inFile) this.byFile.set(source, (inFile = new Map()));
    const known = inFile.get(offset);
    for (const one of known ?? []) if (one.end === end && one.kind === kind && one.name === name) return one;
    const occurrence = { source, offset, end, kind, name };
    inFile.set(offset, known ? [...known, occurrence] : [occurrence]);
    return occurrence;
  }
}

export function byOccurrence(visits: readonly Visit[]): Map<Occurrence, Visit[]> {
  return groupedBy(visits, ({ occurrence }) => occurrence);
}

export function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
