import { refuseProvider, unknownHelper, unknownType } from '../../engine/compile/expressions/refusals.js';
import { TESTING_METHODS } from '../../engine/compile/expressions/spring.js';
import { SELECTED_OBJECT } from '../../engine/compile/scope.js';
import { TAKES_RULE } from '../../engine/dialects/security/authorization.js';
import { parseRule, ruleSource } from '../../engine/dialects/security/parse-rule.js';
import type { SpringNode, Step as Navigation } from '../../engine/parse/expressions/ast.js';
import { hasHoles } from '../../engine/parse/expressions/preprocessing.js';
import { propertyNames } from '../../engine/values/access/accessor-names.js';
import { takesNull } from '../../engine/values/methods/optional-methods.js';
import { findType } from '../../engine/values/types/find-type.js';
import { invoke } from '../shapes/look-up.js';
import {
  ANYTHING,
  constant,
  constantText,
  isNullish,
  isOpaque,
  listOf,
  mapOf,
  nameOf,
  NULL,
  presentIn,
  typed,
  union,
  UNKNOWN,
  type Shape,
  type Type,
  type Typed,
} from '../shapes/shape.js';
import { isTypeKnown } from '../templates/app-compiler.js';
import type { Context } from '../walk/context.js';
import { attempt, problemOf } from '../walk/engine-errors.js';
import { knownCall, pathOfKey } from './calls.js';
import { refined, testOf, truth, typeTest } from './narrowing.js';
import { evaluateOperation, fillHoles } from './operations.js';
import { judgeArguments, reportNull, takeStep, type Step } from './reads.js';
import { current, findVariable, readVariable } from './variables.js';

type NodeOf<K> = Extract<SpringNode, { kind: K }>;
type Named = Extract<SpringNode, { kind: 'helper' | 'provider' | 'type' | 'new' }>;

const MODEL = mapOf(UNKNOWN, UNKNOWN);

/** Types what stands inside `${…}`. Bare names are read from `subject`, or else are variables. */
export class SpringTypes {
  constructor(
    /** The selected object in `*{…}`. */
    private readonly root: Typed | undefined,
    /** The item inside a selection or projection, else the root. */
    private readonly subject = root,
  ) {}

  evaluate(node: SpringNode, at: Context): Typed {
    const value = this.valueOf(node, at);
    return 'safe' in node && value.span ? value : { ...value, text: at.print(node), span: at.spanOf(node) };
  }

  private valueOf(node: SpringNode, at: Context): Typed {
    switch (node.kind) {
      case 'literal':
        return constant(node.value);
      case 'text':
        return fillHoles(node.text, at);
      case 'helper':
        return this.helper(node, false, at);
      case 'provider':
        return provider(node, at);
      case 'type':
        return namedType(node, at);
      case 'new': {
        const [type, args] = [namedType(node, at), this.all(node.args, at.reading())];
        if (at.project.listedType(node.name)) return ANYTHING;
        const answer = at.members.construct(
          node.name,
          args.map((arg) => arg.type),
        );
        judgeArguments([answer], args, type, node, at);
        return typed(answer.type);
      }
      case 'list':
        return typed([listOf(itemsOf(this.all(node.items, at)))]);
      case 'map': {
        const entries = node.entries.map((entry) => this.all(entry, at));
        const side = (index: number): Type => itemsOf(entries.map((entry) => entry[index]!));
        return typed([mapOf(side(0), side(1))]);
      }
      case 'property':
      case 'call':
      case 'index':
      case 'collection':
        return this.navigate(node, at);
      default:
        if (node.kind === 'binary' && node.operator === 'instanceof') {
          const [value, listed] = this.all([node.left, node.right], at);
          return truth(typeTest(value!, listed!.type[0]!.declared?.property('prototype') ?? UNKNOWN));
        }
        if (node.kind === 'binary' && node.operator === '/' && !isDecimal(node, at))
          at.visit(at.occurrence('division', '/', node), undefined);
        return evaluateOperation(node, (operand, where) => this.evaluate(operand, where), 'spring', at);
    }
  }

  private all(nodes: readonly SpringNode[], at: Context): Typed[] {
    return nodes.map((node) => this.evaluate(node, at));
  }

  /** Alone, an unknown `#name` is a variable that was never set. */
  private helper(node: Named, isRequired: boolean, at: Context): Typed {
    const { name } = node;
    if (name === 'this' || name === 'root' || name === 'object') {
      const held = name === 'this' ? this.subject : name === 'root' ? this.root : at.local(SELECTED_OBJECT);
      return held ? current(held, at) : ANYTHING;
    }
    const type = at.project.helper(name);
    const value = typed(type ?? UNKNOWN, { path: `#${name}`, text: `#${name}`, span: at.spanOf(node) });
    const problem = !type && isRequired && name ? problemOf(unknownHelper(name), at) : undefined;
    at.visit(at.occurrence('helper', `#${name}`, at.spanOf(node)), problem, { value });
    return value;
  }

