import { ValidationPipe, type CallHandler, type ExceptionFilter, type ExecutionContext } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { isRecord } from '../../options/option-rules.js';
import { requireInternal } from './required.js';

/** @internal Nest asks the filters from last to first, so all of the application's own come before these. */
export function addFallbackFilters(config: ApplicationConfig, ...filters: ExceptionFilter[]): void {
  config.getGlobalFilters().unshift(...filters);
  const isAdded = config.getGlobalFilters()[0] === filters[0];
  requireInternal(isAdded, 'Showing errors as pages', 'the list of global filters in @nestjs/core');
}

/** What `ValidationPipe` keeps of its options. */
interface Pipe {
  readonly validatorOptions?: { readonly whitelist?: boolean; validationError?: object };
  readonly transformOptions?: { readonly excludeExtraneousValues?: boolean; readonly strategy?: string };
  readonly exceptionFactory?: unknown;
}

/** @internal Which fields a pipe drops: those without a validator, and those without `@Expose`. */
export function fieldsDroppedBy(pipe: object): { readonly unvalidated: boolean; readonly unexposed: boolean } {
  const { validatorOptions, transformOptions } = optionsOf(pipe, '@Form beside a ValidationPipe');
  const unexposed = !!transformOptions?.excludeExtraneousValues || transformOptions?.strategy === 'excludeAll';
  return { unvalidated: !!validatorOptions?.whitelist, unexposed };
}

/** @internal Has a pipe with this `exceptionFactory` leave the validated object in its errors. */
export function keepErrorTargets(pipe: Pipe, factory: unknown): void {
  const options = pipe.exceptionFactory === factory && optionsOf(pipe, 'translateValidationErrors').validatorOptions;
  if (options) options.validationError = { ...options.validationError, target: true };
}

/** Other pipes may have some of these, or none. */
function optionsOf(pipe: Pipe, feature: string): Pipe {
  const isReadable = pipe.validatorOptions ?? !(pipe instanceof ValidationPipe);
  requireInternal(isReadable, feature, 'the validatorOptions of ValidationPipe in @nestjs/common');
  return pipe;
}

/** @internal Nest's `CacheInterceptor`, whose package is not ours to import. */
export interface Cache {
  intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> | Observable<unknown>;
  trackBy(context: ExecutionContext): unknown;
}

const joinedCaches = new WeakSet<object>();

/** @internal Replaces the methods of each `CacheInterceptor` among the candidates, once. */
export function wrapCaches(candidates: readonly unknown[], wrap: (original: Cache) => Cache): void {
  for (const candidate of candidates) {
    const isCache = isRecord(candidate) && 'trackBy' in candidate && 'cacheManager' in candidate;
    if (!isCache || joinedCaches.has(candidate)) continue;
    joinedCaches.add(candidate);
    const cache = candidate as unknown as Cache;
    Object.assign(cache, wrap({ intercept: cache.intercept.bind(cache), trackBy: cache.trackBy.bind(cache) }));
  }
}
