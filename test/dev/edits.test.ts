import { readFileSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Controller, Get, Inject } from '@nestjs/common';
import {
  BundleMessageResolver,
  ExpressEngineViewResolver,
  MessageOrigin,
  MessageResolver,
  TemplateEngine,
} from 'nestjs-thymelike';
import pug from 'pug';
import { describe, expect, it } from 'vitest';
import { PLATFORMS } from '../support/app.js';
import { startDevApp } from './dev-app.js';

describe.each(PLATFORMS)('an edit on %s shows on the next request', (platform) => {
  it('however quickly edits of one length follow each other', async () => {
    const app = await startDevApp(platform, {});
    for (let edit = 10; edit < 50; edit++) {
      app.write({ 'templates/home.html': `<p>${edit}</p>` });
      expect(await app.text('/show')).toBe(`<p>${edit}</p>`);
    }
  });

  it('when the file keeps its size and time', async () => {
    const app = await startDevApp(platform, { 'templates/home.html': 'one' });
    const file = app.path('templates/home.html');
    utimesSync(file, 1000, 1000);
    expect(await app.text('/show')).toBe('one');
    app.write({ 'templates/home.html': 'two' });
    utimesSync(file, 1000, 1000);
    expect(statSync(file).mtimeMs).toBe(1_000_000);
    expect(await app.text('/show')).toBe('two');
  });

  it('in a fragment, a layout and decoupled logic', async () => {
    const app = await startDevApp(platform, {
      'templates/home.html': '<p layout:decorate="~{frame}"><i layout:fragment="f" th:insert="~{parts/a}"></i></p>',
      'templates/frame.html': '<main><i layout:fragment="f"></i></main>',
      'templates/parts/a.html': '<b id="x">a</b>',
    });
    expect(await app.text('/show')).toBe('<main><i><b id="x">a</b></i></main>');
    app.write({ 'templates/parts/a.html': '<b id="x">b</b>' });
    expect(await app.text('/show')).toBe('<main><i><b id="x">b</b></i></main>');
    app.write({ 'templates/frame.html': '<div><i layout:fragment="f"></i></div>' });
    expect(await app.text('/show')).toBe('<div><i><b id="x">b</b></i></div>');
    for (const text of ['1', '2']) {
      app.write({ 'templates/parts/a.th.xml': `<thlogic><attr sel="#x" th:text="${text}"/></thlogic>` });
      expect(await app.text('/show')).toBe(`<div><i><b id="x">${text}</b></i></div>`);
    }
  });

  it('when a template is added, renamed and deleted', async () => {
    const app = await startDevApp(platform, {});
    const status = async (view: string) => (await app.fetch(`/show?view=${view}`)).status;
    expect([await status('new/a'), await status('new/b')]).toEqual([500, 500]);
    app.write({ 'templates/new/a.html': 'a' });
    expect([await status('new/a'), await status('new/b')]).toEqual([200, 500]);
    renameSync(app.path('templates/new/a.html'), app.path('templates/new/b.html'));
    expect([await status('new/a'), await status('new/b')]).toEqual([500, 200]);
    rmSync(app.path('templates/new'), { recursive: true });
    expect(await status('new/b')).toBe(500);
  });

  it('when an editor saves by renaming, and when a build replaces the folder', async () => {
    const app = await startDevApp(platform, {});
    for (const text of ['one', 'two']) {
      app.write({ 'templates/home.html.tmp': text });
      renameSync(app.path('templates/home.html.tmp'), app.path('templates/home.html'));
      expect(await app.text('/show')).toBe(text);
    }
    rmSync(app.path('templates'), { recursive: true });
    expect((await app.fetch('/show')).status).toBe(500);
    app.write({ 'templates/home.html': 'rebuilt' });
    expect(await app.text('/show')).toBe('rebuilt');
  });

  it('behind a link, beside links that are circular or broken', async () => {
    const app = await startDevApp(platform, { 'shared/a.html': 'one' });
    symlinkSync(app.path('shared'), app.path('templates/shared'));
    symlinkSync(app.path('templates'), app.path('templates/circle'));
    symlinkSync(app.path('nowhere'), app.path('templates/broken.html'));
    expect(await app.text('/show?view=shared/a')).toBe('one');
    app.write({ 'shared/a.html': 'two' });
    expect(await app.text('/show?view=shared/a')).toBe('two');
  });

  it('in bundles and in messages beside a template', async () => {
    const app = await startDevApp(platform, { 'templates/home.html': '[[#{hi}]]' });
    const german = () => app.text('/show?lang=de');
    expect(await german()).toBe('??hi_de??');
    app.write({ 'i18n/messages.properties': 'hi=Hello' });
    expect(await german()).toBe('Hello');
    app.write({ 'i18n/de/messages.json': '{ "hi": "Hallo" }' });
    expect(await german()).toBe('Hallo');
    app.write({ 'templates/home_de.properties': 'hi=Servus' });
    expect(await german()).toBe('Servus');
    app.write({ 'templates/home_de.properties': 'hi=Moin' });
    expect(await german()).toBe('Moin');
    rmSync(app.path('templates/home_de.properties'));
    rmSync(app.path('i18n/de'), { recursive: true });
    expect(await german()).toBe('Hello');
  });

  it('in the messages of an origin that a constructor has asked for already', async () => {
    class Pager {}
    @Controller()
    class PagerController {
      constructor(@Inject(MessageResolver) private readonly messages: MessageResolver) {
        this.next();
      }

      @Get('next')
      next() {
        return this.messages.getMessage('next', [], { origin: Pager });
      }
    }
    const app = await startDevApp(platform, { 'pager/Pager.properties': 'next=Next' }, (folder) => {
      MessageOrigin(join(folder, 'pager'))(Pager);
      return { controllers: [PagerController] };
    });
    expect(await app.text('/next')).toBe('Next');
    app.write({ 'pager/Pager.properties': 'next=More' });
    expect(await app.text('/next')).toBe('More');
    app.write({ 'pager/Pager_de.properties': 'next=Weiter' });
    expect(await app.text('/next?lang=de')).toBe('Weiter');
  });

  it('in a static file and its content hash', async () => {
    const files = { 'templates/home.html': '[(@{/static/a.css})]', 'public/a.css': 'one' };
    const app = await startDevApp(platform, files, (folder) => ({
      options: { resources: { '/static': { root: join(folder, 'public'), contentHash: true, maxAgeSeconds: 60 } } },
    }));
    const before = await app.text('/show');
    app.write({ 'public/a.css': 'three' });
    const after = await app.text('/show');
    expect(after).not.toBe(before);
    for (const url of [after, '/static/a.css']) {
      const response = await app.fetch(url);
      expect([await response.text(), response.headers.get('cache-control')]).toEqual(['three', 'no-store']);
    }
  });

  it("in another engine's templates", async () => {
    const app = await startDevApp(platform, { 'views/old.pug': 'p one' }, (folder) => ({
      options: {
        viewResolvers: [
          new ExpressEngineViewResolver({ engine: pug.renderFile, prefix: join(folder, 'views'), suffix: '.pug' }),
        ],
      },
    }));
    expect(await app.text('/show?view=old')).toBe('<p>one</p>');
    expect((await app.fetch('/show?view=new')).status).toBe(500);
    app.write({ 'views/old.pug': 'p two', 'views/new.pug': 'p new' });
    expect([await app.text('/show?view=old'), await app.text('/show?view=new')]).toEqual(['<p>two</p>', '<p>new</p>']);
  });

  it('in a file of dev.watch that a slow message loader reads', async () => {
    const app = await startDevApp(platform, { 'templates/home.html': '[[#{hi}]]', 'hi.txt': 'one' }, (folder) => {
      const loader = async () => {
        await new Promise((resolve) => setTimeout(resolve, 30));
        return { en: { hi: readFileSync(join(folder, 'hi.txt'), 'utf8') } };
      };
      const dev = { watch: [join(folder, 'hi.txt')] };
      return { options: { dev, messageResolvers: [new BundleMessageResolver({ loader })] } };
    });
    expect(await app.text('/show')).toBe('one');
    app.write({ 'hi.txt': 'two' });
    expect(await Promise.all([app.text('/show'), app.text('/show')])).toEqual(['two', 'two']);
    rmSync(app.path('hi.txt'));
    expect(await app.text('/show')).toBe('two');
    expect(String(app.logged)).toContain('ENOENT');
  });

  it('and soon in a render outside any request', async () => {
    const app = await startDevApp(platform, { 'templates/mail.html': 'one' });
    const engine = app.app.get(TemplateEngine);
    expect(await engine.process('mail')).toBe('one');
    app.write({ 'templates/mail.html': 'two' });
    await expect.poll(() => engine.process('mail'), { timeout: 30_000 }).toBe('two');
  });
});
