import { createRequire } from 'node:module';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { render } from '../engine/render.js';
import { launchBrowser } from '../support/browser.js';

const TEXTS = [
  '],click[window.ran=1],z["',
  '; click -> window.ran=1 //',
  '\\"]; click -> window.ran=1; x -> "',
  'O\'Dill", ran: (window.ran = 1), b: "</b> $a `${window.ran=1}`',
];

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** What the template gave to `keep` at a click, and whether anything else ran. */
async function afterClick(attributes: string, text: string, script: string) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const button = await render(`<button ${attributes}>b</button>`, { text });
  await page.setContent(`<script>keep = (value) => void (window.kept = value)</script>${button}`);
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve(script) });
  await page.evaluate('window.htmx?.process(document.body)');
  await page.click('button');
  await page.waitForFunction("'kept' in window");
  return page.evaluate('[window.kept, window.ran]');
}

it.each([
  ['htmx.org/dist/htmx.js', 'hx-get="#" hx:trigger="click[keep([[${text}]])]"'],
  ['htmx2/dist/htmx.js', 'hx-get="#" hx:trigger="click[window.keep([[${text}]])]"'],
  ['htmx.org/dist/htmx.js', 'hx:on="click -> keep([[${text}]]); blur -> keep(0)"'],
  ['htmx.org/dist/htmx.js', 'hx:on:click="keep([[${text}]])"'],
  ['alpinejs/dist/cdn.js', 'th:x-data="${#json.stringify({name: text})}" x-on:click="keep(name)"'],
  ['alpinejs/dist/cdn.js', 'x-data th:x-on:click="|keep(${#json.stringify(text)})|"'],
])('%s gets text as text from %s', async (script, attributes) => {
  for (const text of TEXTS) expect(await afterClick(attributes, text, script)).toEqual([text, undefined]);
});
