import { decodeHTML } from 'entities';
import { Exclude } from 'class-transformer';
import { describe, expect, it, vi } from 'vitest';
import { authenticationOf } from '../../lib/engine/authentication.js';
import { engineFor, failureOf, render } from './render.js';

describe('a value in a link', () => {
  const link = (expression, model) => render(`[(${expression})]`, model);

  it.each([
    ['@{/files/{a}/view(a=${a})}', 'x/y.txt', '/files/x/y.txt/view'],
    ['@{/files/{a}/view(a=${a})}', '../admin', '/files/..%2Fadmin/view'],
    ['@{/files/{a}(a=${a})}', 'x/./../../y', '/files/x%2F.%2F..%2F..%2Fy'],
    ['@{/files/{a}(a=${a})}', ['x/..', '/y'], '/files/x/..,/y'],
    ['@{/files/{a}.json(a=${a})}', '..', '/files/...json'],
    ['@{/files/{a}(a=${a})}', '%2e%2e', '/files/%252e%252e'],
    ['@{../{a}(a=${a})}', 'x', '../x'],
    ['@{https://example.com/a/{a}(a=${a})}', '../b', 'https://example.com/a/..%2Fb'],
    ['@{/files?in={a}(a=${a})}', '..', '/files?in=..'],
    ["@{/files/{a}(a='../up')}", '', '/files/../up'],
  ])('%s with %j is %s', async (expression, a, expected) => expect(await link(expression, { a })).toBe(expected));

  it.each([
    ['@{/people/{a}/follow(a=${a})}', { a: '..' }],
    ['@{/people/{/a}(a=${a})}', { a: '.' }],
    ['@{/people/{a}(a=${a})}', { a: ['..'] }],
    ['@{${base}(a=${a})}', { base: '/people/{a}/x', a: '..' }],
    ['@{/people/{a}{b}/x(a=${a}, b=${a})}', { a: '.' }],
    ['@{/people/{a}.{b}/x(a=${a}, b=${b})}', { a: '', b: '.' }],
    ['@{/people/x{a}.(a=${a})}', { a: '/' }],
  ])('%s with %j is refused', async (expression, model) => {
    expect((await failureOf(link(expression, model))).reason).toContain('leads somewhere else');
  });

  it('is one segment of a route that is included', async () => {
    const web = { include: async (url) => url };
    const include = (id) => render('<i th:include-route="@{/people/{id}(id=${id})}"></i>', { id }, { web });
    expect(await include('7/profile')).toBe('<i>/people/7%2Fprofile</i>');
    for (const id of ['', null, '..']) await failureOf(include(id));
  });
});

describe('a name from data', () => {
  const reset = vi.fn<() => string>(() => 'done');
  class Plan {
    static FREE = 'free';
    static reset = () => reset();
  }
  const read = (expression, name) => render(`[[\${${expression}}]]`, { name }, { types: { Plan } });

  it.each(['T(Plan)[name]', 'T(Plan).__${name}__', "T(Plan)['__${name}__']"])(
    'calls no method in %s',
    async (source) => {
      expect([await read(source, 'FREE'), await read(source, 'reset')]).toEqual(['free', '']);
      expect(await read(source.replace('Plan', 'Math'), 'random')).toBe('');
      expect(reset).not.toHaveBeenCalled();
    },
  );

  it("is not the template's own, which may leave the parentheses out", async () => {
    expect([await read('T(Plan).reset', ''), await read('T(Math).random < 1', '')]).toEqual(['done', 'true']);
  });
});

describe('#url', () => {
  const web = { path: '/a"<b>', query: 'q=<marquee>' };

  it.each([
    '<i th:utext="${#url.query}"/>',
    '<i th:utext="${#url[\'query\']}"/>',
    '<a th:href="${#url.getQuery()}"/>',
    '<a th:text="@{${#url.query}}" th:attr="x=${#url.query}"/>',
    '<i th:text="__${#url.query}__"/>',
    '<i th:insert="~{${#url.path}}"/>',
    '<i th:insert="~{${#url.toString().substring(1)}}"/>',
  ])('is restricted in %s', async (main) => {
    expect((await failureOf(render(main, {}, { web }))).reason).toContain('cannot be read here');
  });

  it('gives its query as text, and addresses that are no markup', async () => {
    expect(await render("[[${#url.query}]] [(${#url.with('p', 1)})] [(${#url.path})]", {}, { web })).toBe(
      'q=&lt;marquee&gt; /a%22%3Cb%3E?q=%3Cmarquee%3E&p=1 /a%22%3Cb%3E',
    );
  });
});

