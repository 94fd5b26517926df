import { nullFragmentName, select, templatesNear } from '../../engine/compile/expressions/fragment.js';
import type { Extent, FragmentNode, StandardNode } from '../../engine/parse/expressions/ast.js';
import { withoutHoles } from '../../engine/parse/expressions/preprocessing.js';
import type { Span } from '../../engine/parse/source-text.js';
import { Template, type Selection } from '../../engine/parse/template.js';
import { TemplateError, TemplateNotFoundError } from '../../errors.js';
import {
  ABSENT,
  constant,
  isNullish,
  typed,
  union,
  UNKNOWN,
  type Shape,
  type Type,
  type Typed,
} from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import { fragmentHint, problemOf } from '../walk/engine-errors.js';
import type { Scope } from '../walk/scope.js';
import type { Problem } from '../walk/visit.js';
import { patternsOf } from './operations.js';
import { reportNull } from './reads.js';

const MOST_NAMES = 16;
const [THIS, WHOLE] = [constant('this'), constant('')];

/** Each fragment that `~{…}` may give. A name whose type lists its values is tried with each. */
export function findFragments(
  node: FragmentNode & Extent,
  read: (node: StandardNode) => Typed,
  required: boolean,
  at: Context,
): Typed {
  const [template, selector] = [
    node.template ? read(node.template) : THIS,
    node.selector ? read(node.selector) : WHOLE,
  ];
  const args = node.args.map(read);
  const span = selector.span ?? template.span ?? at.spanOf(node);
  const nameSpans = node.nameStarts.map((start, index) =>
    at.spanOf({ start, end: start + (node.names?.[index]?.length ?? 0) }),
  );
  const called = (selection: Selection | undefined): Shape => {
    const fragment = { selection, names: node.names, args, span, nameSpans };
    return { kind: 'fragment', id: 'fragment', name: () => 'a fragment', fragment, chosenIf: at.scope };
  };
  if (!node.template && !node.selector) return typed([called(undefined)]);
  if (required && template.type.some(isNullish)) reportNullFragment(template, nullFragmentName(), at);
  const isComputed = ({ kind, literal }: Shape): boolean =>
    (kind === 'text' || kind === 'unknown') && literal === undefined;
  // Where a caller hands over a fragment, no template's name is computed.
  const isGiven = template.type.every(({ kind }) => kind !== 'text' && kind !== 'unknown');
  for (const pattern of template.type.some(isComputed) ? patternsOf(template) : isGiven ? [''] : [])
    at.visit(at.occurrence('template', withoutHoles(pattern, '*'), template.span!), undefined);
  if (node.selector && template.type.some(isComputed)) visitComputed(selector, undefined, at);
  if (template.type.length * selector.type.length > MOST_NAMES) return typed(UNKNOWN);
  const found = template.type.flatMap((name) =>
    selector.type.map((part): Type => {
      // One that is required has been reported.
      if (isNullish(name)) return required ? UNKNOWN : [name];
      if (name.kind === 'no-operation') return [name];
      if (name.fragment && !node.selector) return [args.length > 0 ? called(name.fragment.selection) : name];
      if (typeof name.literal !== 'string') return UNKNOWN;
      const reference = { template, selector, name: name.literal, required };
      const selection = follow(reference, typeof part.literal === 'string' ? part.literal : undefined, at);
      return selection ? [called(selection)] : selection === null ? ABSENT : UNKNOWN;
    }),
  );
  // One name that cannot be followed must not hide the others.
  const followed = found.filter((one) => one !== UNKNOWN);
  return typed(followed.length > 0 ? union(...followed) : UNKNOWN);
}

/** `error` is what the engine throws if the value is null, or no fragment. */
export function reportNullFragment(value: Typed, error: unknown, at: Context): void {
  if (value.type.some(isNullish) && !value.type.every(isNullish)) return reportNull(value, 'the insertion', at);
  if (at.scope.isDead || at.scope.isGuardedHere) return;
  const problem = { ...problemOf(error, at), when: 'certain', blamesCaller: true } as const;
  at.report(value.span ?? at.place, { ...problem, origin: value.origin, unlessReported: value.missingAt });
}

