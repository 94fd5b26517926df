import type { AttributeProcessor, ElementBuilder, ElementProcessor, Expression, RenderContext } from '../../dialect.js';
import { isDialectAttribute, isElement, type Attribute, type Element } from '../../parse/nodes.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import { attributeOf } from './folding.js';
import { DESTINATIONS, IN_FORM, type FormDestinations } from './form-destinations.js';
import { htmxAttribute, htmxRequestsOf, maySendWithHtmx, type HtmxRequest } from './htmx-requests.js';
import { hiddenField } from './method-processor.js';

/** Defined on a form with `th:action`. */
const HAS_ACTION = 'th:form-has-action';

const SENDS_NO_BODY = /^(?:|get|dialog)$/i;
const FORMACTION = /^(?:th:|data-th-)?formaction$/;
const SETS_ATTRIBUTES = /^(?:th:|data-th-)attr/;
const OWN_PATH = /^(?:\/\w.*|@\{\/[a-z][^?]*\})$/i;
const CHANGES_BODY = /[:-](?:insert|include|u?text|remove)$/;
/** After every attribute has its value. */
const LAST = Infinity;

/** Runs after the standard `th:action`. Sharing the attribute with it also keeps Thymeleaf's order of attributes. */
export const actionProcessor: AttributeProcessor = {
  precedence: 1100,
  process(element) {
    if (element.name === 'form') element.define(HAS_ACTION, element.constant(true));
  },
};

/** Follows each element that says where a form's fields go, and gives a form its CSRF token. */
export const destinationProcessor: ElementProcessor = {
  precedence: LAST,
  appliesTo: (node) => node.key === 'form' || isSubmitter(node),
  process: (element) => (element.name === 'form' ? addToken(element) : noteDestinations(element)),
};

/** `<base>` decides where relative actions lead. */
export const baseProcessor: ElementProcessor = {
  precedence: LAST,
  process(element) {
    const href = element.getAttribute('href');
    if (href) note(element, element.compute(noteBase, element.context(), href));
  },
};

function addToken(element: ElementBuilder): void {
  const method = element.local(HAS_ACTION) ? element.getAttribute('method') : undefined;
  const requests = htmxRequestsOf(element);
  if (!method && !requests) return;
  element.define(IN_FORM, element.constant(true));
  const context = element.context();
  const [id, action] = [attributeOf(element, 'id'), attributeOf(element, 'action')];
  const none = element.constant(null);
  element.addMarkup('start', element.compute(open, context, id, method ?? none, action, requests ?? none));

  // Where the buttons lead is known only once they are rendered, so the body is worked out before the token.
  const { attributes, children } = element.node;
  if (children.filter(isElement).some(mayLeadAway) && !attributes.some(({ key }) => CHANGES_BODY.test(key))) {
    element.setMarkup(element.evaluate(element.capture(() => children)));
  }
  element.addMarkup('start', element.compute(field, context));
  if (!requests) return;
  const name = htmxAttribute(element, 'headers') ?? 'hx-headers';
  const headers = element.evaluate(element.compute(withHeader, context, attributeOf(element, name)));
  element.setAttribute(name, element.choose(element.compute(Boolean, headers), headers, element.expression('_')));
}

/** An element with `formaction`, `hx-post` or their kin sends its form's fields somewhere else. */
function noteDestinations(element: ElementBuilder): void {
  if (!(element.local(IN_FORM) ?? element.getAttribute('form'))) return;
  const [action, formId] = [attributeOf(element, 'formaction'), attributeOf(element, 'form')];
  const requests = htmxRequestsOf(element) ?? element.constant(null);
  const noting = element.compute(noteSubmitter, element.context(), formId, action, requests);
  if (!element.passing || element.getAttribute('form')) note(element, noting);
}

/** It counts for a part that is rendered alone too, since that joins the page in the browser. */
function note(element: ElementBuilder, noting: Expression): void {
  if (element.passing) element.passing.run(noting, 'if-shown');
  else element.addMarkup('before', noting);
}

function isSubmitter({ attributes }: Element): boolean {
  return attributes.some(namesDestination);
}

function namesDestination({ key, value }: Attribute): boolean {
  if (SETS_ATTRIBUTES.test(key)) return value.includes('formaction') || maySendWithHtmx(value);
  return FORMACTION.test(key) || maySendWithHtmx(key);
}

function mayLeadAway({ attributes, children }: Element): boolean {
  const isInDoubt = (attribute: Attribute): boolean =>
    isDialectAttribute(attribute, 'th', 'include-route') ||
    (namesDestination(attribute) && !OWN_PATH.test(attribute.value));
  return attributes.some(isInDoubt) || children.filter(isElement).some(mayLeadAway);
}

function destinationsOf(context: RenderContext): FormDestinations | undefined {
  return context.web.csrf && (context.helper(DESTINATIONS) as FormDestinations);
}

function open(
  context: RenderContext,
  id: unknown,
  method: unknown,
  action: unknown,
  htmx: HtmxRequest[] | null,
): string {
  const [verbs, urls] = [htmx?.map(({ verb }) => verb) ?? [], htmx?.map(({ url }) => url) ?? []];
  destinationsOf(context)?.openForm(plainText(id), [plainText(action), ...urls], {
    field: !SENDS_NO_BODY.test(plainText(method)) || verbs.some((verb) => verb !== 'get' && verb !== 'delete'),
    // htmx puts the fields of a DELETE into the URL, and so into logs.
    header: verbs.includes('delete'),
  });
  return '';
}

function field(context: RenderContext): string {
  const token = destinationsOf(context)?.takeToken('field');
  return token ? hiddenField(token.parameterName, token.token) : '';
}

/** Null leaves the form's own headers as they are: it needs no token, or they are a script, which cannot be added to. */
function withHeader(context: RenderContext, own: unknown): string | null {
  const destinations = destinationsOf(context);
  const headers = destinations && parseHeaders(plainText(own));
  const token = headers && destinations.takeToken('header');
  if (!token || Object.keys(headers).some((name) => name.toLowerCase() === token.headerName.toLowerCase())) return null;
  return JSON.stringify({ ...headers, [token.headerName]: token.token });
}

/** htmx lets the braces be left out. */
function parseHeaders(text: string): object | undefined {
  try {
    return JSON.parse(text.trimStart().startsWith('{') ? text : `{${text}}`) as object;
  } catch {
    return undefined;
  }
}

function noteSubmitter(context: RenderContext, formId: unknown, action: unknown, htmx: HtmxRequest[] | null): string {
  destinationsOf(context)?.noteSubmitter(plainText(formId), plainText(action), htmx ?? []);
  return '';
}

function noteBase(context: RenderContext, href: unknown): string {
  if (href != null) destinationsOf(context)?.noteBase(plainText(href));
  return '';
}
