import type { ProcessOptions } from '../../engine/engine-options.js';
import type { ViewContext } from '../view.js';

/** @internal How every view that shows a template has the engine render it for the request. */
export function processOptions(context: ViewContext, selectors?: readonly string[]): ProcessOptions {
  const { locale, timeZone, theme, bindingResults, web } = context;
  return { locale, timeZone, theme, selectors, bindingResults, web, viewName: true };
}
