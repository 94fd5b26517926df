import { Controller, Get, Module, Post, ValidationPipe, type INestApplication } from '@nestjs/common';
import { NestFactory, type AbstractHttpAdapter } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { Form, RenderView, ThymeLikeModule, translateValidationErrors, type ThymeLikeOptions } from 'nestjs-thymelike';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PLATFORMS, type PlatformName } from '../support/app.js';
import { inMemory } from '../support/web.js';

const missingKeys = vi.hoisted(() => new Set<string | symbol>());
vi.mock('@nestjs/common/constants.js', async (original) => {
  const get = (keys: object, name: string | symbol) => (missingKeys.has(name) ? undefined : Reflect.get(keys, name));
  return new Proxy({ ...(await original<object>()) }, { get });
});
vi.mock('@fastify/static', () => ({ default: async () => {} }));

const TAKEN = 'This HTTP adapter already serves an application';

class Herb {
  name = '';
}

@Controller()
class Routes {
  @Get() @RenderView('page') page() {}
  @Post() save(@Form('herb') _herb: Herb) {}
}

const adapterFor = (platform: PlatformName) => (platform === 'express' ? new ExpressAdapter() : new FastifyAdapter());

function metadata(options: ThymeLikeOptions = {}, page = 'first') {
  return {
    imports: [ThymeLikeModule.forRoot({ templateResolvers: inMemory({ page }), ...options })],
    controllers: [Routes],
  };
}

/** Gives the page at `/`. */
async function boot(
  adapter: AbstractHttpAdapter,
  options?: ThymeLikeOptions,
  configure?: (app: INestApplication) => unknown,
): Promise<string> {
  @Module(metadata(options))
  class AppModule {}
  const app = await NestFactory.create(AppModule, adapter, {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
  });
  onTestFinished(() => app.close());
  await configure?.(app);
  await app.listen(0, '127.0.0.1');
  return (await fetch(await app.getUrl())).text();
}

describe.each(PLATFORMS)('the boot on %s', (platform) => {
  it.each([
    ['render', '@RenderView'],
    ['redirect', '@Flash with @Redirect'],
    ['reply', 'Keeping models out of JSON'],
  ])('stops for an adapter without %s', async (method, feature) => {
    await expect(boot(Object.assign(adapterFor(platform), { [method]: undefined }))).rejects.toThrow(
      `${feature} needs the method ${method} of Nest's HTTP adapter, which the installed version lacks`,
    );
  });

  it('stops for a missing part only if its feature is used', async () => {
    const adapter = () => Object.assign(adapterFor(platform), { useStaticAssets: undefined });
    expect(await boot(adapter())).toBe('first');
    await expect(boot(adapter(), { locale: { supported: ['en'], urlPrefix: 'always' } })).rejects.toThrow(
      'The option locale.urlPrefix needs the method useStaticAssets',
    );
  });

  it('refuses a second application on one adapter, and leaves the first its templates', async () => {
    const adapter = adapterFor(platform);
    @Module(metadata({}, 'second'))
    class Second {}
    const addSecond = () =>
      expect(NestFactory.create(Second, adapter, { logger: false, abortOnError: false })).rejects.toThrow(TAKEN);
    expect(await boot(adapter, {}, addSecond)).toBe('first');
  });

  it('refuses a second testing module on one adapter', async () => {
    const adapter = adapterFor(platform);
    const [first, second] = await Promise.all([1, 2].map(() => Test.createTestingModule(metadata()).compile()));
    const app = await first.createNestApplication(adapter).init();
    onTestFinished(() => app.close());
    await expect(second.createNestApplication(adapter).init()).rejects.toThrow(TAKEN);
  });
});

describe('the boot names what is missing of', () => {
  it("Nest's metadata", () => {
    missingKeys.add('SSE_METADATA');
    onTestFinished(() => missingKeys.clear());
    class Pages {
      @Get() page() {}
    }
    expect(() => RenderView()(Pages)).toThrow('@RenderView on a class needs SSE_METADATA of @nestjs/common');
  });

  it.each([
    [{}, '@Form beside a ValidationPipe'],
    [{ exceptionFactory: translateValidationErrors }, 'translateValidationErrors'],
  ])('ValidationPipe with %o', async (options, feature) => {
    const pipe = Object.assign(new ValidationPipe(options), { validatorOptions: undefined });
    await expect(boot(new ExpressAdapter(), {}, (app) => app.useGlobalPipes(pipe))).rejects.toThrow(
      `${feature} needs the validatorOptions`,
    );
  });

  it.each([
    ['handle', {}, 'Every request'],
    ['engines', { plainRender: true }, 'The option plainRender'],
  ])("Express's app.%s", async (part, options, feature) => {
    const adapter = new ExpressAdapter();
    adapter.getInstance()[part] = undefined;
    await expect(boot(adapter, options)).rejects.toThrow(`${feature} needs app.${part} of express`);
  });

  it("Express's router", async () => {
    const addStrangeLayer = (app: INestApplication) => app.getHttpAdapter().getInstance().router.stack.push({});
    await expect(boot(new ExpressAdapter(), { viewControllers: { '/a': 'page' } }, addStrangeLayer)).rejects.toThrow(
      'The option viewControllers needs the layers in app.router.stack of express',
    );
  });

  it("Fastify's hooks", async () => {
    const adapter = new FastifyAdapter();
    const instance = adapter.getInstance();
    const ownKeys = () => Reflect.ownKeys(instance).filter((key) => String(key) !== 'Symbol(fastify.hooks)');
    adapter.setInstance(new Proxy(instance, { ownKeys }));
    await expect(boot(adapter)).rejects.toThrow('Every request needs the list of onRequest hooks in fastify');
  });

  it('@fastify/static', async () => {
    await expect(boot(new FastifyAdapter(), { resources: { '/static': 'docs' } })).rejects.toThrow(
      'The option resources needs the decorator sendFile of @fastify/static',
    );
  });
});
