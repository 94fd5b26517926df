import type { Locale } from '../../i18n/locale.js';
import type { WebContext } from '../web-context.js';

/** The render that a `#helper` works for. */
export interface HelperContext {
  readonly locale: Locale;
  readonly timeZone: string;
  readonly web: WebContext;
  /** No string or list that a helper builds may be longer than this. */
  readonly maxLength: number;
}

/** Makes a `#helper`, at most once a render and only if a template uses it. */
export type HelperFactory = (context: HelperContext) => unknown;
