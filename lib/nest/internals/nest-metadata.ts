import type { ScopeOptions } from '@nestjs/common';
/* oxlint-disable no-restricted-imports -- This is the one place for them. */
import * as keys from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
/* oxlint-enable no-restricted-imports */
import { requireInternal } from './required.js';

// Nest's decorators are public, but the keys under which they keep what they were given are not.

const NEEDED_BY = {
  METHOD_METADATA: '@RenderView',
  RENDER_METADATA: '@RenderView',
  HTTP_CODE_METADATA: '@RenderView',
  INTERCEPTORS_METADATA: '@RenderView',
  REDIRECT_METADATA: '@RenderView on a class',
  SSE_METADATA: '@RenderView on a class',
  RESPONSE_PASSTHROUGH_METADATA: '@RenderView on a class',
  ROUTE_ARGS_METADATA: 'Finding the routes that take a form',
  PIPES_METADATA: 'Finding the routes that take a form',
  SCOPE_OPTIONS_METADATA: 'A class in the options',
  SELF_DECLARED_DEPS_METADATA: 'A class in the options',
  PROPERTY_DEPS_METADATA: 'A class in the options',
} as const;

/** These packages are optional, and do not export their keys. */
const GATEWAY = 'websockets:is_gateway';
const MESSAGE_HANDLERS = ['websockets:message_mapping', 'microservices:pattern', 'graphql:resolver_type'];

type RouteArguments = Record<string, { readonly pipes?: readonly object[] }>;

function keyOf(name: keyof typeof NEEDED_BY): string {
  const key = Reflect.get(keys, name) as string | undefined;
  requireInternal(key, NEEDED_BY[name], `${name} of @nestjs/common`);
  return key;
}

function read<T>(name: keyof typeof NEEDED_BY, target: object, method?: string): T | undefined {
  return Reflect.getMetadata(keyOf(name), target, method!) as T | undefined;
}

/** @internal Nest copies a handler's metadata to the function that it gives the router, so this knows that one too. */
export function isRouteHandler(method: object): boolean {
  return read('METHOD_METADATA', method) !== undefined;
}

/** @internal What `@Render` was given. Nest hands it to `adapter.render` as it is, also if it is no text. */
export function renderTargetOf(handler: object): unknown {
  return read('RENDER_METADATA', handler);
}

/** @internal */
export function setRenderTarget(handler: object, target: object): void {
  Reflect.defineMetadata(keyOf('RENDER_METADATA'), target, handler);
}

/** @internal A `@HttpCode` wins, whether it is applied earlier or later. */
export function setDefaultStatus(handler: object, status: number): void {
  Reflect.defineMetadata(keyOf('HTTP_CODE_METADATA'), read('HTTP_CODE_METADATA', handler) ?? status, handler);
}

/** @internal */
export function interceptorsOf(target: object): unknown[] {
  return read('INTERCEPTORS_METADATA', target) ?? [];
}

/** @internal `@UseInterceptors` can only add, and only at the end. */
export function setInterceptors(handler: object, interceptors: readonly unknown[]): void {
  Reflect.defineMetadata(keyOf('INTERCEPTORS_METADATA'), interceptors, handler);
}

/** @internal A handler with `@Redirect`, `@Sse`, `@Res` or `@Next`. */
export function answersItself(controller: object, name: string, handler: object): boolean {
  if (read('REDIRECT_METADATA', handler) || read('SSE_METADATA', handler)) return true;
  if (read('RESPONSE_PASSTHROUGH_METADATA', controller, name)) return false;
  return takes('RESPONSE', controller, name) || takes('NEXT', controller, name);
}

/** @internal Whether a handler has a parameter of that kind. */
export function takes(kind: 'BODY' | 'RESPONSE' | 'NEXT', controller: object, name: string): boolean {
  return Object.keys(argumentsOf(controller, name)).some((key) => key.startsWith(`${RouteParamtypes[kind]}:`));
}

/** @internal Those of `@UsePipes`. */
export function pipesOf(target: object): object[] {
  return read('PIPES_METADATA', target) ?? [];
}

/** @internal */
export function parameterPipesOf(controller: object, name: string): object[] {
  return Object.values(argumentsOf(controller, name)).flatMap(({ pipes }) => pipes ?? []);
}

function argumentsOf(controller: object, name: string): RouteArguments {
  return read('ROUTE_ARGS_METADATA', controller, name) ?? {};
}

/** @internal */
export function scopeOf(type: object): ScopeOptions['scope'] {
  return read<ScopeOptions>('SCOPE_OPTIONS_METADATA', type)?.scope;
}

/** @internal What a class has injected into its constructor and its properties. */
export function injectionsOf(type: unknown): unknown[] {
  if (typeof type !== 'function') return [];
  const parameters = [...((Reflect.getMetadata('design:paramtypes', type) ?? []) as unknown[])];
  for (const { index, param } of read<{ index: number; param: unknown }[]>('SELF_DECLARED_DEPS_METADATA', type) ?? []) {
    parameters[index] = param;
  }
  const properties = read<{ type: unknown }[]>('PROPERTY_DEPS_METADATA', type) ?? [];
  return [...parameters, ...properties.map((property) => property.type)];
}

/** @internal */
export function isGateway(type: object): boolean {
  return Reflect.hasMetadata(GATEWAY, type);
}

/** @internal A handler of a gateway, a microservice or GraphQL. */
export function isMessageHandler(method: object): boolean {
  return MESSAGE_HANDLERS.some((key) => Reflect.hasMetadata(key, method));
}
