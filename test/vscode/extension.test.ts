import { execFileSync, spawn } from 'node:child_process';
import { join, resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { afterEach, beforeAll, expect, it, vi } from 'vitest';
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
const SOON = { timeout: 40_000, interval: 300 };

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

afterEach(
  async ({ task }) =>
    void (task.result?.state === 'fail' && (await page.screenshot({ path: join(WORK, 'failure.png') }))),
);
const textsOf = async (selector: string) =>
  (await page.locator(selector).allTextContents()).map((text) => text.replaceAll('\u00a0', ' '));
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
  await page
    .locator('.view-line span span', { hasText: /^botanicalName$/ })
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
