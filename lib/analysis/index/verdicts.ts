import { isDialectAttribute, type Attribute } from '../../engine/parse/nodes.js';
import type { Place } from '../../engine/parse/source-text.js';
import { findingVia, positionOf, printPosition, rangeOf, replacement, type Finding, type Fix } from '../finding.js';
import { byOccurrence, type Occurrence, type Problem, type Visit } from '../walk/visit.js';
import type { TemplateIndex } from './template-index.js';

interface Troubled extends Visit {
  readonly outcome: Problem;
}

/** One render's problem may be another's everyday case, so each occurrence is judged on all the visits to it. */
export function findingsIn(index: TemplateIndex): Finding[] {
  const troubled = new Set(index.visits((_, visit) => isTroubled(visit)).map(({ occurrence }) => occurrence));
  const groups = byOccurrence(troubled.size > 0 ? index.visits((occurrence) => troubled.has(occurrence)) : []);
  const upheld = [...groups.values()].flatMap((visits) => upheldAmong(visits, index));
  const reported = new Set<object | undefined>(upheld.map(({ occurrence }) => occurrence));
  return upheld
    .filter(({ outcome }) => !reported.has(outcome.unlessReported))
    .map((visit) => findingAt(visit, visit.outcome));
}

function isTroubled(visit: Visit): visit is Troubled {
  return typeof visit.outcome === 'object';
}

function upheldAmong(all: readonly Visit[], index: TemplateIndex): Troubled[] {
  // What a template meets when it is walked by itself counts only where nothing else gets.
  const real = all.filter((visit) => visit.outcome && !index.isStandIn(visit));
  const visits = new Set(real.length > 0 ? [...real, ...all.filter(({ outcome }) => outcome === 'ok')] : all);
  const callersWith = (outcome: 'ok' | 'unknown'): Set<string> =>
    new Set([...visits].filter((one) => one.outcome === outcome).map(callerOf));
  const [ok, unknown] = [callersWith('ok'), callersWith('unknown')];
  const holds = (visit: Troubled): boolean => {
    const [{ when, meant, code }, { isDead }] = [visit.outcome, visit.scope];
    if (when === 'always' || when === 'certain') return when === 'always' || index.isCertain(visit);
    const has = (callers: Set<string>): boolean =>
      isDead || when === 'all' ? callers.size > 0 : when === 'caller' && callers.has(callerOf(visit));
    // Where something else is possible, only a name that is close to a known one is taken for a mistake.
    const isDoubtful = isDead || (has(unknown) && code !== 'unknown-field');
    return visits.has(visit) && !has(ok) && (!isDoubtful || meant !== undefined);
  };
  // A suggestion counts for most, and then the shortest way there.
  const rankOf = ({ outcome, scope }: Troubled): number => scope.stack.length + (outcome.meant ? 0 : 100);
  const isSame = (one: Troubled, { outcome, scope }: Troubled): boolean =>
    (one.outcome.message === outcome.message || (outcome.meant !== undefined && one.outcome.meant === outcome.meant)) &&
    (!outcome.blamesCaller || (one.scope.stack[0] === scope.stack[0] && one.scope.via?.place === scope.via?.place));
  const upheld: Troubled[] = [];
  for (const visit of all.filter(isTroubled).sort((one, other) => rankOf(one) - rankOf(other)))
    if (!upheld.some((earlier) => isSame(earlier, visit)) && holds(visit)) upheld.push(visit);
  // A name that is right for other callers is not to be replaced.
  return upheld.map((visit): Troubled => {
    const { meant } = visit.outcome;
    return ok.size > 0 && meant
      ? { ...visit, outcome: { ...visit.outcome, meant: undefined, advice: `Did you mean "${meant}"?` } }
      : visit;
  });
}

/** The page, and each insertion on the way. */
function callerOf(visit: Visit): string {
  return [visit.scope.stack[0]!.name, ...insertionsOf(visit).map(({ offset }) => offset)].join();
}

function insertionsOf({ scope }: Visit): Place[] {
  const places: Place[] = [];
  for (let trace = scope.via; trace; trace = trace.via) places.push(trace.place);
  return places;
}

export function findingAt(visit: Visit, problem: Omit<Problem, 'when'>): Finding {
  const { occurrence, scope } = visit;
  const { code, meant, advice, origin, blamesCaller } = problem;
  // A page's own text is not "inserted from" its own layout:decorate.
  const isInPage = occurrence.source.template === scope.stack[0];
  const callers = insertionsOf(visit)
    .filter((place) => !isInPage || !isDecoration(place))
    .map(({ source, offset }) => positionOf(source.locate(offset)));
  const message =
    blamesCaller && callers[0]
      ? `${problem.message}. See the arguments at ${printPosition(callers[0])}`
      : problem.message;
  const subject = code === 'unknown-variable' ? 'model' : 'type';
  const source = origin && `The ${subject} comes from ${origin.name} (${origin.file}:${origin.line}).`;
  const hint = [meant === undefined ? advice : `Did you mean "${meant}"?`, source].filter(Boolean).join(' ');
  const fix = fixFor(occurrence, problem);
  return {
    ...findingVia(code, [rangeOf(occurrence), ...callers], message, hint || undefined),
    ...(fix && { fixes: [fix] }),
  };
}

/** A name that a caller has spliced in is not written here, and so cannot be replaced here. */
function fixFor({ source, offset, end, name }: Occurrence, { fix, meant }: Omit<Problem, 'when'>): Fix | undefined {
  if (fix) return replacement(rangeOf(fix.span), fix.text, fix.title);
  const start = name ? source.text.slice(offset, end).lastIndexOf(name) : -1;
  if (meant === undefined || start < 0) return undefined;
  return replacement(rangeOf({ source, offset: offset + start, end: offset + start + name.length }), meant);
}

function isDecoration(place: Place): boolean {
  return (
    'operator' in place &&
    ['decorate', 'decorator'].some((name) => isDialectAttribute(place as Attribute, 'layout', name))
  );
}
