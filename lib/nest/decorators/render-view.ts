import type { NestInterceptor } from '@nestjs/common';
import { checkOptions, FLAG, TEXT, TEXT_LIST, type OptionRules } from '../../options/option-rules.js';
import type { ViewReference } from '../../views/model/model-and-view.js';
import { FORWARD_PREFIX, REDIRECT_PREFIX } from '../../views/navigation/prefixes.js';
import { View, type RenderOptions } from '../../views/view.js';
import {
  answersItself,
  interceptorsOf,
  isRouteHandler,
  renderTargetOf,
  setDefaultStatus,
  setInterceptors,
  setRenderTarget,
} from '../internals/nest-metadata.js';
import { requestStateOf } from '../request-states.js';
import { REDIRECT_STATUS } from '../setup/check-options.js';

/** @internal Stands where Nest's `@Render` keeps its template's name, and so reaches the adapter with the result. */
export class ViewRoute {
  constructor(
    readonly view: ViewReference | undefined,
    readonly options: RenderOptions,
    /** Goes with `view`, and not with another that the handler returns. */
    readonly status?: number,
  ) {}
}

const RULES: OptionRules<RenderOptions> = {
  fragment: ['a selector or an array of them', (value) => TEXT[1](value) || TEXT_LIST[1](value)],
  stream: FLAG,
  exposeModel: ['true, false or an array of keys', (value) => FLAG[1](value) || TEXT_LIST[1](value)],
};

/**
 * Makes a handler, or each handler of a controller, answer with a view. The handler returns a view name, a model,
 * a `ModelAndView` or nothing. The view is the one that it names, else the one given here, else named after the path.
 */
export function RenderView(view?: ViewReference, options?: RenderOptions): MethodDecorator & ClassDecorator;
export function RenderView(options: RenderOptions): MethodDecorator & ClassDecorator;
export function RenderView(
  first?: ViewReference | RenderOptions,
  second: RenderOptions = {},
): MethodDecorator & ClassDecorator {
  const named = first === undefined || typeof first === 'string' || first instanceof View || Array.isArray(first);
  const options = named ? second : (first as RenderOptions);
  checkOptions('@RenderView', options, RULES);
  return decorate(new ViewRoute(named ? (first as ViewReference | undefined) : undefined, options));
}

/** Redirects once the handler is done, unless it names another view. `{id}` is filled from the model or the route. */
export function RedirectTo(url: string, status?: number): MethodDecorator & ClassDecorator {
  checkOptions('@RedirectTo', { url: url ?? null, status }, { url: TEXT, status: REDIRECT_STATUS });
  return decorate(new ViewRoute(`${REDIRECT_PREFIX}${url}`, {}, status));
}

/** Hands the request to another route once the handler is done, unless it names another view. */
export function ForwardTo(path: string): MethodDecorator & ClassDecorator {
  checkOptions('@ForwardTo', { path: path ?? null }, { path: TEXT });
  return decorate(new ViewRoute(`${FORWARD_PREFIX}${path}`, {}));
}

type Handler = (...args: unknown[]) => unknown;
type Controller = { readonly prototype: object };

/** @internal A controller's route handlers by name, inherited ones included. */
export function handlersOf({ prototype }: Controller): Map<string, Handler> {
  const methods = new Map<string, unknown>();
  for (let holder: object | null = prototype; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (!methods.has(name)) methods.set(name, value);
    }
  }
  const isHandler = (entry: [string, unknown]): entry is [string, Handler] =>
    typeof entry[1] === 'function' && isRouteHandler(entry[1]);
  return new Map([...methods].filter(isHandler));
}

function decorate(route: ViewRoute): MethodDecorator & ClassDecorator {
  return ((target: Controller, _name?: string | symbol, descriptor?: PropertyDescriptor) => {
    if (descriptor) markHandler(descriptor.value as Handler, route);
    else markController(target, route);
  }) as MethodDecorator & ClassDecorator;
}

/** @internal The module takes this off each handler. So it runs only where the module is missing, and says so. */
export const REQUIRE_MODULE: NestInterceptor = {
  intercept(context, next) {
    requestStateOf(context);
    return next.handle();
  },
};

function markHandler(handler: Handler, route: ViewRoute): void {
  setInterceptors(handler, [...interceptorsOf(handler), REQUIRE_MODULE]);
  setRenderTarget(handler, route);
  // Nest would answer a POST with 201.
  setDefaultStatus(handler, 200);
}

function markController(controller: Controller, route: ViewRoute): void {
  for (const [name, handler] of handlersOf(controller)) {
    const own = renderTargetOf(handler);
    if (own instanceof ViewRoute) {
      const options = { ...route.options, ...own.options };
      markHandler(ownHandler(controller, name, handler), new ViewRoute(own.view, options, own.status));
    } else if (own === undefined && !answersItself(controller, name, handler)) {
      markHandler(ownHandler(controller, name, handler), route);
    }
  }
}

/** Metadata on an inherited handler would reach the superclass's other subclasses, so the controller gets a copy. */
function ownHandler({ prototype }: Controller, name: string, handler: Handler): Handler {
  if (Object.hasOwn(prototype, name)) return handler;
  const copy = function (this: unknown, ...args: unknown[]): unknown {
    return handler.apply(this, args);
  };
  Object.defineProperty(copy, 'name', { value: name });
  for (const key of Reflect.getMetadataKeys(handler))
    Reflect.defineMetadata(key, Reflect.getMetadata(key, handler), copy);
  Object.defineProperty(prototype, name, { value: copy, writable: true, configurable: true });
  return copy;
}