interface Reference {
  readonly template: Typed;
  readonly selector: Typed;
  readonly name: string;
  readonly required: boolean;
}

/** Null if there is no such fragment and none is required. Undefined if that is a mistake, or is not known. */
function follow(reference: Reference, selector: string | undefined, at: Context): Selection | null | undefined {
  const [{ name, required }, { place, walk }] = [reference, at];
  const isNearby = name === 'this' || name === '';
  const nearby = templatesNear(place, at.scope.stack);
  const template = isNearby ? undefined : walk.template(name);
  const candidates = template instanceof Template ? [template] : nearby;
  const visit = (kind: 'template' | 'fragment', text: string, problem?: Problem, declaredAt?: Span): void => {
    const written = kind === 'template' ? reference.template : reference.selector;
    const isHeard = problem && mayHappen(written, `${name} ${kind === 'template' ? '' : text}`, required, at);
    if (written.span)
      at.visit(at.occurrence(kind, text, written.span), isHeard ? problem : undefined, {
        declaredAt,
        templates: candidates,
      });
  };
  if (!isNearby && !(template instanceof Template)) {
    // A file that cannot be read has a finding of its own.
    visit('template', name, template?.line === undefined ? template && problemOf(template, at) : undefined);
    return template instanceof TemplateNotFoundError && !required ? null : undefined;
  }
  if (template instanceof Template) visit('template', name, undefined, { source: template.text, offset: 0, end: 0 });
  if (selector === undefined) {
    visitComputed(reference.selector, candidates, at);
    return undefined;
  }
  if (isNearby) walk.dependOn(`:: ${selector}`, (around) => nearestWith(selector, around, at));
  try {
    const selection = select(candidates, selector, { required: true, nearby, place })!;
    visit('fragment', selector, undefined, selection.nodes[0]);
    return selection;
  } catch (error) {
    const isMissing = error instanceof TemplateError && error.diagnosis?.kind === 'missing-fragment';
    // A template that does not parse may well have the fragment.
    if (candidates.some(({ mistakes }) => mistakes!.length > 0)) {
      visit('fragment', selector);
      return undefined;
    }
    const hint = isMissing && fragmentHint(selector, candidates);
    visit('fragment', selector, {
      ...problemOf(error, at),
      ...hint,
      ...(isMissing && isNearby && { when: 'certain' }),
    });
    return isMissing && !required ? null : undefined;
  }
}

/** A selector that cannot be followed. */
function visitComputed(selector: Typed, templates: readonly Template[] | undefined, at: Context): void {
  for (const pattern of patternsOf(selector))
    at.visit(at.occurrence('fragment', withoutHoles(pattern, '*'), selector.span!), undefined, { templates });
}

/** A template may first ask whether a fragment exists, or whether its caller has named one. */
function mayHappen({ type, span }: Typed, key: string, required: boolean, at: Context): boolean {
  const { isDead, isGuardedHere } = at.scope;
  if (!required) at.walk.sought.add(key);
  const written = span?.source.inFile(span.offset, span.end);
  const isWrittenHere = type.some(({ literal }) =>
    written?.source.text.slice(written.offset, written.end).includes(String(literal)),
  );
  if (isWrittenHere) return required && !(isDead && at.walk.sought.has(key));
  return required && !isDead && !isGuardedHere && (type.length === 1 || type.every(({ isWritten }) => isWritten));
}

/** Where the selector picks something, or else the page, whose fragments a finding would list. */
function nearestWith(selector: string, { stack }: Scope, { place }: Context): unknown {
  const nearby = templatesNear(place, stack);
  try {
    return select(nearby, selector, { required: true, nearby, place })!.nodes;
  } catch {
    return stack[0];
  }
}
