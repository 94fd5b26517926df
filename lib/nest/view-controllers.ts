import { Controller, Get, Req, VERSION_NEUTRAL, type Type } from '@nestjs/common';
import { ModelAndView, type ViewReference } from '../views/model/model-and-view.js';
import { REDIRECT_PREFIX } from '../views/navigation/prefixes.js';
import { View, type ViewContext, type ViewModel } from '../views/view.js';
import { handlersOf, RenderView } from './decorators/render-view.js';
import type { ThymeLikeOptions, ViewControllerOptions } from './options.js';
import { requestStateOf } from './request-states.js';

const VIEW_CONTROLLER_METADATA = 'thymelike:view-controller';

class EmptyView extends View {
  render(_model: ViewModel, { exchange }: ViewContext): void | Promise<void> {
    return exchange.send();
  }
}

/** @internal A real controller gives its routes the global prefix, guards and filters. */
export function createViewController(): Type {
  @Controller({ version: VERSION_NEUTRAL })
  class ViewControllers {}
  return ViewControllers;
}

/** @internal Adds the handlers late, because `forRootAsync` knows its options only after Nest has seen the class. */
export function addViewControllers(controller: Type, entries: NonNullable<ThymeLikeOptions['viewControllers']>): void {
  const prototype = controller.prototype as object;
  // Tests start several applications from one module, whose factory may give other options each time.
  for (const name of handlersOf(controller).keys()) Reflect.deleteProperty(prototype, name);

  for (const [path, entry] of Object.entries(entries)) {
    const options = typeof entry === 'object' ? entry : typeof entry === 'number' ? { status: entry } : { view: entry };
    const name = `GET ${path}`;
    const value = (request: object) => new ModelAndView(viewOf(options, request), undefined, options.status);
    // Rate limiters and OpenAPI documents tell routes apart by the name of the function.
    Object.defineProperty(value, 'name', { value: name });
    const descriptor = { value, configurable: true };
    Object.defineProperty(prototype, name, descriptor);
    Reflect.defineMetadata('design:paramtypes', [Object], prototype, name);
    Req()(prototype, name, 0);
    RenderView()(prototype, name, descriptor);
    Get(path)(prototype, name, descriptor);
    Reflect.defineMetadata(VIEW_CONTROLLER_METADATA, true, value);
  }
}

/** @internal Nest copies a handler's metadata to the function that it gives the router. */
export function isViewController(handler: object): boolean {
  return Reflect.hasMetadata(VIEW_CONTROLLER_METADATA, handler);
}

function viewOf(
  { view, redirect, keepQuery, status }: ViewControllerOptions,
  request: object,
): ViewReference | undefined {
  if (redirect === undefined) return view ?? (status === undefined ? undefined : new EmptyView());
  // The visitor's query must not ask for values of the model.
  const query = keepQuery ? requestStateOf(request).exchange.queryString.replaceAll('{', '%7B') : '';
  const end = redirect.search(/#|$/);
  const joint = query === '' ? '' : redirect.slice(0, end).includes('?') ? '&' : '?';
  return `${REDIRECT_PREFIX}${redirect.slice(0, end)}${joint}${query}${redirect.slice(end)}`;
}
