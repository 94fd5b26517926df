import { readSheet } from 'read-excel-file/node';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { CatalogueService } from '../../sample-app/src/catalogue/catalogue.service.js';
import { startShop, type Shop } from './shop.js';

let shop: Shop;
beforeAll(async () => void (shop = await startShop()));
afterAll(() => shop.close());

describe('languages', () => {
  it.each([
    ['en-GB', 'lang="en" dir="ltr"', ['8 herbs', 'Thyme', '€3.50', 'Last pot', '2 pots left', 'Sold out']],
    ['de-AT', 'lang="de" dir="ltr"', ['8 Kräuter', 'Thymian', '3,50 €', 'Letzter Topf', 'Noch 2 Töpfe']],
    ['gl', 'lang="gl-ES" dir="ltr"', ['8 herbas', 'Tomiño', 'Último testo', 'Quedan 2 testos']],
    ['ar', 'lang="ar" dir="rtl"', ['زعتر', 'آخر أصيص', 'بقي أصيصان', 'أصص', 'أصيصًا']],
    ['fi', 'lang="en" dir="ltr"', ['8 herbs']],
  ])('shows the catalogue to a browser set to %s', async (language, attributes, texts) => {
    const page = await shop.visitor({ 'accept-language': language }).get('/herbs');
    expect(page.html).toContain(`<html ${attributes}>`);
    for (const text of texts) expect(page.text).toContain(text);
  });

  it('switches by a link that keeps the query, and remembers the choice', async () => {
    const visitor = shop.visitor();
    expect((await visitor.get('/herbs?q=Mentha')).html).toContain('href="/herbs?q=Mentha&amp;lang=de"');
    await visitor.get('/herbs?q=Mentha&lang=de');
    expect((await visitor.get('/about')).html).toMatch(/In <a [^>]*href="\/herbs">unserem Katalog<\/a> finden Sie/);
  });

  it.each(['en', 'de', 'gl-ES', 'ar'])('has every message and file that the pages need in %s', async (language) => {
    const admin = shop.admin({ 'accept-language': language });
    const files = new Set<string>();
    for (const path of ['/', '/about', '/herbs', '/herbs/mint', '/checkout', '/admin/mail', '/admin/outbox']) {
      const page = await admin.get(path);
      expect([path, page.status]).toEqual([path, 200]);
      expect(page.html.replace(/<textarea[^]*<\/textarea>/, '')).not.toMatch(/\?\?|\s(?:th|layout|shop):|<!--/);
      for (const [, file] of page.html.matchAll(/<(?:img|script|link)[^>]* (?:src|href)="([^"]*)"/g)) files.add(file!);
    }
    expect(files.size).toBeGreaterThan(10);
    for (const file of files) {
      expect(file).toMatch(/^\/(?:static|htmx)\//);
      expect((await admin.get(file)).headers.get('cache-control')).toContain('immutable');
    }
  });
});

describe('navigation', () => {
  it('forwards to the herb of the day, with the model', async () => {
    const { slug, name } = shop.app.get(CatalogueService).herbOfTheDay();
    const page = await shop.visitor().get('/herb-of-the-day');
    expect(page.status).toBe(200);
    expect(page.text).toContain(`Herb of the day ${name}`);
    expect((await shop.visitor().get(`/herbs/${slug}`)).text).not.toContain('Herb of the day');
  });

  it('redirects to a herb that can be ordered', async () => {
    const visitor = shop.visitor();
    const redirect = await visitor.get('/surprise');
    expect(redirect.status).toBe(302);
    expect((await visitor.follow(redirect)).html).toContain('action="/checkout"');
  });

  it('redirects the old address for good', async () => {
    const { status, headers } = await shop.visitor().get('/shop?q=tea');
    expect([status, headers.get('location')]).toEqual([301, '/herbs?q=tea']);
  });

  it('offers no order form for a herb that is sold out', async () => {
    const { html } = await shop.visitor().get('/herbs/dill');
    expect(html).toContain('<span class="stock sold-out">Sold out</span>');
    expect(html).not.toContain('<form');
  });
});

describe('search and formats', () => {
  it("gives htmx only the results and the language links, found in the visitor's language and without accents", async () => {
    const { html, text } = await shop.visitor().get('/herbs?q=alfabega&lang=gl', { 'hx-request': 'true' });
    expect(html).toMatch(/^<section id="results">[^]*<\/section><nav id="languages"[^]*<\/nav>$/);
    expect(text).toMatch(/1 herba .*Alfábega/);
  });

  it('shows a search as text', async () => {
    const { html, text } = await shop.visitor().get(`/herbs?q=${encodeURIComponent('"><b>')}`);
    expect(text).toContain('No herb matches your search.');
    expect(html).toContain('value="&quot;&gt;&lt;b&gt;"');
  });

  it.each([
    ['/herbs.json?q=Minze', 'text/html'],
    ['/herbs?q=Minze', 'application/json'],
  ])('answers %s with the herbs and nothing else', async (path, accept) => {
    const { html } = await shop.visitor({ accept, 'accept-language': 'de' }).get(path);
    expect(JSON.parse(html)).toEqual({ herbs: [expect.objectContaining({ slug: 'mint', name: 'Minze', price: 2.6 })] });
  });

  it('publishes no other model as data', async () => {
    const { headers } = await shop.visitor({ accept: 'application/json' }).get('/checkout');
    expect(headers.get('content-type')).toContain('text/html');
  });

  it('gives a workbook with a translated name and headings', async () => {
    const { headers, bytes } = await shop.visitor().get('/herbs.xlsx?lang=de');
    expect(headers.get('content-disposition')).toContain('Unsere%20Kr%C3%A4uter.xlsx');
    const rows = await readSheet(bytes);
    expect(rows).toHaveLength(9);
    expect(rows.slice(0, 2)).toEqual([
      ['Kraut', 'Botanischer Name', 'Preis', 'Vorrat'],
      ['Thymian', 'Thymus vulgaris', 3.5, 24],
    ]);
  });
});

describe('errors', () => {
  it.each(['/nowhere', '/herbs/nettle', '/orders/1', '/pages/secret'])('shows a 404 page for %s', async (path) => {
    const { status, text } = await shop.visitor({ 'accept-language': 'de' }).get(path);
    expect(status).toBe(404);
    expect(text).toContain('Hier wächst nichts');
  });

  it("leaves Nest's JSON to other clients", async () => {
    const { html } = await shop.visitor({ accept: 'application/json' }).get('/nowhere');
    expect(JSON.parse(html)).toMatchObject({ statusCode: 404 });
  });

  it('keeps the cause of a failure off the page', async () => {
    vi.spyOn(shop.app.get(CatalogueService), 'search').mockImplementationOnce(() => {
      throw new Error('the greenhouse key is under the mat');
    });
    const { status, text } = await shop.visitor().get('/herbs');
    expect(status).toBe(500);
    expect(text).toContain('Something went wrong');
    expect(text).not.toContain('greenhouse');
  });
});
