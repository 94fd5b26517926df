import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';

/** Each part loads only what it needs, or the peers would count in its memory. */
const PARTS: Readonly<Record<string, () => Promise<void>>> = {
  warm: async () => (await import('./warm.js')).warm(),
  rows: async () => (await import('./warm.js')).rows(),
  messages: async () => (await import('./messages.js')).messages(),
  cold: async () => (await import('./compiling.js')).cold(),
  scaling: async () => (await import('./compiling.js')).scaling(),
  tags: async () => (await import('./compiling.js')).plainTags(),
  http: async () => (await import('./http/measurements.js')).http(),
  json: async () => (await import('./http/measurements.js')).json(),
  heap: async () => (await import('./http/measurements.js')).heap(),
  stream: async () => (await import('./http/measurements.js')).stream(),
  excel: async () => (await import('./excel.js')).excel(),
  check: async () => (await import('./check.js')).check(),
  editor: async () => (await import('./editor.js')).editor(),
  'start-up': async () => (await import('./start-up.js')).startUp(),
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". The choices are: ${Object.keys(PARTS).join(', ')}`);

if (asked.length === 1) {
  await PARTS[asked[0] as string]?.();
} else {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
  // Each part gets a process of its own: AsyncLocalStorage, once it is used, slows every promise down.
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
    execFileSync(process.execPath, [process.argv[1] as string, name], { stdio: 'inherit' });
  }
}
