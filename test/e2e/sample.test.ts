import { execFileSync } from 'node:child_process';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { PNG, startShop, type Shop } from '../sample/shop.js';
import { launchBrowser } from '../support/browser.js';

const ADMIN = { username: 'admin', password: 'parsley' };

let shop: Shop;
let browser: Browser;
beforeAll(async () => {
  [shop, browser] = await Promise.all([startShop({ ADMIN_PASSWORD: ADMIN.password }), launchBrowser()]);
});
afterAll(() => Promise.all([shop.close(), browser.close()]));

/** Fails the test if a script throws, or the page asks for anything outside the shop. */
async function visit(path: string, locale: string, width = 1200): Promise<Page> {
  const page = await browser.newPage({
    baseURL: shop.url,
    locale,
    httpCredentials: ADMIN,
    viewport: { width, height: 800 },
  });
  const problems: unknown[] = [];
  page.on('pageerror', (error) => problems.push(error));
  page.on('request', (request) => request.url().startsWith(shop.url) || problems.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(path);
  return page;
}

async function press(page: Page, name: string, role: 'button' | 'link' = 'button'): Promise<void> {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).first().click()]);
}

it('takes a German customer through a wrong checkout to a placed order', async () => {
  const page = await visit('/herbs/lavender', 'de-DE');
  const field = (label: string) => page.getByLabel(label, { exact: true });
  await press(page, 'Bestellen');
  await press(page, 'Weiteres Kraut hinzufügen');
  await field('Töpfe').first().fill('3');
  await field('Kraut').last().selectOption('Minze');
  await field('Töpfe').last().fill('zwei');
  await page.getByLabel('Geschenkverpackung').check();
  await field('Name').fill('Jörg "Grün" <b>');
  await field('E-Mail').fill('kunde@');
  await field('Straße und Hausnummer').fill('Gartenweg 1');
  await field('Postleitzahl').fill('79098');
  await field('Land').selectOption('Deutschland');
  await press(page, 'Bestellung abschicken');

  expect(await page.getByRole('alert').innerText()).toBe('Bitte korrigieren Sie die 5 Fehler.');
  expect(await page.locator('.error').allInnerTexts()).toEqual([
    'Wir haben nur 2 Töpfe.',
    'Bitte geben Sie eine Zahl ein.',
    'Das ist keine E-Mail-Adresse.',
    'Bitte füllen Sie dieses Feld aus.',
    'Bitte akzeptieren Sie die Bedingungen.',
  ]);
  const inputs = await page.locator('select, [type=text], [type=email]').all();
  expect(await Promise.all(inputs.map((input) => input.inputValue()))).toEqual([
    'lavender',
    '3',
    'mint',
    'zwei',
    'Jörg "Grün" <b>',
    'kunde@',
    'Gartenweg 1',
    '79098',
    '',
    'DE',
  ]);
  expect(await page.getByLabel('Geschenkverpackung').isChecked()).toBe(true);

  await field('Töpfe').first().fill('2');
  await field('Töpfe').last().fill('2');
  await field('E-Mail').fill('kunde@example.com');
  await page.getByLabel('Ich akzeptiere').check();
  await field('Ort').fill('Freiburg');
  await Promise.all([page.waitForURL('/orders/*'), field('Ort').press('Enter')]);

  expect(await page.getByRole('status').innerText()).toBe('Vielen Dank, Jörg "Grün" <b>! Ihre 4 Töpfe sind unterwegs.');
  expect(await page.locator('tfoot').innerText()).toMatch(/Summe\s+17,60\s€/);
  await page.reload();
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe('Ihre Bestellung');
  expect(await page.getByRole('status').count()).toBe(0);
});

it('searches while the visitor types, without loading the page again', async () => {
  const page = await visit('/herbs', 'en');
  let loads = 0;
  page.on('load', () => loads++);
  await page.getByRole('searchbox').pressSequentially('fish');
  await page.waitForURL('/herbs?q=fish');
  await page.getByText('1 herb', { exact: true }).waitFor();
  expect(await page.locator('.card a').allInnerTexts()).toEqual(['Dill']);
  expect([loads, await page.locator('header').count(), await page.locator('input:focus').count()]).toEqual([0, 1, 1]);
  await press(page, 'Deutsch', 'link');
  expect(await page.getByRole('searchbox').inputValue()).toBe('fish');
});

it('turns right to left for Arabic, and stays so', async () => {
  const page = await visit('/', 'en');
  const brandX = async () => (await page.locator('.brand').boundingBox())!.x;
  expect(await brandX()).toBeLessThan(600);
  await press(page, 'العربية', 'link');
  await press(page, 'أعشابنا', 'link');
  expect(await brandX()).toBeGreaterThan(600);
});

it.each(['de', 'ar'])('fits every page on a phone in %s', async (locale) => {
  const page = await visit('/', locale, 340);
  for (const path of ['/', '/herbs', '/herbs/mint', '/checkout', '/pages/offers', '/admin', '/admin/mail', '/none']) {
    await page.goto(path);
    expect([path, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([path, 340]);
  }
});

it('previews, saves and rolls back a page', async () => {
  const page = await visit('/admin/pages/delivery', 'en');
  await page.getByLabel('Messages: English').fill('title=By bicycle\nlead=Slowly.\narrival=Soon.');
  await press(page, 'Preview');
  expect(await page.frameLocator('iframe').locator('h1').innerText()).toBe('By bicycle');
  await press(page, 'Save');
  expect((await shop.visitor().get('/pages/delivery')).text).toContain('By bicycle');
  await press(page, 'Roll back');
  await press(page, 'See the page', 'link');
  expect(await page.locator('h1').innerText()).toBe('Delivery');
});

it('sends an uploaded picture, and shows it in the outbox', async () => {
  const page = await visit('/admin', 'en');
  await press(page, 'Send an email', 'link');
  await page.getByLabel('Name').fill('Uxía');
  await page.getByLabel('Email', { exact: true }).fill('customer@example.com');
  await page.getByLabel('HTML with a picture').check();
  await page.getByLabel('Picture, up to').setInputFiles({ name: 'garden.png', mimeType: 'image/png', buffer: PNG });
  await press(page, 'Send');
  await press(page, 'A picture from the garden', 'link');
  expect(await page.frameLocator('iframe').locator('img').boundingBox()).toMatchObject({ width: 1, height: 1 });
});

it('prints the catalogue as a PDF', async () => {
  const { bytes } = await shop.visitor().get('/herbs.pdf?lang=de&q=Tee');
  const text = execFileSync('pdftotext', ['-layout', '-', '-'], { input: bytes, encoding: 'utf8' });
  expect(text).toMatch(/Unsere Kräuter[^]*Thymian[^]*3,50\s€/);
  expect(text).not.toContain('Basilikum');
});
