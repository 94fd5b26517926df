import { join } from 'node:path';
import { Controller, Get, Inject, Req } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { RenderView, ThymeLikeModule, ViewRenderer } from 'nestjs-thymelike';
import { describe, expect, it, vi } from 'vitest';
import { PLATFORMS } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { optionsFor, page, RELOAD_SCRIPT, startDevApp } from './dev-app.js';

let stalledRows: AsyncIterable<never>;

@Controller()
class PartsController {
  constructor(@Inject(ViewRenderer) private readonly views: ViewRenderer) {}

  @Get('part')
  @RenderView('home', { fragment: 'p', exposeModel: true })
  part() {
    return { n: 1 };
  }

  @Get('stalled')
  @RenderView('stalled', { stream: true })
  stalled() {
    return { rows: stalledRows };
  }

  @Get('mail')
  async mail(@Req() request: object) {
    return { html: await this.views.renderToString(request, 'home') };
  }
}

const versionIn = (html: string) => RELOAD_SCRIPT.exec(html)?.[2];

/** Gives the function that waits for the next version, or for undefined at the end of the events. */
async function listen(url: string): Promise<() => Promise<string | undefined>> {
  const response = await fetch(`${url}/__thymelike/events`);
  expect(response.headers.get('content-type')).toBe('text/event-stream');
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  return async () => /data: (.*)\n\n$/.exec((await reader.read()).value ?? '')?.[1];
}

