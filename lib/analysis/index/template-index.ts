import { elementsIn, findAttribute } from '../../engine/parse/nodes.js';
import type { Template } from '../../engine/parse/template.js';
import { matchesPattern } from '../../resources/name-pattern.js';
import { once } from '../shapes/shape.js';
import { NO_MODEL } from '../walk/scope.js';
import { byOccurrence, groupedBy, type Occurrence, type OccurrenceKind, type Visit } from '../walk/visit.js';
import { templateNameOf, type Page } from './pages.js';

/** How far the check of types got. */
export interface TypeCoverage {
  readonly expressions: number;
  readonly judged: number;
  readonly viewsWithoutModel: readonly string[];
}

/** What the walks through all pages have learnt. Findings, look-ups and edits are questions to it. */
export class TemplateIndex {
  private readonly byTemplate = new Map<unknown, Page>();
  /** The templates that another one names. */
  private readonly inserted = new Set<unknown>();
  private readonly computedNames = once(() =>
    this.namesAskedFor('template').flatMap(({ occurrence: { name } }) =>
      name.includes('*') ? templateNameOf(name) : [],
    ),
  );

  /** Files that cannot be read are among the pages too. */
  constructor(readonly pages: readonly Page[]) {
    for (const page of pages) {
      this.byTemplate.set(page.template, page);
      for (const other of page.walk.templates.values()) if (other !== page.template) this.inserted.add(other);
    }
  }

  visits(isWanted: (occurrence: Occurrence, visit: Visit) => boolean): Visit[] {
    const found: Visit[] = [];
    for (const { walk } of this.pages) walk.visits(isWanted, 0, found);
    return found;
  }

  /** The visits to each occurrence. One that knows nothing for want of a caller is left out where another has one. */
  occurrences(isWanted: (occurrence: Occurrence, visit: Visit) => boolean): Visit[][] {
    const lacksCaller = (visit: Visit): boolean => this.isStandIn(visit) || visit.scope.isInFragment;
    const isBlind = ({ occurrence, outcome }: Visit): boolean => outcome === 'unknown' || occurrence.name.includes('*');
    const telling = (visits: Visit[]): Visit[] => {
      const kept = visits.filter((visit) => !lacksCaller(visit) || !isBlind(visit));
      return kept.length > 0 ? kept : visits;
    };
    // A name that is made of a parameter is another occurrence for each caller, at the same span.
    const spanOf = ({ occurrence: { source, offset, kind } }: Visit): string => `${source.label} ${offset} ${kind}`;
    return [...byOccurrence([...groupedBy(this.visits(isWanted), spanOf).values()].flatMap(telling)).values()];
  }

  /** A name that a fragment makes of its parameter only looks computed where the fragment is walked without a caller. */
  namesAskedFor(kind: OccurrenceKind): Visit[] {
    const visits = this.visits((occurrence) => occurrence.kind === kind);
    const isComputed = ({ occurrence }: Visit): boolean => occurrence.name.includes('*');
    const spanOf = ({ occurrence: { source, offset } }: Visit): string => `${source.label} ${offset}`;
    const rankOf = (visit: Visit): number =>
      this.isStandIn(visit) || visit.scope.isInFragment ? visit.scope.stack.length : Infinity;
    const best = new Map(visits.filter(isComputed).map((visit) => [spanOf(visit), 0]));
    for (const visit of best.size > 0 ? visits : [])
      if (rankOf(visit) > (best.get(spanOf(visit)) ?? Infinity)) best.set(spanOf(visit), rankOf(visit));
    return visits.filter((visit) => !isComputed(visit) || rankOf(visit) === best.get(spanOf(visit)));
  }

  /** Whether a template was walked by itself here, although it is known to have callers or models. */
  isStandIn({ scope: { model, stack } }: Visit): boolean {
    return model === NO_MODEL && (this.inserted.has(stack[0]) || this.byTemplate.get(stack[0])!.renders.length > 0);
  }

  /** Whether a page does get there, with nothing around it that could supply what is missing. */
  isCertain(visit: Visit): boolean {
    const { model, stack, isInFragment, isGuardedInside } = visit.scope;
    // A shared fragment may keep a branch for other pages.
    if (isInFragment || isGuardedInside || this.isStandIn(visit)) return false;
    const { names } = this.byTemplate.get(stack[0])!.file;
    const mayBeMeant = (pattern: string): boolean => names.some((name) => matchesPattern(name, pattern));
    return model !== NO_MODEL || !(this.computedNames().some(mayBeMeant) || isLayout(stack[0]!));
  }

  coverage(): TypeCoverage {
    const visits = this.visits(({ kind }) => kind === 'expression');
    const count = (some: readonly Visit[]): number => new Set(some.map(({ occurrence }) => occurrence)).size;
    const lacksModel = ({ template, renders, walk }: Page): boolean =>
      (renders.length > 0 ? renders.every(({ open }) => open) : !this.inserted.has(template)) &&
      walk.visits(
        ({ kind, source }, { outcome }) =>
          outcome === 'unknown' && kind !== 'expression' && source.template === template,
      ).length > 0;
    const viewsWithoutModel = [...new Set(this.pages.filter(lacksModel).map(({ file }) => file.names[0]!))].sort();
    return {
      expressions: count(visits),
      judged: count(visits.filter(({ outcome }) => outcome === 'ok')),
      viewsWithoutModel,
    };
  }
}

function isLayout({ whole }: Template): boolean {
  const elements = elementsIn(whole.nodes);
  const has = (name: string): boolean => elements.some((element) => findAttribute(element, 'layout', name));
  return has('fragment') && !has('decorate') && !has('decorator');
}
