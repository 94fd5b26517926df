import { PendingSteps, type Step } from '../../engine/compile/dialect-registry.js';
import type { Insertion } from '../../engine/compile/elements/insertion.js';
import { toRemoval } from '../../engine/compile/elements/removal.js';
import { signatureOf } from '../../engine/compile/elements/signature.js';
import type { ElementBuilder, Expression, ExpressionUse, InsertionOptions } from '../../engine/dialect.js';
import type { Limits } from '../../engine/limits.js';
import { findAttribute, isElement, type Attribute, type Element, type Node } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import type { Place } from '../../engine/parse/source-text.js';
import { decodeValue, nameSpanOf, valueText } from '../../engine/parse/written-value.js';
import type { TemplateMode } from '../../resources/template-mode.js';
import { inLoop } from '../expressions/calls.js';
import { checkField } from '../expressions/fields.js';
import { both, isPresent, narrow, NO_FACTS, testOf } from '../expressions/narrowing.js';
import { judgeAttribute, judgePrinted } from '../expressions/output.js';
import { evaluateSource, spliced } from '../expressions/standard.js';
import { findVariable } from '../expressions/variables.js';
import { ANYTHING, constant, constantText, isUnknown, TEXT, typed, type Shape, type Typed } from '../shapes/shape.js';
import { IDLE, isPlainExpression } from '../templates/app-compiler.js';
import { Context } from './context.js';
import { attempt } from './engine-errors.js';
import { fragmentNameSpan, insertAll, parametersOf, withArguments } from './insertion.js';
import { behind, localNames, under, withLocal, type Scope } from './scope.js';
import { COMPUTED, TypedBuilder, typedOf } from './typed-builder.js';
import type { Walk } from './walk.js';

type WalkNodes = (nodes: readonly Node[], scope: Scope, walk: Walk) => void;

/**
 * Runs an element's real processors, built-in or the application's, with types in the place of code. So locals, the
 * order of attributes and the merging of layouts are the engine's own.
 */
export class TypedElement extends TypedBuilder implements ElementBuilder {
  private readonly attributes = new Map<string, Typed | undefined>();
  private later = new PendingSteps();
  private isGone = false;
  /** A processor has failed, and may have been about to set an attribute. */
  private hasFailed = false;
  /** The attribute in hand names a form's field. The expressions that its processor makes of that say no more. */
  private isField = false;
  /** The scope in which the step in hand has started. */
  private before = this.scope;
  private children: readonly Node[];
  private insertion: (() => void) | undefined;

  constructor(
    readonly node: Element,
    scope: Scope,
    walk: Walk,
    private readonly walkNodes: WalkNodes,
  ) {
    super(node, scope, walk);
    this.children = node.children;
  }

  get name(): string {
    return this.node.key;
  }

  run(): void {
    const { project } = this.walk;
    if (project.hasForeignDialect(this.node)) this.scope = { ...this.scope, isOpen: true, isGuarded: true };
    this.declareFragment();
    this.enter(project.stepsFor(this.node));
    if (this.isGone) return;
    this.insertion?.();
    this.walkNodes(this.children, this.scope, this.walk);
  }

  /** The scope that some of its steps leave. */
  enter(steps: readonly Step[]): Scope {
    this.later = new PendingSteps(steps);
    for (let step; !this.isGone && (step = this.later.take());) this.process(step);
    return this.scope;
  }

  override expression(source: string, use?: ExpressionUse): Typed {
    return this.isField ? ANYTHING : super.expression(source, use);
  }

  evaluate(value: Expression): Typed {
    return typedOf(value);
  }

  wait(value: Expression): Typed {
    return typedOf(value);
  }

  evaluateAttribute(attribute: Attribute): Typed {
    if (attribute.operator === '') return constant(null);
    // Without what the earlier cases of a switch rule out, which may be all that its subject can be.
    const at = new Context(this.walk, this.before, attribute, true);
    return evaluateSource(valueText(attribute), undefined, at, true);
  }

