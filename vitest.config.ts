import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const lib = fileURLToPath(new URL('lib', import.meta.url));

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && !/^test\/(?:e2e|package|vscode)\//.test(path));
/** A test that patches something, waits for a one-time warning or has hooks in a helper needs a process of its own. */
const NEEDS_OWN = /warning'|emitWarning|nock|globalThis|vi\.(?!fn|wait)|Logger|process\.env\b.*=|\/facts\.js/i;
/** The others share their imports. Older peers keep more in globals, so their run sets `ISOLATE`. */
const sharing = process.env['ISOLATE'] ? [] : files.filter((path) => !NEEDS_OWN.test(readFileSync(path, 'utf8')));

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
      { extends: true, test: { name: 'node', include: files, exclude: sharing } },
      { extends: true, test: { name: 'shared', include: sharing, isolate: false } },
      { extends: true, test: { name: 'e2e', include: ['test/e2e/**/*.test.ts'] } },
      { test: { name: 'vscode', include: ['test/vscode/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000 } },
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
