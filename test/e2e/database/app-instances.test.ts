import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startPostgresCluster, type PostgresCluster } from './postgres-cluster.js';

const SOON = { timeout: 20_000 };
const stops: (() => void)[] = [];

async function startInstance(databaseUrl: string) {
  const child = spawn(process.execPath, [fileURLToPath(new URL('app.mjs', import.meta.url))], {
    env: { ...process.env, DATABASE_URL: databaseUrl },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  stops.push(() => child.kill());
  const exited = once(child, 'exit').then(([code]) => code as number | null);
  const url = await Promise.race([
    once(child.stdout, 'data').then(([line]) => String(line).trim()),
    exited.then((code) => Promise.reject(new Error(`The app ended with code ${code}. Has npm run build been run?`))),
  ]);
  return {
    /** The page, or the status if there is none. */
    async page(name: string, language = 'en'): Promise<string | number> {
      const response = await fetch(`${url}/pages/${name}`, { headers: { 'accept-language': language } });
      const text = await response.text();
      return response.ok ? text : response.status;
    },
    async save(name: string, edit: { source: string; baseVersion?: number; messages?: object }): Promise<unknown> {
      const headers = { 'content-type': 'application/json' };
      return (await fetch(`${url}/pages/${name}`, { method: 'POST', headers, body: JSON.stringify(edit) })).json();
    },
    close() {
      child.stdin.end();
      return exited;
    },
  };
}

describe('two app processes on one PostgreSQL', () => {
  let cluster: PostgresCluster;
  let first: Awaited<ReturnType<typeof startInstance>>;
  let second: typeof first;

  beforeAll(async () => {
    cluster = await startPostgresCluster();
    [first, second] = await Promise.all([startInstance(cluster.url), startInstance(cluster.url)]);
  });

  afterAll(async () => {
    for (const stop of stops) stop();
    await cluster?.destroy();
  });

  it('shows an edit at once where it was made, and then in the other process', async () => {
    await first.save('offer', { source: '<p>Thyme</p>' });
    expect(await second.page('offer')).toBe('<main><p>Thyme</p></main>');
    expect(await first.page('offer')).toBe('<main><p>Thyme</p></main>');

    await first.save('offer', { source: '<p>Sage</p>', baseVersion: 1 });
    expect(await first.page('offer')).toBe('<main><p>Sage</p></main>');
    await expect.poll(() => second.page('offer'), SOON).toBe('<main><p>Sage</p></main>');
  });

  it('shows a template that the other process had found missing', async () => {
    expect(await second.page('late')).toBe(500);
    await first.save('late', { source: '<p>Here</p>' });
    await expect.poll(() => second.page('late'), SOON).toBe('<main><p>Here</p></main>');
  });

  it('lets one of two simultaneous editors win', async () => {
    await first.save('contested', { source: '<p>0</p>' });
    const outcomes = await Promise.all(
      [first, second].map((instance) => instance.save('contested', { source: '<p>1</p>', baseVersion: 1 })),
    );
    expect(outcomes).toEqual(expect.arrayContaining([expect.objectContaining({ version: 2 }), { conflictsWith: 2 }]));
  });

  it.each(['fast', 'immediate'] as const)('serves through a %s shutdown, and is in step after it', async (mode) => {
    const [cached, uncached] = [`cached-${mode}`, `uncached-${mode}`];
    await second.save(uncached, { source: '<p>Mint</p>' });
    await second.save(cached, { source: '<p th:text="#{herb}"></p>', messages: { '': 'herb=Dill', fr: 'herb=Aneth' } });
    // Notifications come in order, so once this edit shows, none about the templates above is still on its way.
    await first.save(`marker-${mode}`, { source: '<p>1</p>' });
    await second.page(`marker-${mode}`);
    await first.save(`marker-${mode}`, { source: '<p>2</p>', baseVersion: 1 });
    await expect.poll(() => second.page(`marker-${mode}`), SOON).toBe('<main><p>2</p></main>');
    expect(await second.page(cached)).toBe('<main><p>Dill</p></main>');

    await cluster.stop(mode);
    try {
      expect(await second.page(cached)).toBe('<main><p>Dill</p></main>');
      expect(await second.page(cached, 'fr')).toBe('<main><p>Aneth</p></main>');
      expect(await second.page(uncached)).toBe(500);
    } finally {
      await cluster.start();
    }

    await first.save(cached, { source: '<p>Chives</p>', baseVersion: 1 });
    await expect.poll(() => second.page(cached), SOON).toBe('<main><p>Chives</p></main>');
    expect(await second.page(uncached)).toBe('<main><p>Mint</p></main>');
    await first.save(cached, { source: '<p>Basil</p>', baseVersion: 2 });
    await expect.poll(() => second.page(cached), SOON).toBe('<main><p>Basil</p></main>');
  });

  it('closes its connections with the app, so the processes end by themselves', async () => {
    expect(await Promise.all([first.close(), second.close()])).toEqual([0, 0]);
  });
});
