import { once } from 'node:events';
import { Readable } from 'node:stream';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import {
  Controller,
  Get,
  Header,
  HttpCode,
  Module,
  Param,
  Post,
  Query,
  Req,
  Res,
  Session,
  StreamableFile,
  UseGuards,
  VersioningType,
  type MiddlewareConsumer,
} from '@nestjs/common';
import session from 'express-session';
import Negotiator from 'negotiator';
import { Flash, ForwardTo, ModelAndView, RedirectTo, RenderView, type ModelMap } from 'nestjs-thymelike';
import { recordViews } from 'nestjs-thymelike/testing';
import { describe, expect, it, vi } from 'vitest';
import { PLATFORMS } from '../../support/app.js';
import { BROWSER, cookiesOf, inMemory, sharedSite, startSite } from '../../support/web.js';

const signIn = { canActivate: (context: any) => !!(context.getArgByIndex(0).user = { username: 'ada' }) };
const slow = { started: false, closed: false };
const endless = { kilobytes: 0, stream: new Readable() };
let tokens = 0;

@Controller()
class Routes {
  @Get('page') @RenderView('page') @UseGuards(signIn) page(@Query('to') to: string) {
    return { to };
  }
  @Post('page') @RenderView('page') posted(@Query('to') to: string) {
    return { to };
  }
  @Get('named') @RenderView() named(@Query('to') to: string) {
    return `include:${to}`;
  }
  @Get('badge') @RenderView('badge') @HttpCode(202) @Header('X-Part', '1') badge() {}
  @Get('visitor') visitor(@Req() { method, user, headers, ip }: any) {
    return [method, user?.username, headers.cookie, headers['if-none-match'], headers['hx-request'], ip].join('|');
  }
  @Get('moved') @ForwardTo('/badge?size=9') moved() {}
  @Get('streamed') @RenderView('badge', { stream: true }) streamed() {}
  @Get('guarded') @UseGuards({ canActivate: () => false }) guarded() {
    return 'secret';
  }
  @Get('admin') admin() {
    return 'secret';
  }
  @Get('away') @RedirectTo('/login') away() {}
  @Get('broken') broken() {
    throw new Error('secret');
  }
  @Get('cut') cut(@Res() response: any) {
    const raw = response.raw ?? response;
    raw.write('secret', () => raw.destroy());
  }
  @Get('slow') async slow(@Res() response: any) {
    slow.started = true;
    await once(response.raw ?? response, 'close');
    slow.closed = true;
  }
  @Get('loop') @RenderView('include:/loop') loop() {}
  @Get('deep/:n') @RenderView() deep(@Param('n') n: string) {
    return new ModelAndView('page', { to: `/deep/${Number(n) + 1}` });
  }
  @Get('pages/:name') @RenderView() byPath() {}
  @Get('form') @RenderView('form') form() {}
  @Post('save') @RedirectTo('/both') save(@Flash() flash: ModelMap) {
    flash.set('notice', 'saved');
  }
  @Get('both') @RenderView('both') both() {}
  @Get('add') @RenderView('page') add(@Session() cart: any) {
    cart.count = (cart.count ?? 0) + 1;
    return { to: '/count' };
  }
  @Get('typed') typed(@Query('type') type: string, @Res() response: any) {
    (response.raw ?? response).writeHead(200, type ? { 'Content-Type': type } : {}).end('<i>&</i>');
  }
  @Get('data') data() {
    return { name: '<img>' };
  }
  @Get('data.json') @Header('Content-Type', 'application/json') @RenderView('include:/data') asData() {}
  @Get('encoded/:charset') encoded(@Param('charset') charset: string, @Res() response: any) {
    const raw = (response.raw ?? response).setHeader('Content-Type', `text/html; charset="${charset}"`);
    const bytes =
      charset === 'windows-1252' ? [0xe4, 0x80] : Buffer.from('ä€', charset === 'utf-16le' ? charset : 'utf8');
    for (const byte of bytes) raw.write(Uint8Array.of(byte));
    raw.end();
  }
  @Get('packed') @Header('Content-Encoding', 'gzip') packed() {
    return 'bytes';
  }
  @Get('events') events(@Res() response: any) {
    (response.raw ?? response).setHeader('Content-Type', 'text/event-stream').flushHeaders();
  }
  @Get('endless') endless() {
    const kilobytes = function* () {
      for (endless.kilobytes = 0; ; endless.kilobytes++) yield 'x'.repeat(1000);
    };
    return new StreamableFile((endless.stream = Readable.from(kilobytes())), { type: 'text/html' });
  }
  @Get('letters/:count') letters(@Param('count') count: string) {
    return '€'.repeat(Number(count));
  }
  @Get('count') count(@Session() cart: any) {
    return String(cart.count);
  }
}

