import { NeedsCallerError, TemplateError } from '../../../errors.js';
import { checkLocalName } from '../../compile/scope.js';
import type { AttributeProcessor, ElementBuilder, Expression } from '../../dialect.js';
import { splitOnce, splitOutside } from '../../parse/expressions/scanning.js';
import { findAttribute, type Attribute } from '../../parse/nodes.js';
import { standardEquals, type Lazy } from '../../values/index.js';
import { assignmentsOf, nameOf } from './assignments.js';

interface Switch {
  matched: boolean;
  /** Whether each case fits, where they are only passed through and so are not worked out in their turn. */
  cases?: Lazy[];
}

export const newSwitch = (): Switch => ({ matched: false });
export const isOpen = (state: Switch): boolean => !state.matched;
export const take = (state: Switch, fits: boolean): boolean => (state.matched = fits);
const addCase = (state: Switch, fits: Lazy): number => (state.cases ??= []).push(fits);
const isFirstToFit = ({ cases }: Switch, fits: Lazy): boolean => cases?.find((one) => one.get()) === fits;

function takeCase(element: ElementBuilder, source: string): void {
  const state = element.local('th:switch');
  if (!state) throw new NeedsCallerError('th:case needs a th:switch around it');
  const { passing } = element;
  if (!passing) element.when(element.compute(isOpen, state));
  const subject = element.peek(element.local('th:switch-subject')!) as Attribute;
  const fits =
    source.trim() === '*'
      ? element.constant(true)
      : element.compute(standardEquals, element.evaluateAttribute(subject), element.expression(source));
  if (!passing) return element.when(element.compute(take, state, fits));
  const deferred = passing.defer(fits);
  passing.run(element.compute(addCase, state, deferred), 'always');
  element.when(element.compute(isFirstToFit, state, deferred));
}

export function failAssertion(source: string): never {
  throw new TemplateError(`The assertion ${source} does not hold`);
}

function localName(source: string, element: ElementBuilder): Expression {
  const name = element.evaluate(nameOf(source, element));
  const known = element.peek(name);
  if (typeof known === 'string') checkLocalName(known);
  return name;
}

function each(element: ElementBuilder, source: string): void {
  const [variables, items] = splitOnce(source, ':');
  const names = splitOutside(variables, ',');
  if (!items || names.length > 2 || names.includes('')) {
    throw new TemplateError(`th:each needs the form "item : \${items}" or "item, status : \${items}", not "${source}"`);
  }
  const [item, status] = names.map((name) => localName(name, element)) as [Expression, Expression?];
  element.repeat(element.expression(items, items.startsWith('#{') ? 'items' : undefined), 'th:item', 'th:status');
  element.define(status ?? element.concat(item, 'Stat'), element.local('th:status') as Expression);
  element.define(item, element.local('th:item') as Expression);
}

/** The attributes that decide whether and how often an element is shown, and with which variables. */
export const flowProcessors: Readonly<Record<string, AttributeProcessor>> = {
  each: {
    description: 'Repeats the element for each item.',
    takes: 'iteration',
    precedence: 200,
    process: (element, { value }) => each(element, value),
  },
  switch: {
    description: 'Gives the value that each th:case inside it is compared with.',
    takes: 'subject',
    precedence: 250,
    process(element, { value }) {
      // Its mistakes are reported here, but as in Thymeleaf each case works it out, with the variables that it sees.
      element.expression(value);
      element.define('th:switch', element.compute(newSwitch));
      element.define('th:switch-subject', element.constant(findAttribute(element.node, 'th', 'switch')));
    },
  },
  case: {
    description: 'Shows the element if it is the first to equal its th:switch. A * fits any value.',
    takes: 'expression',
    precedence: 275,
    process: (element, { value }) => takeCase(element, value),
  },
  if: {
    description: 'Shows the element only if the value is true.',
    takes: 'condition',
    precedence: 300,
    process: (element, { value }) => element.when(element.expression(value, 'lookup')),
  },
  unless: {
    description: 'Shows the element only if the value is false.',
    takes: 'condition',
    precedence: 400,
    process(element, { value }) {
      element.when(
        element.choose(element.expression(value, 'lookup'), element.constant(false), element.constant(true)),
      );
    },
  },
  object: {
    description: "Selects the object that *{…} and a form's fields start from.",
    takes: 'expression',
    precedence: 500,
    process(element, { value }) {
      const selected = element.expression(value);
      element.define('th:object-source', element.text(value));
      element.define('th:object', selected);
    },
  },
  with: {
    description: 'Defines local variables for the element and its contents.',
    takes: 'assignments',
    precedence: 600,
    process(element, { value }) {
      for (const [name, source] of assignmentsOf(value, element))
        element.define(localName(name, element), element.expression(source, 'lookup'));
    },
  },
  assert: {
    description: 'Fails the render unless each expression is true.',
    takes: 'assertions',
    precedence: 1550,
    process(element, { value }) {
      for (const source of value.trim() ? splitOutside(value, ',') : []) {
        const failure = element.compute(failAssertion, element.constant(source));
        const holds = element.choose(element.expression(source), element.constant(true), failure);
        // Nothing is worked out on the way to a part but its conditions.
        if (element.passing) element.when(holds);
        else element.evaluate(holds);
      }
    },
  },
  remove: {
    description: 'Removes the element, its body, its tags or its later children.',
    takes: ['all', 'body', 'tag', 'all-but-first', 'none'],
    precedence: 1600,
    process: (element, { value }) => element.remove(element.expression(value)),
  },
};
