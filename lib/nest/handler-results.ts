import type { NestInterceptor } from '@nestjs/common';
import { INTERCEPTORS_METADATA, RENDER_METADATA } from '@nestjs/common/constants.js';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { tap } from 'rxjs';
import { handlersOf, interceptorsOf, REQUIRE_MODULE, ViewRoute } from './decorators/render-view.js';
import { requestStateOf } from './request-states.js';

const KEEP_RESULT: NestInterceptor = {
  intercept(context, next) {
    const state = requestStateOf(context);
    return next.handle().pipe(tap((value: unknown) => (state.handlerResult = { value })));
  },
};

/**
 * @internal An interceptor that wraps or serialises results for JSON would ruin a view name or a model, so an innermost
 * one keeps the handler's own. A route without interceptors is spared it: the first one brings in all of RxJS's cost.
 */
export function keepHandlerResults(modules: ModulesContainer, config: ApplicationConfig): void {
  const anyGlobal = config.getGlobalInterceptors().length + config.getGlobalRequestInterceptors().length > 0;
  for (const { controllers } of modules.values()) {
    for (const { metatype: controller } of controllers.values()) {
      for (const [, handler] of controller ? handlersOf(controller) : []) {
        if (!(Reflect.getMetadata(RENDER_METADATA, handler) instanceof ViewRoute)) continue;
        const own = interceptorsOf(handler).filter((interceptor) => interceptor !== REQUIRE_MODULE);
        const intercepted = anyGlobal || own.length + interceptorsOf(controller!).length > 0;
        if (intercepted && !own.includes(KEEP_RESULT)) own.push(KEEP_RESULT);
        Reflect.defineMetadata(INTERCEPTORS_METADATA, own, handler);
      }
    }
  }
}
