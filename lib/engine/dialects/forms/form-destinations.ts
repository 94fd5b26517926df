import { TemplateError } from '../../../errors.js';
import type { WebContext } from '../../web-context.js';

const PLAIN_PATH = /^\/(?:\w|$)/;
/** Without a known origin, only an action that keeps whichever origin it has is safe. */
const ANY_ORIGINS = ['http://one.invalid', 'https://two.invalid'];

interface Form {
  readonly id: string;
  readonly action: string;
  token: 'due' | 'withheld' | 'written';
}

/** Follows where the forms of one render post, so that the CSRF token never leaves the request's origin. */
export class FormDestinations {
  private base: string | undefined = undefined;
  private readonly forms: Form[] = [];
  /** The forms that a button before them sends elsewhere. */
  private leavingIds: Set<string> | undefined = undefined;

  constructor(private readonly web: WebContext) {}

  openForm(id: string, action: string, sendsBody: boolean): void {
    const isDue = sendsBody && this.staysHere(action) && !this.leavingIds?.has(id);
    this.forms.push({ id, action, token: isDue ? 'due' : 'withheld' });
  }

  /** The token for the form that was opened last, if it may have one. */
  takeToken(): ReturnType<NonNullable<WebContext['csrf']>> {
    const form = this.forms.at(-1);
    if (form?.token !== 'due') return undefined;
    const token = this.web.csrf?.();
    if (token) form.token = 'written';
    return token;
  }

  /** `formId` is empty for a button of the form around it. */
  noteSubmitter(action: string, formId: string): void {
    if (this.staysHere(action)) return;
    if (formId) (this.leavingIds ??= new Set()).add(formId);
    const form = formId ? this.forms.find(({ id }) => id === formId) : this.forms.at(-1);
    if (form?.token === 'written') throw tooLate(`formaction="${action}"`, 'Give the button a form of its own');
    if (form) form.token = 'withheld';
  }

  /** A browser heeds only the first, but for the whole page. */
  noteBase(href: string): void {
    this.base ??= href;
    for (const form of this.forms.filter(({ action }) => !this.staysHere(action))) {
      if (form.token === 'written') throw tooLate(`<base href="${href}">`, 'Put it before the form');
      form.token = 'withheld';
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
}

function tooLate(cause: string, advice: string): TemplateError {
  return new TemplateError(`${cause} would send the CSRF token of a form to another origin. ${advice}`);
}
