import { shorten, TemplateError } from '../../../errors.js';
import type { InsertionOptions } from '../../dialect.js';
import { overLimit } from '../../limits.js';
import { blockOf, isElement, takenOutOf, type Node } from '../../parse/nodes.js';
import type { Place } from '../../parse/source-text.js';
import type { Selection } from '../../parse/template.js';
import { EMPTY_FRAGMENT, Fragment, isSpecial, NO_OPERATION, partsOf } from '../../runtime/fragment.js';
import { overlay } from '../../runtime/reads.js';
import type { Render } from '../../runtime/render.js';
import { whenReady, type Unit } from '../../runtime/unit.js';
import { asValue, Lazy } from '../../values/index.js';
import { addBranch } from '../code/ops.js';
import { code, variable, type KnownFragment, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { withLocal, type Scope } from '../scope.js';
import { Continuation } from '../units/continuation.js';
import { selectionKey } from '../units/identity.js';
import { argumentNames } from './signature.js';

export interface Insertion extends InsertionOptions {
  /** Locals that the inserting element defined after the insertion, and that hide arguments of the same name. */
  readonly hidden?: readonly string[];
}

interface RecentCall extends Pick<Selection, 'takenBy'> {
  readonly names: unknown;
  readonly shape: string;
  readonly unit: Unit;
}

/** Past these, a fragment is called and not compiled in: a few lines can insert each other a million times. */
const MOST_INLINED_CHARACTERS = 400_000;
const MOST_OPEN_FRAGMENTS = 12;

/** Writes a held fragment. The empty fragment and the no-operation token write nothing. */
export function insertFragment(fragment: Value, at: Emitter, insertion: Insertion = {}): void {
  if (fragment.kind === 'choice') {
    const branch = addBranch(fragment.test, at.ops);
    insertFragment(fragment.ifTrue, at.fork(branch.ifTrue), insertion);
    insertFragment(fragment.ifFalse, at.fork(branch.ifFalse), insertion);
    return;
  }
  try {
    if (fragment.kind === 'constant') checkFragment(fragment.value);
    else if (fragment.kind === 'fragment' && fitsIn(fragment.selection, at)) inline(fragment, at, insertion);
    else callLater(fragment, at, insertion);
  } catch (error) {
    if (at.scope.silence) at.act('r.parts.lose(w);');
    else at.fail(error);
  }
}

/** Makes a held fragment's arguments visible to the inserting element's other attributes. */
export function withArguments(fragment: Value, at: Emitter): Scope {
  if (fragment.kind === 'fragment') return bind(fragment, at.scope, {});
  if (fragment.kind === 'constant') return at.scope;
  return { ...at.scope, model: at.js(at.hold(code(at.call(modelWithArguments, at.scope.model, fragment)))) };
}

function modelWithArguments(model: object, fragment: unknown): object {
  const { selection, names, args } = partsOf(checkFragment(fragment));
  if (!selection || args.length === 0) return model;
  return overlay(
    model,
    argumentNames(selection, names, args.length, false).map((name, index) => [name, args[index]]),
  );
}

export function checkFragment(value: unknown): Fragment {
  if (value instanceof Fragment) return value;
  if (value === NO_OPERATION) return EMPTY_FRAGMENT;
  throw new TemplateError(
    value === null || value === undefined
      ? 'The fragment to insert is null: its template or its selector was not found'
      : 'The value to insert is not a fragment. Write ~{template :: fragment}',
    { diagnosis: { kind: 'not-a-fragment' } },
  );
}

function fitsIn(selection: Selection, { scope, unit }: Emitter): boolean {
  const isOpen = scope.fragments.some(({ nodes }) => nodes === selection.nodes);
  if (isOpen || scope.fragments.length >= MOST_OPEN_FRAGMENTS) return false;
  const cost = selection.nodes.reduce((sum, { offset, end }) => sum + end - offset, 20);
  if (unit.inlined + cost > MOST_INLINED_CHARACTERS) return false;
  unit.inlined += cost;
  return true;
}

function bind({ selection, names, args }: KnownFragment, outer: Scope, { hidden, arrange }: Insertion): Scope {
  return argumentNames(selection, names, args.length, arrange !== undefined).reduce(
    (scope, name, index) => (hidden?.includes(name) ? scope : withLocal(scope, name, args[index] as Value)),
    outer,
  );
}

function inline(fragment: KnownFragment, at: Emitter, insertion: Insertion): void {
  const { limits } = at.unit.environment;
  const fragments = [...at.scope.fragments, fragment.selection];
  if (fragments.length > limits.fragmentDepth) throw new TemplateError(overLimit('fragmentDepth', limits));
  if (!at.unit.settings.isPage)
    at.run(`if(r.depth+${fragments.length}>${limits.fragmentDepth})r.refuse("fragmentDepth");`);
  compileBody(fragment, at.fork(at.ops, { ...at.scope, fragments, via: at.trace }), insertion);
}

function compileBody(fragment: KnownFragment, at: Emitter, insertion: Insertion): void {
  const { selection } = fragment;
  const { template } = selection;
  const outer = bind(fragment, at.scope, insertion);
  const timed = outer.timed || !template.trusted;
  const nodes = insertedNodes(selection, insertion, at.place);
  at.unit.templates.add(template);
  if (timed && !outer.timed) at.run('r.startClock();', 'output');
  const scope: Scope = { ...outer, stack: [...outer.stack, template], inline: undefined, timed };
  at.unit.environment.compileNodes(nodes, scope, at.ops, at.unit);
  if (timed && !outer.timed) at.run('r.stopClock();', 'output');
}

/** The nodes that an insertion at `place` shows of a selection. */
export function insertedNodes(
  selection: Selection,
  { contentsOnly, arrange }: InsertionOptions,
  { source: { mode } }: Place,
): readonly Node[] {
  const { template, whole } = selection;
  if ((contentsOnly || arrange) && template.mode !== mode) {
    throw new TemplateError(
      `"${shorten(template.name)}" is a ${template.mode} template, and only th:insert and th:replace can put it into ${mode}`,
    );
  }
  const nodes = nodesOf(selection, contentsOnly === true && (arrange !== undefined || !whole));
  return arrange?.(nodes) ?? nodes;
}

/** What is left behind goes on guarding what is taken, unless the `~{…}` stands inside it and so has passed its rules. */
function nodesOf({ template, nodes, takenBy }: Selection, contentsOnly: boolean): readonly Node[] {
  if (!takenBy && !contentsOnly) return nodes;
  const isOpen = ({ source, offset, end }: Node): boolean =>
    source === takenBy?.source && offset <= takenBy.offset && takenBy.offset < end;
  return nodes.flatMap((node) => {
    const outer = takenBy ? template.ancestorsOf(node).filter((element) => !isOpen(element)) : [];
    if (!isElement(node)) return contentsOnly ? [] : takenOutOf(outer, blockOf(node, [node]));
    return contentsOnly ? takenOutOf([...outer, node], blockOf(node, node.children)) : takenOutOf(outer, node);
  });
}

function callLater(fragment: Value, at: Emitter, insertion: Insertion): void {
  const continuation = new Continuation(at);
  const { units } = at.unit.environment;
  const recent = new WeakMap<Selection['nodes'], RecentCall>();
  const unitFor = (render: Render, value: unknown): Unit | Promise<Unit> | undefined => {
    const { selection, names, args } = partsOf(checkFragment(value));
    if (!selection) return undefined;
    const { nodes, takenBy } = selection;
    let shape = '';
    for (const arg of args) shape += arg instanceof Lazy ? '?' : isSpecial(arg) ? '~' : '$';
    const last = recent.get(nodes);
    if (last && last.names === names && last.takenBy === takenBy && last.shape === shape && units.isFresh(last.unit))
      return whenReady(last.unit, render);
    const variant = JSON.stringify([selectionKey(selection), names, shape, insertion.hidden]);
    const found = continuation.unit(render, variant, [selection.template], (start) => {
      const list = start.js(start.hold(code(`${start.call(partsOf, 'a')}.args`)));
      const values = Array.from(shape, (kind, index): Value => {
        const arg = `${list}[${index}]`;
        if (kind !== '?') return variable(arg, undefined, kind === '~');
        return { ...variable(start.call(asValue, arg), undefined, true), deferred: arg };
      });
      compileBody({ kind: 'fragment', selection, names, args: values }, start, insertion);
    });
    if (!(found instanceof Promise)) recent.set(nodes, { names, takenBy, shape, unit: found });
    return found;
  };
  const held = at.js(at.hold(fragment.kind === 'code' ? fragment : { kind: 'code', js: at.js(fragment) }));
  continuation.call(at, at.call(unitFor, 'r', held), held, 1);
}
