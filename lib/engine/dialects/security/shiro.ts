import type {
  AttributeProcessor,
  Dialect,
  ElementBuilder,
  ElementProcessor,
  Expression,
  RenderContext,
} from '../../dialect.js';
import type { Visitor } from '../../runtime/visitor.js';
import { namesIn } from './names.js';
import { ruleMistake } from './parse-rule.js';
import { showProperty } from './principal.js';
import { refusingUnknownNames } from './unknown-names.js';
import { isPermitted } from './wildcard-permissions.js';

/** Makes the condition from the attribute's value, or from the element's `name`. */
type Condition = (element: ElementBuilder, source: string) => Expression;
type Has = (visitor: Visitor, name: string) => boolean;

const IS_EXPRESSION = /^['|]|[$*#]\{/;

const role: Has = (visitor, name) => visitor.hasRole(name);
const permission: Has = (visitor, name) => isPermitted(visitor.authorities, name);

function ofVisitor(test: (visitor: Visitor) => boolean): Condition {
  const holds = ({ visitor }: RenderContext): boolean => test(visitor);
  return (element) => element.compute(holds, element.context());
}

function ofNames(needs: 'all' | 'any' | 'none', has: Has): Condition {
  const holds = ({ visitor, trusted = true, maxLength }: RenderContext, value: unknown): boolean => {
    const answers = namesIn([value], true, { trusted, maxLength })?.map(
      (name) => !visitor.isAnonymous && has(visitor, name),
    );
    if (!answers) return false;
    return needs === 'any' ? answers.includes(true) : !answers.includes(needs === 'none');
  };
  return (element, source) => {
    if (!source) throw ruleMistake('The rule names no role or permission');
    const isExpression = IS_EXPRESSION.test(source.replace(/__.*?__/gs, ''));
    return element.compute(holds, element.context(), isExpression ? element.expression(source) : element.text(source));
  };
}

const CONDITIONS: Readonly<Record<string, Condition>> = {
  guest: ofVisitor(({ isAnonymous }) => isAnonymous),
  user: ofVisitor(({ isAnonymous }) => !isAnonymous),
  authenticated: ofVisitor(({ isAnonymous, isRemembered }) => !isAnonymous && !isRemembered),
  notAuthenticated: ofVisitor(({ isAnonymous, isRemembered }) => isAnonymous || isRemembered),
  hasRole: ofNames('all', role),
  hasAllRoles: ofNames('all', role),
  hasAnyRoles: ofNames('any', role),
  lacksRole: ofNames('none', role),
  hasPermission: ofNames('all', permission),
  hasAllPermissions: ofNames('all', permission),
  hasAnyPermissions: ofNames('any', permission),
  lacksPermission: ofNames('none', permission),
};

function written(element: ElementBuilder, name: string): string {
  const attribute = element.getAttribute(name);
  const value = attribute && element.peek(attribute);
  return typeof value === 'string' ? value.trim() : '';
}

function showPrincipal(element: ElementBuilder): void {
  const property = written(element, 'property');
  for (const name of ['property', 'type']) element.removeAttribute(name);
  const path = element.constant(property ? `principal.${property}` : 'principal');
  showProperty(element, element.choose(CONDITIONS.user!(element, ''), path, element.constant(null)));
}

const attributes: Record<string, AttributeProcessor> = { principal: { precedence: 1300, process: showPrincipal } };
const elements: Record<string, ElementProcessor> = {
  principal: {
    process(element) {
      showPrincipal(element);
      element.remove('tag');
    },
  },
};
for (const [name, condition] of Object.entries(CONDITIONS)) {
  attributes[name] = {
    precedence: 300,
    guards: true,
    process: (element, { value }) => element.when(condition(element, value.trim())),
  };
  elements[name] = {
    guards: true,
    process(element) {
      element.when(condition(element, written(element, 'name')));
      element.remove('tag');
    },
  };
}

/** The attributes and elements of Thymeleaf's dialect for Apache Shiro, on the same user as `sec:`. */
export const shiroDialect: Dialect = refusingUnknownNames({ prefix: 'shiro', yields: true, attributes, elements });
