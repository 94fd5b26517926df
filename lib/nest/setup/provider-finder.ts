import { Inject, Scope, type InjectionToken, type Type } from '@nestjs/common';
import { ContextIdFactory, DiscoveryService, type ModuleRef, type ModulesContainer } from '@nestjs/core';
import { inspect } from 'node:util';
import { ConfigurationError, messageOf } from '../../errors.js';
import type { ProvidedView } from '../../views/resolution/provider-view-resolver.js';
import { View } from '../../views/view.js';
import { dependenciesOf, isStatic, isUnknownDependency, moduleRefOf, providerOf } from '../internals/nest-container.js';
import { scopeOf } from '../internals/nest-metadata.js';
import type { InstanceOrClass } from '../options.js';

/** @internal What an option's entries must be. */
export interface Expectation {
  /** Follows "must be". */
  readonly description: string;
  readonly accepts: (instance: object) => boolean;
  /** The abstract methods, which only TypeScript would ask for otherwise. */
  readonly methods?: readonly string[];
  /** The provider that is waiting for the instances, which therefore cannot inject it. */
  readonly neededBy?: InjectionToken;
}

/** @internal */
export function extending(
  base: abstract new () => unknown,
  more: Pick<Expectation, 'methods' | 'neededBy'>,
): Expectation {
  const description = `a ${base.name}, or an injectable class that extends it`;
  return { description, accepts: (instance) => instance instanceof base, ...more };
}

/**
 * @internal Turns the classes and tokens in the options into instances, from whichever module has them.
 * With `forRootAsync` they are known only while providers are being created, too late to declare them as providers.
 */
export class ProviderFinder {
  constructor(private readonly modules: ModulesContainer) {}

  async all<T>(option: string, entries: readonly InstanceOrClass<T>[], expected: Expectation): Promise<T[]> {
    const instances: T[] = [];
    for (const [index, entry] of entries.entries())
      instances.push(await this.one(`${option}[${index}]`, entry, expected));
    return instances;
  }

  async one<T>(option: string, entry: InstanceOrClass<T>, expected: Expectation): Promise<T> {
    const instance: unknown = isClass(entry) ? await this.#instantiate(option, entry, expected) : entry;
    const shown = () => inspect(entry, { depth: 0, breakLength: Infinity });
    if (Object(instance) !== instance || !expected.accepts(instance as object)) {
      throw new ConfigurationError(`The option ${option} must be ${expected.description}, not ${shown()}`);
    }
    const missing = expected.methods?.find((method) => !(method in (instance as object)));
    if (missing) throw new ConfigurationError(`The option ${option} needs the method ${missing}: ${shown()}`);
    return instance as T;
  }

  /** The instance of a provider, once it has been created. */
  async provider(option: string, token: InjectionToken): Promise<unknown> {
    const provider = providerOf(this.modules, token);
    if (!provider)
      throw new ConfigurationError(`The option ${option} names ${nameOf(token)}, which no module provides`);
    // `ModuleRef.get` would give an empty shell of a provider that is still to be created; injection waits for it.
    class Holder {
      constructor(@Inject(token) readonly instance: unknown) {}
    }
    const moduleRef = moduleRefOf(provider.host);
    try {
      const { instance } = await moduleRef.create(Holder);
      if (isStatic(provider)) return instance;
    } catch (failure) {
      if (isStatic(provider)) throw failure;
    }
    throw new ConfigurationError(`The option ${option} names ${nameOf(token)}, which must not be request-scoped`);
  }

  /** The views that have a string as their token. Complete only once all providers have been created. */
  *views(): Iterable<[string, ProvidedView]> {
    for (const provider of new DiscoveryService(this.modules).getProviders()) {
      const { token } = provider;
      if (typeof token !== 'string' || !(provider.instance instanceof View)) continue;
      // The instance of any other is a shell, on which no constructor has run.
      if (isStatic(provider) && !provider.isTransient) yield [token, provider.instance];
      else {
        const moduleRef = moduleRefOf(provider.host);
        yield [token, (request) => resolveFor(request, token, moduleRef)];
      }
    }
  }

  async #instantiate(option: string, type: Type, { neededBy }: Expectation): Promise<unknown> {
    const circle = neededBy && this.#pathTo(neededBy, type, new Set());
    if (circle) {
      throw new ConfigurationError(
        `The option ${option} is needed to make ${nameOf(neededBy)}, but depends on it: ${circle.map(nameOf).join(' -> ')}. ` +
          'Inject ModuleRef instead, and get it when it is first used',
      );
    }
    if (providerOf(this.modules, type)) return this.provider(option, type);

    const scoped = dependenciesOf(this.modules, type).find((token) => this.#isRequestScoped(token));
    if (scoped || scopeOf(type) === Scope.REQUEST) {
      const cause = scoped ? `. It injects ${nameOf(scoped)}` : '';
      throw new ConfigurationError(`The option ${option} names ${type.name}, which must not be request-scoped${cause}`);
    }

    let firstFailure: unknown;
    for (const module of this.modules.values()) {
      try {
        return await moduleRefOf(module).create(type);
      } catch (failure) {
        if (!isUnknownDependency(failure)) throw failure;
        firstFailure ??= failure;
      }
    }
    throw new ConfigurationError(
      `No module can inject all that ${type.name} (the option ${option}) needs. ${messageOf(firstFailure)}`,
      { cause: firstFailure },
    );
  }

  /** Asking Nest before it has made all providers would fix its answer too early. */
  #isRequestScoped(token: InjectionToken, seen = new Set<unknown>()): boolean {
    const provider = seen.has(token) ? undefined : providerOf(this.modules, token);
    if (!provider) return false;
    seen.add(token);
    const dependencies = dependenciesOf(this.modules, token);
    return provider.scope === Scope.REQUEST || dependencies.some((next) => this.#isRequestScoped(next, seen));
  }

  /** Nest cannot see such a circle, and would wait for ever. */
  #pathTo(goal: InjectionToken, token: InjectionToken, seen: Set<unknown>): InjectionToken[] | undefined {
    if (token === goal) return [token];
    if (seen.has(token)) return undefined;
    seen.add(token);
    for (const dependency of dependenciesOf(this.modules, token)) {
      const rest = this.#pathTo(goal, dependency, seen);
      if (rest) return [token, ...rest];
    }
    return undefined;
  }
}

function isClass(entry: unknown): entry is Type {
  return typeof entry === 'function' && Object.getOwnPropertyDescriptor(entry, 'prototype') !== undefined;
}

function resolveFor(request: object | undefined, token: string, moduleRef: ModuleRef): Promise<View> {
  const contextId = request ? ContextIdFactory.getByRequest(request) : ContextIdFactory.create();
  moduleRef.registerRequestByContextId(request, contextId);
  return moduleRef.resolve(token, contextId);
}

function nameOf(token: InjectionToken): string {
  return typeof token === 'function' ? token.name : String(token);
}
