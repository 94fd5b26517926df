import type { ElementBuilder, Expression } from '../../dialect.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import { attributeOf } from './folding.js';

/** A request that htmx sends for an element. */
export interface HtmxRequest {
  /** In lower case. */
  readonly verb: string;
  readonly url: string;
}

/** `action` is htmx 4's, whose verb is in `hx-method` or `method`. */
const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'action'];
const SENDING = VERBS.flatMap((verb) => ['hx-', 'data-hx-'].map((prefix) => [verb, prefix + verb] as const));
const METHODS = ['hx-method', 'data-hx-method', 'method'];
const NAMES_VERB = new RegExp(`hx[:-](?:${VERBS.join('|')})\\b`, 'i');

/** Whether the name of an attribute, or the value of `th:attr`, mentions `hx-post` or its kin in any spelling. */
export function maySendWithHtmx(text: string): boolean {
  return NAMES_VERB.test(text);
}

/** `hx-name` or `data-hx-name`, whichever the element has by now. */
export function htmxAttribute(element: ElementBuilder, name: string): string | undefined {
  return [`hx-${name}`, `data-hx-${name}`].find((spelling) => element.getAttribute(spelling));
}

/** What an element sends, given the values of its attributes. */
export function htmxRequestsIn(valueOf: (name: string) => unknown): HtmxRequest[] {
  return SENDING.flatMap(([verb, name]) => {
    const url = valueOf(name);
    if (url == null) return [];
    const method = METHODS.map(valueOf).find((value) => value !== undefined);
    return { verb: verb === 'action' ? plainText(method).toLowerCase() || 'get' : verb, url: plainText(url) };
  });
}

/** A list of {@link HtmxRequest}s, or undefined if the element has no attribute that sends one. */
export function htmxRequestsOf(element: ElementBuilder): Expression | undefined {
  const sending = SENDING.map(([, name]) => name).filter((name) => element.getAttribute(name));
  if (sending.length === 0) return undefined;
  const names = [...sending, ...METHODS.filter((name) => element.getAttribute(name))];
  const list = (...values: unknown[]): HtmxRequest[] => htmxRequestsIn((name) => values[names.indexOf(name)]);
  return element.compute(list, ...names.map((name) => attributeOf(element, name)));
}
