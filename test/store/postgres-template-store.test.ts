import { readFile } from 'node:fs/promises';
import { PGlite } from '@electric-sql/pglite';
import {
  ConfigurationError,
  DatabaseTemplateResolver,
  PostgresTemplateStore,
  TemplateConflictError,
  TemplateEngine,
  TemplateError,
  TemplateNotFoundError,
  type TemplateResolverOptions,
} from 'nestjs-thymelike/engine';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';

let database: PGlite;
let schema: string;
let store: PostgresTemplateStore;
let schemas = 0;

function openStore(inSchema: string | null = schema): PostgresTemplateStore {
  const opened = new PostgresTemplateStore({ database, schema: inSchema ?? undefined });
  onTestFinished(() => opened.close());
  return opened;
}

async function engineOn(source: PostgresTemplateStore, options: TemplateResolverOptions = {}): Promise<TemplateEngine> {
  const engine = new TemplateEngine({
    templateResolvers: [new DatabaseTemplateResolver({ store: source, ...options })],
  });
  await engine.init();
  return engine;
}

beforeAll(async () => void (database = await PGlite.create()), 180_000);
afterAll(() => database.close());
beforeEach(() => {
  schema = `Test-${++schemas}`;
  store = openStore();
});

describe('versions', () => {
  it('keeps each save, with who made it and why', async () => {
    await store.save('home', '<p>1</p>', { author: 'editor', note: "It's new" });
    const saved = await store.save('home', '<p>2</p>', { baseVersion: 1 });
    expect(saved).toEqual({
      name: 'home',
      version: 2,
      savedAt: expect.any(Date),
      author: null,
      note: null,
      restoredVersion: null,
      removed: false,
    });
    expect(await store.find('home')).toBe('<p>2</p>');
    expect(await store.get('home', 1)).toMatchObject({ source: '<p>1</p>', author: 'editor', note: "It's new" });
    expect(await store.history('home')).toMatchObject([saved, { version: 1 }]);
    expect(await store.history('home', { before: 2, limit: 5 })).toMatchObject([{ version: 1 }]);
    expect(await store.history('home', { limit: 1 })).toEqual([saved]);
    expect(await store.get('home', 3)).toBeNull();
  });

  it.each(['', '\'); DROP TABLE x; -- $1 \\ "', 'a\r\nb\t🌿 ﷽ '])('gives back %j as it was saved', async (source) => {
    await store.save("o'brien/ü", source);
    expect(await store.find("o'brien/ü")).toBe(source);
  });

  it('rolls back text and messages by adding a version', async () => {
    await store.save('home', '<p>1</p>', { messages: { de: 'a=eins' } });
    await store.save('home', '<p>2</p>', { baseVersion: 1, messages: {} });
    await store.rollBack('home', 1, { baseVersion: 2 });
    const messages = { de: 'a=eins' };
    expect(await store.get('home')).toMatchObject({ version: 3, restoredVersion: 1, source: '<p>1</p>', messages });
    expect(await store.get('home', 2)).toEqual(expect.objectContaining({ source: '<p>2</p>', messages: {} }));
    await expect(store.rollBack('home', 9, { baseVersion: 3 })).rejects.toThrow(TemplateNotFoundError);
  });

  it('removes a template without losing it', async () => {
    await store.save('home', '<p>1</p>');
    await store.remove('home', { baseVersion: 1 });
    expect(await store.find('home')).toBeNull();
    expect(await store.list()).toEqual([]);
    expect(await store.list({ includeRemoved: true })).toMatchObject([{ version: 2, removed: true }]);
    await expect(store.remove('home', { baseVersion: 2 })).rejects.toThrow(TemplateNotFoundError);
    await store.rollBack('home', 1, { baseVersion: 2 });
    expect(await store.find('home')).toBe('<p>1</p>');
    await store.remove('home', { baseVersion: 'latest' });
    expect(await store.save('home', '<p>anew</p>')).toMatchObject({ version: 5 });
  });

  it('lists the current versions in pages', async () => {
    for (const name of ['c', 'a', 'b', 'a']) await store.save(name, '', { baseVersion: 'latest' });
    expect(await store.list({ limit: 2 })).toMatchObject([{ name: 'a', version: 2 }, { name: 'b' }]);
    expect(await store.list({ after: 'b' })).toMatchObject([{ name: 'c' }]);
  });
});

