import { TemplateError } from '../../errors.js';
import type { AttributeProcessor, Dialect, RenderContext } from '../dialect.js';
import { NO_OPERATION } from '../runtime/fragment.js';
import { isMapLike } from '../values/collections/collections.js';
import { toScriptLiteral, toTextIn } from '../values/index.js';
import { methodOf } from '../values/kinds.js';
import { strictJson } from '../values/literals/script-literal.js';
import { handlerCode } from './standard/attributes.js';

const ALWAYS_CODE = /^(?:on|vars|live)(?:$|[:-])/;
const TAKES_JSON = /^(?:vals|headers|request|config)(?:$|:)/;
const TRIGGER = /^trigger(?:$|:)/;
/** htmx 4 cuts these into events and their code, without regard to strings. */
const IS_SPLIT = /^(?:trigger(?:$|:)|on$)/;
/** Settings of htmx 4, among which can be the request's `action` or question. */
const TAKES_SETTINGS = /^(?:config|boost|status)(?:$|:)/;
/** htmx runs what follows this, in `hx-vals` and `hx-headers`, and from version 4 on also in a URL or a question. */
const SCRIPT_PREFIX = /^\s*(?:js|javascript):/;

/** Whether the template itself wrote code. A trigger's is its filter, as in `keyup[key == 'Enter']`. */
function writesCode(name: string, source: string): boolean {
  if (ALWAYS_CODE.test(name) || SCRIPT_PREFIX.test(source.replace(/^\s*['|]/, ''))) return true;
  return TRIGGER.test(name) && source.replace(/[$*]\{[^}]*\}/g, '').includes('[');
}

function attributeText(context: RenderContext, name: string, value: unknown): unknown {
  if (value === null) return null;
  const isData =
    typeof value === 'object' && (isMapLike(value) || (TAKES_JSON.test(name) && !methodOf(value, 'toString')));
  const text = isData ? strictJson(toScriptLiteral(value, context)) : toTextIn(value, context);
  const setsCode = TAKES_SETTINGS.test(name) && (/\b(?:js|javascript):/.test(text) || (!isData && text.includes('\\')));
  if (SCRIPT_PREFIX.test(text) || setsCode || (TRIGGER.test(name) && text.includes('['))) {
    throw new TemplateError(`The value of hx:${name} comes from data, and htmx would run it as code`);
  }
  return text;
}

const isKept = (value: unknown): boolean => value === NO_OPERATION;

const anyAttribute: AttributeProcessor = {
  description: 'Sets the attribute of htmx that has this name. An object is written as JSON.',
  takes: 'option',
  names:
    'get post put patch delete target swap swap-oob select trigger vals headers include confirm indicator push-url boost'.split(
      ' ',
    ),
  // `data-hx-get` is htmx's own spelling of `hx-get`.
  appliesTo: (_, { key, source }) => source.mode === 'HTML' && key.startsWith('hx:'),
  process(element, { name, value }) {
    const [key, target] = [name.toLowerCase(), `hx-${name}`];
    if (!value.trim()) return element.setAttribute(target, '', { keepEmpty: true });
    if (writesCode(key, value))
      return element.setAttribute(target, handlerCode(element, value, 'handler', IS_SPLIT.test(key)));
    const given = element.evaluate(element.expression(value, 'restricted'));
    const text = element.compute(attributeText, element.context(), element.constant(key), given);
    element.setAttribute(target, element.choose(element.compute(isKept, given), element.constant(NO_OPERATION), text));
  },
};

/** `hx:get="@{/rows}"` writes `hx-get`, and so for each of htmx's attributes. An object is written as JSON. */
export const htmxDialect: Dialect = { prefix: 'hx', yields: true, attributes: { '*': anyAttribute } };