  private navigate(node: Navigation, at: Context): Typed {
    const from = node.target;
    if (from ? this.holdsVariables(from) : !this.subject) return this.fromVariables(node, at);
    const isSafe = node.safe || (node.kind === 'call' && takesNull(node.name));
    let target: Typed;
    if (from?.kind === 'helper') target = this.helper(from, !node.safe, at);
    else target = from ? this.evaluate(from, isSafe ? at.testing() : at.reading()) : current(this.subject!, at);
    if (node.kind === 'call') return this.call(node, target, at);
    if (node.kind === 'index') return this.index(node, target, at);
    if (node.kind === 'collection') return this.select(node, target, at);
    if (!hasHoles(node.name)) return takeStep(target, propertyStep(node, node.name, at), at);
    at.giveUp();
    return ANYTHING;
  }

  private holdsVariables(target: SpringNode): boolean {
    if (target.kind !== 'helper') return false;
    const { name } = target;
    return name === 'ctx' || name === 'vars' || (name === 'this' && !this.subject) || (name === 'root' && !this.root);
  }

  private fromVariables(node: Navigation, at: Context): Typed {
    const read = ({ name, nameStart }: NodeOf<'property' | 'call'>): Typed =>
      readVariable(name, at.spanOf({ start: nameStart, end: nameStart + name.length }), at);
    if (node.kind === 'property' && !hasHoles(node.name)) {
      const isOwn = node.target && (node.name === 'locale' || node.name === 'variableNames');
      if (!isOwn) return read(node);
    }
    if (node.kind === 'index') this.evaluate(node.index, at.hearingOnly('misspellings'));
    const args = node.kind === 'call' ? this.all(node.args, at.reading()) : [];
    const types = args.map(({ type }) => type);
    // A bare call is one on the model, which may hold a function, and is a map otherwise.
    if (node.kind === 'call' && !node.target && !at.members.call(MODEL, node.name, types)) {
      const callee = read(node);
      const answer = () => invoke(callee.type, types);
      const step: Step = { kind: 'method', name: node.name, node, path: undefined, args, answer };
      return takeStep({ ...callee, type: union(presentIn(callee.type)) }, step, at);
    }
    at.giveUp();
    return ANYTHING;
  }

  private call(node: NodeOf<'call'>, target: Typed, at: Context): Typed {
    const { name } = node;
    const tests = node.target?.kind === 'helper' && TESTING_METHODS.test(name);
    const args = node.args.map((arg, index) => this.evaluate(arg, tests && index === 0 ? at.testing() : at.reading()));
    const answer: Step['answer'] = (shape, types = []) => at.members.call(shape, name, types);
    const result = takeStep(target, { kind: 'method', name, node, path: pathOfCall(name, args), args, answer }, at);
    if (target.path === '#authorization' && TAKES_RULE.test(name) && constantText(args[0]) !== undefined) {
      const rule = at.textOf(args[0]!);
      const body = attempt(() => parseRule(rule.text), args[0]!.span!, at);
      const written = rule.replaced([[0, 0, ruleSource(rule.text).slice(0, 3)]]);
      if (body && !rule.text.includes('${'))
        new SpringTypes(typed(at.members.ruleRoot())).evaluate(body, at.in(written).hearingOnly('misspellings'));
    }
    const guard = target.type
      .map(
        (shape) =>
          shape.declared &&
          answer(
            shape,
            args.map(({ type }) => type),
          )?.guard,
      )
      .find(Boolean);
    const subject = guard && (guard.subject === 'this' ? target : args[guard.subject]);
    return subject ? truth(typeTest(subject, guard.type)) : knownCall({ target, name, args, result }, at);
  }

  private index(node: NodeOf<'index'>, target: Typed, at: Context): Typed {
    const key = this.key(node.index, target, at.reading());
    const name = constantText(key);
    const [shapes, keys] = [presentIn(target.type), presentIn(key.type)];
    const isBean = ({ kind, declared }: Shape): boolean => kind === 'object' && !declared?.indexed();
    if (name !== undefined && shapes.length > 0 && shapes.every(isBean))
      return takeStep(target, propertyStep(node, name, at), at);
    if (shapes.length > 0 && shapes.every(({ kind }) => kind === 'list' || kind === 'set' || kind === 'text')) {
      const isNumber = (shape: Shape): boolean =>
        isOpaque(shape) ||
        shape.kind === 'number' ||
        (shape.kind === 'text' && !Number.isNaN(Number(shape.literal ?? 0)));
      const message = `${key.text} is ${nameOf(keys)}, and ${at.print(node)} needs a number`;
      if (keys.length === 0 || keys.some(isNumber)) reportNull(key, at.print(node), at);
      else at.report(node.index, { code: 'wrong-arguments', message, origin: key.origin, when: 'any' });
    }
    const answer = (shape: Shape) => {
      const exact = key.constant && shape.kind === 'list' && shape.declared?.property(String(key.constant.value));
      return isNullish(shape) ? undefined : { type: exact || at.members.anyIndex(shape) };
    };
    return takeStep(target, { kind: 'property', name: '[', node, path: pathOfKey(key), answer }, at);
  }

