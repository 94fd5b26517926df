import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import type TS from 'typescript';

/** Beside TypeScript 7, which has no compiler in JavaScript, the second one has that of version 6. */
const COMPILERS = ['typescript', '@typescript/typescript6'];

const loaded = new Map<string, typeof TS>();
let keepsCode = false;

/** The project's own TypeScript, or why there is none. */
export function compilerBeside(configFile: string): typeof TS | string {
  const require = createRequire(configFile);
  const versions = COMPILERS.map((name) => {
    try {
      return (require(`${name}/package.json`) as { version: string }).version;
    } catch {
      return undefined;
    }
  });
  const usable = COMPILERS.find((_, index) => /^[56]\./.test(versions[index] ?? ''));
  if (usable) {
    const path = require.resolve(usable);
    if (!loaded.has(path)) loaded.set(path, (keepsCode ? requireWithCache(path) : require(path)) as typeof TS);
    return loaded.get(path)!;
  }
  return versions[0] === undefined
    ? 'the package typescript is not installed. Install version 5 or 6'
    : `TypeScript is ${versions[0]}, and not 5 or 6. Install ${COMPILERS[1]} beside it, with npm install -D ${COMPILERS[1]}`;
}

/** Spares later runs the compiling of TypeScript itself. Node does that from version 22 on, as it does for tsc. */
export function keepCompiledCode(): void {
  const { enableCompileCache } = Module as { enableCompileCache?: () => unknown };
  if (enableCompileCache) enableCompileCache();
  else keepsCode = !process.env['NODE_DISABLE_COMPILE_CACHE'];
}

function requireWithCache(path: string): unknown {
  const source = readFileSync(path, 'utf8');
  const folder = join(tmpdir(), `thymelike-code-${process.getuid?.() ?? ''}`);
  const { size, ctimeMs } = statSync(path);
  const file = join(folder, createHash('sha256').update([process.version, path, size, ctimeMs].join()).digest('hex'));
  // What is in the folder gets run, so it must be this user's alone.
  const ifOurs = <T>(use: () => T): T | undefined => {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      const { uid, mode } = statSync(folder);
      return !process.getuid || (uid === process.getuid() && (mode & 0o077) === 0) ? use() : undefined;
    } catch {
      return undefined;
    }
  };
  const cachedData = ifOurs(() => readFileSync(file));
  const script = new Script(Module.wrap(source), { filename: path, cachedData });
  const save = (): void => {
    writeFileSync(`${file}.${process.pid}`, script.createCachedData());
    renameSync(`${file}.${process.pid}`, file);
  };
  // By the end, it also has the functions that were compiled at their first call.
  if (!cachedData || script.cachedDataRejected) process.once('exit', () => ifOurs(save));
  const module = { exports: {} };
  (script.runInThisContext() as (...given: unknown[]) => void)(
    module.exports,
    createRequire(path),
    module,
    path,
    dirname(path),
  );
  return module.exports;
}
