import { inlinedUse } from '../../engine/compile/compile-text.js';
import { isRule } from '../../engine/compile/parts/rules.js';
import type { Element, Node, TextNode } from '../../engine/parse/nodes.js';
import { contentOf } from '../../engine/parse/text-content.js';
import { valueText } from '../../engine/parse/written-value.js';
import { judgePrinted } from '../expressions/output.js';
import { evaluateSource } from '../expressions/standard.js';
import { Context } from './context.js';
import { attempt } from './engine-errors.js';
import type { Scope } from './scope.js';
import { TypedElement } from './typed-element.js';
import type { Walk } from './walk.js';

export function walkNodes(nodes: readonly Node[], scope: Scope, walk: Walk): void {
  if (!walk.admits(nodes)) return;
  for (const node of nodes) {
    if (node.kind === 'element') walk.share(node, scope, () => walkElement(node, scope, walk));
    else walkText(node, scope, walk);
  }
}

function walkElement(element: Element, around: Scope, walk: Walk): void {
  const { project } = walk;
  let scope = around;
  for (const outer of element.within ?? []) {
    const rules = project.stepsFor(outer).filter((step) => isRule(step));
    if (rules.length === 0) continue;
    // A rule may read the locals of the other attributes, which are not run here.
    scope = {
      ...new TypedElement(outer, { ...scope, isOpen: true }, walk, walkNodes).enter(rules),
      isOpen: around.isOpen,
    };
  }
  const isPlain = project.stepsFor(element).length === 0 && !project.hasForeignDialect(element);
  if (isPlain) walkNodes(element.children, scope, walk);
  else new TypedElement(element, scope, walk, walkNodes).run();
}

function walkText(node: TextNode, scope: Scope, walk: Walk): void {
  const { nodes, pieces = [] } = contentOf(node, scope.inline) ?? {};
  const parse = nodes && (() => nodes(walk.project.compiler.limits));
  if (parse) walkNodes(attempt(parse, node, new Context(walk, scope, node)) ?? [], scope, walk);
  for (const piece of pieces) {
    if (typeof piece === 'string') continue;
    const at = new Context(walk, scope, piece);
    const value = attempt(() => evaluateSource(valueText(piece), inlinedUse(piece), at, true), piece, at);
    if (value) judgePrinted(value, at);
  }
}
