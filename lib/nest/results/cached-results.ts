import { Logger, StreamableFile, type CallHandler, type ExecutionContext, type Type } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { isDeepStrictEqual } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { map, mergeMap, of } from 'rxjs';
import { isRecord } from '../../options/option-rules.js';
import { holdResult } from '../../views/model/answer.js';
import { holdValues } from '../../views/model/handed-values.js';
import { ModelAndView } from '../../views/model/model-and-view.js';
import type { RequestState } from '../../views/request/request-state.js';
import { handlersOf, ViewRoute } from '../decorators/render-view.js';
import { enhancersIn } from '../internals/nest-container.js';
import { wrapCaches, type Cache } from '../internals/nest-enhancers.js';
import { interceptorsOf, renderTargetOf } from '../internals/nest-metadata.js';
import type { RequestAddress } from '../platforms/request-address.js';
import { findState, requestStateOf } from '../request-states.js';
import { resultOf, watchModel } from './handler-results.js';

/** What was set on `@Model()`, and the result. A `ModelAndView` is its three parts. */
type Parts = [model: Map<string, unknown>, result: unknown, isModelAndView?: true];

/** Logs why a handler's answer is not cached, the first time. */
type Decline = (reason: string) => null;

/** A handler's whole answer, as the cache keeps it. */
class CachedAnswer {
  readonly #decline: Decline;

  constructor(
    readonly thymelike: Parts,
    decline: Decline,
  ) {
    this.#decline = decline;
  }

  /** A store that serialises gets text that keeps Dates and Maps. What would not come back the same is a miss instead. */
  toJSON(): { thymelike: string | null } {
    const parts = toData(this.thymelike);
    try {
      const bytes = serialize(parts);
      if (isDeepStrictEqual(deserialize(bytes), parts)) return { thymelike: bytes.toString('base64') };
    } catch {
      // It holds a function.
    }
    return { thymelike: this.#decline("the cache's store serialises it, and it holds class instances or functions") };
  }
}

/** @internal Makes a hit of Nest's `CacheInterceptor` give the page that the miss gave. */
export function joinCaches(controllers: readonly Type[], modules: ModulesContainer, config: ApplicationConfig): void {
  const decorated = controllers.flatMap((controller) => [controller, ...handlersOf(controller).values()]);
  const candidates = [...config.getGlobalInterceptors(), ...enhancersIn(modules), ...decorated.flatMap(interceptorsOf)];
  wrapCaches(candidates, (cache) => ({ intercept: keepingWholeAnswers(cache), trackBy: keyedByLanguage(cache) }));
}

/** Only the cache sees the difference: the interceptors around it get what they would without it. */
function keepingWholeAnswers(cache: Cache): Cache['intercept'] {
  const warned = new Set<string>();
  const interceptView = async (context: ExecutionContext, next: CallHandler) => {
    const state = requestStateOf(context);
    const changes = watchModel(state);
    let fresh: { value: unknown } | undefined;
    const keep = (value: unknown) => {
      fresh = { value };
      return pack(changes(), resultOf(state, value), declining(context, warned), state);
    };
    const answers = await cache.intercept(context, { handle: () => next.handle().pipe(map(keep)) });
    const answer = (cached: unknown) => {
      if (fresh) return of(fresh.value);
      return isRecord(cached) && cached.thymelike === null ? next.handle() : of(unpack(cached, state));
    };
    return answers.pipe(mergeMap(answer));
  };
  return (context, next) =>
    renderTargetOf(context.getHandler()) instanceof ViewRoute
      ? interceptView(context, next)
      : cache.intercept(context, next);
}

/** Its key is the router's URL, from which the language has been taken. */
function keyedByLanguage(cache: Cache): Cache['trackBy'] {
  return (context) => {
    const key = cache.trackBy(context);
    const arrival = (findState(context)?.exchange as RequestAddress | undefined)?.arrival;
    const routed = arrival?.routed;
    if (!routed) return key;
    return Promise.resolve(key).then((given) => {
      if (typeof given !== 'string' || !given.startsWith('/')) return given;
      return `/${routed.locale.tag}${given}`;
    });
  };
}

function pack(model: Parts[0], result: unknown, decline: Decline, state: RequestState): CachedAnswer | null {
  if (result instanceof StreamableFile) return null;
  if (state.hasFlash || state.bindingResults.length > 0) {
    return state.exchange.method === 'GET' ? decline('it has flash values or a form') : null;
  }
  if (holdValues(model, state.exchange) || holdResult(result, state.exchange)) {
    return decline('it holds a promise, a stream or an iterator');
  }
  return new CachedAnswer([model, result], decline);
}

function unpack(cached: unknown, state: RequestState): unknown {
  if (!isRecord(cached) || !('thymelike' in cached)) return cached;
  const { thymelike } = cached;
  const parts = (typeof thymelike === 'string' ? deserialize(Buffer.from(thymelike, 'base64')) : thymelike) as Parts;
  const [model, result, isModelAndView] = parts;
  const value = isModelAndView ? new ModelAndView(...(result as ConstructorParameters<typeof ModelAndView>)) : result;
  state.model.setAll(model);
  state.handlerResult = { value };
  state.reachedHandler = true;
  return value;
}

function toData([model, result]: Parts): Parts {
  if (!(result instanceof ModelAndView)) return [model, result instanceof Map ? new Map(result) : result];
  return [model, [result.view, new Map(result.model), result.status], true];
}

function declining(context: ExecutionContext, warned: Set<string>): Decline {
  const handler = `${context.getClass().name}.${context.getHandler().name}`;
  return (reason) => {
    if (!warned.has(handler)) new Logger('ThymeLikeModule').warn(`The answer of ${handler} is not cached: ${reason}`);
    warned.add(handler);
    return null;
  };
}
