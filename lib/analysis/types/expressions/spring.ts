import { SELECTED_OBJECT } from '../../../engine/compile/scope.js';
import type { SpringNode } from '../../../engine/parse/expressions/ast.js';
import { hasHoles } from '../../../engine/parse/expressions/preprocessing.js';
import { propertyNames } from '../../../engine/values/access/accessor-names.js';
import { takesNull } from '../../../engine/values/methods/optional-methods.js';
import { invoke } from '../shapes/look-up.js';
import {
  ANYTHING,
  constant,
  constantText,
  isNullish,
  listOf,
  mapOf,
  presentIn,
  TEXT,
  typed,
  union,
  UNKNOWN,
  type Shape,
  type Type,
  type Typed,
} from '../shapes/shape.js';
import type { Spot } from '../walk/spot.js';
import { equality, judgeMembership } from './comparisons.js';
import { callHelper, helperValue, NULL_TESTS } from './helpers.js';
import { listedType } from './listed-types.js';
import { refined, testOf, typeTest } from './narrowing.js';
import { evaluateOperation, truth } from './operations.js';
import { print } from './print.js';
import { takeStep, type Step } from './reads.js';
import { current, findVariable, readVariable } from './variables.js';

type Navigation = Extract<SpringNode, { safe: boolean }>;
type NodeOf<K> = Extract<SpringNode, { kind: K }>;

const MODEL = mapOf(UNKNOWN, UNKNOWN);

/** Types what stands inside `${…}`. Bare names are read from `subject`, or else are variables. */
export class SpringTypes {
  constructor(
    /** The selected object in `*{…}`. */
    private readonly root: Typed | undefined,
    /** The item inside a selection or projection, else the root. */
    private readonly subject = root,
  ) {}

