import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { expect, it, onTestFinished } from 'vitest';
import { untrustedTemplate } from './templates.js';

const FIRST = Number(process.env.FUZZ_SEED ?? 1);
const COUNT = Number(process.env.FUZZ_RUNS ?? 120);
const limits = { untrustedRenderMs: 300, outputLength: 16 * 2 ** 20 };
const KNOWN = [
  `<b th:with="s=\${'x,'.repeat(500000)}"><i shiro:hasAnyPermissions="\${#numbers.sequence(1,900).![#root.s]}"/></b>`,
  `<b th:with="s=\${'x,'.repeat(500000)}"><i sec:authorize="hasAnyRole(#numbers.sequence(1,900).![#vars.s])"/></b>`,
  `<b th:with="s=\${'x'.repeat(999999)}"><i th:each="n : \${#numbers.sequence(1,999999)}">[(\${s})]</i></b>`,
];

it('no untrusted template ends the process, or goes on without end', async () => {
  mkdirSync('build', { recursive: true });
  const folder = mkdtempSync(resolve('build/fuzz-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await build({ input: 'lib/standalone.ts', platform: 'node', external: /^[^./](?!ib\/)/, output: { dir: folder } });
  const sources = [...KNOWN, ...Array.from({ length: COUNT }, (_, index) => untrustedTemplate(FIRST + index))];
  const templates = Object.fromEntries(sources.map((source, index) => [`t${index}`, source]));
  const engine = pathToFileURL(join(folder, 'standalone.js')).href;
  const run = spawnSync(process.execPath, ['--max-old-space-size=320', 'test/engine/fuzz/render.mjs', engine], {
    input: JSON.stringify({ templates, limits }),
    encoding: 'utf8',
    timeout: 60_000 + COUNT * 1000,
    maxBuffer: Infinity,
  });
  const outcomes = run.stdout
    .split('\n')
    .flatMap((line) => (line ? { ...JSON.parse(line), source: templates[JSON.parse(line).name] } : []));
  if (process.env.FUZZ_REPORT) writeFileSync(process.env.FUZZ_REPORT, JSON.stringify(outcomes));
  expect({ status: run.status, stoppedAt: sources[outcomes.length] }).toEqual({ status: 0, stoppedAt: undefined });
  // A check comes after a write, and a character has up to three bytes.
  expect(outcomes.filter(({ crash, length }) => crash || length > 4 * limits.outputLength)).toEqual([]);
  expect(outcomes.filter(({ length }) => length !== undefined).length).toBeGreaterThan(COUNT / 10);
  expect(outcomes.filter(({ refusal }) => /limit|too long/.test(refusal)).length).toBeGreaterThan(COUNT / 20);
}, 3_600_000);
