import { TemplateError } from '../../../errors.js';
import { csrfTokenOf, type CsrfToken } from '../../binding/csrf-token.js';
import { escapeHtml } from '../../runtime/output/escape-markup.js';
import type { WebContext } from '../../web-context.js';
import type { HtmxRequest } from './htmx-requests.js';

/** The helper that is this render's {@link FormDestinations}. No expression can name it. */
export const DESTINATIONS = 'th:form-destinations';
/** Defined inside a form that may get the token. */
export const IN_FORM = 'th:form-action';

const PLAIN_PATH = /^\/(?:\w|$)/;
/** Without a known origin, only an action that keeps whichever origin it has is safe. */
const ANY_ORIGINS = ['http://one.invalid', 'https://two.invalid'];

/** How a form sends the token: as a hidden field, or in htmx's headers. */
const CARRIERS = ['field', 'header'] as const;
type Carrier = (typeof CARRIERS)[number];

interface Form {
  readonly id: string;
  readonly actions: readonly string[];
  readonly token: Record<Carrier, 'due' | 'withheld' | 'written'>;
  /** Of a form that another route has written. */
  readonly markup?: string;
}

/** Follows where the forms of one render post, so that the CSRF token never leaves the request's origin. */
export class FormDestinations {
  private base: string | undefined = undefined;
  private readonly forms: Form[] = [];
  /** The forms that a button before them sends elsewhere. */
  private leavingIds: Set<string> | undefined = undefined;

  constructor(private readonly web: WebContext) {}

  openForm(id: string, actions: readonly string[], needs: Record<Carrier, boolean>): void {
    const stays = actions.every((action) => this.staysHere(action)) && !this.leavingIds?.has(id);
    const state = (needed: boolean) => (stays && needed ? 'due' : 'withheld');
    this.forms.push({ id, actions, token: { field: state(needs.field), header: state(needs.header) } });
  }

  /** A form in the markup of an included route, which has the token or not. */
  noteWrittenForm(id: string, actions: readonly string[], markup: string): void {
    const form: Form = { id, actions, markup, token: { field: 'written', header: 'written' } };
    this.forms.push(form);
    if (actions.every((action) => this.staysHere(action)) && !this.leavingIds?.has(id)) return;
    this.withhold(
      form,
      CARRIERS,
      "The page's <base>, or a button of the page,",
      'Give the included form an absolute action',
    );
  }

  /** The token for the form that was opened last, if it may have one. */
  takeToken(carrier: Carrier): CsrfToken | null {
    const form = this.forms.at(-1);
    if (form?.token[carrier] !== 'due') return null;
    const token = csrfTokenOf(this.web);
    if (token) form.token[carrier] = 'written';
    return token;
  }

  /** `formId` is empty for an element of the form around it. */
  noteSubmitter(formId: string, formAction: string, requests: readonly HtmxRequest[]): void {
    this.noteDestination(formId, 'formaction', formAction);
    for (const { verb, url } of requests) this.noteDestination(formId, `hx-${verb}`, url);
  }

  private noteDestination(formId: string, attribute: string, action: string): void {
    if (this.staysHere(action)) return;
    // `hx-get` takes no fields from its form, but in htmx 2 it inherits the headers.
    const takesFields = attribute !== 'hx-get';
    if (formId && takesFields) (this.leavingIds ??= new Set()).add(formId);
    const form = formId ? this.forms.find(({ id }) => id === formId) : this.forms.at(-1);
    const carriers = takesFields ? CARRIERS : (['header'] as const);
    if (form) this.withhold(form, carriers, `${attribute}="${action}"`, 'Give the button a form of its own');
  }

  /** A browser heeds only the first, but for the whole page. */
  noteBase(href: string): void {
    this.base ??= href;
    for (const form of this.forms.filter(({ actions }) => !actions.every((action) => this.staysHere(action)))) {
      this.withhold(form, CARRIERS, `<base href="${href}">`, 'Put it before the form');
    }
  }

  /** Resolves the action as a browser does, for which `//host` and `/\host` lead elsewhere too. */
  private staysHere(action: string): boolean {
    if (action === '' || (this.base === undefined && PLAIN_PATH.test(action))) return true;
    const { origin } = this.web;
    return (origin && URL.canParse(origin) ? [origin] : ANY_ORIGINS).every((page) => {
      const base = URL.parse(this.base ?? '', page)?.href ?? page;
      return URL.parse(action, base)?.origin === new URL(page).origin;
    });
  }

  private withhold({ token, markup }: Form, carriers: readonly Carrier[], cause: string, advice: string): void {
    for (const carrier of carriers) {
      if (token[carrier] === 'written' && (markup === undefined || this.holdsToken(markup))) {
        throw new TemplateError(`${cause} would send the CSRF token of a form to another origin. ${advice}`);
      }
      token[carrier] = 'withheld';
    }
  }

  private holdsToken(markup: string): boolean {
    const token = csrfTokenOf(this.web)?.token;
    return Boolean(token) && markup.includes(escapeHtml(token));
  }
}
