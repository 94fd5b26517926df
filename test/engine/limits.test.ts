import { ConfigurationError, TemplateEngine } from 'nestjs-thymelike/engine';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { engineFor, failureOf, render } from './render.js';

const nested = (depth, open, close, inner = '') => open.repeat(depth) + inner + close.repeat(depth);
const chain = (length) =>
  Object.fromEntries(
    Array.from({ length: length + 1 }, (_, n) => [
      n ? `t${n}` : 'main',
      n < length ? `<b th:replace="t${n + 1}"/>` : 'end',
    ]),
  );
const doubling = (line) => Array.from({ length: 60 }, (_, n) => line(n)).join('');

describe('a limit names itself', () => {
  it.each([
    ['templateBytes', 'x'.repeat(5 * 1024 * 1024 + 1), {}],
    ['elementDepth', nested(1001, '<div>', '</div>'), {}],
    ['expressionDepth', `[[${nested(101, '(', ')', '1')}]]`, {}],
    ['expressionDepth', `[[\${${nested(5000, '{', '}', '1')}}]]`, {}],
    ['fragmentDepth', chain(101), {}],
    ['fragmentDepth', '<b th:insert="main"/>', {}],
    ['fragmentDepth', chain(4), { limits: { fragmentDepth: 3 } }],
    ['outputLength', `<b th:each="n : \${#numbers.sequence(1, 70000)}">${'x'.repeat(1000)}</b>`, {}],
    ['outputLength', 'x'.repeat(11), { limits: { outputLength: 10 } }],
  ])('%s', async (limit, templates, options) => {
    expect((await failureOf(render(templates, {}, options))).reason).toContain(`limits.${limit}`);
  });

  it.each([
    ['loops', nested(4, '<th:block th:each="n : ${#numbers.sequence(1, 1000)}">', '</th:block>')],
    ['projections', `[[\${${nested(4, '#numbers.sequence(1, 1000).?[', '].size() < 0', 'false')}}]]`],
    [
      'fragments',
      doubling(
        (n) => `<th:block th:fragment="f${n}"><b th:replace="::f${n + 1}"/><b th:replace="::f${n + 1}"/></th:block>`,
      ) + '<th:block th:fragment="f60"/>',
    ],
    ['texts', `<b th:with="a='x'${doubling(() => ', a=|${a}${a}|')}" th:text="\${a}"/>`],
  ])('for an untrusted template that runs away with %s', async (_, source) => {
    const error = await failureOf(render({ 'db:1': source }, {}, { name: 'db:1', limits: { untrustedRenderMs: 200 } }));
    expect(error.reason).toMatch(/limits\.(untrustedRenderMs|outputLength)|limit of \d+ for an untrusted template/);
  });

  it('for an untrusted template that hoards memory', async () => {
    const source = '[[${#numbers.sequence(1, 500).![#root.big.toList()].size()}]]';
    const options = { name: 'db:1', limits: { untrustedRenderMs: 60_000 } };
    const error = await failureOf(render({ 'db:1': source }, { big: Array(500_000).fill(0) }, options));
    expect(error.reason).toContain('more memory');
  });

  it('for an untrusted template that is streamed, but not for the trusted page around it', async () => {
    const loop = '<b th:each="n : ${#numbers.sequence(1, 2000)}">[[${n}]]</b>';
    const templates = { 'db:long': loop, 'db:short': 'a', main: `<i th:insert="~{\${name}}"/>${loop}` };
    const streamed = (name) => text(engineFor(templates, { limits: { outputLength: 5000 } }).stream('main', { name }));
    expect((await failureOf(streamed('db:long'))).reason).toContain('limits.outputLength');
    expect(await streamed('db:short')).toContain('<b>2000</b>');
  });

  it('for a list that stands for more than an untrusted template may build, unless the model has it', async () => {
    const run = (source) =>
      render(
        { 'db:1': source },
        { long: 'x'.repeat(1000), rows: Array(5000).fill('x'.repeat(1000)) },
        { name: 'db:1' },
      );
    expect(await run('[[${#lists.size(rows.?[true].toList())}]]')).toBe('5000');
    for (const use of ['shiro:hasAnyRoles="${list}"', 'th:text="${#lists.size(list)}"', 'th:href="@{/(a=${list})}"'])
      expect(
        (await failureOf(run(`<b th:with="list=\${#numbers.sequence(1, 5000).![#root.long]}"><i ${use}/></b>`))).reason,
      ).toContain('would take too long');
  });

  it('when it is set wrongly', () => {
    expect(() => new TemplateEngine({ limits: { elementDepth: 0 } })).toThrow(/limits\.elementDepth/);
    expect(() => new TemplateEngine({ limts: {} } as never)).toThrow(ConfigurationError);
  });
});

