import type { Expression, InsertionOptions, Passing } from '../../dialect.js';
import type { Limits } from '../../limits.js';
import type { Element, Node } from '../../parse/nodes.js';
import type { Place } from '../../parse/source-text.js';
import { AnyItem, hasItems, outerLocal, type StepKind } from '../../runtime/parts/way.js';
import { isNoOperation, not } from '../code/conditions.js';
import { addBranch } from '../code/ops.js';
import { literal, mayBeSpecial } from '../code/to-js.js';
import { code, constantText, variable, type Value } from '../code/value.js';
import type { Step } from '../dialect-registry.js';
import { ElementCompiler } from '../elements/element-compiler.js';
import { deferredJs } from '../emitter.js';
import { valueOf } from '../expressions/place-builder.js';
import { findLocal, isNote } from '../scope.js';
import { isRule } from './rules.js';

/**
 * Runs the processors of an element that is not written. Whatever they decide, what is inside it is still reached,
 * so that each rule on the way there is met.
 */
export class PassingElement extends ElementCompiler {
  readonly passing: Passing = {
    run: (effect, when) => {
      const js = `r.witness.watch((t0,t1)=>${this.at.js(this.evaluate(effect))});`;
      this.at.act(when === 'always' ? js : `if(!w.isClosed())${js}`);
    },
    defer: (value) => variable(deferredJs(valueOf(value), this.at)),
  };

  override compile(steps: readonly Step[], previous: Node | undefined): void {
    // Its statements are not counted as they are added, but must be cut into chunks too.
    this.at.unit.size += steps.length;
    super.compile(steps, previous);
  }

  /** Leaves its emitter inside the element, for something that was taken out of it. */
  enter(steps: readonly Step[]): void {
    this.processAll(steps);
  }

  override wait(): Value {
    return this.evaluate(code('r.witness.doubt("a value that must be waited for")'));
  }

  override define(name: Expression | string, value: Expression): void {
    const { at } = this;
    const known = constantText(at.hold(valueOf(name)));
    const held = this.evaluate(value);
    if (known === undefined || isNote(known) || held.kind === 'fragment') return super.define(name, held);
    const outside = at.scope.silence?.outside;
    const local = outside && findLocal(outside, known);
    const given = local ? at.js(local) : `${(outside ?? at.scope).model}[${literal(known)}]`;
    const js = at.call(outerLocal, 'r.witness', literal(known), `(t0,t1)=>${at.js(held)}`, `(t0,t1)=>${given}`);
    super.define(known, { ...code(js), special: mayBeSpecial(held) } as Value);
  }

  override repeat(items: Expression, itemName: string, statusName = `${itemName}Stat`): void {
    const { at } = this;
    const list = this.evaluate(items);
    this.goOnIf(at.call(hasItems, list), this.step && isRule(this.step, at.scope) ? 'rule' : 'loop');
    const item = code(`(new ${at.unit.ref(AnyItem)}((t0,t1)=>${at.js(list)}))`);
    for (const name of [statusName, itemName]) this.define(name, item);
  }

  override remove(what: Expression | string): void {
    const { output } = this;
    super.remove(what);
    this.goOnIf(not(output.withoutBody));
    output.withoutBody = 'false';
    this.isGone = false;
  }

  override insert(fragment: Expression, options?: InsertionOptions): void {
    if (!this.onlyHides(valueOf(fragment))) super.insert(fragment, options);
  }

  override replace(fragment: Expression, options?: InsertionOptions): void {
    if (!this.onlyHides(valueOf(fragment))) super.replace(fragment, options);
  }

  override substitute(element: Element): void {
    if (!this.at.scope.silence?.outside) super.substitute(element);
  }

  override capture(nodesAt: (place: Place, limits: Limits) => readonly Node[]): Value {
    const { place, scope, ops, unit } = this.at;
    const { compileNodes, limits } = unit.environment;
    if (!scope.silence?.outside) compileNodes(nodesAt(place, limits), scope, ops, unit);
    return this.wait();
  }

  protected override setBody(value: Value, toMarkup: (held: Value) => Value): void {
    if (!this.onlyHides(value)) super.setBody(value, toMarkup);
  }

  protected override fail(error: unknown): void {
    const { at, step } = this;
    this.goOnIf(at.js(at.failure(error)), step?.processor.guards ? 'rule' : 'condition');
  }

  protected override goOnIf(
    test: string,
    kind: StepKind = this.step && isRule(this.step, this.at.scope) ? 'rule' : 'condition',
  ): void {
    const { at } = this;
    if (test !== 'true') at.ops = addBranch(test, at.ops, { kind, trace: at.trace }).ifTrue;
  }

  /** Where only the element's own contents are of interest, putting something in their place is a condition. */
  private onlyHides(replacement: Value): boolean {
    const { at, step } = this;
    const guards = step?.processor.guards;
    if (!guards && !at.scope.silence?.outside) return false;
    this.goOnIf(isNoOperation(at.hold(replacement), at.unit), guards ? 'rule' : 'condition');
    return true;
  }
}
