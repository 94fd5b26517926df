import type { SpringNode, Step } from '../../parse/expressions/ast.js';
import { hasHoles, printed, withoutHoles } from '../../parse/expressions/preprocessing.js';
import { raise } from '../../runtime/failures.js';
import { readSplicedPath, readSplicedValue, splicedToken, WEB_VARIABLES } from '../../runtime/reads.js';
import { propertyNames } from '../../values/access/accessor-names.js';
import * as values from '../../values/index.js';
import { isPresenceTest, takesNull } from '../../values/methods/optional-methods.js';
import { callWithComputedPattern, TAKES_PATTERN } from '../../values/text/computed-patterns.js';
import { asTested } from '../code/conditions.js';
import { listJs, literal } from '../code/to-js.js';
import { code, constant, constantText, NULL, variable, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { findLocal } from '../scope.js';
import { compileMessagesCall } from './message.js';
import {
  checked,
  dereferenced,
  propertyRead,
  type Read,
  readIndexInRule,
  REFUSES_TYPOS,
  variableRead,
} from './name-checks.js';
import { compileOperation, isNumber } from './operations.js';
import { refuseProvider, unknownHelper } from './refusals.js';
import { SPRING_SEMANTICS } from './spring-operators.js';
import { fillHoles, pointingAt, type Translation } from './translation.js';
import { compileEnumStep, compileNew, compileType, enumTypeOf, missingMember, withEnumType } from './types.js';
import { allVariables, readMember, readVariable } from './variables.js';

/** The helpers' methods that only test their first argument. */
export const TESTING_METHODS = /^(?:isEmpty|isTrue|isFalse|defaultString|nullSafe)$/;

/** Turns what stands inside `${…}` into code. Bare names are read from `root`, or else are variables. */
export function compileSpring(node: SpringNode, root: Value | undefined, translation: Translation): Value {
  return new SpringCompiler(translation, root, root).compile(node);
}

class SpringCompiler {
  constructor(
    private readonly translation: Translation,
    private readonly root: Value | undefined,
    /** The item inside a selection or projection, else the root. */
    private readonly subject: Value | undefined,
    /** Spring reads the names in an index from the root, even inside a selection or projection. */
    private readonly prefersRoot = false,
  ) {}

  compile(node: SpringNode): Value {
    return pointingAt(node, this.translation, () => this.valueOf(node));
  }

  private valueOf(node: SpringNode): Value {
    const { at } = this.translation;
    switch (node.kind) {
      case 'literal':
        return constant(node.value);
      case 'text':
        return fillHoles(node.text, this.translation);
      case 'helper':
        return this.helper(node.name) ?? absentHelper(node.name, at);
      case 'provider':
        return this.provider(node.name);
      case 'type':
        return compileType(node.name, at);
      case 'new':
        return at.timed(compileNew(node.name, this.list(node.args), at));
      case 'list':
        return collected(`[${this.list(node.items)}]`, at);
      case 'map':
        return collected(`(new Map([${node.entries.map((entry) => `[${this.list(entry)}]`).join(',')}]))`, at);
      case 'property':
      case 'call':
      case 'index':
      case 'collection':
        return handed(checked(this.read(node), at), at);
      default: {
        const result = compileOperation(node, (operand) => this.compile(operand), SPRING_SEMANTICS, at);
        return node.kind === 'binary' ? at.timed(result, true) : result;
      }
    }
  }

  private list(nodes: readonly SpringNode[]): string {
    return listJs(
      nodes.map((node) => this.compile(node)),
      this.translation.at.unit,
    );
  }

  private helper(name: string): Value | undefined {
    const { translation } = this;
    const { at } = translation;
    if (name === 'this') return this.subject ?? allVariables(translation);
    if (name === 'root') return this.root ?? allVariables(translation);
    const slot = at.unit.environment.dialects.helpers.get(name);
    return translation.scopedHelper(name, translation) ?? (slot && code(`r.helper(${at.unit.ref(slot)})`));
  }

  private provider(name: string): Value {
    const { at } = this.translation;
    const { exposed } = at.unit.environment;
    const refusal = refuseProvider(name, exposed, at.trusted);
    return refusal ? at.failure(refusal, at.trusted) : variable(at.unit.ref(exposed.get(name)));
  }

  /** A value whose last name is not checked yet, as that depends on what is done with it. */
  private read(node: SpringNode): Read {
    if (!('safe' in node)) return { value: this.compile(node) };
    const read = pointingAt(node, this.translation, () => this.navigate(node));
    return { ...read, value: this.translation.at.timed(read.value) };
  }

  private navigate(node: Step): Read {
    const { at } = this.translation;
    const from = node.target;
    if (from ? this.holdsVariables(from, node) : !this.subject) return this.fromVariables(node);
    if (from?.kind === 'helper') return this.fromHelper(from, node);
    if (from) return this.from(this.read(from), printed(from, this.translation.written), node);
    const inner = this.from({ value: this.subject as Value }, this.subject === this.root ? '#object' : '#this', node);
    if (node.kind !== 'property' || !this.prefersRoot) return inner;
    const outer = new SpringCompiler(this.translation, this.root, this.root).read(node).value;
    return { value: code(`(${at.js(outer)}??${at.js(inner.value)})`) };
  }

  private from(source: Read, path: string, node: Step): Read {
    const { at } = this.translation;
    const onlyTests =
      node.kind === 'call' ? takesNull(node.name) : node.kind === 'property' && isPresenceTest(node.name);
    if (!node.safe && !onlyTests) return this.step(node, dereferenced(source, path, stepName(node), at), path);
    const target = asTested(checked(source, at));
    if (!node.safe) return this.step(node, target, path);
    // A step reads its target before anything else, so t0 is still the target then.
    const read = this.step(node, { ...code('t0'), enumType: enumTypeOf(target) }, path);
    return { ...read, value: code(`((t0=${at.js(target)})==null?null:${at.js(read.value)})`) };
  }

  private fromHelper(from: SpringNode & { name: string }, node: Step): Read {
    const { name } = from;
    const { translation } = this;
    const { at } = translation;
    const helper = this.helper(name);
    if (!helper)
      return { value: node.safe ? NULL : pointingAt(from, translation, () => at.failure(unknownHelper(name))) };
    if (node.kind === 'call') {
      const compile = (arg: SpringNode): Value => this.compile(arg);
      const inlined = helper.kind === 'code' && helper.inlineCall?.(node.name, node.args.map(compile));
      const value = inlined || (name === 'messages' && compileMessagesCall(helper, node, compile, translation));
      if (value) return { value };
    }
    return this.from({ value: helper }, `#${name}`, node);
  }

  private holdsVariables(target: SpringNode, step: Step): boolean {
    if (target.kind !== 'helper') return false;
    const { name } = target;
    if (name === 'this' ? this.subject : name === 'root' ? this.root : name !== 'ctx' && name !== 'vars') return false;
    return (
      step.kind === 'index' || (step.kind === 'property' && step.name !== 'locale' && step.name !== 'variableNames')
    );
  }

  private fromVariables(node: Step): Read {
    const { translation } = this;
    const { at } = translation;
    if (node.kind === 'property' && !hasHoles(node.name))
      return variableRead(readVariable(node.name, translation), node.name, at);
    if (node.kind === 'call') return { value: this.stepValue(node, variable(at.scope.model)) };
    if (node.kind !== 'index') return { value: this.stepValue(node, allVariables(translation)) };
    return { value: code(`${at.js(allVariables(translation))}.getVariable(${at.js(this.key(node.index))})`) };
  }

  private step(node: Step, target: Value, path: string): Read {
    const { at } = this.translation;
    if (node.kind === 'index' || node.kind === 'collection' || hasHoles(node.name)) {
      const projects = node.kind === 'collection' && node.operator === '!';
      return { value: withEnumType(this.stepValue(node, target), projects ? undefined : enumTypeOf(target)) };
    }
    if (node.kind === 'property' && isPresenceTest(node.name) && isUsedAsOptional(path, at)) {
      return { value: code(`(${at.js(target)}!=null)`, 'boolean') };
    }
    const missing = node.target?.kind === 'type' && missingMember(node.target.name, node.name, at);
    if (missing) return { value: missing };
    const hasArguments = node.kind === 'call' && node.args.length > 0;
    const ordinary = (held: Value): Value => this.stepValue(node, held);
    const stepped = (!hasArguments && compileEnumStep(target, node.name, ordinary, at)) || ordinary(target);
    const value = withEnumType(stepped, node.target?.kind === 'type' ? enumTypeOf(target) : undefined);
    // What a visitor may or may not have sent, or have in the session, is never a mistake.
    const isOpen = WEB_VARIABLES.has(path) && !findLocal(at.scope, path);
    const isOfStatus = stepped.kind === 'code' && stepped.held;
    if (isOpen || isOfStatus || hasArguments) return { value };
    return propertyRead(value, node.kind === 'call' ? propertyNames(node.name) : [node.name], path);
  }

  private stepValue(node: Step, target: Value): Value {
    const { translation } = this;
    const { at } = translation;
    switch (node.kind) {
      case 'property': {
        if (!hasHoles(node.name)) return readMember(target, node.name, translation);
        const read = node.target ? readSplicedPath : readSplicedValue;
        return code(at.call(read, target, fillHoles(node.name, { ...translation, use: undefined }), at.access));
      }
      case 'call': {
        const tests = node.target?.kind === 'helper' && TESTING_METHODS.test(node.name);
        const args = node.args.map((arg, index) =>
          tests && index === 0 ? asTested(this.compile(arg)) : this.compile(arg),
        );
        const held = args.length > 0 ? handed(target, at) : `t0=${at.js(handed(target, at))}`;
        const call =
          TAKES_PATTERN.test(node.name) && args[0]?.kind !== 'constant' ? callWithComputedPattern : values.callMethod;
        return code(
          at.pointed((access) => at.call(call, held, literal(node.name), `[${listJs(args, at.unit)}]`, access)),
        );
      }
      case 'index': {
        const read = findLocal(at.scope, REFUSES_TYPOS) ? readIndexInRule : values.readIndex;
        const key = this.key(node.index);
        return code(at.pointed((access) => at.call(read, target, key, access)));
      }
      case 'collection': {
        const item = at.unit.variable();
        const subject = { ...variable(item), enumType: enumTypeOf(target) };
        const compiled = new SpringCompiler(translation, this.root, subject).compile(node.body);
        const body = at.js(node.operator === '!' ? compiled : asTested(compiled));
        const result = at.trusted ? body : `r.tick(${body})`;
        const select = (source: Value | string): string =>
          at.call(values.selectFrom, source, literal(node.operator), `(${item},t0,t1,at)=>${result}`);
        return code(
          at.trusted ? select(target) : `((s,t0,t1)=>r.collected(${select('r.given(s)')},s))(${at.js(target)})`,
        );
      }
    }
  }

  /** In Spring, `map[word]` is the key `word`. A variable of that name is what a JavaScript reader expects, so it wins. */
  private key(index: SpringNode): Value {
    const { translation } = this;
    const { at } = translation;
    const compiler = new SpringCompiler(translation, this.root, this.subject, this.subject !== this.root);
    if (index.kind !== 'property' || index.target) return compiler.compile(index);
    const word = fillHoles(index.name, { ...translation, use: undefined });
    if (constantText(word) === undefined) return code(at.call(splicedToken, word));
    const { value } = compiler.read(index);
    return isNumber(value) ? value : code(`(${at.js(value)}??${at.js(word)})`);
  }
}

function stepName(step: Step): string {
  if (step.kind === 'index' || step.kind === 'collection') return `${'operator' in step ? step.operator : ''}[…]`;
  return step.kind === 'call' ? `${step.name}()` : withoutHoles(step.name);
}

function collected(js: string, at: Emitter): Value {
  return code(at.trusted ? js : `r.collected(${js})`);
}

function handed(value: Value, at: Emitter): Value {
  if (at.trusted || value.kind !== 'code' || value.type) return value;
  return { ...value, js: `r.handed(${value.js})`, held: false };
}

/** Alone, an unknown `#name` is a variable that was never set. */
function absentHelper(name: string, at: Emitter): Value {
  return at.unit.environment.options.strict
    ? { ...code(at.call(raise, at.unit.ref(unknownHelper(name)))), tested: NULL }
    : NULL;
}

/** On an object, `present` could as well be an optional field, so it is Optional's only beside Optional's other methods. */
function isUsedAsOptional(path: string, at: Emitter): boolean {
  return ['.get()', '.orElse('].some((method) => at.place.source.text.includes(path + method));
}
