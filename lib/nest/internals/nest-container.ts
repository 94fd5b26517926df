import { RequestMethod, type InjectionToken } from '@nestjs/common';
import { ModuleRef, type ApplicationConfig, type ModulesContainer } from '@nestjs/core';
import { injectionsOf } from './nest-metadata.js';
import { requireInternal } from './required.js';

// `DiscoveryService` lists providers and controllers, but tells nothing of the module that has one.

type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;
/** @internal Nest's record of a provider. */
export type ProviderRecord = NonNullable<ReturnType<NestModule['providers']['get']>>;

const FEATURE = 'A provider that is a view or is named in the options';

/** @internal From whichever module has it. */
export function providerOf(modules: ModulesContainer, token: InjectionToken): ProviderRecord | undefined {
  return [...modules.values()].find(({ providers }) => providers.has(token))?.providers.get(token);
}

/** @internal It can inject all that the module can. */
export function moduleRefOf(module: NestModule | undefined): ModuleRef {
  const moduleRef = module?.providers.get(ModuleRef)?.instance as ModuleRef | undefined;
  requireInternal(moduleRef, FEATURE, 'the ModuleRef of each module in @nestjs/core');
  return moduleRef;
}

/** @internal Whether neither it nor what it injects is request-scoped. Nest keeps its first answer. */
export function isStatic(provider: ProviderRecord): boolean {
  requireInternal(
    typeof provider.isDependencyTreeStatic === 'function',
    FEATURE,
    'isDependencyTreeStatic of @nestjs/core',
  );
  return provider.isDependencyTreeStatic();
}

/** @internal The tokens that a provider injects, or a class that no module provides. */
export function dependenciesOf(modules: ModulesContainer, token: InjectionToken): InjectionToken[] {
  const provider = providerOf(modules, token);
  return (provider?.inject ?? injectionsOf(provider ? provider.metatype : token)).map(tokenOf);
}

/** Unwraps `forwardRef(() => X)` and `{ token: X, optional: true }`. */
function tokenOf(dependency: unknown): InjectionToken {
  const wrapped = dependency as { forwardRef?: () => unknown; token?: unknown } | undefined;
  return (typeof dependency === 'object' ? (wrapped?.forwardRef?.() ?? wrapped?.token) : dependency) as InjectionToken;
}

/** @internal Nest does not export the class. */
export function isUnknownDependency(failure: unknown): boolean {
  return (failure as object | null)?.constructor.name === 'UnknownDependenciesException';
}

/** @internal The instances of the classes in `@UseInterceptors`, `@UseGuards` and their kin. */
export function enhancersIn(modules: ModulesContainer): unknown[] {
  return [...modules.values()].flatMap(({ injectables }) => {
    requireInternal(injectables, 'Finding the caches of views', 'the injectables of each module in @nestjs/core');
    return [...injectables.values()].map(({ instance }) => instance);
  });
}

/** @internal A path that the global prefix leaves out. */
export interface Exclusion {
  readonly pathRegex: RegExp;
  /** Undefined for every method. */
  readonly method: string | undefined;
}

/** @internal As Nest has compiled them, so that links agree with its routes. */
export function prefixExclusionsOf(config: ApplicationConfig): Exclusion[] {
  return (config.getGlobalPrefixOptions().exclude ?? []).map(({ pathRegex, requestMethod }) => {
    requireInternal(pathRegex, "The global prefix's option exclude", 'the pathRegex of an exclusion in @nestjs/core');
    return { pathRegex, method: requestMethod === RequestMethod.ALL ? undefined : RequestMethod[requestMethod] };
  });
}
