import type { AttributeProcessor, ElementProcessor, RenderContext } from '../../dialect.js';
import { isElement, type Element } from '../../parse/nodes.js';
import { plainText } from '../../runtime/escape-markup.js';
import { attributeOf } from './folding.js';
import type { FormDestinations } from './form-destinations.js';
import { hiddenField } from './method-processor.js';

/** The helper that is this render's {@link FormDestinations}. No expression can name it. */
export const DESTINATIONS = 'th:form-destinations';
/** Defined inside a form that may get the field. */
const IN_FORM = 'th:form-action';

const SENDS_NO_BODY = /^(?:|get|dialog)$/i;
const FORMACTION = /^(?:th:|data-th-)?formaction$/;
const CHANGES_BODY = /[:-](?:insert|include|u?text|remove)$/;
/** After every attribute has its value. */
const LAST = 10_000;

/** Runs after the standard `th:action` and after `th:method`, and adds the CSRF field. */
export const actionProcessor: AttributeProcessor = {
  precedence: 1100,
  process(element) {
    const method = element.getAttribute('method');
    if (element.name !== 'form' || !method) return;
    const [action, id] = [attributeOf(element, 'action'), attributeOf(element, 'id')];
    element.define(IN_FORM, element.constant(true));
    const { attributes, children } = element.node;
    const inputs = [element.context(), method, action, id];
    if (!holdsFormAction(element.node) || attributes.some(({ key }) => CHANGES_BODY.test(key))) {
      element.addMarkup('start', element.compute(openWithField, ...inputs));
      return;
    }
    // Where the buttons lead is known only once they are rendered, so the body is worked out before the field.
    element.addMarkup('start', element.compute(open, ...inputs));
    element.setMarkup(element.evaluate(element.capture(() => children)));
    element.addMarkup('start', element.compute(field, element.context()));
  },
};

/** A `<button>` or `<input>` with `formaction` sends its form's fields somewhere else. */
export const submitterProcessor: ElementProcessor = {
  precedence: LAST,
  process(element) {
    const action = element.getAttribute('formaction');
    if (!action || !(element.local(IN_FORM) ?? element.getAttribute('form'))) return;
    element.addMarkup(
      'before',
      element.compute(noteSubmitter, element.context(), action, attributeOf(element, 'form')),
    );
  },
};

/** `<base>` decides where relative actions lead. */
export const baseProcessor: ElementProcessor = {
  precedence: LAST,
  process(element) {
    const href = element.getAttribute('href');
    if (href) element.addMarkup('before', element.compute(noteBase, element.context(), href));
  },
};

function holdsFormAction({ attributes, children }: Element): boolean {
  return attributes.some(({ key }) => FORMACTION.test(key)) || children.filter(isElement).some(holdsFormAction);
}

function destinationsOf(context: RenderContext): FormDestinations | undefined {
  return context.web.csrf && (context.helper(DESTINATIONS) as FormDestinations);
}

function open(context: RenderContext, method: unknown, action: unknown, id: unknown): string {
  destinationsOf(context)?.openForm(plainText(id), plainText(action), !SENDS_NO_BODY.test(plainText(method)));
  return '';
}

function field(context: RenderContext): string {
  const token = destinationsOf(context)?.takeToken();
  return token ? hiddenField(token.name, token.value) : '';
}

function openWithField(context: RenderContext, method: unknown, action: unknown, id: unknown): string {
  return open(context, method, action, id) + field(context);
}

function noteSubmitter(context: RenderContext, action: unknown, formId: unknown): string {
  destinationsOf(context)?.noteSubmitter(plainText(action), plainText(formId));
  return '';
}

function noteBase(context: RenderContext, href: unknown): string {
  if (href != null) destinationsOf(context)?.noteBase(plainText(href));
  return '';
}