  define(name: Expression | string, value: Expression): void {
    const given = typedOf(name);
    const { span } = given;
    const known = constantText(given);
    const held = typedOf(value);
    const named = held.path === undefined && held !== COMPUTED ? { ...held, path: this.walk.project.newPath() } : held;
    this.scope = known === undefined ? { ...this.scope, isOpen: true } : withLocal(this.scope, known, named, span);
    if (known && span)
      this.at.visit(this.at.occurrence('local', known, span), undefined, { value: named, declaredAt: span });
  }

  when(condition: Expression): void {
    const scope = behind(this.scope, testOf(typedOf(condition)));
    this.scope = condition === COMPUTED && !this.isField ? { ...scope, isVouchedFor: true } : scope;
  }

  repeat(items: Expression, itemName: string, statusName = `${itemName}Stat`): void {
    const list = typedOf(items);
    const [value, ifTrue] = [this.at.itemOf(list), isPresent(list)];
    // A list that is always there does not stand guard over other variables.
    const mayBeNothing = isUnknown(value.type) || ifTrue !== NO_FACTS;
    this.scope = behind(this.scope, {
      ifTrue: both(ifTrue, inLoop(list, value)),
      ifFalse: mayBeNothing ? NO_FACTS : undefined,
    });
    this.define(statusName, typed([this.walk.project.members.statusOf(value.type)]));
    this.define(itemName, value);
  }

  getAttribute(name: string): Typed | undefined {
    if (this.hasFailed) return ANYTHING;
    if (this.attributes.has(name)) return this.attributes.get(name);
    const written = this.node.attributes.find(({ key }) => key === name);
    return written && { ...constant(decodeValue(written.value, written.source.mode)), span: written };
  }

  setAttribute(name: Expression | string, value: Expression | string): void {
    const known = constantText(typedOf(name)) ?? '';
    judgeAttribute(known, typedOf(value), this.at);
    this.attributes.set(known, ANYTHING);
  }

  extendAttribute(name: Expression | string, value: Expression | string): void {
    this.setAttribute(name, value);
  }

  toggleAttribute(name: string): void {
    this.attributes.set(name, ANYTHING);
  }

  removeAttribute(name: string): void {
    this.attributes.set(name, undefined);
  }

  setText(value: Expression | string): void {
    judgePrinted(typedOf(value), this.at);
    if (!this.goesOnAsWritten(typedOf(value))) [this.children, this.insertion] = [[], undefined];
  }

  setMarkup(value: Expression | string): void {
    this.setText(value);
  }

  addMarkup(): void {}

  rename(): void {}

  remove(what: Expression | string): void {
    const value = typedOf(what);
    const removalOf = ({ literal, isWritten }: Shape) =>
      isWritten ? attempt(() => toRemoval(literal), this.place, this.at) : undefined;
    const keepsBody = (shape: Shape): boolean => !['all', 'body'].includes(removalOf(shape) ?? '');
    const known = value.constant && removalOf(value.type[0]!);
    if (known === 'all') this.isGone = true;
    else if (known === 'body') [this.children, this.insertion] = [[], undefined];
    else if (known === 'all-but-first') {
      const first = this.children.find(isElement);
      this.children = this.children.filter((node) => !isElement(node) || node === first);
    } else if (value.type.filter(keepsBody).length < value.type.length) {
      this.scope = behind(this.scope, { ifTrue: narrow(value, keepsBody), ifFalse: NO_FACTS });
    }
  }

  insert(fragment: Expression, options?: InsertionOptions): void {
    const [value, place] = [typedOf(fragment), this.place];
    const call = value.type.length === 1 ? value.type[0]!.fragment : undefined;
    // The element's other attributes see the arguments too, and what they define then hides them.
    if (call) this.scope = withArguments(call, this.scope, this.at, options ?? {});
    const { scope } = this;
    this.insertion = () => this.insertAll(value, place, { ...options, hidden: localNames(this.scope, scope) });
    if (!this.goesOnAsWritten(value)) this.children = [];
  }

