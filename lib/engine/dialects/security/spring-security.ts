import { declareHelper } from '../../catalogue/declarations.js';
import type { AttributeProcessor, Dialect, ElementBuilder, ExpressionBuilder, RenderContext } from '../../dialect.js';
import { AUTHENTICATION } from '../../runtime/visitor.js';
import { authorizationHelper, compileRule } from './authorization.js';
import { ruleMistake } from './parse-rule.js';
import { showProperty } from './principal.js';
import { warnOnce } from './rule-root.js';
import { refusingUnknownNames } from './unknown-names.js';

const authorize: AttributeProcessor = {
  description: 'Shows the element only if the rule holds for the user.',
  takes: 'rule',
  precedence: 300,
  guards: true,
  process(element, { value }) {
    if (!value.trim()) return hide(element, 'sec:authorize has no rule, so its element is never shown');
    // A fragment's caller may write the rule, as in sec:authorize="__${rule}__".
    const written = element.peek(element.text(value));
    element.when(compileRule(element, typeof written === 'string' ? written : value));
  },
};

/** Spring asks its filter chain or its access control lists, and Nest has neither. */
const neverHolds: AttributeProcessor = {
  description: 'Cannot be judged here, so the element is never shown.',
  takes: 'text',
  precedence: 300,
  guards: true,
  process: (element, { name }) =>
    hide(element, `sec:${name} cannot be judged, so its element is never shown. Write sec:authorize with the rule`),
};

function hide(element: ElementBuilder, reason: string): void {
  element.report(ruleMistake(reason));
  element.when(element.compute(warnOnce, element.constant(reason)));
}

function authenticationOf({ visitor }: RenderContext, trusted: boolean): object {
  return visitor.shownTo({ trusted });
}

/** The attributes and helpers of Thymeleaf's extras for Spring Security. */
export const springSecurityDialect: Dialect = refusingUnknownNames({
  prefix: 'sec',
  yields: true,
  attributes: {
    authorize,
    'authorize-expr': authorize,
    'authorize-url': neverHolds,
    'authorize-acl': neverHolds,
    authentication: {
      description: 'Makes a property of the authentication the body, such as principal.email.',
      takes: 'text',
      precedence: 1300,
      process: (element, { value }) => showProperty(element, element.text(value.trim().replace(/^\$\{(.*)\}$/s, '$1'))),
    },
  },
  scopedHelpers: {
    authentication: declareHelper(AUTHENTICATION, (place: ExpressionBuilder) =>
      place.compute(authenticationOf, place.context(), place.constant(place.trusted)),
    ),
    authorization: authorizationHelper,
  },
});