  evaluate(node: SpringNode, at: Spot): Typed {
    switch (node.kind) {
      case 'literal':
        return constant(node.value, print(node));
      case 'text':
        return hasHoles(node.text) ? typed(TEXT) : constant(node.text, print(node));
      case 'helper':
        return this.helper(node.name, at);
      case 'provider':
        return typed(at.project.provider(node.name), { path: print(node), text: print(node) });
      case 'type':
        return typed(listedType(node.name, at), { path: print(node), text: print(node) });
      case 'new':
        this.all(node.args, at);
        return ANYTHING;
      case 'list':
        return typed([listOf(unionOf(this.all(node.items, at)))]);
      case 'map': {
        const entries = node.entries.map((entry) => this.all(entry, at));
        const side = (index: number): Type => unionOf(entries.map((entry) => entry[index]!));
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
        return evaluateOperation(node, (operand, where) => this.evaluate(operand, where), 'spring', at);
    }
  }

  private all(nodes: readonly SpringNode[], at: Spot): Typed[] {
    return nodes.map((node) => this.evaluate(node, at));
  }

  private helper(name: string, at: Spot): Typed {
    if (name !== 'this' && name !== 'root' && name !== 'object') return helperValue(name, at);
    const held = name === 'this' ? this.subject : name === 'root' ? this.root : at.local(SELECTED_OBJECT);
    return held ? current(held, at) : ANYTHING;
  }

  private navigate(node: Navigation, at: Spot): Typed {
    const from = node.target;
    if (from ? this.holdsVariables(from) : !this.subject) return this.fromVariables(node, at);
    const isSafe = node.safe || (node.kind === 'call' && takesNull(node.name));
    const target = from ? this.evaluate(from, isSafe ? at.testing() : at.reading()) : current(this.subject!, at);
    if (node.kind === 'call') return this.call(node, target, at);
    if (node.kind === 'index') return this.index(node, target, at);
    if (node.kind === 'collection') return this.select(node, target, at);
    if (from?.kind === 'type' && node.name === 'values') return ANYTHING;
    if (!hasHoles(node.name)) return takeStep(target, propertyStep(node, node.name, at), at);
    at.giveUp();
    return ANYTHING;
  }

  private holdsVariables(target: SpringNode): boolean {
    if (target.kind !== 'helper') return false;
    const { name } = target;
    return name === 'ctx' || name === 'vars' || (name === 'this' && !this.subject) || (name === 'root' && !this.root);
  }

  private fromVariables(node: Navigation, at: Spot): Typed {
    if (node.kind === 'property' && !hasHoles(node.name)) {
      const isOwn = node.target && (node.name === 'locale' || node.name === 'variableNames');
      if (!isOwn) return readVariable(node.name, at);
    }
    if (node.kind === 'index') this.evaluate(node.index, at.hearingOnly('misspellings'));
    const args = node.kind === 'call' ? this.all(node.args, at.reading()).map(({ type }) => type) : [];
    // A bare call is one on the model, which may hold a function, and is a map otherwise.
    if (node.kind === 'call' && !node.target && !at.members.call(MODEL, node.name, args)) {
      const callee = readVariable(node.name, at);
      const step = stepFor(node, 'method', node.name, undefined, () => invoke(callee.type, args), at);
      return takeStep({ ...callee, type: union(presentIn(callee.type)) }, step, at);
    }
    at.giveUp();
    return ANYTHING;
  }

  private call(node: NodeOf<'call'>, target: Typed, at: Spot): Typed {
    const { name } = node;
    const helper = node.target?.kind === 'helper' ? node.target.name : undefined;
    const args = this.all(node.args, helper && NULL_TESTS.has(name) ? at.testing() : at.reading());
    const types = args.map(({ type }) => type);
    const answer = (shape: Shape) => at.members.call(shape, name, types);
    const step = stepFor(node, 'method', name, pathOfCall(name, args), answer, at);
    const result = helper ? callHelper(helper, target, step, args, at) : takeStep(target, step, at);
    const [items, wanted] = helper ? args : [target, ...args];
    const isMembership =
      /^(?:contains|includes|has)$/.test(name) && (!helper || /^(?:lists|sets|arrays)$/.test(helper));
    if (isMembership && items && wanted) judgeMembership(items, wanted, at);
    const guard = target.type.map((shape) => shape.declared && answer(shape)?.guard).find(Boolean);
    const subject = guard && (guard.subject === 'this' ? target : args[guard.subject]);
    if (subject) return truth(typeTest(subject, guard.type));
    const isEquality =
      name === 'equals' && args.length === 1 && !presentIn(target.type).some(({ declared }) => declared);
    if (!isEquality || helper) return result;
    return truth(equality(target, args[0]!, 'spring', at));
  }

  private index(node: NodeOf<'index'>, target: Typed, at: Spot): Typed {
    const key = this.key(node.index, target, at.reading());
    const name = constantText(key);
    const shapes = presentIn(target.type);
    const isBean = ({ kind, declared }: Shape): boolean => kind === 'object' && !declared?.indexed();
    if (name !== undefined && shapes.length > 0 && shapes.every(isBean))
      return takeStep(target, propertyStep(node, name, at), at);
    const answer = (shape: Shape) => {
      const exact = key.constant && shape.kind === 'list' && shape.declared?.property(String(key.constant.value));
      return isNullish(shape) ? undefined : { type: exact || at.members.anyIndex(shape) };
    };
    return takeStep(target, stepFor(node, 'property', '[', pathOfKey(key), answer, at), at);
  }

  /** In `map[word]`, the word is a variable if there is one, and else the key itself. */
  private key(index: SpringNode, target: Typed, at: Spot): Typed {
    const outer = new SpringTypes(this.root);
    if (index.kind !== 'property' || index.target) {
      // Inside a selection or projection, the names in an index are read from the root first.
      return this.subject === this.root ? this.evaluate(index, at) : this.evaluate(index, at.hearingOnly('none'));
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

  private select(node: NodeOf<'collection'>, target: Typed, at: Spot): Typed {
    const item = at.itemOf(target);
    const body = new SpringTypes(this.root, item).evaluate(
      node.body,
      node.operator === '!' ? at.reading() : at.testing(),
    );
    const kept = refined(item.type, item.path!, testOf(body).ifTrue);
    const answer = (shape: Shape) => {
      if (isNullish(shape)) return undefined;
      if (node.operator === '!') return { type: [listOf(body.type)] };
      if (!shape.item || shape.kind === 'map') return { type: UNKNOWN };
      return { type: node.operator === '?' ? [listOf(kept)] : union(presentIn(kept)) };
    };
    const result = takeStep(target, stepFor(node, 'property', `${node.operator}[`, undefined, answer, at), at);
    return { ...result, from: node.safe ? result.from : undefined };
  }
}

function unionOf(values: readonly Typed[]): Type {
  return union(...values.map(({ type }) => type));
}

/** `map.a`, `map['a']` and `map.get('a')` have one path, so that a test of one holds for the others. */
function pathOfKey({ constant: known, path }: Typed): string | undefined {
  return known ? `.${String(known.value)}` : path && `[${path}]`;
}

function pathOfCall(name: string, args: readonly Typed[]): string | undefined {
  if (args.length === 0) return `.${propertyNames(name)[0] ?? name}`;
  const keys = args.map(pathOfKey);
  return keys.includes(undefined) ? undefined : name === 'get' ? keys.join() : `.${name}(${keys.join()})`;
}

function stepFor(
  node: Navigation,
  kind: Step['kind'],
  name: string,
  path: Step['path'],
  answer: Step['answer'],
  at: Spot,
): Step {
  const text = print(node);
  return { kind, name, site: at.site(text, name), text, path, safe: node.safe, answer };
}

function propertyStep(node: Navigation, name: string, at: Spot): Step {
  return stepFor(node, 'property', name, `.${name}`, (shape) => at.members.property(shape, name), at);
}
