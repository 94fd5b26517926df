import type { AttributeProcessor } from '../../dialect.js';
import { escapeHtml, plainText } from '../../runtime/output/escape-markup.js';
import { fold, pick } from './folding.js';

const BROWSER_METHODS = /^(?:|get|post|dialog)$/i;

/** A browser sends only GET and POST, so any other `th:method` becomes a POST with a `_method` field. */
export const methodProcessor: AttributeProcessor = {
  precedence: 1050,
  process(element) {
    const method = element.getAttribute('method');
    if (element.name !== 'form' || !method) return;
    const tunnelled = fold(element, (name: unknown) => !BROWSER_METHODS.test(plainText(name)), method);
    if (element.peek(tunnelled) === false) return;
    const field = fold(element, (name: unknown) => hiddenField('_method', name), method);
    element.addMarkup(
      'start',
      pick(
        element,
        tunnelled,
        () => field,
        () => element.constant(''),
      ),
    );
    element.setAttribute(
      'method',
      pick(
        element,
        tunnelled,
        () => element.constant('post'),
        () => method,
      ),
    );
  },
};

export function hiddenField(name: unknown, value: unknown): string {
  return `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}"/>`;
}