  replace(fragment: Expression, options?: InsertionOptions): void {
    const [value, place] = [typedOf(fragment), this.place];
    for (const guard of this.later.takeGuards()) this.process(guard);
    this.insertAll(value, place, options ?? {});
    // A layout that is not at hand still shows the page, with whatever locals it has.
    if (options?.arrange && isUnknown(value.type)) this.scope = { ...this.scope, isOpen: true };
    else if (!this.goesOnAsWritten(value)) this.isGone = true;
  }

  inline(mode: TemplateMode | 'NONE'): void {
    this.scope = { ...this.scope, inline: mode };
  }

  capture(nodesAt: (place: Place, limits: Limits) => readonly Node[]): Typed {
    const { place, walk } = this;
    const nodes = nodesAt(place, walk.project.compiler.limits);
    this.walkNodes(nodes, { ...this.scope, inline: undefined }, walk);
    return typed(TEXT);
  }

  substitute(element: Element): void {
    this.walkNodes([element], this.scope, this.walk);
    this.isGone = true;
  }

  private process(step: Step): void {
    const { attribute, name, processor } = step;
    const { takes } = processor;
    this.before = this.scope;
    const value = attribute ? decodeValue(attribute.value, attribute.source.mode) : '';
    this.place = attribute ?? this.node;
    // As in th:placeholder="${placeholder}", where null leaves the attribute out.
    this.isTest = takes === 'condition' || takes === 'subject' || (takes === 'option' && /^\$\{\w+\}$/.test(value));
    this.isField = takes === 'field';
    this.hearing = takes === 'subject' ? 'syntax' : 'all';
    const run = (recovers: boolean): true => {
      this.scope = this.before;
      this.value = undefined;
      this.recovers = recovers;
      if (this.isField && attribute) checkField(spliced(valueText(attribute), this.at, true), name === 'field');
      if (processor === IDLE) this.standInFor(value);
      else processor.process(this, { name, value });
      return true;
    };
    try {
      // A processor may want to hear that a text is no expression, as that of an event handler does.
      run(false);
    } catch {
      if (attempt(() => run(true), attribute ?? nameSpanOf(this.node), this.at)) return;
      this.scope = { ...this.scope, isOpen: true };
      this.hasFailed = true;
    }
  }

  /** A dialect that is only known by name. It is taken to read a plain expression, and to do anything with the rest. */
  private standInFor(source: string): void {
    if (!this.recovers && isPlainExpression(source)) this.expression(source);
    else this.scope = { ...this.scope, isOpen: true };
    this.when(COMPUTED);
  }

  /** A fragment that stands in a page is also met without a caller, and nothing is known of its parameters then. */
  private declareFragment(): void {
    const signature = signatureOf(this.node);
    if (!signature) return;
    const { at } = this;
    const occurrence = at.occurrence('signature', fragmentNameOf(signature.value), fragmentNameSpan(signature));
    at.visit(occurrence, undefined, { declaredAt: this.node });
    if (!this.scope.via && findAttribute(this.node, 'th', 'fragment'))
      this.scope = { ...this.scope, isInFragment: true };
    for (const [parameter, span] of parametersOf(signature)) {
      const given = findVariable(parameter, at);
      if (given) at.visit(at.occurrence('local', parameter, span), undefined, { value: given, declaredAt: span });
      else this.define({ ...constant(parameter), span } as Typed, ANYTHING);
    }
  }

  private insertAll(value: Typed, place: Attribute | Element, insertion: Insertion): void {
    const { walk } = this;
    insertAll(value, new Context(walk, this.scope, place), insertion, (nodes, scope) =>
      this.walkNodes(nodes, scope, walk),
    );
  }

  /** Whether the value may be `_`, which leaves the body as it is. The scope is then narrowed to that case. */
  private goesOnAsWritten({ type }: Typed): boolean {
    const token = type.find(({ kind }) => kind === 'no-operation');
    if (token) this.scope = under(token.chosenIf, this.scope);
    // A half-typed tag may have swallowed the rest of the page.
    return token !== undefined || this.recovers;
  }
}