  /** In `map[word]`, the word is a variable if there is one, and else the key itself. */
  private key(index: SpringNode, target: Typed, at: Context): Typed {
    const outer = new SpringTypes(this.root);
    if (index.kind !== 'property' || index.target) {
      // Inside a selection or projection, the names in an index are read from the root first.
      if (this.subject === this.root) return this.evaluate(index, at);
      this.evaluate(index, at.hearingOnly('none'));
      return index.kind === 'text' || index.kind === 'literal' ? this.evaluate(index, at) : ANYTHING;
    }
    if (hasHoles(index.name)) return ANYTHING;
    const isIn = (holder: Typed | undefined): unknown =>
      holder ? holder.type.some((shape) => at.members.property(shape, index.name)) : findVariable(index.name, at);
    if (isIn(this.root)) return outer.evaluate(index, at);
    if (this.subject && isIn(this.subject)) return this.evaluate(index, at);
    const shapes = presentIn(target.type);
    const needsNumber = shapes.length > 0 && shapes.every(({ kind }) => kind === 'list');
    if (needsNumber) return this.evaluate(index, at);
    const isKey = shapes.some(({ declared }) => declared?.property(index.name));
    return isKey ? constant(index.name) : this.evaluate(index, at.hearingOnly('misspellings'));
  }

  private select(node: NodeOf<'collection'>, target: Typed, at: Context): Typed {
    const { operator } = node;
    const item = at.itemOf(target);
    const body = new SpringTypes(this.root, item).evaluate(node.body, operator === '!' ? at.reading() : at.testing());
    const kept = refined(item.type, item.path!, testOf(body).ifTrue);
    const answer = (shape: Shape) => {
      if (isNullish(shape)) return undefined;
      if (operator === '!') return { type: [listOf(body.type)] };
      if (!shape.item || shape.kind === 'map') return { type: UNKNOWN };
      return { type: operator === '?' ? [listOf(kept)] : union(kept, NULL) };
    };
    // The same search finds the same item, so a test of one holds for the next.
    const path = operator === '^' || operator === '$' ? `.${operator}[${at.print(node.body)}]` : undefined;
    return takeStep(target, { kind: 'property', name: `${operator}[`, node, path, answer }, at);
  }
}

function provider(node: Named, at: Context): Typed {
  const [{ name }, { compiler, facts }] = [node, at.project];
  const value = typed(at.project.read(facts.program?.providers.get(name)), { path: `@${name}` });
  const refusal = (facts.knowsProviders || !at.trusted) && name && refuseProvider(name, compiler.exposed, at.trusted);
  const occurrence = at.occurrence('provider', `@${name}`, at.spanOf(node));
  at.visit(occurrence, refusal ? problemOf(refusal, at) : undefined, { value });
  return value;
}

/** The type in `T(name)` or after `new`. An untrusted template has the built-in ones only. */
function namedType(node: Named, at: Context): Typed {
  const [{ name }, { compiler, facts }] = [node, at.project];
  const isKnown = at.trusted ? !facts.knowsTypes || isTypeKnown(name, compiler) : findType(name, new Map());
  const problem = isKnown || !name ? undefined : problemOf(unknownType(name, compiler.types, at.trusted), at);
  const value = typed(at.project.listedType(name) ?? at.members.builtInType(name), { path: `T(${name})` });
  at.visit(at.occurrence('type', name, node), problem, { value });
  return value;
}

/** None for an empty list, so that `list ?: {}` keeps the type of its items. */
function itemsOf(values: readonly Typed[]): Type {
  return values.length === 0 ? [] : union(...values.map(({ type }) => type));
}

function isDecimal(node: SpringNode, at: Context): boolean {
  if (node.kind === 'binary') return isDecimal(node.left, at) || isDecimal(node.right, at);
  if (node.kind === 'call') return /^(?:double|float)Value$/.test(node.name);
  return node.kind === 'literal' && /^\d+[.edf]/i.test(at.print(node));
}

function pathOfCall(name: string, args: readonly Typed[]): string | undefined {
  if (args.length === 0) return `.${propertyNames(name)[0] ?? name}`;
  const keys = args.map(pathOfKey);
  return keys.includes(undefined) ? undefined : name === 'get' ? keys.join() : `.${name}(${keys.join()})`;
}

function propertyStep(node: Navigation, name: string, at: Context): Step {
  return { kind: 'property', name, node, path: `.${name}`, answer: (shape) => at.members.property(shape, name) };
}