describe('conflicts', () => {
  it('refuses the second of two edits of one version', async () => {
    await store.save('home', 'start');
    const [first, second] = await Promise.allSettled(
      ['first', 'second'].map((source) => store.save('home', source, { baseVersion: 1 })),
    );
    expect(first).toMatchObject({ value: { version: 2 } });
    expect(second).toMatchObject({ reason: { name: 'TemplateConflictError', baseVersion: 1, currentVersion: 2 } });
    expect(await store.find('home')).toBe('first');
  });

  it('guards every kind of change', async () => {
    await store.save('home', '1');
    await store.save('home', '2', { baseVersion: 1 });
    await expect(store.save('home', 'x')).rejects.toThrow(/already exists, at version 2/);
    await expect(store.save('home', 'x', { baseVersion: 3 })).rejects.toThrow(TemplateConflictError);
    await expect(store.save('other', 'x', { baseVersion: 1 })).rejects.toThrow(TemplateConflictError);
    await expect(store.rollBack('home', 1, { baseVersion: 1 })).rejects.toThrow(TemplateConflictError);
    await expect(store.remove('home', { baseVersion: 1 })).rejects.toThrow(TemplateConflictError);
    expect(await store.history('home')).toHaveLength(2);
  });

  it('takes all simultaneous saves that are based on the latest version', async () => {
    await Promise.all(['a', 'b', 'c', 'd'].map((source) => store.save('home', source, { baseVersion: 'latest' })));
    expect((await store.history('home')).map(({ version }) => version)).toEqual([4, 3, 2, 1]);
  });
});

describe('validation', () => {
  const BROKEN = '<main>\n  <p th:text="${a +}"></p>\n</main>';

  it.each(['with', 'without'])('refuses a broken template with its place, %s an engine', async (mode) => {
    if (mode === 'with') await engineOn(store);
    const failure = await store.save('home', BROKEN).catch((error: unknown) => error);
    expect(failure).toBeInstanceOf(TemplateError);
    expect(failure).toMatchObject({ template: 'home', line: 2, column: expect.any(Number) });
    expect(await store.history('home')).toEqual([]);
  });

  it('compiles in the mode of the resolver that would load the template', async () => {
    await engineOn(store, { prefix: 'text/', templateMode: 'TEXT' });
    await engineOn(store, { prefix: 'html/' });
    const brokenText = '[# th:if="${a +}"]x[/]';
    await expect(store.save('text/a', brokenText)).rejects.toThrow(TemplateError);
    await expect(store.save('html/a', BROKEN)).rejects.toThrow(TemplateError);
    await store.save('text/a', BROKEN);
    await store.save('html/a', brokenText);
    expect(await store.list()).toHaveLength(2);
  });

  it.each([
    [{ de: 'ok=Gut\n  bad={n, plural' }, { template: 'home_de.properties', line: 2, column: 3 }],
    [{ '': '\npath=C:\\users' }, { template: 'home.properties', line: 2 }],
    [{ '??': 'a=b' }, { reason: expect.stringContaining('"??" is not one') }],
    [{ 'pt-BR': '', pt_BR: '' }, { reason: expect.stringContaining('have one locale') }],
  ])('refuses the messages %j', async (messages, expected) => {
    await expect(store.save('home', '', { messages })).rejects.toMatchObject(expected);
  });

  it.each(['\0', '\ud800'])('refuses %j, which the database would not give back', async (character) => {
    await expect(store.save('home', `a\nb${character}`)).rejects.toMatchObject({ line: 2, column: 2 });
    expect(await store.find(`home${character}`)).toBeNull();
  });

  it.each(['', '/home', 'a//b', '../home', '<p>', 'x'.repeat(256)])('refuses the name %j', async (name) => {
    await expect(store.save(name, '')).rejects.toThrow(/name must be a relative path/);
  });

  it('names a wrong option', async () => {
    await expect(store.save('home', '', { baseVersion: '1' as never })).rejects.toThrow(/option baseVersion of save/);
    await expect(store.save('home', '', { version: 1 } as never)).rejects.toThrow(/Unknown option version/);
    await expect(store.remove('home', {} as never)).rejects.toThrow(/baseVersion of remove is required/);
    await expect(store.get('home', 1.5)).rejects.toThrow(/whole number/);
    expect(() => new PostgresTemplateStore({ database, schema: 'a"b' })).toThrow(/option schema/);
    expect(() => new PostgresTemplateStore({ database: 'postgres://u:secret@db' as never })).toThrow(
      /^The option database (?!.*secret)/,
    );
  });
});

