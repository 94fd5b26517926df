import type { TemplateMode } from '../../../resources/template-mode.js';
import type { AttributeOptions, ElementBuilder, Expression, ExpressionUse, InsertionOptions } from '../../dialect.js';
import type { Limits } from '../../limits.js';
import type { Attribute, Element, Node } from '../../parse/nodes.js';
import type { Place } from '../../parse/source-text.js';
import { decodeValue } from '../../parse/written-value.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import { overlay } from '../../runtime/reads.js';
import { isThenable } from '../../values/wrappers/promises.js';
import { capture } from '../code/capture.js';
import { asTested, isNoOperation, not, or, truthOf } from '../code/conditions.js';
import { addBranch, escaped, GATHER, onlyIf, settled, write } from '../code/ops.js';
import { code, constantText, NULL, variable, type Value } from '../code/value.js';
import { PendingSteps, type Step } from '../dialect-registry.js';
import { Emitter } from '../emitter.js';
import { PlaceBuilder, valueOf } from '../expressions/place-builder.js';
import { goOnIfRuleIsSure, goOnIfSure, isRule, keepDoubts, resumeDoubts, withAnswerOfRule } from '../parts/rules.js';
import { isNote, localsOf, withLocal } from '../scope.js';
import { AttributeList, checkName, escapeXmlAttribute } from './attribute-list.js';
import { ElementOutput } from './element-output.js';
import { insertFragment, withArguments } from './insertion.js';
import { outputText } from './output-text.js';
import { compileRemoval } from './removal.js';
import { indentationOf, openLoop, type Repetition } from './repetition.js';

/** Runs an element's processors, and writes the code that they ask for. */
export class ElementCompiler extends PlaceBuilder implements ElementBuilder {
  private readonly attributes: AttributeList;
  protected readonly output: ElementOutput;
  private readonly loops: Repetition[] = [];
  /** The step that is running, and those after it. */
  protected step: Step | undefined;
  private later = new PendingSteps();
  private lastSteps = new Map<Attribute | undefined, Step>();
  protected isGone = false;
  private indents = true;

  constructor(
    readonly node: Element,
    at: Emitter,
  ) {
    super(at);
    this.attributes = new AttributeList(node, at, this.templateMode === 'XML' ? escapeXmlAttribute : this.markupEscape);
    this.output = new ElementOutput(node);
  }

  get name(): string {
    return this.node.key;
  }

  compile(steps: readonly Step[], previous: Node | undefined): void {
    const { at, node } = this;
    this.processAll(steps);
    at.place = node;
    if (!this.isGone) this.output.write(at, ({ ops }) => this.attributes.write(ops));
    for (const loop of this.loops.reverse()) loop.close(this.indents ? indentationOf(node, previous) : '');
  }

  /** An attribute without a value is null. */
  override expression(source: string, use?: ExpressionUse): Value {
    const { place } = this.at;
    return source === '' && 'operator' in place && place.operator === '' ? NULL : super.expression(source, use);
  }

  evaluate(value: Expression): Value {
    const held = this.at.hold(valueOf(value));
    goOnIfRuleIsSure(this.step?.attribute?.value, this.at);
    keepDoubts(this.at);
    return held;
  }

  wait(value: Expression): Value {
    const { at } = this;
    const held = this.evaluate(value);
    if (at.scope.output === 'stream') at.run(GATHER, 'output');
    return at.hold({ ...code(settled(at.call(asPromiseIfThenable, held))), special: true });
  }

  evaluateAttribute(attribute: Attribute): Value {
    const at = new Emitter(this.at.unit, this.at.scope, attribute, this.at.ops);
    const source = decodeValue(attribute.value, attribute.source.mode);
    const held = attribute.operator === '' ? NULL : at.hold(new PlaceBuilder(at).expression(source));
    goOnIfRuleIsSure(source, this.at);
    return held;
  }

  define(name: Expression | string, value: Expression): void {
    const { at } = this;
    const heldName = at.hold(escaped(valueOf(name), plainText, at.unit));
    const [known, held] = [constantText(heldName), this.evaluate(value)];
    if (known !== undefined) {
      at.scope = withLocal(at.scope, known, held);
      if (this.step && !isNote(known) && isRule(this.step, at.scope)) at.scope = withAnswerOfRule(at.scope, known);
      return;
    }
    const model = at.hold(code(at.call(overlay, at.scope.model, `[[${at.js(heldName)},${at.js(held)}]]`)));
    at.scope = { ...at.scope, model: at.js(model) };
  }

  when(condition: Expression): void {
    this.goOnIf(this.at.holdTest(truthOf(valueOf(condition), this.at.unit)));
  }

  repeat(items: Expression, itemName: string, statusName = `${itemName}Stat`): void {
    const { at } = this;
    const list = valueOf(items);
    const loop = openLoop(list, at);
    keepDoubts(at);
    const item = { ...variable(loop.status.current), enumType: list.kind === 'code' ? list.enumType : undefined };
    this.loops.push(loop);
    this.output.round = loop.status;
    at.scope = withLocal(withLocal(at.scope, statusName, loop.status), itemName, item);
  }

  getAttribute(name: string): Value | undefined {
    return this.attributes.get(name);
  }

  setAttribute(name: Expression | string, value: Expression | string, options?: AttributeOptions): void {
    this.attributes.named(valueOf(name), valueOf(value), (known, given) => this.attributes.set(known, given, options));
  }

  extendAttribute(name: Expression | string, value: Expression | string, side: 'start' | 'end', separator = ''): void {
    const gap = this.markupEscape(separator);
    this.attributes.named(valueOf(name), valueOf(value), (known, given) =>
      this.attributes.extend(known, given, side, gap),
    );
  }

