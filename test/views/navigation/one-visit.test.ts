import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { syncBuiltinESMExports } from 'node:module';
import { text } from 'node:stream/consumers';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import { Controller, Get, Param, Query, Req } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { SkipThrottle, ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
import cookieSession from 'cookie-session';
import expressSession from 'express-session';
import { isIncludedRequest, ModelAndView, RenderView } from 'nestjs-thymelike';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PLATFORMS, type AppSetup, type PlatformName } from '../../support/app.js';
import { inMemory, startSite, type Site } from '../../support/web.js';

const secret = 's'.repeat(32);
let hold: () => Promise<void>;

/** Express-style middleware on Fastify has only Node's request. */
const holderOf = (request: any) => (request.raw?.session === undefined ? request : request.raw);

@Controller()
class Routes {
  /** `/do/in,forward,out` takes these steps, each forward and include in a route of its own, and tells the user. */
  @Get(['do/:steps', 'admin/:steps']) @RenderView() async run(@Param('steps') steps: string, @Req() request: any) {
    const holder = holderOf(request);
    const [step, ...rest] = steps.split(',');
    if (step === 'forward') return `forward:/do/${rest.join()}`;
    if (step === 'admin') return `forward:/admin/${rest.join()}`;
    if (step === 'include') return new ModelAndView('page', { to: `/do/${rest.join()}` });
    if (step === 'tell') return new ModelAndView('user', { user: holder.session?.user ?? 'nobody' });
    if (step === 'in') holder.session.user = 'ada';
    if (step === 'touch') holder.session.visits = (holder.session.visits ?? 0) + 1;
    if (step === 'remember') holder.sessionOptions.maxAge = 60_000;
    if (step === 'hold') await hold();
    if (step === 'out') {
      if (holder.session.destroy) await new Promise((done) => holder.session.destroy(done));
      else holder.session = null;
    }
    return this.run(rest.join(), request) as Promise<unknown>;
  }
  @Get('streamed') @RenderView('rows', { stream: true }) streamed() {
    const rows = async function* () {
      yield 1;
      await hold();
      yield 2;
    };
    return { rows: rows() };
  }
  @Get('page') @RenderView('page') @SkipThrottle() page(@Query('to') to: string) {
    return { to };
  }
  @Get('spared') @SkipThrottle() spared() {
    return 'spared';
  }
}

function start(platform: PlatformName, setup: AppSetup): Promise<Site> {
  const templateResolvers = inMemory({
    page: '<th:block th:include-route="@{${to}}"></th:block>',
    user: '[[${user}]]',
    rows: '<i th:each="row : ${rows}" th:include-route="@{/do/tell}"></i>',
  });
  return startSite(platform, { options: { templateResolvers }, controllers: [Routes], ...setup });
}

/** Keeps cookies as a browser does. */
function visitor(site: Site): (path: string) => Promise<string> {
  const jar = new Map<string, string>();
  return async (path) => {
    const response = await site.fetch(path, { cookie: [...jar.values()].join('; ') });
    for (const [pair] of response.headers.getSetCookie().map((cookie) => cookie.split(';'))) {
      const name = pair.split('=')[0];
      if (pair === `${name}=`) jar.delete(name);
      else jar.set(name, pair);
    }
    return response.text();
  };
}

const SESSIONS = {
  'cookie-session': (app: any) => app.use(cookieSession({ secret })),
  'express-session': (app: any) => app.use(expressSession({ secret, resave: false, saveUninitialized: false })),
  async '@fastify/session'(app: any) {
    await app.register(fastifyCookie);
    await app.register(fastifySession, { secret, cookie: { secure: false }, saveUninitialized: false });
  },
};

describe.each([
  ['cookie-session', 'express'],
  ['cookie-session', 'fastify'],
  ['express-session', 'express'],
  ['express-session', 'fastify'],
  ['@fastify/session', 'fastify'],
] as const)('%s on %s', (name, platform) => {
  it.each(['forward', 'include', 'forward,forward', 'forward,include', 'include,forward', 'include,include'])(
    'keeps one session through %s',
    async (way) => {
      const site = await start(platform, { configure: SESSIONS[name] });
      for (const [signIn, signOut] of [
        [`in,${way}`, `touch,${way},out`],
        [`touch,${way},in`, `out,${way}`],
      ]) {
        const visit = visitor(site);
        for (const [steps, user] of [
          [signIn, 'ada'],
          [signOut, 'nobody'],
        ]) {
          expect([steps, await visit(`/do/${steps},tell`), await visit('/do/tell')]).toEqual([steps, user, user]);
        }
      }
      expect(site.takeLog()).toBe('');
    },
  );
});

