import type { AttributeProcessor, RenderContext } from '../../dialect.js';
import { escapeHtml, plainText } from '../../runtime/escape-markup.js';
import type { WebContext } from '../../web-context.js';
import { fold, pick } from './folding.js';

const SENDS_NO_BODY = /^(?:|get|dialog)$/i;
const BROWSER_METHODS = /^(?:|get|post|dialog)$/i;
const PLAIN_PATH = /^\/(?:\w|$)/;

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

/** Runs after the standard `th:action` and after `th:method`, and adds the CSRF field. */
export const actionProcessor: AttributeProcessor = {
  precedence: 1100,
  process(element) {
    const method = element.getAttribute('method');
    if (element.name !== 'form' || !method) return;
    const action = element.getAttribute('action') ?? element.constant(null);
    element.addMarkup('start', element.compute(csrfField, element.context(), method, action));
  },
};

function csrfField({ web }: RenderContext, method: unknown, action: unknown): string {
  if (!web.csrf || SENDS_NO_BODY.test(plainText(method)) || !staysHere(plainText(action), web)) return '';
  const token = web.csrf();
  return token ? hiddenField(token.name, token.value) : '';
}

/** Resolves the action as a browser does, for which `//host` and `/\host` lead elsewhere too. */
function staysHere(action: string, { origin }: WebContext): boolean {
  if (PLAIN_PATH.test(action)) return true;
  // Without a known origin, only an action that keeps whichever origin it has is safe.
  const bases = origin && URL.canParse(origin) ? [origin] : ['http://one.invalid', 'https://two.invalid'];
  return bases.every((base) => URL.canParse(action, base) && new URL(action, base).origin === new URL(base).origin);
}

function hiddenField(name: unknown, value: unknown): string {
  return `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}"/>`;
}