  toggleAttribute(name: string, condition: Expression): void {
    const { at } = this;
    const held = this.evaluate(asTested(valueOf(condition)));
    this.attributes.toggle(checkName(name), at.holdTest(truthOf(held, at.unit)), isNoOperation(held, at.unit));
  }

  removeAttribute(name: string): void {
    this.attributes.remove(name);
  }

  setText(value: Expression | string): void {
    this.setBody(valueOf(value), (held) => outputText(held, this.at));
  }

  setMarkup(value: Expression | string): void {
    this.setBody(valueOf(value), (held) => escaped(held, plainText, this.at.unit));
  }

  addMarkup(position: 'before' | 'start' | 'end' | 'after', value: Expression | string): void {
    this.output.added[position].push(this.at.hold(escaped(valueOf(value), plainText, this.at.unit)));
  }

  rename(name: string): void {
    this.output.name = checkName(name);
  }

  remove(what: Expression | string): void {
    const { output } = this;
    const is = compileRemoval(valueOf(what), this.at);
    if (is('all') === 'true') this.isGone = true;
    this.goOnIf(not(is('all')));
    output.withoutTags = or(output.withoutTags, is('tag'));
    output.withoutBody = or(output.withoutBody, is('body'));
    output.firstChildOnly = or(output.firstChildOnly, is('all-but-first'));
  }

  insert(fragment: Expression, options: InsertionOptions = {}): void {
    const { at } = this;
    const held = this.evaluate(fragment);
    const unless = isNoOperation(held, at.unit);
    if (unless === 'true') return;
    if (!this.later.isEmpty && !options.arrange) at.scope = withArguments(held, at);
    const { scope: atInsertion, place } = at;
    this.indents = this.node.form === 'open';
    this.output.bodies.push({
      unless,
      write(body) {
        body.place = place;
        insertFragment(held, body, { ...options, hidden: [...localsOf(body.scope, atInsertion).keys()] });
      },
    });
  }

  replace(fragment: Expression, options?: InsertionOptions): void {
    const { at } = this;
    this.runWaitingGuards();
    if (this.isGone) return;
    const held = this.evaluate(fragment);
    const stays = isNoOperation(held, at.unit);
    if (stays === 'true') return;
    if (stays === 'false') {
      insertFragment(held, at, options);
      this.isGone = true;
      return;
    }
    const branch = addBranch(stays, at.ops, { kind: 'stays', trace: at.trace });
    insertFragment(held, at.fork(branch.ifFalse), options);
    at.ops = branch.ifTrue;
  }

  inline(mode: TemplateMode | 'NONE'): void {
    this.at.scope = { ...this.at.scope, inline: mode };
  }

  capture(nodesAt: (place: Place, limits: Limits) => readonly Node[], isSplit = false): Value {
    const { place, unit } = this.at;
    const nodes = nodesAt(place, unit.environment.limits);
    return capture(this.at, ({ scope, ops }) =>
      unit.environment.compileNodes(
        nodes,
        nodes === this.node.children
          ? scope
          : { ...scope, inline: undefined, code: isSplit ? 'split-script' : scope.code },
        ops,
        unit,
      ),
    );
  }

  substitute(element: Element): void {
    const { scope, ops, unit } = this.at;
    unit.environment.compileNodes([element], { ...scope, nesting: scope.nesting + 1 }, ops, unit);
    this.isGone = true;
  }

  protected processAll(steps: readonly Step[]): void {
    this.lastSteps = new Map(steps.map((step) => [step.attribute, step]));
    this.later = new PendingSteps(steps);
    for (let step; !this.isGone && (step = this.later.take());) this.process(step);
  }

  private runWaitingGuards(): void {
    const { step, at, attributes } = this;
    const [place, current] = [at.place, attributes.current];
    for (const guard of this.later.takeGuards()) this.process(guard);
    [this.step, at.place, attributes.current] = [step, place, current];
  }

  private process(step: Step): void {
    const { at, attributes } = this;
    const { attribute, name, processor } = step;
    // An attribute that a later processor is for too stays for that one.
    const isShared = this.lastSteps.get(attribute) !== step;
    if (attribute && !attributes.isPending(attribute)) return;
    if (at.place !== attribute) this.forgetSplices();
    this.step = step;
    at.place = attribute ?? this.node;
    attributes.current = isShared ? undefined : attribute;
    try {
      if (at.scope.timed) at.unit.checkClock();
      resumeDoubts(at);
      processor.process(this, { name, value: attribute ? decodeValue(attribute.value, attribute.source.mode) : '' });
      goOnIfRuleIsSure(attribute?.value, at);
    } catch (error) {
      this.fail(error);
    }
    if (attribute && !isShared) attributes.removeProcessed(attribute);
  }

  protected fail(error: unknown): void {
    this.at.fail(error);
    // An inspector passes over a mistake that a caller may mend, and wants to hear of the later ones.
    this.isGone = !this.at.unit.settings.inspector;
  }

  protected goOnIf(test: string): void {
    const { at, step } = this;
    at.ops = onlyIf(test, at.ops);
    if (step && isRule(step, at.scope)) goOnIfSure(at);
  }

  protected setBody(value: Value, toMarkup: (held: Value) => Value): void {
    const { at } = this;
    const held = at.hold(value);
    const unless = isNoOperation(held, at.unit);
    if (unless === 'true') return;
    const markup = at.hold(toMarkup(held));
    this.output.bodies.push({ unless, write: ({ ops }) => write(markup, ops, at.unit) });
  }
}

function asPromiseIfThenable(value: unknown): unknown {
  return isThenable(value) ? Promise.resolve(value) : value;
}