describe.each(PLATFORMS)('live reload on %s', (platform) => {
  it('adds the script to a page, once, at the end of its body', async () => {
    const app = await startDevApp(platform, { 'templates/home.html': page('<!-- </body> -->é') }, () => ({
      options: { viewControllers: { '/old': 'forward:/show' } },
    }));
    for (const path of ['/show', '/old']) {
      const response = await app.fetch(path);
      const html = await response.text();
      expect(html.replace(RELOAD_SCRIPT, 'SCRIPT')).toBe(page('<!-- </body> -->éSCRIPT'));
      expect(Number(response.headers.get('content-length'))).toBe(Buffer.byteLength(html));
    }
    expect((await app.text('/stream')).replace(RELOAD_SCRIPT, 'SCRIPT')).toBe(`${page('<!-- </body> -->é')}SCRIPT`);
    expect(await app.text('/show', { method: 'POST' })).toContain('data-method="POST"');
  });

  it('adds it to whatever a browser navigates to, so that an emptied template comes back', async () => {
    const app = await startDevApp(platform, { 'templates/home.html': '' });
    expect(await app.text('/show')).toBe('');
    for (const path of ['/show', '/stream']) {
      expect(await app.text(path, { headers: { 'sec-fetch-dest': 'document' } })).toMatch(RELOAD_SCRIPT);
      expect(await app.text(path, { headers: { 'upgrade-insecure-requests': '1' } })).toMatch(RELOAD_SCRIPT);
    }
  });

  it('leaves fragments, data, other modes and renders to a string alone', async () => {
    const files = {
      'templates/home.html': page('<p>x</p>'),
      'templates/a.txt': page(''),
      'templates/a.xml': '<html/>',
    };
    const app = await startDevApp(platform, files, () => ({
      controllers: [PartsController],
      options: { contentNegotiation: true },
    }));
    const navigation = { headers: { 'sec-fetch-dest': 'document' } };
    expect(await app.text('/part')).toMatch(RELOAD_SCRIPT);
    expect(await app.text('/part', { headers: { 'hx-request': 'true' } })).toBe('<p>x</p>');
    expect(await app.text('/part', { headers: { accept: 'application/json' } })).toBe('{"n":1}');
    expect(await app.text('/show?view=home::p', navigation)).toBe('<p>x</p>');
    expect(await app.text('/stream?view=home::p', navigation)).toBe('<p>x</p>');
    expect(await app.text('/show?view=a.txt', navigation)).toBe(page(''));
    expect(await app.text('/show?view=a.xml', navigation)).toBe('<html/>');
    expect(JSON.parse(await app.text('/mail', navigation))).toEqual({ html: page('<p>x</p>') });
  });

  it('still ends a streamed render when the client leaves', async () => {
    const files = { 'templates/stalled.html': page('<p th:each="row : ${rows}"></p>') };
    const app = await startDevApp(platform, files, () => ({ controllers: [PartsController] }));
    const returned = vi.fn<() => Promise<IteratorResult<never>>>(async () => ({ done: true, value: undefined }));
    const asked = vi.fn<() => Promise<never>>(() => new Promise(() => {}));
    stalledRows = { [Symbol.asyncIterator]: () => ({ next: asked, return: returned }) };
    const response = await app.fetch('/stalled');
    await vi.waitUntil(() => asked.mock.calls.length > 0, 30_000);
    await response.body!.cancel();
    await vi.waitUntil(() => returned.mock.calls.length > 0, 30_000);
    expect(app.logged).toEqual([]);
  });

  it("serves the script under the global prefix, ahead of the application's middleware, with its nonce", async () => {
    const policy = "default-src 'nonce-other'; script-src 'strict-dynamic' 'nonce-abc='";
    const app = await startDevApp(platform, {}, () => ({
      configure: (nest) =>
        nest.setGlobalPrefix('shop').use((request: any, response: any, next: () => void) => {
          response.setHeader('Content-Security-Policy', policy);
          if (request.url.endsWith('/show')) next();
          else response.writeHead(401).end();
        }),
    }));
    const [script, url] = RELOAD_SCRIPT.exec(await app.text('/shop/show'))!;
    expect(script).toContain('nonce="abc="');
    expect(url).toBe('/shop/__thymelike/reload.js');
    expect(await app.text(url!)).toContain('EventSource');
  });

  it("announces the page's version, and another after an edit, without a request", async () => {
    const app = await startDevApp(platform, {});
    const before = versionIn(await app.text('/show'));
    const next = await listen(app.url);
    expect(await next()).toBe(before);
    app.write({ 'templates/home.html': page('new') });
    const after = await next();
    expect(after).not.toBe(before);
    expect(versionIn(await app.text('/show'))).toBe(after);
  });

  it('keeps the version for files that no page is made from', async () => {
    const app = await startDevApp(platform, { 'public/a.css': 'one' }, (folder) => ({
      options: { resources: { '/static': join(folder, 'public') } },
    }));
    const version = async () => versionIn(await app.text('/show'));
    await app.text('/static/a.css');
    await app.text('/static/later.css');
    const first = await version();
    const litter = ['.home.html.swp', 'home.html~', '#home.html#', 'home.html___jb_tmp___', 'app.log'];
    app.write(Object.fromEntries(litter.map((name) => [`templates/${name}`, 'x'])));
    app.write({ 'public/upload.png': 'x', 'i18n/notes.json': '{}' });
    expect(await version()).toBe(first);
    app.write({ 'public/a.css': 'two' });
    const second = await version();
    app.write({ 'public/later.css': 'x' });
    expect(new Set([first, second, await version()]).size).toBe(3);
  });

  it('is left out with reload: false, and edits still show', async () => {
    const app = await startDevApp(platform, {}, () => ({ options: { dev: { reload: false } } }));
    expect(await app.text('/show')).toBe(page('home'));
    app.write({ 'templates/home.html': page('new') });
    expect(await app.text('/show')).toBe(page('new'));
    expect((await app.fetch('/__thymelike/events')).status).toBe(404);
  });

  it('ends its connections when the application closes, also one that is opened meanwhile', async () => {
    let late: number | undefined;
    const slow = { beforeApplicationShutdown: async () => (late = (await fetch(`${url}/__thymelike/events`)).status) };
    const root = {
      module: class {},
      imports: [ThymeLikeModule.forRoot(optionsFor(folderWith({ 'templates/home.html': '' })))],
      providers: [{ provide: 'slow', useValue: slow }],
    };
    // Not startApp, which closes connections by force.
    const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
    const app = await NestFactory.create(root, adapter, { logger: false });
    await app.listen(0, '127.0.0.1');
    const url = await app.getUrl();
    const next = await listen(url);
    await next();
    await app.close();
    expect([await next(), late]).toEqual([undefined, 503]);
  });
});
