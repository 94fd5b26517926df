import type { Step } from '../../engine/compile/dialect-registry.js';
import { isNote } from '../../engine/compile/scope.js';
import { elementsIn, findAttribute, type Element, type Node } from '../../engine/parse/nodes.js';
import type { Template } from '../../engine/parse/template.js';
import { evaluateSource } from '../expressions/standard.js';
import { Context } from './context.js';
import { attempt } from './engine-errors.js';
import { withArguments } from './insertion.js';
import { findLocal, localNames, NO_MODEL, pageScope, withLocal, type Model, type Scope } from './scope.js';
import { TypedElement } from './typed-element.js';
import { walkNodes } from './walk-nodes.js';
import type { Walk } from './walk.js';

/** A template as one render shows it. */
export interface View {
  readonly model: Model;
  /** With its arguments, as in `:: row(isNew=true)`. Undefined for the whole page. */
  readonly selector: string | undefined;
}

/** Walks each view of a page, and then, with an unknown model, what none of them shows. */
export function walkPage(page: Template, views: readonly View[], walk: Walk): void {
  const { nodes } = page.whole;
  for (const { model, selector } of views) {
    walk.restart();
    if (selector === undefined) walkNodes(nodes, pageScope(page, model), walk);
    else walkPart(selector, pageScope(page, model), walk);
  }
  walk.restart();
  if (views.every(({ selector }) => selector !== undefined)) walkNodes(nodes, pageScope(page, NO_MODEL), walk);
  if (!/th[:-]fragment/i.test(page.loaded.source + (page.loaded.decoupledLogic ?? ''))) return;
  const met = new Set<number>();
  let mark = 0;
  for (const element of elementsIn(nodes)) {
    const signature = findAttribute(element, 'th', 'fragment');
    if (!signature) continue;
    for (const { declaredAt } of walk.visits(
      ({ kind, source }) => kind === 'signature' && source.template === page,
      mark,
    ))
      met.add(declaredAt!.offset);
    mark = walk.mark;
    if (!met.has(element.offset)) walkNodes([element], pageScope(page, NO_MODEL), walk);
  }
}

function walkPart(selector: string, scope: Scope, walk: Walk): void {
  const page = scope.stack[0]!;
  const place = { source: page.text, offset: 0, end: 0 };
  // Where code names a part in vain, the code is blamed.
  const at = new Context(walk.aside(), scope, place);
  const written = page.text.slice(0, 0).replaced([[0, 0, selector]]);
  const { fragment } = attempt(() => evaluateSource(written, 'fragment', at, true), place, at)?.type[0] ?? {};
  for (const node of fragment?.selection?.nodes ?? [])
    walkNodes([node], withArguments(fragment!, withOuterLocals(node, scope, at.walk), at, {}), walk);
}

/** The scope that some steps of nested elements leave. */
export function scopeInside(
  elements: readonly Element[],
  scope: Scope,
  walk: Walk,
  isRun: (step: Step) => boolean,
): Scope {
  const enter = (outer: Scope, element: Element): Scope =>
    new TypedElement(element, outer, walk, walkNodes).enter(walk.project.stepsFor(element).filter(isRun));
  return elements.reduce(enter, scope);
}

/** A part sees what `th:with` defines around it, unless its model has that name. */
function withOuterLocals(part: Node, scope: Scope, aside: Walk): Scope {
  const inner = scopeInside(scope.stack[0]!.ancestorsOf(part), scope, aside, ({ name }) => name === 'with');
  return localNames(inner)
    .filter((name) => !isNote(name) && !scope.model.variables.has(name))
    .reduce(
      (outer, name) => withLocal(outer, name, findLocal(inner, name)!.value, findLocal(inner, name)!.declaredAt),
      scope,
    );
}
