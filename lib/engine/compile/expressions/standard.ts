import type { StandardNode } from '../../parse/expressions/ast.js';
import { hasHoles, isHole } from '../../parse/expressions/preprocessing.js';
import { NO_OPERATION } from '../../runtime/fragment.js';
import { splicedBase } from '../../runtime/links.js';
import { handlerValue } from '../../runtime/output/scripts.js';
import { splicedToken } from '../../runtime/reads.js';
import * as values from '../../values/index.js';
import { truthOf } from '../code/conditions.js';
import { choice, code, concat, constant, type Value } from '../code/value.js';
import { compileFragment } from './fragment.js';
import { compileLink } from './link.js';
import { compileMessage } from './message.js';
import { compileOperation, type Semantics } from './operations.js';
import { compileSpring } from './spring.js';
import { fillHoles, pointingAt, type Translation } from './translation.js';
import { selectedObject } from './variables.js';

export const OPERATORS: Readonly<Record<string, (left: unknown, right: unknown) => unknown>> = {
  '+': values.standardAdd,
  '-': values.standardSubtract,
  '*': values.standardMultiply,
  '/': values.standardDivide,
  '%': values.standardRemainder,
};

const SEMANTICS: Semantics = {
  equals: values.standardEquals,
  compare: values.standardCompare,
  negate: values.standardNegate,
  emptyIsAbsent: false,
  other: (operator, left, right, at) => code(at.call(OPERATORS[operator] as (typeof OPERATORS)[string], left, right)),
};

/** Turns one of Thymeleaf's own expressions into code. A fragment that is its result must exist if it is `required`. */
export function compileStandard(node: StandardNode, translation: Translation, required = false): Value {
  const { at, use } = translation;
  const compile = (inner: StandardNode): Value => compileStandard(inner, translation);
  const compileParameter = (inner: StandardNode): Value =>
    at.timed(compileStandard(inner, { ...translation, use: undefined }), true);
  switch (node.kind) {
    case 'literal':
      return constant(node.value);
    case 'number':
      return constant(values.standardNumber(node.digits));
    case 'no-operation':
      return constant(NO_OPERATION);
    case 'text':
      return fillHoles(node.text, translation);
    case 'token':
      return hasHoles(node.text) ? code(at.call(splicedToken, fillHoles(node.text, translation))) : constant(node.text);
    case 'substitution':
      return concat(node.parts.map(compile));
    case 'variable': {
      const root = node.selection ? selectedObject(at) : undefined;
      const value = compileSpring(node.body, root, translation);
      const checked = use === 'handler' ? code(at.call(handlerValue, value)) : value;
      return node.convert ? code(`r.convert(${at.js(checked)})`) : checked;
    }
    case 'message': {
      const message = compileMessage(compile(node.key), node.args.map(compile), translation);
      return node.args.length > 0 ? at.timed(message, true) : message;
    }
    case 'link': {
      // A link escapes what goes into it, so only its base is restricted.
      const written = compileStandard(node.base, { ...translation, use: use && 'restricted' });
      // Thymeleaf reads a spliced null as the literal, and a base that is null is empty.
      const base = node.base.kind === 'text' && isHole(node.base.text) ? code(at.call(splicedBase, written)) : written;
      const parameters = node.parameters.map(
        ({ name, value }) => [compileParameter(name), value && compileParameter(value)] as const,
      );
      return at.timed(compileLink(base, parameters, translation), true);
    }
    case 'fragment':
      return pointingAt(node.template ?? node.selector ?? node, translation, () =>
        compileFragment(
          node,
          (inner, innerUse) => compileStandard(inner, { ...translation, use: innerUse }),
          required,
          at,
        ),
      );
    case 'conditional': {
      const outcome = (inner: StandardNode): Value => compileStandard(inner, translation, required);
      const test = compileStandard(node.test, { ...translation, use: use === 'handler' ? 'restricted' : use });
      return choice(truthOf(test, at.unit), outcome(node.ifTrue), outcome(node.ifFalse));
    }
    default:
      if (node.kind === 'binary' && node.operator === '+') return compileSum(node, compile, translation);
      return compileOperation(
        node,
        (inner) => compileStandard(inner, translation, required && node.kind === 'default' && inner === node.fallback),
        SEMANTICS,
        at,
      );
  }
}

/** `a + b + c` adds numbers, until a text that the template wrote turns it into a concatenation. */
function compileSum(sum: StandardNode, compile: (node: StandardNode) => Value, { at }: Translation): Value {
  const terms: StandardNode[] = [];
  let rest = sum;
  for (; rest.kind === 'binary' && rest.operator === '+'; rest = rest.left) terms.unshift(rest.right);
  terms.unshift(rest);
  const firstText = terms.findIndex(isWrittenText);
  const compiled = terms.map(compile);
  const added = compiled.splice(0, firstText < 0 ? terms.length : firstText);
  const [first] = added;
  if (added.length < 2) return concat(first ? [first, ...compiled] : compiled);
  const total =
    added.length === 2
      ? code(at.call(values.standardAdd, ...added))
      : code(at.call(values.standardSum, `[${added.map((term) => at.js(term)).join(',')}]`));
  return firstText < 0 ? total : concat([total, ...compiled]);
}

function isWrittenText(node: StandardNode): boolean {
  if (node.kind === 'binary') return node.operator === '+' && (isWrittenText(node.right) || isWrittenText(node.left));
  if (node.kind === 'conditional') return isWrittenText(node.ifTrue) && isWrittenText(node.ifFalse);
  return node.kind === 'text' || node.kind === 'substitution';
}
