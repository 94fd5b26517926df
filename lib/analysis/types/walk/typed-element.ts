import type { Step } from '../../../engine/compile/dialect-registry.js';
import type { ElementBuilder, Expression, InsertionOptions } from '../../../engine/dialect.js';
import { BOOLEAN_ATTRIBUTES, PLAIN_ATTRIBUTES } from '../../../engine/dialects/standard/attribute-names.js';
import type { Limits } from '../../../engine/limits.js';
import { decodeValue } from '../../../engine/parse/decode-value.js';
import { splitOutside } from '../../../engine/parse/expressions/scanning.js';
import { findAttribute, isElement, type Attribute, type Element, type Node } from '../../../engine/parse/nodes.js';
import type { Place } from '../../../engine/parse/source-text.js';
import { TemplateError } from '../../../errors.js';
import type { TemplateMode } from '../../../resources/template-mode.js';
import { equality } from '../expressions/comparisons.js';
import { checkField } from '../expressions/fields.js';
import { both, isPresent, NO_FACTS, testOf } from '../expressions/narrowing.js';
import { evaluateSource, spliced } from '../expressions/standard.js';
import { findVariable } from '../expressions/variables.js';
import { ANYTHING, constant, constantText, isUnknown, TEXT, typed, type Facts, type Typed } from '../shapes/shape.js';
import { enterFragment, under, withArguments } from './insertion.js';
import { behind, Spot, withLocal, type Scope } from './spot.js';
import { COMPUTED, typedOf, TypedPlace } from './typed-place.js';
import type { Walk } from './walk.js';

type WalkNodes = (nodes: readonly Node[], scope: Scope, walk: Walk) => void;

/** A `th:switch`, and what follows from none of its cases so far having been taken. */
interface Switch {
  readonly subject: Attribute;
  passed: Facts | undefined;
}

const SWITCH = 'th:typed-switch';
/** The attributes for which a missing value is a plain "no". */
const TESTS = new Set(['if', 'unless', 'classappend', 'styleappend', ...BOOLEAN_ATTRIBUTES]);

/** As in `th:placeholder="${placeholder}"`, where null leaves the attribute out. */
function isOption(role: string, value: string): boolean {
  return /^\$\{\w+\}$/.test(value) && (role === 'th:*' || PLAIN_ATTRIBUTES.includes(role.slice('th:'.length)));
}

/**
 * Runs an element's real processors, built-in or the application's, with types in the place of code. So locals, the
 * order of attributes and the merging of layouts are the engine's own.
 */
