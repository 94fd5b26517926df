import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const lib = fileURLToPath(new URL('lib', import.meta.url));

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && !/^test\/(?:e2e|package)\//.test(path));
/** These replace a module, or wait for a warning that is logged once in a process. The others share their imports. */
const alone = files.filter((path) =>
  /emitWarning|'warning'|vi\.(?:do)?mock|resetModules/i.test(readFileSync(path, 'utf8')),
);

export default defineConfig({
  resolve: {
    alias: [
      { find: /^nestjs-thymelike$/, replacement: `${lib}/index.ts` },
      { find: /^nestjs-thymelike\/engine$/, replacement: `${lib}/standalone.ts` },
      { find: /^nestjs-thymelike\/(\w+)$/, replacement: `${lib}/$1/index.ts` },
    ],
  },
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'node', include: files, exclude: alone, isolate: false } },
      { extends: true, test: { name: 'node-alone', include: alone } },
      { extends: true, test: { name: 'e2e', include: ['test/e2e/**/*.test.ts'] } },
      {
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          globalSetup: 'test/package/pack.ts',
          fileParallelism: false,
          testTimeout: 900_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
