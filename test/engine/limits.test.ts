import { ConfigurationError, TemplateEngine } from 'nestjs-thymelike/engine';
import { describe, expect, it } from 'vitest';
import { failureOf, render } from './render.js';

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
    expect(error.reason).toMatch(/limits\.(untrustedRenderMs|outputLength)/);
  });

  it('for an untrusted template that hoards memory', async () => {
    const source = '[[${#numbers.sequence(1, 500).![#root.big.toList()].size()}]]';
    const options = { name: 'db:1', limits: { untrustedRenderMs: 60_000 } };
    const error = await failureOf(render({ 'db:1': source }, { big: Array(500_000).fill(0) }, options));
    expect(error.reason).toContain('more memory');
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
