import { execFileSync, spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { beforeAll, expect, it, vi } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { writeFiles } from '../support/files.js';

// `npm run test:vscode` prepares this folder. The tests are the steps of one visit, in their order.
const WORK = process.env['VSCODE_TRIAL']!;
const [PROJECT, ADDRESS] = [join(WORK, 'herb-shop'), '127.0.0.1:8123'];
const PAGE = 'sample-app/templates/catalogue/herb.html';
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.editor.useModal': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
};
const SOON = { timeout: 90_000, interval: 300 };

let page: Page;

beforeAll(async () => {
  writeFiles(WORK, { 'data/User/settings.json': JSON.stringify(SETTINGS) });
  const node = join(WORK, `node_modules/node-linux-${process.arch}/bin/node`);
  const command = [
    join(WORK, 'node_modules/code-server/out/node/entry.js'),
    '--user-data-dir',
    join(WORK, 'data'),
    '--extensions-dir',
    join(WORK, 'extensions'),
  ];
  const env = { PATH: process.env['PATH'], HOME: WORK, EXTENSIONS_GALLERY: '{}' };
  execFileSync(node, [...command, '--install-extension', resolve('editors/vscode/thymelike.vsix')], {
    env,
    stdio: 'pipe',
  });
  const flags = ['--auth', 'none', '--bind-addr', ADDRESS, '--disable-telemetry', '--disable-update-check'];
  const server = spawn(node, [...command, ...flags], { env, stdio: 'ignore', detached: true });
  const browser = await launchBrowser();
  page = await browser.newPage({ viewport: { width: 1100, height: 640 }, deviceScaleFactor: 1.5 });
  await vi.waitFor(() => page.goto(`http://${ADDRESS}/?folder=${PROJECT}`), SOON);
  for (const name of PAGE.split('/')) await page.getByRole('treeitem', { name, exact: true }).click(SOON);
  return async () => {
    await browser.close();
    process.kill(-server.pid!);
  };
});

const textsOf = async (selector: string) =>
  (await page.locator(selector).allTextContents()).map((text) => text.replaceAll('\u00a0', ' '));
const saved = (file: string) => () => readFileSync(join(PROJECT, file), 'utf8');
const check = () => execFileSync('npx', ['thymelike', 'check'], { cwd: PROJECT, encoding: 'utf8' });
const suggestions = () => textsOf('.suggest-widget.visible .label-name');

async function run(command: string) {
  await page.keyboard.press('F1');
  await page.keyboard.type(command);
  await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: command }).click();
}

async function expectSuggested(name: string) {
  await vi.waitFor(async () => {
    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+Space');
    await expect.poll(suggestions, { timeout: 5000 }).toContain(name);
  }, SOON);
}

const hasServer = () =>
  execFileSync('ps', ['-eo', 'args'], { encoding: 'utf8' }).includes(
    `${PROJECT}/node_modules/nestjs-thymelike/dist/cli/main.js lsp`,
  );

it('only highlights expressions until the workspace is trusted', async () => {
  await expect.poll(() => textsOf('.view-line span span'), SOON).toEqual(expect.arrayContaining(['${', 'herb']));
  await page.locator('.view-line', { hasText: '<h1' }).click();
  await page.keyboard.press('End');
  await page.keyboard.type('\n<blockq');
  await expectSuggested('blockquote');
  await page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor(SOON);
  expect(hasServer()).toBe(false);
  await run('Manage Workspace Trust');
  await page.getByRole('button', { name: 'Trust', exact: true }).click();
  await expect.poll(hasServer, SOON).toBe(true);
  await page.locator('.tab', { hasText: 'Workspace Trust' }).click({ button: 'middle' });
});

it("offers the members of the handler's type, beside HTML's own names", async () => {
  await page.locator('.view-line', { hasText: '<blockq' }).click();
  await page.keyboard.press('End');
  for (const _ of 'blockq') await page.keyboard.press('Backspace');
  await page.keyboard.type('p ');
  await expectSuggested('accesskey');
  await page.keyboard.type('th:tex');
  await expectSuggested('th:text');
  await page.keyboard.press('Enter');
  await page.keyboard.type('${herb.');
  await expectSuggested('waterEveryDays');
});

it('underlines a mistake, and offers the name that was meant', async () => {
  await page.keyboard.type('waterEveryDyas');
  await page.keyboard.press('Escape');
  await page.keyboard.press('End');
  await page.keyboard.type('>');
  await expect.poll(() => page.locator('.squiggly-error').count(), SOON).toBe(1);
  await vi.waitFor(async () => {
    await page.keyboard.press('Escape');
    await page.keyboard.press('F8');
    await expect
      .poll(() => textsOf('.marker-widget .message'))
      .toEqual([expect.stringContaining('Did you mean "waterEveryDays"?')]);
  }, SOON);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+.');
  await page.locator('.action-widget .monaco-list-row', { hasText: 'Write waterEveryDays' }).waitFor(SOON);
  await page.keyboard.press('Enter');
  await expect.poll(() => page.locator('.squiggly-error').count(), SOON).toBe(0);
});

it('renames a property in the code and the templates', async () => {
  await page
    .locator('.view-line span span', { hasText: /^waterEveryDays$/ })
    .first()
    .click();
  await page.keyboard.press('F2');
  await page.locator('.rename-box input:focus').waitFor(SOON);
  await page.keyboard.type('wateringDays\n');
  await expect.poll(saved('sample-app/src/catalogue/herbs.ts'), SOON).toContain('readonly wateringDays: number');
  await expect.poll(saved(PAGE), SOON).not.toContain('waterEveryDays');
  await expect.poll(check, SOON).toContain('0 errors, 0 warnings');
});

it('renames a template with its file', async () => {
  await page
    .locator('.view-line span span', { hasText: /^_parts/ })
    .first()
    .click({ position: { x: 15, y: 5 } });
  await page.keyboard.press('F2');
  await page.locator('.rename-box input:focus').waitFor(SOON);
  await page.keyboard.type('_pieces\n');
  await expect.poll(() => readdirSync(join(PROJECT, 'sample-app/templates')), SOON).toContain('_pieces.html');
  await expect.poll(saved(PAGE), SOON).toContain('~{_pieces :: price');
  await expect.poll(check, SOON).toContain('0 errors, 0 warnings');
});

it('shows the comment of a member while it is chosen', async () => {
  await page.keyboard.press('Control+B');
  await page
    .locator('.view-line span span', { hasText: /^wateringDays$/ })
    .first()
    .dblclick();
  await page.keyboard.press('Backspace');
  await expectSuggested('price');
  await page.keyboard.press('Control+Space');
  await vi.waitFor(async () => {
    await page.keyboard.press('ArrowDown');
    await expect.poll(() => textsOf('.suggest-details .docs'), { timeout: 500 }).toEqual(['What a pot costs today.']);
  }, SOON);
  if (process.env['SCREENSHOT']) await page.screenshot({ path: process.env['SCREENSHOT'] });
});
