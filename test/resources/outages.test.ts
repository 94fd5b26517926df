import { once } from 'node:events';
import { utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  DatabaseTemplateResolver,
  FileTemplateResolver,
  MemoryTemplateResolver,
  TemplateEngine,
  UrlTemplateResolver,
  type TemplateResolver,
  type TemplateResolverOptions,
} from 'nestjs-thymelike/engine';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { isOutage } from '../../lib/store/connections/sql-state.js';
import { folderWith, writeFiles } from '../support/files.js';

const SOON = { timeout: 20_000 };

function engineOn(resolver: TemplateResolver, templates = {}): TemplateEngine {
  const engine = new TemplateEngine({ templateResolvers: [resolver, new MemoryTemplateResolver({ templates })] });
  onTestFinished(() => engine.close());
  return engine;
}

/** A silent source never answers, and has no time-out that would end the wait within a test. */
async function sourceOf(kind: string, rows: Record<string, string>, options: TemplateResolverOptions = {}) {
  const source = { mode: 'up' as 'up' | 'failing' | 'silent', unanswered: 0, dropped: 0, covered: [] as unknown[] };
  const find = async (name: string): Promise<string | null> => {
    if (source.mode === 'failing') throw new Error('refused');
    if (source.mode === 'up') return rows[name] ?? null;
    source.unanswered++;
    return new Promise(() => {});
  };
  const report = (error: unknown) => void source.covered.push(error);
  const files = { own: 'own<p th:replace="~{banner} ?: ~{}"></p>' };
  if (kind === 'a store') {
    const resolver = new DatabaseTemplateResolver({
      store: { find },
      resolvablePatterns: [],
      onError: report,
      ...options,
    });
    return Object.assign(source, { engine: engineOn(resolver, files) });
  }
  const server = createServer((request, response) => {
    response.on('close', () => (source.dropped += response.writableEnded ? 0 : 1));
    find(request.url!.slice(1)).then(
      (text) => response.writeHead(text === null ? 404 : 200).end(text),
      () => response.writeHead(503).end(),
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const prefix = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const resolver = new UrlTemplateResolver({ timeoutMs: 600_000, onStale: report, ...options, prefix });
  return Object.assign(source, { engine: engineOn(resolver, files) });
}

describe.each(['a store', 'a server'])('a page from %s', (kind) => {
  describe.each(['failing', 'silent'] as const)('that is %s', (mode) => {
    it('is served, also where a template was rightly absent, and catches up by itself', async () => {
      const rows: Record<string, string> = { page: '<p th:replace="~{a}"></p><p th:replace="~{own}"></p>', a: 'a' };
      const source = await sourceOf(kind, rows);
      expect(await source.engine.process('page')).toBe('aown');
      source.mode = mode;
      for (let round = 0; round < 3; round++) {
        expect(await source.engine.process('page')).toBe('aown');
        source.engine.invalidate();
      }
      expect(await source.engine.process('page')).toBe('aown');
      expect(source.covered).not.toEqual([]);

      Object.assign(rows, { a: 'b', banner: '!' });
      source.mode = 'up';
      await expect.poll(() => source.engine.process('page'), SOON).toBe('bown!');
    });
  });

  it('does not ask a silent source again for each render', async () => {
    const source = await sourceOf(kind, { page: 'a' }, { cacheTtlMs: 0 });
    await source.engine.process('page');
    source.mode = 'silent';
    for (let round = 0; round < 100; round++) expect(await source.engine.process('page')).toBe('a');
    expect(source.unanswered).toBeLessThan(15);
  });

  it('fails if it was never served', async () => {
    const source = await sourceOf(kind, { page: 'a' });
    source.mode = 'failing';
    await expect(source.engine.process('page')).rejects.toThrow('failed to read');
  });
});

it('a store that may not be cached gets no copy either', async () => {
  const source = await sourceOf('a store', { page: 'a' }, { cacheable: false });
  await source.engine.process('page');
  source.mode = 'failing';
  await expect(source.engine.process('page')).rejects.toThrow('refused');
});

it('a store that is always slow is waited for', async () => {
  let text = 'old';
  const engine = engineOn(new DatabaseTemplateResolver({ store: { find: () => sleep(500).then(() => text) } }));
  await engine.process('db:page');
  text = 'new';
  engine.invalidate('db:page');
  expect(await engine.process('db:page')).toBe('new');
});

it('closing ends the requests to a silent server', async () => {
  const source = await sourceOf('a server', { page: 'a' }, { cacheTtlMs: 0 });
  await source.engine.process('page');
  source.mode = 'silent';
  await source.engine.process('page');
  await expect.poll(() => source.unanswered, SOON).toBeGreaterThan(0);
  await source.engine.close();
  await expect.poll(() => source.unanswered - source.dropped, SOON).toBe(0);
});

it.each([
  [{ code: 'ENOTFOUND', syscall: 'getaddrinfo', message: 'getaddrinfo ENOTFOUND ssl.db.test' }, true],
  [
    { code: 'ECONNRESET', message: 'Client network socket disconnected before secure TLS connection was established' },
    true,
  ],
  [{ message: 'Connection terminated unexpectedly' }, true],
  [{ code: '57P03', severity: 'FATAL', message: 'the database system is starting up' }, true],
  [{ code: '08P01', severity: 'FATAL', message: 'SASL authentication failed' }, false],
  [{ code: 'DEPTH_ZERO_SELF_SIGNED_CERT', message: 'self-signed certificate' }, false],
  [{ code: 'ERR_TLS_CERT_ALTNAME_INVALID', message: 'Hostname/IP does not match' }, false],
  [{ code: 'ENOENT', syscall: 'open', message: "no such file or directory, open 'root.crt'" }, false],
])('%j is an outage: %s', (error, expected) => {
  expect(isOutage(error)).toBe(expected);
});

describe('a template file in the middle of a save', () => {
  const WHOLE = '<html>\n<body>\n<p>[[#{k}]]</p>\n</body>\n</html>\n';
  const PAGE = WHOLE.replace('[[#{k}]]', 'text');
  function setUp(files: Record<string, string>) {
    const folder = folderWith({ 'page.properties': 'k=text\n', ...files });
    const engine = engineOn(new FileTemplateResolver({ prefix: folder }));
    const save = (changed: Record<string, string>) => (writeFiles(folder, changed), engine.invalidate());
    return { folder, engine, save };
  }

  it.each(['', '<html>\n<bo', '<html>\n<body>\n', '<html>\n<body class="new">\n<h1>Ne'])(
    'does not replace the page: %j',
    async (cut) => {
      const { folder, engine, save } = setUp({ 'page.html': WHOLE });
      await engine.process('page');
      save({ 'page.html': cut });
      expect(await engine.process('page')).toBe(PAGE);
      writeFiles(folder, { 'page.html': '<html>new</html>' });
      expect(await engine.process('page')).toBe('<html>new</html>');
    },
  );

  it('does not replace the messages beside it, which follow when they are whole', async () => {
    const { folder, engine, save } = setUp({ 'page.html': WHOLE });
    await engine.process('page');
    save({ 'page.properties': '' });
    expect(await engine.process('page')).toBe(PAGE);
    writeFiles(folder, { 'page.properties': 'k=new' });
    await expect.poll(() => engine.process('page'), SOON).toContain('new');
  });

  it('is not cached when it is the first that was read', async () => {
    const { folder, engine } = setUp({ 'page.html': '' });
    await engine.process('page');
    writeFiles(folder, { 'page.html': WHOLE });
    expect(await engine.process('page')).toBe(PAGE);
  });

  it.each([
    ['an escape', 'k=Gr\\u00', 'is not a \\uXXXX escape'],
    ['a character', Buffer.from('k=Grü').subarray(0, -1), 'half-written'],
  ])('does not stay broken when its messages were cut within %s, however long ago', async (_place, cut, problem) => {
    const { folder, engine } = setUp({ 'page.html': WHOLE });
    const file = join(folder, 'page_de.properties');
    writeFileSync(file, cut);
    utimesSync(file, new Date(0), new Date(0));
    const german = () => engine.process('page', {}, { locale: 'de' });
    await expect(german()).rejects.toThrow(problem);
    expect(await engine.process('page')).toBe(PAGE);
    await expect(german()).rejects.toThrow(problem);
    writeFileSync(file, 'k=Grün\n');
    expect(await german()).toContain('Grün');
  });

  it.each([
    ['page.properties', 'k=te', 'xt\n'],
    ['page.properties', 'other=1\n', 'k=text\n'],
    ['page.html', '<p>te', 'xt</p>'],
  ])('is read again when %s looked whole as %j, and is continued', async (name, start, rest) => {
    const { folder, engine } = setUp({ 'page.html': WHOLE, [name]: start });
    expect(await engine.process('page')).not.toContain('<p>text</p>');
    writeFiles(folder, { [name]: start + rest });
    await expect.poll(() => engine.process('page'), SOON).toContain('<p>text</p>');
  });

  it('counts once it has stayed so, and at once in development', async () => {
    const { folder, engine, save } = setUp({ 'page.html': WHOLE, 'other.html': 'other' });
    await Promise.all([engine.process('page'), engine.process('other')]);
    save({ 'page.html': '', 'other.html': '' });
    utimesSync(join(folder, 'page.html'), new Date(0), new Date(0));
    expect(await engine.process('page')).toBe('');
    engine.templateResolver.develop();
    expect(await engine.process('other')).toBe('');
  });

  it('is held back on a server too, but not for ever', async () => {
    const rows = { page: 'whole' };
    const { engine } = await sourceOf('a server', rows, { cacheTtlMs: 0 });
    await engine.process('page');
    rows.page = '';
    expect(await engine.process('page')).toBe('whole');
    vi.setSystemTime(Date.now() + 60_000);
    onTestFinished(() => void vi.useRealTimers());
    expect(await engine.process('page')).toBe('');
  });
});
