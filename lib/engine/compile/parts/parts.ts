import { findAttribute, isElement, type Attribute, type Element, type Node } from '../../parse/nodes.js';
import type { Selection } from '../../parse/template.js';
import { PartSearch } from '../../runtime/parts/part-search.js';
import { Way } from '../../runtime/parts/way.js';
import { addBranch, onlyIf, type Op } from '../code/ops.js';
import { literal } from '../code/to-js.js';
import { code } from '../code/value.js';
import { Emitter } from '../emitter.js';
import { isNote, localsOf, SELECTED_OBJECT, withLocal, type Scope, type Silence } from '../scope.js';
import type { UnitBuilder } from '../unit-builder.js';
import { PassingElement } from './passing-element.js';
import { goOnIfSure, isRule, resumeDoubts, startDoubts } from './rules.js';
import { silence } from './silence.js';

/**
 * Parts of a page, rendered alone. The whole page is passed through first, by the processors that render it, so that
 * a part meets the rules and locals of its layouts too.
 */
export function compileParts({ template, nodes }: Selection, scope: Scope, ops: Op[], unit: UnitBuilder): void {
  const { compileNodes } = unit.environment;
  const at = new Emitter(unit, scope, nodes[0] as Node, ops);
  const parts = new Map(nodes.map((node) => [node.offset, node]));
  at.run(`r.parts=new ${unit.ref(PartSearch)}(r.witness);`);
  at.run(
    passThrough({ page: template, parts }, at, (page) =>
      compileNodes(template.whole.nodes, page.scope, page.ops, unit),
    ),
  );
  for (const node of nodes) {
    const written = passThrough({ outside: scope }, at, (inner) => {
      arrive(node, false, enter(template.ancestorsOf(node), inner));
    });
    const isInSlot = [...template.ancestorsOf(node), node].some(
      (one) => isElement(one) && findAttribute(one, 'layout', 'fragment'),
    );
    const model = at.hold(code(`r.parts.enter(${unit.ref(node)},${isInSlot},${scope.model},()=>{${written}})`));
    compileNodes([node], { ...startDoubts(at), model: at.js(model) }, onlyIf(`${at.js(model)}!==null`, ops), unit);
  }
}

/** Goes on only if the rules of the elements that something was taken out of hold. */
export function keepRules(within: readonly Element[], at: Emitter): void {
  const { unit, scope, trace } = at;
  // All are passed through, as a `th:case` or `th:if` may use what an element further out has asked.
  const decisive = within.flatMap((element, index) => [element, ...casesBefore(within, index).flat()]);
  if (!decisive.some((element) => unit.environment.dialects.stepsFor(element).some((step) => isRule(step, scope))))
    return;
  resumeDoubts(at);
  const pass = passThrough({ outside: scope }, at, (inner) => enter(within, inner).act('return w.allows();'));
  const test = at.holdTest(`(()=>{${pass}})()`);
  at.ops = addBranch(test, at.ops, { kind: 'rule', trace }).ifTrue;
  goOnIfSure(at);
}

/** Notes where the whole page puts a part, or a piece that it has moved. Gives whether the node is a part. */
export function noteArrival(node: Node, at: Emitter): boolean {
  const { page, parts } = at.scope.silence as Extract<Silence, { outside?: undefined }>;
  const { source } = page.whole.nodes[0] as Node;
  const isPart = node.source === source && parts.has(node.offset);
  if (!isElement(node)) {
    if (isPart) arrive(node, true, at);
    return isPart;
  }
  const merged = node.standsFor?.find((element) => element.source === source);
  if (!isPart && !merged && !(node.source === source && node.within)) return false;
  // Its own rules are judged where it is rendered. Those that a layout has merged into it would be missing there.
  const isOwn = (attribute: Attribute): boolean =>
    attribute.source === source
      ? node.offset < attribute.offset && attribute.offset < node.end
      : attribute.source.template === page;
  const given = node.attributes.filter((one) => !isOwn(one));
  const inside = at.fork(at.ops, { ...at.scope, silence: { outside: { ...at.scope, locals: undefined } } });
  enter([merged ? node : { ...node, key: 'th:block', attributes: given }], inside);
  // Its own attributes may run before or after a local that was merged in, so that one's value is not known.
  for (const name of localsOf(inside.scope, at.scope).keys()) {
    const doubt = `r.witness.doubt(${literal(`the variable "${name}"`)})`;
    inside.scope = withLocal(inside.scope, name, code(doubt));
    // The variables of its own loop would hide that local.
    if (findAttribute(node, 'th', 'each')) inside.scope = { ...inside.scope, model: `(${doubt},${at.scope.model})` };
  }
  arrive(merged ?? node, true, inside);
  return isPart;
}

function passThrough(how: Silence, at: Emitter, compile: (inner: Emitter) => void): string {
  const ops: Op[] = [];
  compile(at.fork(ops, { ...at.scope, output: 'value', silence: how }));
  return silence(ops, `new ${at.unit.ref(Way)}(r.witness)`, at.trace, at.unit);
}

function enter(elements: readonly Element[], at: Emitter): Emitter {
  const { environment, settings } = at.unit;
  for (const [index, element] of elements.entries()) {
    for (const path of casesBefore(elements, index)) enter(path, at.fork(at.ops));
    // A check must not blame what is otherwise left out.
    const steps = environment.dialects.stepsFor(element).filter((step) => !settings.inspector || step.processor.guards);
    new PassingElement(element, at).enter(steps);
  }
  return at;
}

/** The paths to the cases that come before an element of a path, if that leads from a `th:switch` to one of its cases. */
function casesBefore(path: readonly Element[], index: number): Element[][] {
  const has = (name: string) => (element: Element) => findAttribute(element, 'th', name) !== undefined;
  if (!path.slice(0, index).some(has('switch')) || !path.slice(index).some(has('case'))) return [];
  const casesIn = (nodes: readonly Node[]): Element[][] =>
    nodes.filter(isElement).flatMap((element) => {
      if (has('switch')(element)) return [];
      return has('case')(element) ? [[element]] : casesIn(element.children).map((inner) => [element, ...inner]);
    });
  const { children } = path[index - 1]!;
  const { source, offset } = path[index]!;
  return casesIn(
    children.slice(
      0,
      Math.max(
        0,
        children.findIndex((one) => one.source === source && one.offset === offset),
      ),
    ),
  );
}

function arrive(node: Node, isPlaced: boolean, at: Emitter): void {
  const locals = [...localsOf(at.scope)]
    .filter(([name]) => !isNote(name) || name === SELECTED_OBJECT)
    .map(([name, value]) => `[${literal(name)},(t0,t1)=>${at.js(value)}]`);
  const arrival = `{way:w,model:()=>${at.scope.model},locals:[${locals.join(',')}]}`;
  at.act(isPlaced ? `r.parts.arrive(${at.unit.ref(node)},${arrival});` : `return ${arrival};`);
}
