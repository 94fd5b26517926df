import type { CallHandler, ExecutionContext, NestInterceptor, Type } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { Observable, tap } from 'rxjs';
import { ConfigurationError } from '../../errors.js';
import { isRecord } from '../../options/option-rules.js';
import { holdResult } from '../../views/model/answer.js';
import { ModelAndView } from '../../views/model/model-and-view.js';
import type { RequestState } from '../../views/request/request-state.js';
import { handlersOf, REQUIRE_MODULE, ViewRoute } from '../decorators/render-view.js';
import { interceptorsOf, renderTargetOf, setInterceptors, setRenderTarget } from '../internals/nest-metadata.js';
import { requestStateOf } from '../request-states.js';

/** An interceptor that wraps or serialises results for JSON would ruin a view name or a model, so this keeps the handler's own. */
class ResultKeeper implements NestInterceptor {
  /** The outline of the last result that went with values on `@Model()`. */
  #incomplete: string | undefined;

  constructor(private readonly isAsync: boolean) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const state = requestStateOf(context);
    state.reachedHandler = true;
    const changes = watchModel(state);
    const results = next.handle().pipe(
      tap((value: unknown) => {
        state.handlerResult = { value };
        holdResult(value, state.exchange);
        if (changes().size > 0) this.#incomplete = outlineOf(value);
      }),
    );
    return this.isAsync ? untilFirstValue(results) : results;
  }

  /** For an answer that an interceptor gave in the handler's place, as a cache of the application's own does. */
  refuseReplay(answer: unknown): void {
    const isCopy = isCopyOfModelAndView(answer);
    if (!isCopy && (this.#incomplete === undefined || this.#incomplete !== outlineOf(answer))) return;
    throw new ConfigurationError(
      `An interceptor, such as a cache, answered in place of the handler, ${
        isCopy ? 'with a serialised ModelAndView, which has lost its model' : 'so the values of @Model() are missing'
      }. Let the handler return its whole model as an object, or use Nest's CacheInterceptor as a singleton`,
    );
  }
}

const keepers = new WeakMap<ViewRoute, ResultKeeper>();

/** @internal Adds an innermost interceptor. A route without others is spared it: the first one brings in all of RxJS's cost. */
export function keepHandlerResults(controllers: readonly Type[], config: ApplicationConfig): void {
  const anyGlobal = config.getGlobalInterceptors().length + config.getGlobalRequestInterceptors().length > 0;
  for (const controller of controllers) {
    for (const [name, handler] of handlersOf(controller)) {
      const route = renderTargetOf(handler);
      if (!(route instanceof ViewRoute)) continue;
      const own = interceptorsOf(handler).filter((interceptor) => interceptor !== REQUIRE_MODULE);
      if (!keepers.has(route) && (anyGlobal || own.length + interceptorsOf(controller).length > 0)) {
        const returns: unknown = Reflect.getMetadata('design:returntype', controller.prototype as object, name);
        const keeper = new ResultKeeper(returns === Promise || handler.constructor.name === 'AsyncFunction');
        // The handlers of a decorated class share one route.
        const ownRoute = new ViewRoute(route.view, route.options, route.status);
        setRenderTarget(handler, ownRoute);
        keepers.set(ownRoute, keeper);
        own.push(keeper);
      }
      setInterceptors(handler, own);
    }
  }
}

/** @internal What the view is made from: the handler's own result, unless an interceptor gave a `ModelAndView`. */
export function resultOf(state: RequestState, intercepted: unknown): unknown {
  const { handlerResult } = state;
  return handlerResult && !(intercepted instanceof ModelAndView) ? handlerResult.value : intercepted;
}

/** @internal Reads the result for good, since a forward's target has its own. */
export function takeResult(state: RequestState, route: ViewRoute, intercepted: unknown): unknown {
  const result = resultOf(state, intercepted);
  const { reachedHandler } = state;
  state.handlerResult = undefined;
  state.reachedHandler = false;
  if (!reachedHandler) keepers.get(route)?.refuseReplay(result);
  return result;
}

/** @internal Gives a function that tells what has been set on `@Model()` since. */
export function watchModel(state: RequestState): () => Map<string, unknown> {
  const entries = () => (state.hasModel ? [...state.model] : []);
  const before = new Map(entries());
  return () => new Map(entries().filter(([name, value]) => !before.has(name) || before.get(name) !== value));
}

/** What a serialiser or a cache makes of a `ModelAndView`. */
function isCopyOfModelAndView(value: unknown): boolean {
  if (!isRecord(value) || value instanceof ModelAndView || !isRecord(value.model)) return false;
  return (
    Object.keys(value).every((key) => ['view', 'model', 'status'].includes(key)) &&
    ('view' in value || Object.keys(value.model).length === 0)
  );
}

function outlineOf(result: unknown): string {
  if (result instanceof ModelAndView) return `${outlineOf(result.view)} ${[...result.model.keys()].join()}`;
  return isRecord(result) ? `{${Object.keys(result).join()}}` : JSON.stringify(typeof result === 'string' && result);
}

/** A time-out or a client that leaves cannot stop an async handler, and what it returns then must still be ended. */
function untilFirstValue(source: Observable<unknown>): Observable<unknown> {
  return new Observable((subscriber) => {
    let hasValue = false;
    const subscription = source.subscribe({
      next(value) {
        hasValue = true;
        if (subscriber.closed) subscription.unsubscribe();
        else subscriber.next(value);
      },
      error: (error: unknown) => subscriber.closed || subscriber.error(error),
      complete: () => subscriber.complete(),
    });
    return () => {
      if (hasValue) subscription.unsubscribe();
    };
  });
}
