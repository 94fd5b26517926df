import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { startShop, type Fields, type Page, type Shop, type Visitor } from './shop.js';

const ORDER = {
  'lines[0].herb': 'thyme',
  'lines[0].quantity': '2',
  'lines[1].herb': 'mint',
  'lines[1].quantity': '1',
  extras: ['giftWrap', 'labels'],
  name: 'Uxía <b>',
  email: 'customer@example.com',
  'address.street': 'Rúa Nova 1',
  'address.postcode': '27001',
  'address.city': 'Lugo',
  'address.country': 'ES',
  terms: 'true',
};

let shop: Shop;
let visitor: Visitor;
beforeAll(async () => void (shop = await startShop()));
afterAll(() => shop.close());
beforeEach(() => (visitor = shop.visitor()).get('/checkout'));

const errorsOn = ({ html }: Page) => [...html.matchAll(/<p class="error"[^>]*>(.*?)<\/p>/g)].map(([, text]) => text);
const chosenOn = ({ html }: Page) => [...html.matchAll(/<option value="(\w+)" selected/g)].map(([, value]) => value);

it('places an order, and thanks the customer once', async () => {
  const redirect = await visitor.post('/checkout', ORDER);
  const { text } = await visitor.follow(redirect);
  expect(text).toContain('Thank you, Uxía <b>! Your 3 pots are on the way.');
  expect(text).toContain('Thyme 2 €7.00 Mint 1 €2.60 Gift wrap €2.00 Slate labels €1.50 Total €13.10');
  expect((await visitor.follow(redirect)).text).not.toContain('Thank you');
});

it.each<[Fields, string]>([
  [{ name: '' }, 'Please fill this in.'],
  [{ 'address.city': 'x'.repeat(101) }, 'At most 100 characters, please.'],
  [{ email: 'nobody' }, 'This is not an email address.'],
  [{ 'address.postcode': '!' }, 'This is not a postcode.'],
  [{ 'address.country': 'XX' }, 'Please choose from the list.'],
  [{ extras: 'gold' }, 'Please choose from the list.'],
  [{ terms: [] }, 'Please accept the terms.'],
  [{ 'lines[1].herb': 'nettle' }, 'Please choose a herb.'],
  [{ 'lines[1].herb': 'dill' }, 'This herb is sold out.'],
  [{ 'lines[1].quantity': 'two' }, 'Please enter a number.'],
  [{ 'lines[1].quantity': '1.5' }, 'Please enter a whole number.'],
  [{ 'lines[1].quantity': '0' }, 'At least 1, please.'],
  [{ 'lines[1].quantity': '' }, 'At least 1, please.<br />Please enter a whole number.'],
  [{ 'lines[1].herb': 'thyme', 'lines[1].quantity': '23' }, 'We have only 24 pots.'],
  [{ 'lines[3].herb': 'mint' }, 'Please choose a herb.'],
  [
    { 'lines[0].herb': [], 'lines[0].quantity': [], 'lines[1].herb': [], 'lines[1].quantity': [] },
    'Please add a herb.',
  ],
])('refuses %j', async (change, error) => {
  const page = await visitor.post('/checkout', { ...ORDER, ...change });
  expect(page.status).toBe(422);
  expect(errorsOn(page)).toEqual([error]);
});

it("starts with the herb from a herb's page", async () => {
  const page = await visitor.get('/checkout?lines[0].herb=sage&lines[0].quantity=1');
  expect([chosenOn(page), errorsOn(page)]).toEqual([['sage'], []]);
});

it('adds and removes lines without losing input or finding fault', async () => {
  const added = await visitor.post('/checkout/lines', { ...ORDER, email: 'half@' });
  expect(added.html).toContain('name="lines[2].herb"');
  expect(added.html).toContain('value="half@"');
  expect([chosenOn(added), errorsOn(added)]).toEqual([['thyme', 'mint', 'ES'], []]);
  expect(chosenOn(await visitor.post('/checkout/lines', { ...ORDER, remove: '0' }))).toEqual(['mint', 'ES']);
});

it('takes a mistake away with its line', async () => {
  const page = await visitor.post('/checkout/lines', { ...ORDER, 'lines[0].quantity': 'two', remove: '0' });
  expect(errorsOn(page)).toEqual([]);
  expect(page.html).not.toContain('value="two"');
});

it("refuses a form without a token, or with another browser's", async () => {
  const other = shop.visitor();
  await other.get('/checkout');
  for (const _csrf of [[], other.token]) {
    const { status, text } = await visitor.post('/checkout', { ...ORDER, _csrf });
    expect(status).toBe(403);
    expect(text).toContain('The form has expired.');
  }
});