describe('input inside the limits works', () => {
  it('with 1,000 nested dynamic elements', async () => {
    const source = nested(1000, '<div th:each="e : ${one}" th:if="${e}" th:with="n=${n + e}">', '</div>', '[[${n}]]');
    expect(await render(source, { n: 0, one: [1] })).toBe(nested(1000, '<div>', '</div>', '1000'));
  });

  it('with 100 nested fragments and 100 nested parentheses', async () => {
    expect(await render(chain(100))).toBe('end');
    expect(await render(`[[${nested(100, '(', ')', '1')}]]`)).toBe('1');
  });

  it('with a 2 MB template', async () => {
    const row = '<p th:if="${n}" th:class="${n > 1} ? \'a\'" th:text="|${n} #{k}|">old</p>\n';
    const count = Math.ceil((2 * 1024 * 1024) / row.length);
    expect(await render(row.repeat(count), { n: 2 }, { messages: { k: 'K' } })).toBe(
      '<p class="a">2 K</p>\n'.repeat(count),
    );
  });

  it('with a long output, also inside the argument of a message', async () => {
    const rows = Array.from({ length: 30_000 }, (_, n) => n);
    const main = 'a<i th:each="n : ${rows}" th:text="${n}"/>b[(#{k(~{:: i})})]c';
    const list = rows.map((n) => `<i>${n}</i>`).join('');
    expect(await render(main, { rows }, { messages: { k: '({0})' } })).toBe(`a${list}b(${list})c`);
  });

  it('with thousands of attributes on one element', async () => {
    const names = Array.from({ length: 3000 }, (_, n) => `a${n}`);
    const source = `<p${names.map((name) => ` th:${name}="\${v}"`).join('')}>`;
    expect(await render(source, { v: 1 })).toBe(`<p${names.map((name) => ` ${name}="1"`).join('')}>`);
  });
});

describe('large input within the limits', () => {
  const model = { yes: true, word: 'w' };

  it.each([
    ['messages', nested(40, '#{(${yes} ? k : j)(', ')}', '1'), '1'],
    ['fragments', `(${nested(40, '~{:: (${yes} ? b : i)(a=', ')}', '1')}) != null`, 'true'],
  ])('does not double its code for each choice in nested %s', async (_, expression, expected) => {
    const main = `<th:block th:text="${expression}"><b/><i/></th:block>`;
    expect(await render(main, model, { messages: { k: '{0}' } })).toBe(expected);
  });

  it('builds a link with thousands of parameters', async () => {
    const names = Array.from({ length: 4000 }, (_, n) => `p${n}`);
    const link = await render(`[(@{/a(${names.map((name) => `${name}=\${word}`).join()})})]`, model);
    expect(link).toBe(`/a?${names.map((name) => `${name}=w`).join('&')}`);
  });

  it('fails with a TemplateError where the code would nest too deeply', async () => {
    const error = await failureOf(render(`<p ${'th:each="a : ${word}" '.repeat(4000)}>`, model));
    expect(error).toMatchObject({ reason: expect.stringContaining('too complex'), template: 'main' });
  });

  it.each(['|${long}${long}|', "${long + '-' + long}", '${yes} ? ${long} + ${long}', '@{/a(b=|${long}${long}|)}'])(
    'bounds the text that an untrusted template builds with %s',
    async (expression) => {
      const rendered = render(
        { 'db:1': `<p th:text="${expression}">` },
        { yes: true, long: 'é'.repeat(600_000) },
        { name: 'db:1' },
      );
      expect((await failureOf(rendered)).reason).toContain('for an untrusted template');
    },
  );

  it('lets an untrusted template print a longer text of the model', async () => {
    const long = 'a'.repeat(1_100_000);
    expect(await render({ 'db:1': "[[${long} ?: 'none']]" }, { long }, { name: 'db:1' })).toHaveLength(long.length);
  });
});

it.each([
  [{ selectors: 'b' }, 'selectors'],
  [{ selectors: [1] }, 'selectors'],
  [{ web: { baseUrl: 'shop.example', contextPath: '/shop' } }, 'web.baseUrl'],
])('names the wrong option in %j', async (options, name) => {
  const rendered = render('<b/>', {}, options);
  await expect(rendered).rejects.toThrow(ConfigurationError);
  await expect(rendered).rejects.toThrow(name);
});