@Module({})
class Protection {
  configure(consumer: MiddlewareConsumer) {
    consumer.apply((_request: any, response: any) => response.writeHead(403).end('secret')).forRoutes('admin');
  }
}

const templateResolvers = () =>
  inMemory({
    page: '<nav th:include-route="@{${to}}"></nav>',
    badge: '<b>[[${#locale}]] [[${param.size}]] Kräuter</b>',
    form: '[[${_csrf.token}]] [[${nonce}]] [[${notice}]]',
    both: '[[${_csrf.token}]] [[${nonce}]] [[${notice}]]|<th:block th:include-route="@{/form}"></th:block>',
    error: 'sorry [[${status}]]',
  });

describe.each(PLATFORMS)('including a route on %s', (platform) => {
  const site = sharedSite(platform, () => ({
    options: { templateResolvers: templateResolvers(), csrf: () => ({ name: '_csrf', value: `t${++tokens}` }) },
    controllers: [Routes],
    imports: [Protection],
    configure: (app) =>
      app.use((_request: any, response: any, next: () => void) => {
        response.locals = { nonce: `n${++tokens}` };
        next();
      }),
  }));

  it("gives its body in the page's locale, without its status and headers", async () => {
    for (const [path, body] of [
      ['/page', '<nav><b>de 2 Kräuter</b></nav>'],
      ['/named', '<b>de 2 Kräuter</b>'],
    ]) {
      const response = await site.fetch(`${path}?lang=de&to=/badge%3Fsize=2`);
      expect([response.status, response.headers.get('x-part'), await response.text()]).toEqual([200, null, body]);
      expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8');
    }
  });

  it("is a plain GET with the visitor's user, cookies and address", async () => {
    const headers = { cookie: 'a=1', 'if-none-match': 'x', 'hx-request': 'true' };
    expect(await site.text('/page?to=/visitor', headers)).toBe('<nav>GET|ada|a=1|||127.0.0.1</nav>');
    expect(await (await site.post('/page?to=/visitor', { a: '1' })).text()).toBe('<nav>GET|||||127.0.0.1</nav>');
  });

  it("is a part of the page's record in a test", async () => {
    const views = recordViews(site.running.app);
    expect((await views.capture(() => site.text('/page?to=/badge'))).viewName).toBe('page');
    views.stop();
  });

  it('follows a forward, and reads a stream', async () => {
    expect(await site.text('/page?to=/moved')).toBe('<nav><b>en 9 Kräuter</b></nav>');
    expect(await site.text('/page?to=/streamed')).toBe('<nav><b>en  Kräuter</b></nav>');
  });

  it("shares the page's token and nonce, and leaves it the flash values", async () => {
    const saved = await site.post('/save');
    expect(await site.text('/both', cookiesOf(saved))).toMatch(/^(t\d+ n\d+) saved\|\1 $/);
  });

  it.each([
    ['/guarded', '403 Forbidden'],
    ['/admin', '403 Forbidden'],
    ['/away', '302 Found, to /login'],
    ['/broken', '500 Internal Server Error'],
    ['/none', '404 Not Found'],
    ['/cut', 'The route /cut cannot be included'],
    ['/events', 'events, which have no end'],
    ['/packed', 'it answered in gzip'],
    ['/encoded/runes', 'runes'],
    ['/loop', 'Stopped a loop of includes'],
    ['/deep/0', 'Stopped a loop of includes'],
    ['/page/../admin', 'Only a path of this application'],
    ['/%252e%252e/admin', 'Only a path of this application'],
  ])('fails for %s', async (to, cause) => {
    for (const path of ['/page', '/named']) {
      expect(await site.text(`${path}?to=${to}`, BROWSER)).toBe('sorry 500');
      expect(site.takeLog()).toContain(cause);
    }
  });

  it.each([
    ['text/html', '<i>&</i>'],
    ['Application/XHTML+xml; charset=utf-8', '<i>&</i>'],
    ['image/svg+xml', '<i>&</i>'],
    ['text/vnd.turbo-stream.html', '<i>&</i>'],
    ...['text/plain', 'application/json', 'text/csv; of=text/html', 'text/x-nohtml', ''].map((type) => [
      type,
      '&lt;i&gt;&amp;&lt;/i&gt;',
    ]),
  ])('inserts an answer of the type "%s" as %s', async (type, body) => {
    const to = encodeURIComponent(`/typed?type=${encodeURIComponent(type)}`);
    expect([await site.text(`/page?to=${to}`), await site.text(`/named?to=${to}`)]).toEqual([
      `<nav>${body}</nav>`,
      body,
    ]);
  });

  it('escapes data for a page, and not for a response that is data too', async () => {
    expect(await site.text('/page?to=/data')).toBe('<nav>{&quot;name&quot;:&quot;&lt;img&gt;&quot;}</nav>');
    expect(await site.text('/data.json')).toBe('{"name":"<img>"}');
  });

  it.each(['utf-8', 'utf-16le', 'windows-1252'])('reads an answer in %s', async (charset) => {
    expect(await site.text(`/page?to=/encoded/${charset}`)).toBe('<nav>ä€</nav>');
  });

  it.each(['/page', '/named'])('stops reading for %s at limits.outputLength, in characters', async (path) => {
    const small = await startSite(platform, {
      options: { templateResolvers: templateResolvers(), limits: { outputLength: 5000 } },
      controllers: [Routes],
    });
    expect(await small.text(`${path}?to=/letters/4900`)).toContain('€'.repeat(4900));
    for (const to of ['/letters/5001', '/endless']) {
      expect((await small.fetch(`${path}?to=${to}`)).status).toBe(500);
      expect(small.takeLog()).toMatch(new RegExp(`${to} cannot be included: .* 5000 \\(limits.outputLength\\)`));
    }
    expect(endless.kilobytes).toBeLessThan(200);
    await vi.waitUntil(() => endless.stream.destroyed, 10_000);
  });

  it('keeps the version in Accept, and still asks for HTML', async () => {
    const controllers = ['1', '2'].map((version) => {
      @Controller({ version })
      class Versioned {
        @Get('page') @RenderView('page') page() {
          return { to: '/part' };
        }
        @Get('part') part(@Req() request: any) {
          return `${version} ${new Negotiator(request).mediaType(['application/json', 'text/html'])}`;
        }
      }
      return Versioned;
    });
    const shop = await startSite(platform, {
      options: { templateResolvers: templateResolvers() },
      controllers,
      configure: (app) => app.enableVersioning({ type: VersioningType.MEDIA_TYPE, key: 'v=' }),
    });
    expect(await shop.text('/page', { accept: 'text/html;v=1' })).toBe('<nav>1 text/html</nav>');
    expect(await shop.text('/page', { accept: 'application/json;v=2;q=0.9, */*' })).toBe('<nav>2 text/html</nav>');
  });

  it('takes no other origin, and no name from the path', async () => {
    expect((await site.fetch(`/named?to=${site.running.url}/badge`)).status).toBe(500);
    expect(site.takeLog()).toContain('An include stays within the application');
    expect((await site.fetch('/pages/include:%2Fbadge')).status).toBe(404);
  });

  it('is given up when the client leaves', async () => {
    Object.assign(slow, { started: false, closed: false });
    const client = new AbortController();
    site.running.fetch('/page?to=/slow', { signal: client.signal }).catch(() => {});
    await vi.waitUntil(() => slow.started, 10_000);
    client.abort();
    await vi.waitUntil(() => slow.closed, 10_000);
    expect(site.takeLog()).toBe('');
  });

  it("sees the session as the page's handler left it", async () => {
    const secret = 's'.repeat(32);
    const shop = await startSite(platform, {
      options: { templateResolvers: templateResolvers() },
      controllers: [Routes],
      async configure(app: any) {
        if (platform === 'express') return app.use(session({ secret, resave: false, saveUninitialized: false }));
        await app.register(fastifyCookie);
        await app.register(fastifySession, { secret, cookie: { secure: false }, saveUninitialized: false });
      },
    });
    const first = await shop.fetch('/add');
    expect(await first.text()).toBe('<nav>1</nav>');
    expect(await shop.text('/add', cookiesOf(first))).toBe('<nav>2</nav>');
    expect(await shop.text('/count', cookiesOf(first))).toBe('2');
  });

  it('keeps to the global prefix and the language', async () => {
    const shop = await startSite(platform, {
      options: { templateResolvers: templateResolvers(), locale: { supported: ['en', 'de'], urlPrefix: 'always' } },
      controllers: [Routes],
      configure: (app) => app.setGlobalPrefix('shop'),
    });
    expect(await shop.text('/shop/de/page?to=/badge')).toBe('<nav><b>de  Kräuter</b></nav>');
    expect((await shop.fetch('/shop/de/page?to=~/badge')).status).toBe(500);
    expect(shop.takeLog()).toContain('Only a path of this application');
  });
});
