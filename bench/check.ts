import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { elapsedMs, interleave, rounded } from './measure.js';

const PAGES = ['about', 'catalogue/list', 'catalogue/herb', 'checkout/form', 'checkout/order'];

/** `thymelike check` as a process, on the sample shop with a thousand more copies of its pages. */
export async function check(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'thymelike-bench-'));
  try {
    cpSync('sample-app/templates', folder, { recursive: true });
    const sources = PAGES.map((page) => readFileSync(join(folder, `${page}.html`), 'utf8'));
    for (let copy = 0; copy < 1000; copy++)
      writeFileSync(join(folder, `copy-${copy}.html`), sources[copy % sources.length] ?? '');
    const flags = ['--templates', folder, '--messages', 'sample-app/i18n/messages', '--source', 'sample-app/src'];
    const run = (): unknown => execFileSync(process.execPath, ['dist/cli/main.js', 'check', ...flags]);
    const { ms = NaN } = await interleave({ ms: () => elapsedMs(run) }, 3);
    const kilobytes = rounded(sources.join('').length / sources.length / 1024);
    console.log(`thymelike check on 1,000 pages of ${kilobytes} KB with a layout: ${rounded(ms / 1000)} s`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
