import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { APP_GUARD } from '@nestjs/core';
import { ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
import { afterAll, describe, expect, it } from 'vitest';
import { PLATFORMS } from '../support/app.js';
import { inMemory, sharedSite, startSite } from '../support/web.js';

const folder = mkdtempSync(join(tmpdir(), 'thymelike-static-'));
const root = join(folder, '.deploy/public');
mkdirSync(join(root, 'css'), { recursive: true });
mkdirSync(join(root, '.git'));
writeFileSync(join(root, 'css/app.css'), 'body { color: green }');
writeFileSync(join(root, 'grün 100%.txt'), 'Green');
for (const secret of ['.env', '.git/config', '../secret.txt']) writeFileSync(join(root, secret), 'Secret');
symlinkSync(join(root, '../secret.txt'), join(root, 'link.txt'));
afterAll(() => rmSync(folder, { recursive: true }));

const templates = {
  about: 'About',
  'docs/intro': 'Intro',
  links: '[[@{/assets/css/app.css(a=1)}]] [[@{/assets/none.css}]] [[@{/static/css/app.css}]] [[@{/assets/new.txt}]]',
};

const options = () => ({
  templateResolvers: inMemory(templates),
  resources: { '/static': root, '/assets': { root, contentHash: true, maxAgeSeconds: 60 } },
  viewControllers: {
    '/about': 'about',
    '/links': 'links',
    '/docs/:page': {},
    '/retired': { view: 'about', status: 410 },
    '/health': 204,
    '/start': 'redirect:/about',
    '/old/:page': { redirect: '/docs/{page}?a=1#top', status: 301, keepQuery: true },
  },
});

describe.each(PLATFORMS)('routes without controllers on %s', (platform) => {
  const site = sharedSite(platform, () => ({ options: options() }));

  it('serves view controllers', async () => {
    const answers = ['/about', '/docs/intro', '/retired', '/health'].map(async (path) => {
      const response = await site.fetch(path);
      return `${response.status} ${await response.text()}`;
    });
    expect(await Promise.all(answers)).toEqual(['200 About', '200 Intro', '410 About', '204 ']);
    expect((await site.post('/about')).status).toBe(404);
  });

  it('redirects from view controllers', async () => {
    expect(await site.redirect('/start?b=2')).toEqual([302, '/about']);
    expect(await site.redirect('/old/intro?b={page}')).toEqual([301, '/docs/intro?a=1&b=%7Bpage%7D#top']);
  });

  it('gives view controllers the global prefix and guards, and files the prefix', async () => {
    const guard = { canActivate: (context: any) => 'x-key' in context.switchToHttp().getRequest().headers };
    const shop = await startSite(platform, {
      options: options(),
      providers: [{ provide: APP_GUARD, useValue: guard }],
      configure: (app) => app.setGlobalPrefix('shop'),
    });
    expect((await shop.fetch('/shop/about')).status).toBe(403);
    expect(await shop.text('/shop/docs/intro', { 'x-key': '' })).toBe('Intro');
    const [hashed, , plain] = (await shop.text('/shop/links', { 'x-key': '' })).split(' ');
    expect(plain).toBe('/shop/static/css/app.css');
    for (const path of [hashed!, plain!, '/static/css/app.css']) expect(await shop.text(path)).toContain('green');
  });

  it('names the handler of each view controller after its path', async () => {
    const names: string[] = [];
    const guard = {
      canActivate: (context: any) => names.push(`${context.getClass().name} ${context.getHandler().name}`),
    };
    const own = await startSite(platform, { options: options(), providers: [{ provide: APP_GUARD, useValue: guard }] });
    for (const path of ['/health', '/docs/intro']) await own.fetch(path);
    expect(names).toEqual(['ViewControllers GET /health', 'ViewControllers GET /docs/:page']);
  });

  it('gives each view controller a rate limit of its own', async () => {
    const own = await startSite(platform, {
      options: options(),
      imports: [ThrottlerModule.forRoot([{ limit: 1, ttl: 600_000 }])],
      providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }],
    });
    const statuses: number[] = [];
    for (const path of ['/about', '/health', '/start', '/about']) statuses.push((await own.fetch(path)).status);
    expect(statuses).toEqual([200, 204, 302, 429]);
  });

  it('serves files with a type, an ETag and ranges', async () => {
    const response = await site.fetch('/static/css/app.css');
    expect(await response.text()).toBe('body { color: green }');
    expect(response.headers.get('content-type')).toMatch(/^text\/css/);
    expect(response.headers.get('cache-control')).toBe('public, max-age=0');
    const unchanged = { 'if-none-match': response.headers.get('etag')!, 'cache-control': 'max-age=0' };
    expect((await site.fetch('/static/css/app.css', unchanged)).status).toBe(304);
    const part = await site.fetch('/static/css/app.css', { range: 'bytes=0-3' });
    expect([part.status, await part.text()]).toEqual([206, 'body']);
    expect((await site.fetch('/static/css/app.css', { range: 'bytes=900-' })).status).toBe(416);
    expect((await site.running.fetch('/static/css/app.css', { method: 'HEAD' })).status).toBe(200);
    expect(await site.text(`/static/${encodeURIComponent('grün 100%.txt')}`)).toBe('Green');
  });

  it.each([
    '.env',
    '.git/config',
    '%2eenv',
    '../secret.txt',
    '..%2fsecret.txt',
    '..%5csecret.txt',
    'link.txt',
    'css',
    '',
    'a%00',
    '%',
  ])('does not serve %j', async (name) => {
    const { status, body } = await site.verbatim(`/static/${name}`);
    expect([400, 404]).toContain(status);
    expect(body).not.toContain('Secret');
  });

  it('links to a content hash that is cached for good', async () => {
    const [hashed, missing] = (await site.text('/links')).split(' ');
    expect(hashed).toMatch(/^\/assets\/css\/app-[0-9a-f]{16}\.css\?a=1$/);
    expect(missing).toBe('/assets/none.css');
    const response = await site.fetch(hashed!);
    expect(await response.text()).toContain('green');
    expect(response.headers.get('cache-control')).toBe('public, max-age=31536000, immutable');
    expect((await site.fetch('/assets/css/app.css')).headers.get('cache-control')).toBe('public, max-age=60');
  });

  it('never serves new content under an old hash', async () => {
    writeFileSync(join(root, 'new.txt'), 'One');
    const fresh = await startSite(platform, { options: options() });
    const link = async () => (await fresh.text('/links')).split(' ')[3]!;
    const old = await link();
    writeFileSync(join(root, 'new.txt'), 'Another');
    expect((await fresh.fetch(old)).status).toBe(404);
    expect(await fresh.text(await link())).toBe('Another');
  });
});
