import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { JsonView, lazy, MemoryTemplateResolver, safeHtml, XmlView, type JsonViewOptions } from 'nestjs-thymelike';
import { describe, expect, it } from 'vitest';
import { PLATFORMS } from '../support/app.js';
import { Herb, herbs, loggedText, respondWith, templates } from './shop.js';

const THYME = { name: 'Thyme', price: 2.5 };

describe.each(PLATFORMS)('JsonView on %s', (platform) => {
  const json = async (model: object, options?: JsonViewOptions) =>
    (await respondWith(platform, new JsonView(options), model)).response.json();

  it('excludes fields wherever their objects are', async () => {
    const thyme = new Herb('Thyme', 2.5);
    const model = {
      deep: { list: [[thyme]] },
      map: new Map([['t', thyme]]),
      set: new Set([thyme]),
      lazy: lazy(() => thyme),
      wrapped: { toJSON: () => ({ thyme }) },
    };
    expect(await json(model)).toEqual({
      deep: { list: [[THYME]] },
      map: { t: THYME },
      set: [THYME],
      lazy: THYME,
      wrapped: { thyme: THYME },
    });
  });

  it('applies @Expose, @Transform, @Type and groups, and calls no field', async () => {
    class Order {
      @Expose({ name: 'number' }) id = 7;
      @Transform(({ value }) => String(value).toUpperCase()) state = 'paid';
      @Type(() => Herb) lines = [{ ...THYME, cost: 1 }];
      @Expose({ groups: ['staff'] }) remark = 'late';
      cancel = () => expect.unreachable('A function in a field was called');
    }
    const shown = { number: 7, state: 'PAID', lines: [THYME] };
    expect(await json({ order: new Order() })).toEqual({ order: shown });
    expect(await json({ order: new Order() }, { groups: ['staff'] })).toEqual({ order: { ...shown, remark: 'late' } });
  });

  it('follows toJSON, which cannot bring an excluded field back', async () => {
    class Careless {
      name = 'a';
      @Exclude() password = 'p';
      toJSON() {
        return { name: this.name, password: this.password, kind: 'user' };
      }
    }
    class Careful {
      @Expose({ name: 'login' }) name = 'a';
      toJSON() {
        return instanceToPlain(this);
      }
    }
    expect(await json({ careless: new Careless(), careful: new Careful() })).toEqual({
      careless: { name: 'a', kind: 'user' },
      careful: { login: 'a' },
    });
  });

  it('writes values that JSON has no form for', async () => {
    const model = {
      big: 2n ** 64n,
      decimal: { toFixed: () => '0.10' },
      date: new Date(0),
      url: new URL('https://example.com/'),
      markup: safeHtml('<b>'),
      action: () => 1,
      parsed: JSON.parse('{"__proto__":{"a":1}}') as object,
    };
    const { response } = await respondWith(platform, new JsonView(), model);
    expect(response.headers.get('content-type')).toBe('application/json; charset=utf-8');
    expect(response.headers.get('content-disposition')).toBeNull();
    expect(await response.text()).toBe(
      '{"big":"18446744073709551616","decimal":"0.10","date":"1970-01-01T00:00:00.000Z",' +
        '"url":"https://example.com/","markup":"<b>","parsed":{"__proto__":{"a":1}}}',
    );
  });

  it('can unwrap a single key and indent', async () => {
    const view = new JsonView({ unwrapSingleKey: true, pretty: true });
    expect(await (await respondWith(platform, view, { ids: [1] })).response.text()).toBe('[\n  1\n]');
  });

  it('names the place of a cycle, and sends none of its headers with the error', async () => {
    const order = { lines: [] as object[] };
    order.lines.push({ order });
    const { app, response } = await respondWith(platform, new JsonView({ filename: 'order' }), { order });
    expect(response.status).toBe(500);
    expect(response.headers.get('content-disposition')).toBeNull();
    expect(loggedText(app)).toContain('cycle at order.lines.0.order');
  });

  it.each([
    ['herbs', 'attachment; filename="herbs.json"'],
    [
      'Kräuter (香草).JSON',
      `attachment; filename="Krauter (__).JSON"; filename*=UTF-8''Kr%C3%A4uter%20%28%E9%A6%99%E8%8D%89%29.JSON`,
    ],
    ['../a\r\nb"\u202E\uD800', `attachment; filename=".._a__b___.json"; filename*=UTF-8''.._a__b%22__.json`],
    [' ', 'attachment; filename="download.json"'],
  ])('downloads as %j', async (name, header) => {
    const view = new JsonView({ filename: (model) => model['name'] as string });
    const { response } = await respondWith(platform, view, { name });
    expect(response.headers.get('content-disposition')).toBe(header);
  });
});

describe.each(PLATFORMS)('XmlView on %s', (platform) => {
  const feed = '<?xml version="1.0"?><feed><entry th:each="herb : ${herbs}" th:title="${herb.name}"/></feed>';
  const options = templates({ 'feed.xml': feed, 'feed.atom': feed });

  it('is found as a provider, and renders the template of its name', async () => {
    const providers = [{ provide: 'feed', useValue: new XmlView({ download: true }) }];
    const { response } = await respondWith(platform, 'feed', { herbs: herbs() }, { options, providers });
    expect(response.headers.get('content-type')).toBe('application/xml; charset=utf-8');
    expect(response.headers.get('content-disposition')).toBe('attachment; filename="feed.xml"');
    expect(await response.text()).toBe(
      '<?xml version="1.0"?><feed><entry title="Thyme"/><entry title="Sage &amp; &lt;rue&gt;"/></feed>',
    );
  });

  it("takes its type from the template's extension", async () => {
    const { response } = await respondWith(platform, new XmlView({ template: 'feed.atom' }), {}, { options });
    expect(response.headers.get('content-type')).toBe('application/atom+xml; charset=utf-8');
  });

  it('needs a template when it has no name', async () => {
    const { app } = await respondWith(platform, new XmlView(), {}, { options });
    expect(loggedText(app)).toContain('XmlView needs the option template');
  });

  it('refuses a template in another mode', async () => {
    const templateResolvers = [
      new MemoryTemplateResolver({ templates: { 'feed.xml': feed }, templateMode: 'TEXT', forceTemplateMode: true }),
    ];
    const { app } = await respondWith(
      platform,
      new XmlView({ template: 'feed' }),
      {},
      { options: { templateResolvers } },
    );
    expect(loggedText(app)).toContain('XmlView needs a template in XML mode, not TEXT');
  });
});
