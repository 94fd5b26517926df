import type { NestInterceptor, Type } from '@nestjs/common';
import { MetadataScanner, type DiscoveryService } from '@nestjs/core';
import { Observable } from 'rxjs';
import { runInLocaleContext } from '../../i18n/locale-context.js';
import type { RequestServices } from '../../views/request/request-state.js';
import { interceptorsOf, isGateway, isMessageHandler, setInterceptors } from '../internals/nest-metadata.js';
import { adoptHandlerClass, localeStateOf, socketState } from './locale-states.js';

const ENTER_LOCALE: NestInterceptor = {
  intercept: (context, next) =>
    new Observable((subscriber) =>
      runInLocaleContext(localeStateOf(context), () => next.handle().subscribe(subscriber)),
    ),
};

type Method = (this: object, ...args: unknown[]) => unknown;

const ownHooks = new WeakSet<Method>();

/**
 * @internal Runs the handlers of gateways, microservices and GraphQL in their caller's locale. A global interceptor would
 * slow every HTTP route, and would reach neither a hybrid application's microservices nor the gateways of Nest 11.
 */
export function joinTransports(discovery: DiscoveryService, services: RequestServices): void {
  const scanner = new MetadataScanner();
  for (const { metatype } of [...discovery.getControllers(), ...discovery.getProviders()]) {
    const type = metatype as Type | null;
    const methods = type?.prototype as Record<string, Method> | undefined;
    if (!type || !methods) continue;
    const handlers = scanner
      .getAllMethodNames(methods)
      .map((name) => methods[name]!)
      .filter(isMessageHandler);
    if (isGateway(type) || handlers.length > 0) adoptHandlerClass(type, services);
    if (isGateway(type)) for (const hook of ['handleConnection', 'handleDisconnect']) enterLocaleIn(methods, hook);
    for (const handler of handlers) {
      const others = interceptorsOf(handler).filter((interceptor) => interceptor !== ENTER_LOCALE);
      setInterceptors(handler, [ENTER_LOCALE, ...others]);
    }
  }
}

/** No interceptor runs around a gateway's hooks, and `ws` gives the handshake to `handleConnection` alone. */
function enterLocaleIn(methods: Record<string, Method | undefined>, name: string): void {
  const original = methods[name];
  if (original ? ownHooks.has(original) : name !== 'handleConnection') return;
  const hook: Method = function (...args) {
    const state = socketState(args[0] as object, args[1], this.constructor)!;
    return runInLocaleContext(state, () => original?.apply(this, args));
  };
  for (const key of original ? Reflect.getMetadataKeys(original) : []) {
    Reflect.defineMetadata(key, Reflect.getMetadata(key, original!), hook);
  }
  ownHooks.add(hook);
  Object.defineProperty(methods, name, { value: hook, writable: true, configurable: true });
}
