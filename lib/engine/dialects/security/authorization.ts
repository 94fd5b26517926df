import { shorten } from '../../../errors.js';
import { declareHelper, declareObject } from '../../catalogue/declarations.js';
import { constantText, type Code } from '../../compile/code/value.js';
import type { Expression, ExpressionBuilder, RenderContext } from '../../dialect.js';
import type { SpringNode } from '../../parse/expressions/ast.js';
import type { Visitor } from '../../runtime/visitor.js';
import { callMethod, markHelper, toText, type Access } from '../../values/index.js';
import { parseRule, readsUser, ruleMistake, ruleSource } from './parse-rule.js';
import { RuleRoot, verdictOf, warnOnce } from './rule-root.js';

/** Whether a rule that the template wrote holds. It has the whole expression language, and its place's rights. */
export function compileRule(place: ExpressionBuilder, rule: string): Expression {
  const needsUser = readsUser(parseRule(rule));
  const root = place.compute(rootOf, place.context(), place.constant(place.trusted), place.constant(needsUser));
  // The helper is read past the root, which therefore cannot tell whether the rule got as far as the principal.
  const finish = needsUser && rule.includes('#authentication') ? verdictForUser : verdictOf;
  return place.expressionOn(root, ruleSource(rule), finish);
}

function verdictForUser(root: RuleRoot, result: unknown): boolean {
  return verdictOf(root, result) && root.authenticated;
}

function rootOf({ visitor }: RenderContext, trusted: boolean, needsUser: boolean): RuleRoot {
  return new RuleRoot(visitor, trusted, needsUser);
}

const AUTHORIZATION = declareObject('#authorization', 'Judges security rules inside an expression.', {
  'getAuthentication(): Authentication': 'The same as #authentication.',
  'expression expr(rule: text): boolean': 'Whether a rule holds, as in sec:authorize.',
  'url(...target: any | null): boolean': 'Always false, as only its guards know who may use a route.',
});

export class Authorization {
  readonly #visitor: Visitor;
  readonly #access: Access;

  constructor({ visitor, maxLength }: RenderContext, trusted: boolean) {
    this.#visitor = visitor;
    this.#access = { trusted, maxLength };
  }

  getAuthentication(): object {
    return this.#visitor.shownTo(this.#access);
  }

  /** Only a rule that is put together at run time comes here. It may hold data, so it can do no more than ask. */
  expression(given: unknown): boolean {
    const rule = toText(given ?? '');
    const root = new RuleRoot(this.#visitor, this.#access.trusted);
    const judge = (node: SpringNode): boolean => {
      if (node.kind === 'not') return !judge(node.operand);
      if (node.kind === 'binary' && node.operator === 'and') return judge(node.left) && judge(node.right);
      if (node.kind === 'binary' && node.operator === 'or') return judge(node.left) || judge(node.right);
      if ((node.kind === 'call' || node.kind === 'property') && !node.target) {
        const args = node.kind === 'call' ? node.args.map(literalOf) : [];
        return verdictOf(root, callMethod(root, node.name, args, this.#access));
      }
      return refuse();
    };
    const literalOf = (node: SpringNode): unknown =>
      node.kind === 'text' ? node.text : node.kind === 'literal' ? node.value : refuse();
    const refuse = (): never => {
      throw ruleMistake(
        `The rule "${shorten(rule)}" is computed, so it can only join calls such as hasRole('A') with and, or and not. ` +
          'Write it as one literal, and read a variable in it as #vars.name',
      );
    };
    return verdictOf(root, judge(parseRule(rule)));
  }

  expr(rule: unknown): boolean {
    return this.expression(rule);
  }

  url(): boolean {
    return warnOnce('#authorization.url() cannot be judged, as only its guards know who may use a route. It is false');
  }
}

export const TAKES_RULE = /^expr(?:ession)?$/;

export const authorizationHelper = declareHelper(AUTHORIZATION, (place: ExpressionBuilder): Expression => {
  const inlineCall: Code['inlineCall'] = (method, args) => {
    const rule = TAKES_RULE.test(method) && args.length === 1 ? constantText(args[0]) : undefined;
    return rule === undefined ? undefined : (compileRule(place, rule) as Code);
  };
  return Object.assign(place.compute(authorizationOf, place.context(), place.constant(place.trusted)), { inlineCall });
});

function authorizationOf(context: RenderContext, trusted: boolean): Authorization {
  return markHelper(new Authorization(context, trusted));
}
