import { NestFactory } from '@nestjs/core';
import { TemplateEngine, ThymeLikeModule } from 'nestjs-thymelike';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { PLATFORMS } from '../support/app.js';
import { folderWith, writeFiles } from '../support/files.js';
import { AS_BROWSER, optionsFor, page, startDevApp } from './dev-app.js';

const loaded = vi.hoisted(() => new Set<string>());
vi.mock('../../lib/nest/dev/development-mode.js', (original) => {
  loaded.add('development-mode');
  return original();
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

// First, since a module is loaded only once.
describe.each(PLATFORMS)('without the option dev on %s', (platform) => {
  it('nothing is loaded, routed, added or revealed, whatever NODE_ENV says', async () => {
    vi.stubEnv('NODE_ENV', 'development');
    const app = await startDevApp(platform, { 'templates/bad.html': '[[${secret +}]]' }, () => ({
      options: { dev: undefined },
    }));
    expect(await app.text('/show')).toBe(page('home'));
    app.write({ 'templates/home.html': 'new' });
    expect(await app.text('/show')).toBe(page('home'));
    expect(await app.text('/show?view=bad', AS_BROWSER)).not.toContain('secret');
    for (const name of ['events', 'reload.js']) expect((await app.fetch(`/__thymelike/${name}`)).status).toBe(404);
    expect(loaded.size).toBe(0);
  });
});

describe('the option dev', () => {
  it('warns in production, and only there', async () => {
    const quiet = await startDevApp('express', {});
    expect([quiet.logged, loaded.size]).toEqual([[], 1]);
    vi.stubEnv('NODE_ENV', 'production');
    const app = await startDevApp('express', {});
    expect(app.logged).toContainEqual(expect.stringContaining('The option dev is on, although NODE_ENV is production'));
  });

  it.each([
    ['false', 'The option dev of ThymeLikeModule must be true, false or an object'],
    [{ relaod: false }, "Unknown option relaod of ThymeLikeModule's dev"],
    [{ watch: 'cms' }, "The option watch of ThymeLikeModule's dev must be an array of strings"],
    [{ watch: ['no/such/folder'] }, /The option dev\.watch\[0\] names .*no.such.folder, which does not exist/],
  ])('refuses %j', async (dev, message) => {
    await expect(startDevApp('express', {}, () => ({ options: { dev: dev as never } }))).rejects.toThrow(message);
  });

  it('watches in an application without HTTP, until that closes', async () => {
    const folder = folderWith({ 'templates/mail.html': 'one' });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const app = await NestFactory.createApplicationContext(ThymeLikeModule.forRoot(optionsFor(folder)), {
      logger: false,
    });
    const engine = app.get(TemplateEngine);
    expect(await engine.process('mail')).toBe('one');
    writeFiles(folder, { 'templates/mail.html': 'two' });
    vi.advanceTimersToNextTimer();
    expect(await engine.process('mail')).toBe('two');
    await app.close();
    expect(vi.getTimerCount()).toBe(0);
  });
});
