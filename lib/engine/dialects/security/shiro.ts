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

const CONDITIONS: Readonly<Record<string, readonly [when: string, Condition]>> = {
  guest: ['nobody is signed in', ofVisitor(({ isAnonymous }) => isAnonymous)],
  user: ['somebody is signed in', ofVisitor(({ isAnonymous }) => !isAnonymous)],
  authenticated: [
    'the user signed in during this visit',
    ofVisitor(({ isAnonymous, isRemembered }) => !isAnonymous && !isRemembered),
  ],
  notAuthenticated: [
    'nobody signed in during this visit',
    ofVisitor(({ isAnonymous, isRemembered }) => isAnonymous || isRemembered),
  ],
  hasRole: ['the user has the role', ofNames('all', role)],
  hasAllRoles: ['the user has each role', ofNames('all', role)],
  hasAnyRoles: ['the user has one of the roles', ofNames('any', role)],
  lacksRole: ['the user has none of the roles', ofNames('none', role)],
  hasPermission: ['the user has the permission', ofNames('all', permission)],
  hasAllPermissions: ['the user has each permission', ofNames('all', permission)],
  hasAnyPermissions: ['the user has one of the permissions', ofNames('any', permission)],
  lacksPermission: ['the user has none of the permissions', ofNames('none', permission)],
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
  showProperty(element, element.choose(CONDITIONS.user![1](element, ''), path, element.constant(null)));
}

const SHOWS_USER = 'Shows the user, or what the attribute property names of them.';
const attributes: Record<string, AttributeProcessor> = {
  principal: { description: SHOWS_USER, takes: 'nothing', precedence: 1300, process: showPrincipal },
};
const elements: Record<string, ElementProcessor> = {
  principal: {
    description: SHOWS_USER,
    process(element) {
      showPrincipal(element);
      element.remove('tag');
    },
  },
};
for (const [name, [when, condition]] of Object.entries(CONDITIONS)) {
  const description = `Shown only if ${when}.`;
  attributes[name] = {
    description,
    takes: /Role|Permission/.test(name) ? 'names' : 'nothing',
    precedence: 300,
    guards: true,
    process: (element, { value }) => element.when(condition(element, value.trim())),
  };
  elements[name] = {
    description,
    guards: true,
    process(element) {
      element.when(condition(element, written(element, 'name')));
      element.remove('tag');
    },
  };
}

/** The attributes and elements of Thymeleaf's dialect for Apache Shiro, on the same user as `sec:`. */
export const shiroDialect: Dialect = refusingUnknownNames({ prefix: 'shiro', yields: true, attributes, elements });

type Parts = readonly (readonly string[])[];

const parsed = new WeakMap<ReadonlySet<string>, readonly Parts[]>();

/** Shiro's rule: `printer:print,query`, `printer:*` and `printer` each grant `printer:print:lp7`. Case is ignored. */
function isPermitted(authorities: ReadonlySet<string>, permission: string): boolean {
  let granted = parsed.get(authorities);
  if (!granted) parsed.set(authorities, (granted = Array.from(authorities, partsOf)));
  const wanted = partsOf(permission);
  return granted.some((parts) =>
    parts.every((part, index) => part.includes('*') || wanted[index]?.every((word) => part.includes(word))),
  );
}

function partsOf(permission: string): Parts {
  return permission
    .toLowerCase()
    .split(':')
    .map((part) => part.split(',').map((word) => word.trim()));
}
