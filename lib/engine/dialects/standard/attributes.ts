import type {
  AttributeProcessor,
  AttributeValue,
  DialectAttribute,
  ElementBuilder,
  Expression,
  ExpressionUse,
} from '../../dialect.js';
import { ExpressionSyntaxError } from '../../parse/expressions/operator-parser.js';
import { mayHoldInlinedExpression } from '../../parse/inlined-expressions.js';
import { parseTextual } from '../../parse/textual/parse-textual.js';
import { WrittenValue } from '../../parse/written-value.js';
import { assignmentsOf, nameOf } from './assignments.js';
import { BOOLEAN_ATTRIBUTES, EVENT_HANDLERS, PLAIN_ATTRIBUTES } from './attribute-names.js';

type Process = (element: ElementBuilder, attribute: DialectAttribute) => void;

const anyAttribute: Process = (element, { name, value }) =>
  element.setAttribute(name, value.trim() ? element.expression(value, 'restricted') : '');

/** Events that Thymeleaf does not know take any expression there. They can also have `[[…]]`, as the known ones can. */
const otherAttribute: Process = (element, attribute) => {
  const { name, value } = attribute;
  if (element.templateMode === 'HTML' && /^on[a-z]{3,}$/i.test(name) && mayHoldInlinedExpression(value))
    element.setAttribute(name, handlerCode(element, value, 'restricted'));
  else anyAttribute(element, attribute);
};

/** In the other modes, HTML's attributes are attributes like any other. */
function inHtml(process: Process, precedence?: number): AttributeProcessor {
  return {
    precedence,
    process: (element, attribute) => (element.templateMode === 'HTML' ? process : anyAttribute)(element, attribute),
  };
}

function setter(options: {
  target?: string;
  use?: ExpressionUse;
  keepEmpty?: boolean;
  precedence?: number;
}): AttributeProcessor {
  const { target, use, keepEmpty, precedence } = options;
  return inHtml((element, { name, value }) => {
    element.setAttribute(target ?? name, element.expression(value, use), { keepEmpty });
  }, precedence);
}

function twins(...names: string[]): AttributeProcessor {
  return inHtml((element, { value }) => {
    const shared = element.evaluate(element.expression(value));
    for (const name of names) element.setAttribute(name, shared, { position: 'last' });
  }, 990);
}

function appender(name: string): AttributeProcessor {
  return inHtml((element, { value }) => element.extendAttribute(name, element.expression(value), 'end', ' '), 1100);
}

type Assign = (element: ElementBuilder, name: Expression, value: Expression) => void;

function assigner(precedence: number, assign: Assign): AttributeProcessor {
  return {
    precedence,
    process(element, { value }) {
      for (const [name, source] of assignmentsOf(value, element))
        assign(element, element.evaluate(nameOf(name, element)), element.expression(source, 'restricted'));
    },
  };
}

const setOrToggle: Assign = (element, name, value) => {
  const known = element.peek(name);
  const isBoolean = element.templateMode === 'HTML' && typeof known === 'string' && BOOLEAN_ATTRIBUTES.includes(known);
  if (isBoolean) element.toggleAttribute(known, value);
  else element.setAttribute(name, value, { position: 'last' });
};

/** An event handler is an expression, or else JavaScript with `[[…]]` in it. */
export function handlerCode(element: ElementBuilder, source: string, use: ExpressionUse, isSplit = false): Expression {
  try {
    return element.expression(source, use);
  } catch (error) {
    const hasMistake = /[$*#@]\{/.test(source) && !mayHoldInlinedExpression(source) && !source.includes('[#');
    if (!(error instanceof ExpressionSyntaxError) || hasMistake) throw error;
    return element.capture(
      (place, limits) =>
        parseTextual(new WrittenValue(place).locate(source).slice(0, source.length, 'JAVASCRIPT'), limits),
      isSplit,
    );
  }
}

function forEach(names: readonly string[], processor: AttributeProcessor): Record<string, AttributeProcessor> {
  return Object.fromEntries(names.map((name) => [name, processor]));
}

function described(takes: AttributeValue, description: string, processor: AttributeProcessor): AttributeProcessor {
  return { ...processor, takes, description };
}

const SETS = 'Sets the attribute of this name. Null or the empty text leaves it out.';
const KEEPS = 'Sets the attribute of this name, and keeps it if it is empty.';

/** The attributes that set other attributes. */
export const attributeProcessors: Readonly<Record<string, AttributeProcessor>> = {
  attr: described('assignments', 'Sets attributes by name.', assigner(700, setOrToggle)),
  attrprepend: described(
    'assignments',
    'Puts text before the values of attributes.',
    assigner(800, (element, name, value) => element.extendAttribute(name, value, 'start')),
  ),
  attrappend: described(
    'assignments',
    'Puts text after the values of attributes.',
    assigner(900, (element, name, value) => element.extendAttribute(name, value, 'end')),
  ),
  'alt-title': described('option', 'Sets both alt and title.', twins('alt', 'title')),
  'lang-xmllang': described('option', 'Sets both lang and xml:lang.', twins('lang', 'xml:lang')),
  method: described(
    'option',
    'Sets the method. On a form, one that browsers lack becomes a POST with a _method field.',
    setter({ precedence: 990 }),
  ),
  ...forEach(PLAIN_ATTRIBUTES, described('option', SETS, setter({}))),
  ...forEach(['name', 'type'], described('expression', KEEPS, setter({ keepEmpty: true }))),
  action: described(
    'expression',
    'Sets the action. A form that posts to the application gets the CSRF token.',
    setter({ keepEmpty: true }),
  ),
  ...forEach(['href', 'src'], described('expression', KEEPS, setter({ keepEmpty: true, use: 'restricted' }))),
  ...forEach(
    BOOLEAN_ATTRIBUTES,
    described(
      'condition',
      'Writes the attribute of this name only if the value is true.',
      inHtml((element, { name, value }) => element.toggleAttribute(name, element.expression(value))),
    ),
  ),
  ...forEach(
    EVENT_HANDLERS,
    described(
      'handler',
      'Sets the event handler of this name.',
      inHtml((element, { name, value }) => element.setAttribute(name, handlerCode(element, value, 'handler'))),
    ),
  ),
  xmlbase: described('option', 'Sets xml:base.', setter({ target: 'xml:base' })),
  xmllang: described('option', 'Sets xml:lang.', setter({ target: 'xml:lang' })),
  xmlspace: described('option', 'Sets xml:space.', setter({ target: 'xml:space' })),
  value: described('expression', KEEPS, setter({ keepEmpty: true, precedence: 1010 })),
  classappend: described('condition', 'Adds to the classes, if there is a value.', appender('class')),
  styleappend: described('condition', 'Adds to the style, if there is a value.', appender('style')),
  '*': described('option', SETS, { precedence: Number.MAX_SAFE_INTEGER, process: otherAttribute }),
};
