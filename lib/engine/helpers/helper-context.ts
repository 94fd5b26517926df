import type { Locale } from '../../i18n/locale.js';
import type { ExpressionUse } from '../dialect.js';
import type { Budget } from '../values/access/access.js';
import type { WebContext } from '../web-context.js';

/** The render that a `#helper` works for. */
export interface HelperContext {
  readonly locale: Locale;
  readonly timeZone: string;
  readonly web: WebContext;
  /** No string or list that a helper builds may be longer than this. */
  readonly maxLength: number;
  /** @internal False while a built-in helper works for an untrusted template. */
  readonly trusted?: boolean;
  /** @internal What the expression's value is for, if the helper knows its place. */
  readonly use?: ExpressionUse | undefined;
  /** @internal An untrusted template's. */
  readonly budget?: Budget | undefined;
}

/** Makes a `#helper`, at most once a render and only if a template uses it. */
export type HelperFactory = (context: HelperContext) => unknown;