export class TypedElement extends TypedPlace implements ElementBuilder {
  private readonly attributes = new Map<string, Typed | undefined>();
  private isGone = false;
  private children: readonly Node[];
  private insertion: ((scope: Scope) => void) | undefined;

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
    this.standInForParameters();
    for (const step of project.stepsFor(this.node)) if (!this.isGone) this.process(step);
    if (this.isGone) return;
    this.insertion?.(this.scope);
    this.walkNodes(this.children, this.scope, this.walk);
  }

  evaluate(value: Expression): Typed {
    return typedOf(value);
  }

  wait(value: Expression): Typed {
    return typedOf(value);
  }

  evaluateAttribute(attribute: Attribute): Typed {
    const source = decodeValue(attribute.value, attribute.source.mode);
    return evaluateSource(source, undefined, new Spot(this.walk, this.scope, attribute, true));
  }

  define(name: Expression | string, value: Expression): void {
    const [known, held] = [constantText(typedOf(name)), typedOf(value)];
    const named = held.path === undefined && held !== COMPUTED ? { ...held, path: this.walk.newPath() } : held;
    this.scope = known === undefined ? { ...this.scope, isOpen: true } : withLocal(this.scope, known, named);
  }

  when(condition: Expression): void {
    const scope = behind(this.scope, testOf(typedOf(condition)));
    this.scope = condition === COMPUTED ? { ...scope, isVouchedFor: true } : scope;
  }

  repeat(items: Expression, itemName: string, statusName = `${itemName}Stat`): void {
    const list = typedOf(items);
    const value = this.spot.itemOf(list);
    // A list that is always there does not stand guard over other variables.
    const mayBeNothing = isUnknown(value.type) || isPresent(list) !== NO_FACTS;
    this.scope = behind(this.scope, {
      ifTrue: isPresent(list),
      ifFalse: mayBeNothing ? NO_FACTS : undefined,
    });
    this.define(statusName, typed([this.walk.project.members.statusOf(value.type)]));
    this.define(itemName, value);
  }

  getAttribute(name: string): Typed | undefined {
    if (this.attributes.has(name)) return this.attributes.get(name);
    const written = this.node.attributes.find(({ key }) => key === name);
    return written && constant(decodeValue(written.value, written.source.mode));
  }

  setAttribute(name: Expression | string): void {
    this.attributes.set(constantText(typedOf(name)) ?? '', ANYTHING);
  }

  extendAttribute(name: Expression | string): void {
    this.setAttribute(name);
  }

  toggleAttribute(name: string): void {
    this.setAttribute(name);
  }

  removeAttribute(name: string): void {
    this.attributes.set(name, undefined);
  }

  setText(value: Expression | string): void {
    if (!this.goesOnAsWritten(typedOf(value))) [this.children, this.insertion] = [[], undefined];
  }

  setMarkup(value: Expression | string): void {
    this.setText(value);
  }

  addMarkup(): void {}

  rename(): void {}

  remove(what: Expression | string): void {
    const removal = typedOf(what);
    const known = constantText(removal)?.trim().toLowerCase();
    if (known === 'all' || known === 'body') this.isGone = true;
    else if (known === 'all-but-first') {
      const first = this.children.find(isElement);
      this.children = this.children.filter((node) => !isElement(node) || node === first);
    } else if (removal.test && removal.type.some(({ literal }) => literal === 'all' || literal === 'body')) {
      // As in `${order == null} ? all`.
      this.scope = behind(this.scope, { ifTrue: removal.test.ifFalse ?? NO_FACTS, ifFalse: NO_FACTS });
    }
  }

  insert(fragment: Expression, options?: InsertionOptions): void {
    const [value, place] = [typedOf(fragment), this.place];
    const [only] = value.type;
    // The element's other attributes see the arguments too, and what they define then hides them.
    const isBound = value.type.length === 1 && only?.fragment !== undefined;
    if (isBound) this.scope = withArguments(only.fragment!, this.scope, this.walk);
    const bare = isBound ? typed([{ ...only, fragment: { ...only.fragment!, names: [], args: [] } }]) : value;
    this.insertion = (scope) => this.insertAll(bare, scope, place, options);
    if (!this.goesOnAsWritten(value)) this.children = [];
  }

  replace(fragment: Expression, options?: InsertionOptions): void {
    const value = typedOf(fragment);
    this.insertAll(value, this.scope, this.place, options);
    // A layout that is not at hand still shows the page, with whatever locals it has.
    if (options?.arrange && isUnknown(value.type)) this.scope = { ...this.scope, isOpen: true };
    else if (!this.goesOnAsWritten(value)) this.isGone = true;
  }

  inline(mode: TemplateMode | 'NONE'): void {
    this.scope = { ...this.scope, inline: mode };
  }

  capture(nodesAt: (place: Place, limits: Limits) => readonly Node[]): Typed {
    const nodes = nodesAt(this.place, this.walk.project.limits);
    this.walkNodes(nodes, { ...this.scope, inline: undefined }, this.walk);
    return typed(TEXT);
  }

  substitute(element: Element): void {
    this.walkNodes([element], this.scope, this.walk);
    this.isGone = true;
  }

  private process(step: Step): void {
    const { attribute, name, processor } = step;
    const role = this.walk.project.roleOf(step);
    const value = attribute ? decodeValue(attribute.value, attribute.source.mode) : '';
    this.place = attribute ?? this.node;
    this.isTest = role !== undefined && (TESTS.has(name) || isOption(role, value));
    try {
      if (role === 'th:switch') this.define(SWITCH, constant({ subject: attribute, passed: NO_FACTS }));
      else if (role === 'th:case') this.takeCase(value);
      else if (role === 'th:assert') for (const one of splitOutside(value, ',')) this.when(this.expression(one));
      else if (role === 'th:field' || role?.endsWith('errors') || role === 'th:firsterror') this.bind(value, role);
      else if (role === 'stand-in') this.standInFor(value);
      else processor.process(this, { name, value });
    } catch (error) {
      if (role !== undefined && !(error instanceof TemplateError)) throw error;
      // The compiler runs the same processor, and reports why it fails. It may have been about to define a local.
      this.scope = { ...this.scope, isOpen: true };
    }
  }

  /** A dialect that is only known by name. It is taken to read a plain expression, and to do anything with the rest. */
  private standInFor(source: string): void {
    if (/^\s*(?:[$*#@]\{|\|)/.test(source)) this.expression(source);
    else this.scope = { ...this.scope, isOpen: true };
    this.when(COMPUTED);
  }

  private takeCase(source: string): void {
    const state = this.local(SWITCH)?.constant?.value as Switch | undefined;
    if (!state) return this.when(ANYTHING);
    const subject = source.trim() === '*' ? undefined : this.evaluateAttribute(state.subject);
    this.scope = behind(this.scope, { ifTrue: state.passed, ifFalse: NO_FACTS });
    if (!subject) return;
    const test = equality(subject, this.expression(source), 'standard', this.spot);
    this.scope = behind(this.scope, test);
    state.passed = both(state.passed, test.ifFalse);
  }

  private bind(source: string, role: string): void {
    const { spot } = this;
    spot.counting(source, () => checkField(spliced(source, spot), role === 'th:field' ? 'value' : 'errors', spot));
    if (role !== 'th:field') this.children = [];
    this.setAttribute('name');
  }

  /** A fragment that stands in a page is also met without a caller, and nothing is known of its parameters then. */
  private standInForParameters(): void {
    const signature = findAttribute(this.node, 'th', 'fragment');
    if (!signature) return;
    this.walk.fragments.add(signature);
    for (const name of /\((.*)\)/s.exec(signature.value)?.[1]?.match(/[^\s,]+/g) ?? []) {
      if (!findVariable(name, this.spot)) this.define(name, ANYTHING);
    }
  }

  private insertAll({ type }: Typed, scope: Scope, place: Place, options?: InsertionOptions): void {
    for (const shape of type) {
      const entered = enterFragment(shape, scope, place, this.walk, options);
      if (entered) this.walkNodes(...entered, this.walk);
    }
  }

  /** Whether the value may be `_`, which leaves the body as it is. The scope is then narrowed to that case. */
  private goesOnAsWritten({ type }: Typed): boolean {
    const token = type.find(({ kind }) => kind === 'no-operation');
    if (token) this.scope = under(token.chosenIf, this.scope);
    return token !== undefined;
  }
}
