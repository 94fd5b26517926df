import { fork } from 'node:child_process';
import { once } from 'node:events';
import { interleave, rounded } from '../measure.js';
import { checkSameDocument } from '../same-document.js';
import type { APPS } from './apps.js';
import { get, requestsPerSecond } from './load.js';

interface Server {
  readonly port: number;
  memory(): Promise<{ heapMb: number; peakRssMb: number }>;
  stop(): void;
}

async function start(app: keyof typeof APPS): Promise<Server> {
  const env = { ...process.env, NODE_ENV: 'production' };
  const child = fork(new URL('server.js', import.meta.url), [app], { env, execArgv: ['--expose-gc'] });
  const [port] = (await once(child, 'message')) as [number];
  return {
    port,
    async memory() {
      child.send('memory');
      return (await once(child, 'message'))[0] as { heapMb: number; peakRssMb: number };
    },
    stop: () => child.disconnect(),
  };
}

const fetchFrom = ({ port }: Server, path: string): Promise<Response> =>
  fetch(`http://127.0.0.1:${port}${path}`, { headers: { 'accept-language': 'en' } });

async function compare(path: string, other: keyof typeof APPS, requests: number, rounds: number): Promise<string> {
  const [ours, theirs] = [await start('ours'), await start(other)];
  const textOf = async (server: Server): Promise<string> => (await fetchFrom(server, path)).text();
  checkSameDocument(await textOf(theirs), await textOf(ours), path);
  const load = ({ port }: Server, count = requests): Promise<number> => requestsPerSecond(port, count, () => get(path));
  for (const server of [ours, theirs]) await load(server, requests * 10);
  const { first = NaN, second = NaN } = await interleave(
    { first: () => load(ours), second: () => load(theirs) },
    rounds,
  );
  for (const server of [ours, theirs]) server.stop();
  return `${rounded(first)} against ${rounded(second)} requests a second, ${rounded(first / second)} times`;
}

export async function http(): Promise<void> {
  console.log(
    `The layout page over HTTP, against @Render with Pug and nestjs-i18n: ${await compare('/page', 'pug', 1000, 15)}`,
  );
  console.log(`A JSON route with the module, against without: ${await compare('/json', 'bare', 2000, 61)}`);
}

export async function heap(): Promise<void> {
  const server = await start('ours');
  const languages = ['de', 'ar', 'pt', 'zh', 'gl'];
  const sizes: number[] = [];
  for (let done = 0; done < 200_000; done += 40_000) {
    await requestsPerSecond(server.port, 40_000, (serial) => {
      const id = done + serial;
      return get(
        `/${id % 2 ? 'go' : 'spliced'}/${id}`,
        `${languages[id % languages.length]}-DE-v${String(id).padStart(6, '0')}`,
      );
    });
    sizes.push(rounded((await server.memory()).heapMb));
  }
  server.stop();
  console.log(
    `The heap after each 40,000 requests with new locales, redirects and spliced ids: ${sizes.join(', ')} MB`,
  );
}

export async function stream(): Promise<void> {
  const server = await start('ours');
  const begun = performance.now();
  let bytes = 0;
  for await (const chunk of (await fetchFrom(server, '/rows/1000000')).body ?? [])
    bytes += (chunk as Uint8Array).length;
  const seconds = rounded((performance.now() - begun) / 1000);
  const { peakRssMb } = await server.memory();
  server.stop();
  console.log(
    `A million streamed rows: ${rounded(bytes / 2 ** 20)} MB in ${seconds} s, at a peak RSS of ${rounded(peakRssMb)} MB`,
  );
}
