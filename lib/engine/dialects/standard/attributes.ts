import type { AttributeProcessor, DialectAttribute, ElementBuilder, Expression, ExpressionUse } from '../../dialect.js';
import { ExpressionSyntaxError } from '../../parse/expressions/operator-parser.js';
import { mayHoldInlinedExpression } from '../../parse/inlined-expressions.js';
import { parseTextual } from '../../parse/textual/parse-textual.js';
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
      ({ source: text, offset }, limits) => parseTextual(text.standIn(source, offset, 'JAVASCRIPT'), limits),
      isSplit,
    );
  }
}

function forEach(names: readonly string[], processor: AttributeProcessor): Record<string, AttributeProcessor> {
  return Object.fromEntries(names.map((name) => [name, processor]));
}

/** The attributes that set other attributes. */
export const attributeProcessors: Readonly<Record<string, AttributeProcessor>> = {
  attr: assigner(700, setOrToggle),
  attrprepend: assigner(800, (element, name, value) => element.extendAttribute(name, value, 'start')),
  attrappend: assigner(900, (element, name, value) => element.extendAttribute(name, value, 'end')),
  'alt-title': twins('alt', 'title'),
  'lang-xmllang': twins('lang', 'xml:lang'),
  method: setter({ precedence: 990 }),
  ...forEach(PLAIN_ATTRIBUTES, setter({})),
  ...forEach(['name', 'type', 'action'], setter({ keepEmpty: true })),
  ...forEach(['href', 'src'], setter({ keepEmpty: true, use: 'restricted' })),
  ...forEach(
    BOOLEAN_ATTRIBUTES,
    inHtml((element, { name, value }) => element.toggleAttribute(name, element.expression(value))),
  ),
  ...forEach(
    EVENT_HANDLERS,
    inHtml((element, { name, value }) => element.setAttribute(name, handlerCode(element, value, 'handler'))),
  ),
  xmlbase: setter({ target: 'xml:base' }),
  xmllang: setter({ target: 'xml:lang' }),
  xmlspace: setter({ target: 'xml:space' }),
  value: setter({ keepEmpty: true, precedence: 1010 }),
  classappend: appender('class'),
  styleappend: appender('style'),
  '*': { precedence: Number.MAX_SAFE_INTEGER, process: otherAttribute },
};