describe('#json.stringify', () => {
  class User {
    name = "O'Dill </script> $count @get('/x'); `";
    @Exclude() hash = 'secret';
  }
  const json = async (value, options = {}) =>
    decodeHTML((await render('<b th:x-data="${#json.stringify(value)}">', { value }, options)).slice(11, -2));

  it('gives JSON with nothing in it that markup or a library acts on', async () => {
    const text = await json({
      user: new User(),
      at: new Date(0),
      tags: new Set([1]),
      ...JSON.parse('{"__proto__":1}'),
    });
    expect(text).not.toMatch(/[<>'$@;`]/);
    expect(Object.entries(JSON.parse(text))).toEqual([
      ['user', { name: new User().name }],
      ['at', '1970-01-01T00:00:00.000+00:00'],
      ['tags', [1]],
      ['__proto__', 1],
    ]);
    expect(await json(undefined)).toBe('null');
  });

  it("gives way to the application's own", async () => {
    expect(
      await json(1, { dialects: [{ prefix: 'shop', helpers: { json: () => ({ stringify: () => 'own' }) } }] }),
    ).toBe('own');
  });
});

it.each(['hx:config="|timeout:${t}|"', 'hx:boost="${ {action: code} }"', 'hx:config="${escaped}"'])(
  'data sets no script in %s',
  async (attribute) => {
    const model = { t: '1 action:js:go()', code: 'js:go()', escaped: `action:'"\\u006as:go()"'` };
    expect((await failureOf(render(`<a ${attribute}>`, model))).reason).toContain('as code');
  },
);

describe('a function of the user is no answer', () => {
  class User {
    isBanned = () => true;
    blocked = () => true;
    owns(_post) {}
    getShop() {
      return null;
    }
    manager() {
      return null;
    }
  }
  const judge = (rule, authentication: any = authenticationOf(new User())) =>
    engineFor(`<p sec:authorize="${rule}"></p>`).process('main', { locked: () => true }, { authentication });

  it.each([
    '!principal.blocked',
    '!principal?.isBanned',
    '!principal.isBlocked()',
    "!principal['blocked']",
    "principal['manager'] == null",
    '!principal.owns',
    '!#authentication.principal.blocked',
    '!#vars.locked',
  ])('in %s', async (rule) => expect((await failureOf(judge(rule))).reason).toContain('is a function'));

  it('unless it is called', async () => {
    expect(await judge('principal.blocked() and principal.shop == null and principal.manager == null')).toBe('<p></p>');
  });

  it.each([authenticationOf({ roles: () => ['BANNED'] }), { name: 'a', authenticated: () => false }])(
    'nor are its roles',
    async (authentication) => {
      expect((await failureOf(judge("!hasRole('BANNED')", authentication))).reason).toMatch(/a function/);
    },
  );
});

describe("the CSRF token stays on the page's origin", () => {
  const FORM = '<form id="pay" method="post" action="/pay"><input type="hidden" name="_csrf" value="T&amp;N"></form>';
  const show = (main, included, selectors?) => {
    const web = {
      origin: 'https://shop.test',
      csrf: () => ({ name: '_csrf', value: 'T&N' }),
      include: async () => included,
    };
    return render(main, {}, { web, selectors });
  };
  const around = (inner) => `<form id="pay" method="post" th:action="@{/pay}">${inner}</form>`;
  const INCLUDE = '<i th:include-route="/part"></i>';

  it.each([
    ['<button formaction="https://other.test/">', false],
    ['<p><BUTTON FORMACTION=//other.test>', false],
    ['<button/formaction=//other.test>', false],
    ['<button a="1"/formaction="//other.test">', false],
    ['<!--><button formaction=//other.test>-->', false],
    ['<!-- --!><button formaction=//other.test>-->', false],
    ['<![CDATA[><button formaction=//other.test>]]>', false],
    ['<textarea><!--</textarea><button formaction=//other.test>-->', false],
    ['<!-- <button formaction=//other.test> --><textarea><base href=//other.test></textarea>', true],
    ['<a title="<button formaction=//other.test>" formaction=/a formaction=//other.test>', true],
    ['<a data-hx-post="https&#58;//other.test/">', false],
    ['<base href="https://other.test/">', false],
    ['<button formaction="/save" hx-post="https://shop.test/a">', true],
  ])('of a form that includes %s', async (included, hasToken) => {
    expect((await show(around(INCLUDE), included)).includes('T&amp;N')).toBe(hasToken);
  });

  it.each([
    [`<base href="https://other.test/">${INCLUDE}`, FORM],
    [`${INCLUDE}<base href="https://other.test/">`, FORM],
    [`${INCLUDE}<button form="pay" formaction="https://other.test/">`, FORM],
    [`<button form="pay" formaction="https://other.test/">${INCLUDE}`, FORM],
    [around('') + INCLUDE, '<button form="pay" formaction="https://other.test/">'],
    [around('') + INCLUDE, '<base href="https://other.test/">'],
  ])('or %s fails for %s', async (main, included) => {
    expect((await failureOf(show(main, included))).reason).toContain('would send the CSRF token');
  });

  it('while an included form without it may post anywhere', async () => {
    const foreign = '<form method="post" action="https://other.test/"><input type="hidden" name="a"></form>';
    expect(await show(INCLUDE, foreign + FORM)).toBe(`<i>${foreign}${FORM}</i>`);
  });

  it('for a form that is rendered alone', async () => {
    const page = (condition) => `<head><base href="https://other.test/" th:if="\${${condition}}"></head>${around('')}`;
    expect(await show(page('true'), '', ['form'])).not.toContain('T&amp;N');
    expect(await show(page('no'), '', ['form'])).toContain('T&amp;N');
  });
});