describe.each(PLATFORMS)('a visit on %s', (platform) => {
  it.each(['remember,forward,in', 'in,forward,remember', 'in,include,remember'])(
    'writes the cookie of cookie-session once, with its options, after %s',
    async (steps) => {
      const site = await start(platform, { configure: (app) => app.use(cookieSession({ signed: false })) });
      const cookies = (await site.fetch(`/do/${steps},tell`)).headers.getSetCookie();
      expect(cookies).toEqual([expect.stringContaining('expires=')]);
    },
  );

  it('does not take its session to a path that has another', async () => {
    const configure = (app: any) =>
      app.use(cookieSession({ secret })).use('/admin', cookieSession({ secret, name: 'admin' }));
    const visit = visitor(await start(platform, { configure }));
    expect(await visit('/do/in,admin,tell')).toBe('nobody');
    expect(await visit('/admin/in,admin,tell')).toBe('ada');
  });

  it.each([
    ['/do/hold,forward,tell', 'nobody'],
    ['/do/hold,include,forward,tell', 'nobody'],
    ['/do/forward,hold,include,tell', 'nobody'],
    ['/streamed', '<i>nobody</i><i>nobody</i>'],
  ])('finishes %s during a shutdown, which lets no new visit in', async (path, body) => {
    const site = await start(platform, {
      factory: { forceCloseConnections: false, return503OnClosing: true } as object,
    });
    const server = site.running.app.getHttpServer();
    let closing: Promise<void> | undefined;
    hold = async () => {
      closing = site.running.close();
      await vi.waitUntil(() => !server.listening, 10_000);
      await expect(site.fetch('/spared')).rejects.toThrow('fetch failed');
    };
    const [response] = await once(get(site.running.url + path, { agent: new Agent() }), 'response');
    expect([response.statusCode, await text(response)]).toEqual([200, body]);
    await closing;
  });

  it('still gets the 503 of return503OnClosing if it is new', async ({ skip }) => {
    let status: Promise<number> | undefined;
    const visit = async () => (await site.fetch('/do/forward,tell')).status;
    const onModuleDestroy = () => (status ??= visit());
    const site = await start(platform, {
      factory: { return503OnClosing: true } as object,
      providers: [{ provide: 'visitor', useValue: { onModuleDestroy } }],
    });
    skip(!('beforeClose' in site.running.app.getHttpAdapter()), 'Early releases of Nest 11 lack the option');
    await site.running.close();
    expect(await status).toBe(503);
  });

  it('is counted by a rate limiter for each include, unless it is told otherwise', async () => {
    const statuses = async (paths: string[], skipIf?: typeof isIncludedRequest) => {
      const site = await start(platform, {
        imports: [ThrottlerModule.forRoot({ throttlers: [{ ttl: 600_000, limit: 1 }], skipIf })],
        providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }],
      });
      const seen: unknown[] = [];
      for (const path of paths) seen.push((await site.fetch(path)).status);
      return [...seen, /cannot be included: it answered with 429/.test(site.takeLog())];
    };
    const [counted, spared] = ['/page?to=/do/tell', '/page?to=/spared'];
    expect(await statuses([counted, counted, spared, spared])).toEqual([200, 500, 200, 200, true]);
    expect(await statuses([counted, counted, '/do/tell', '/do/tell'], isIncludedRequest)).toEqual([
      200,
      200,
      200,
      429,
      false,
    ]);
  });

  it('includes within the process while nock is active', async () => {
    const site = await start(platform, {});
    const { default: nock } = await import('nock');
    if (!nock.isActive()) nock.activate();
    syncBuiltinESMExports();
    onTestFinished(() => {
      nock.restore();
      syncBuiltinESMExports();
    });
    nock.disableNetConnect();
    nock.enableNetConnect(new URL(site.running.url).host);
    const arrived: string[] = [];
    site.running.app.getHttpServer().prependListener('request', ({ url }) => arrived.push(url));
    expect(await site.text('/do/include,tell')).toBe('nobody');
    expect(arrived).toEqual(['/do/include,tell']);
  });
});
