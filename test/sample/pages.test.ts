import { decodeHTML } from 'entities';
import { PostgresTemplateStore } from 'nestjs-thymelike';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startShop, type Fields, type Shop, type Visitor } from './shop.js';

const EDITOR = '/en/admin/pages/offers';

let shop: Shop;
let admin: Visitor;
beforeAll(async () => {
  shop = await startShop();
  admin = await shop.admin();
  await admin.get(EDITOR);
});
afterAll(() => shop.close());

const currentVersion = async () => (await shop.app.get(PostgresTemplateStore).get('offers'))!.version;
const offers = async (language = 'en') => (await shop.visitor().get(`/${language}/pages/offers`)).text;
const edit = async (fields: Fields) => admin.post(EDITOR, { baseVersion: String(await currentVersion()), ...fields });

it('puts a page from the database between the header and footer from disk', async () => {
  const { text } = await shop.visitor().get('/de/pages/delivery');
  expect(text).toMatch(/Unsere Kräuter .* Jeder Topf reist aufrecht .* bis \w+, \d+\. .* Überraschung/);
});

it('gives all forms of a page the same token on a first visit', async () => {
  admin.cookies.delete('csrf');
  const { html } = await admin.get(EDITOR);
  const tokens = [...html.matchAll(/name="_csrf" value="([^"]+)"/g)].map(([, token]) => token);
  expect(tokens).toEqual([tokens[0], tokens[0], tokens[0]]);
});

it('previews an edit with its messages, in a sandbox, and saves nothing', async () => {
  const { html } = await edit({
    source: '<p th:text="#{hello(${herbs[0].name})}"></p>',
    'messages.en': 'hello=Hi, {0}',
  });
  expect(decodeHTML(/<iframe sandbox [^>]*srcdoc="([^"]*)"/.exec(html)![1]!)).toContain('<p>Hi, Thyme</p>');
  expect(await offers()).not.toContain('Hi, Thyme');
});

it('shows a saved edit at once, and the first version again after a roll-back', async () => {
  const messages = { 'messages.en': 'sale=Half price', 'messages.de': 'sale=Halber Preis' };
  const saved = await admin.follow(
    await edit({ source: '<p>[[#{sale}]]</p>', ...messages, note: 'Sale', save: 'true' }),
  );
  const version = await currentVersion();
  expect(saved.text).toContain(`Saved as version ${version}.`);
  expect(await offers('de')).toContain('Halber Preis');
  expect(await offers('gl')).toContain('Half price');

  const rolledBack = await admin.post(`${EDITOR}/roll-back`, { version: '1', baseVersion: String(version) });
  expect((await admin.follow(rolledBack)).text).toContain('A copy of version 1');
  expect(await offers('de')).toMatch(/Kleine Töpfe .* Basilikum 2,20 € 2,90 € Rosmarin/);
});

it.each([
  ['a syntax error', { source: '<p>\n<b th:text="${1 +}">' }, 'Line 2, column 4:'],
  ['a mistake about the model', { source: '<b th:text="${nothing.name}">' }, 'Line 1, column 23:'],
  ['a broken message', { source: '<p>', 'messages.de': 'a=b\nsale={0, plural' }, 'The message "sale" is broken'],
  ['an empty template', { source: '' }, 'Please fill this in.'],
])('refuses to save %s, and keeps the text', async (_, fields, complaint) => {
  const before = await currentVersion();
  const { status, text, html } = await edit({ ...fields, save: 'true' });
  expect(status).toBe(422);
  expect(text).toContain(complaint);
  expect(decodeHTML(html)).toContain(`${fields.source}</textarea>`);
  expect(await currentVersion()).toBe(before);
});

it('tells the second of two editors, who can then save over the first', async () => {
  const baseVersion = String(await currentVersion());
  await edit({ source: 'The first edit', save: 'true' });
  const conflict = await edit({ source: 'The second edit', baseVersion, save: 'true' });
  expect(conflict.status).toBe(409);
  expect(conflict.text).toContain('Someone else has saved version');
  const rollBack = await admin.post(`${EDITOR}/roll-back`, { version: '1', baseVersion });
  expect((await admin.follow(rollBack)).text).toContain('nothing was rolled back');
  expect(await offers()).toContain('The first edit');

  const offered = /id="baseVersion" name="baseVersion" value="(\d+)"/.exec(conflict.html)![1]!;
  await edit({ source: 'The second edit', baseVersion: offered, save: 'true' });
  expect(await offers()).toContain('The second edit');
});

it.each([
  ['999', 404],
  ['99999999999', 400],
  ['first', 400],
])('does not roll back to version %s', async (version, status) => {
  expect((await admin.post(`${EDITOR}/roll-back`, { version, baseVersion: '1' })).status).toBe(status);
});