describe('engines on the store', () => {
  it('reads the messages beside a template, and keeps them when only the text changes', async () => {
    const engine = await engineOn(store);
    const messages = { '': 'hi=Hello {0}\nbye=Bye', pt: 'hi=Olá {0}', 'pt-BR': 'bye=Tchau' };
    await store.save('home', '[[#{hi(${name})}]]', { messages });
    expect(await engine.process('db:home', { name: 'Ana' }, { locale: 'de' })).toBe('Hello Ana');
    await store.save('home', '[[#{hi(${name})}]], [[#{bye}]]', { baseVersion: 1 });
    expect(await engine.process('db:home', { name: 'Ana' }, { locale: 'pt-BR' })).toBe('Olá Ana, Tchau');
    await store.save('home', '[[#{bye}]]', { baseVersion: 2, messages: { pt: 'bye=Adeus' } });
    expect(await engine.process('db:home', {}, { locale: 'pt-BR' })).toBe('Adeus');
  });

  it("lets a theme's template fall back to the common one's messages", async () => {
    const engine = await engineOn(store);
    await store.save('home', '', { messages: { '': 'a=common\nb=common' } });
    await store.save('themes/acme/home', '[[#{a}]] [[#{b}]]', { messages: { '': 'a=acme' } });
    expect(await engine.process('db:home', {}, { theme: 'acme' })).toBe('acme common');
    await store.save('home', '', { baseVersion: 1, messages: { '': 'b=edited' } });
    expect(await engine.process('db:home', {}, { theme: 'acme' })).toBe('acme edited');
  });

  it('follows changes made by another store or in SQL', async () => {
    const engine = await engineOn(openStore());
    const render = () => engine.process('db:home').catch((error: Error) => error.name);
    await store.save('home', 'one');
    expect(await render()).toBe('one');
    await store.save('home', 'two', { baseVersion: 1 });
    await expect.poll(render).toBe('two');
    await database.exec(`UPDATE "${schema}".thymelike_template_version SET source = 'three'`);
    await expect.poll(render).toBe('three');
    await database.exec(`TRUNCATE "${schema}".thymelike_template_version`);
    await expect.poll(render).toBe('TemplateNotFoundError');
  });

  it('closes with the last engine, leaves a given database open, and can start again', async () => {
    const [web, mail] = [await engineOn(store), await engineOn(store)];
    await web.close();
    await store.save('home', 'one');
    await mail.close();
    await expect(store.find('home')).rejects.toThrow('closed');
    expect(database.closed).toBe(false);
    expect(await (await engineOn(store)).process('db:home')).toBe('one');
  });

  it('opens a database given as a function on first use, and closes it after the work under way', async () => {
    const opened: PGlite[] = [];
    const lazy = new PostgresTemplateStore({
      async database() {
        opened.push((await database.clone()) as PGlite);
        return opened[0]!;
      },
    });
    const engine = await engineOn(lazy);
    expect(opened).toEqual([]);
    const [saved] = await Promise.all([lazy.save('home', 'one'), lazy.list(), engine.close()]);
    expect(saved.version).toBe(1);
    expect(opened.map(({ closed }) => closed)).toEqual([true]);
  }, 180_000);
});

describe('the format of the tables', () => {
  it('is created once, however many stores start', async () => {
    await Promise.all([store.save('home', 'kept'), openStore().init(), openStore().init()]);
    expect(await openStore().find('home')).toBe('kept');
    expect((await database.query(`SELECT version FROM "${schema}".thymelike_format`)).rows).toEqual([{ version: 1 }]);
  });

  it('stops the boot and further saves when it is newer', async () => {
    await store.save('home', 'one');
    await database.exec(`UPDATE "${schema}".thymelike_format SET version = 2`);
    await expect(engineOn(openStore())).rejects.toThrow(/have format 2, but .* up to format 1/);
    await expect(store.save('home', 'two', { baseVersion: 1 })).rejects.toThrow(ConfigurationError);
    expect(await store.history('home')).toHaveLength(1);
  });

  it('opens a dump of format 1', async () => {
    await database.exec(await readFile(new URL('fixtures/format-1.sql', import.meta.url), 'utf8'));
    const restored = openStore(null);
    const engine = await engineOn(restored);
    expect(await engine.process('db:offer', { name: 'Uxía' }, { locale: 'gl-ES' })).toBe('<h1>Ola, Uxía</h1>');
    expect(await restored.history('offer')).toMatchObject([
      { version: 3, restoredVersion: 1, note: 'Back to the greeting' },
      { version: 2, savedAt: new Date('2026-02-01T10:30:00.250Z') },
      { version: 1, author: 'editor' },
    ]);
    expect(await restored.list()).toMatchObject([{ name: 'offer' }]);
    await openStore(null).rollBack('retired', 1, { baseVersion: 2 });
    await openStore(null).save('offer', '<p>New</p>', { baseVersion: 3 });
    expect(await engine.process('db:retired')).toBe('<p>Sold out</p>');
    await expect.poll(() => engine.process('db:offer')).toBe('<p>New</p>');
  });
});
