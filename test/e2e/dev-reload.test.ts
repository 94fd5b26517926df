import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ThymeLikeModule } from 'nestjs-thymelike';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { optionsFor, page, ShowController, startDevApp } from '../dev/dev-app.js';
import { PLATFORMS } from '../support/app.js';
import { launchBrowser } from '../support/browser.js';
import { folderWith, writeFiles } from '../support/files.js';

let browser: Browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

async function open(url: string): Promise<Page> {
  const tab = await browser.newPage();
  onTestFinished(() => tab.close());
  await tab.goto(url);
  return tab;
}

const heading = (tab: Page, name: string | RegExp) => tab.getByRole('heading', { name, level: 1 }).textContent();

describe.each(PLATFORMS)('an open page on %s', (platform) => {
  it('follows edits to its template, messages and style sheet, under a content security policy', async () => {
    const home = (title: string) => page(`<link rel="stylesheet" th:href="@{/static/a.css}"><h1>${title}</h1>`);
    const files = { 'templates/home.html': home('One'), 'i18n/messages.properties': 'hi=Two', 'public/a.css': '' };
    const app = await startDevApp(platform, files, (folder) => ({
      options: { resources: { '/static': { root: join(folder, 'public'), maxAgeSeconds: 3600 } } },
      configure: (nest) =>
        nest.use((_request: unknown, response: any, next: () => void) => {
          response.setHeader('Content-Security-Policy', "default-src 'self'");
          next();
        }),
    }));
    const tab = await open(`${app.url}/show`);
    expect(await heading(tab, 'One')).toBe('One');
    app.write({ 'templates/home.html': home('[[#{hi}]]') });
    expect(await heading(tab, 'Two')).toBe('Two');
    app.write({ 'i18n/messages.properties': 'hi=Three' });
    expect(await heading(tab, 'Three')).toBe('Three');
    app.write({ 'public/a.css': 'h1 { display: none }' });
    await tab.locator('h1:not(:visible)').waitFor({ state: 'attached' });
  });

  it('becomes the error page, and comes back when the mistake is mended', async () => {
    const app = await startDevApp(platform, {});
    const tab = await open(`${app.url}/show`);
    app.write({ 'templates/home.html': page('<img src="x" onerror="document.title = 1">[[${shop.broken}]]') });
    expect(await heading(tab, 'stock')).toBe('No <stock> left');
    expect(await tab.locator('img').count()).toBe(0);
    app.write({ 'templates/home.html': page('<h1>Mended</h1>') });
    expect(await heading(tab, 'Mended')).toBe('Mended');
  });

  it('shows the error of a stream that broke off, and comes back too', async () => {
    const options = '<select><option th:each="n : ${shop.items}">[[${n == 2 ? shop.broken : n}]]</option></select>';
    const app = await startDevApp(platform, { 'templates/home.html': page(options) });
    const tab = await open(`${app.url}/stream`);
    expect(await tab.frameLocator('iframe').locator('h1').textContent()).toBe('No <stock> left');
    app.write({ 'templates/home.html': page('<h1>Mended</h1>') });
    expect(await heading(tab, 'Mended')).toBe('Mended');
  });

  it('asks before it sends a form again', async () => {
    const app = await startDevApp(platform, {
      'templates/home.html': page('<form method="post"><button>Buy</button>'),
    });
    const tab = await open(`${app.url}/show`);
    let posts = 0;
    tab.on('request', (request) => (posts += Number(request.method() === 'POST')));
    await tab.getByRole('button').click();
    await tab.locator('script[data-method=POST]').waitFor({ state: 'attached' });
    app.write({ 'templates/home.html': page('<h1>Edited</h1>') });
    const offer = tab.getByRole('button', { name: 'Send its POST again' });
    await offer.waitFor();
    expect(posts).toBe(1);
    await offer.click();
    expect([await heading(tab, 'Edited'), posts]).toEqual(['Edited', 2]);
  });

  it('lets the application close, and reloads when it has started again', async () => {
    const folder = folderWith({ 'templates/home.html': page('<h1>[[${application.run}]]</h1>') });
    const start = async (run: string, port: number) => {
      const imports = [ThymeLikeModule.forRoot({ ...optionsFor(folder), application: { run } })];
      const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
      const root = { module: class {}, imports, controllers: [ShowController] };
      const app = await NestFactory.create(root, adapter, { logger: false });
      await app.listen(port, '127.0.0.1');
      return app;
    };
    const first = await start('First', 0);
    const url = new URL('/show', await first.getUrl());
    const tab = await open('about:blank');
    await Promise.all([tab.waitForResponse(/__thymelike\/events/), tab.goto(url.href)]);
    await first.close();
    const second = await start('Second', Number(url.port));
    onTestFinished(() => second.close());
    expect(await heading(tab, 'Second')).toBe('Second');
    writeFiles(folder, { 'templates/home.html': page('<h1>Third</h1>') });
    expect(await heading(tab, 'Third')).toBe('Third');
  });
});
