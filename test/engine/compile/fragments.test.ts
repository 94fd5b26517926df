import { describe, expect, it } from 'vitest';
import { engineFor, failureOf, render } from '../render.js';

const parts = `<div>
  <b th:fragment="badge(label)" th:text="\${label}">x</b>
  <i id="plain" class="a b">plain</i>
  <section th:fragment="card(title, body)"><h2 th:text="\${title}">Untitled</h2><th:block th:replace="\${body}">No body</th:block></section>
  <u th:fragment="down(n)">[[\${n}]]<th:block th:if="\${n > 0}"><u th:replace="~{:: down(\${n - 1})}"/></th:block></u>
</div>`;

// A fragment that cannot be cached is called at run time; one that can is compiled in. Both must mean the same.
describe.each([true, false])('fragments, cacheable: %s', (cacheable) => {
  const model = { name: 'parts', selector: 'badge', both: 'parts :: #plain', yes: true };

  it.each([
    ['<p th:insert="~{parts :: badge(\'a\')}"/>', '<p><b>a</b></p>'],
    ['<p th:replace="parts :: badge(label=${name})"/>', '<b>parts</b>'],
    ['<p th:include="parts :: #plain"/>', '<p>plain</p>'],
    ['<p th:replace="~{parts :: i.b/text()}"/>', 'plain'],
    ['<p th:replace="~{${name} :: ${selector}(1)}"/>', '<b>1</b>'],
    ['<p th:replace="__${both}__"/>', '<i id="plain" class="a b">plain</i>'],
    ['<p th:insert="~{parts :: badge(5)}" th:title="${label}"/>', '<p title="5"><b>5</b></p>'],
    ['<p th:insert="~{${name} :: badge(5)}" th:title="${label}"/>', '<p title="5"><b>5</b></p>'],
    ['<p th:insert="~{${name} :: badge(5)}" th:with="label=${label + 1}"/>', '<p><b>6</b></p>'],
    [
      '<p th:replace="~{parts :: card(\'T\', ~{:: em})}"><em>[[${title}]]</em></p>',
      '<section><h2>T</h2><em>T</em></section>',
    ],
    ['<p th:replace="~{${name} :: card(_, _)}"/>', '<section><h2>Untitled</h2>No body</section>'],
    ['<p th:replace="~{parts :: card(1, ~{})}"/>', '<section><h2>1</h2></section>'],
    ['<p th:replace="${yes} ? _ : ~{parts :: #plain}" th:text="1"/>', '<p>1</p>'],
    ['<p th:insert="~{gone :: a} ?: _">kept</p>', '<p>kept</p>'],
    ['<p th:replace="~{parts :: gone} ?: ~{parts :: badge(2)}"/>', '<b>2</b>'],
    ['<p th:replace="~{parts :: down(2)}"/>', '<u>2<u>1<u>0</u></u></u>'],
    ['<p th:each="n : ${ {1, 2} }" th:insert="~{${name} :: badge(label=${n})}"/>', '<p><b></b></p><p><b></b></p>'],
  ])('%s', async (main, expected) => {
    const engine = engineFor({ main, parts }, { cacheable });
    expect(await engine.process('main', model)).toBe(expected);
    expect(await engine.process('main', model)).toBe(expected);
  });

  it('names the place of a failure, and the insertions that led there', async () => {
    const templates = {
      main: '<main>\n  <p th:insert="~{middle}"/></main>',
      middle: '<p th:replace="~{${inner} :: p}"/>',
      inner: '\n\n<p>Hello <b th:text="${user.name}"/></p>',
    };
    const error = await failureOf(render(templates, { inner: 'inner' }, { cacheable }));
    expect(error).toMatchObject({ template: 'inner', line: 3, column: 29 });
    expect(error.excerpt).toBe('3 | <p>Hello <b th:text="${user.name}"/></p>\n  |                             ^');
    expect(error.fragmentChain).toEqual([
      { template: 'middle', line: 1, column: 4 },
      { template: 'main', line: 2, column: 6 },
    ]);
  });

  it.each([
    ['~{gone :: a}', 'No resolver has the template "gone"', 18],
    ['~{parts :: gone}', 'has no fragment "gone"', 18],
    ['~{parts :: badge}', 'takes 1 argument, but is given 0', 4],
    ['~{parts :: card(title=1)}', 'no argument "body"', 4],
    ['~{parts :: #plain(1)}', 'declares no parameters', 4],
    ['${nothing}', 'null', 16],
  ])('refuses %s', async (fragment, reason, column) => {
    const error = await failureOf(render({ main: `<p th:replace="${fragment}"/>`, parts }, {}, { cacheable }));
    expect(error).toMatchObject({ reason: expect.stringContaining(reason), template: 'main', line: 1, column });
  });
});

describe('a page', () => {
  it('renders only what its selectors match', async () => {
    const main = '<a id="x">1</a><b th:fragment="y">[[${n}]]</b><i>3</i>';
    expect(await render(main, { n: 2 }, { selectors: ['y', '#x'] })).toBe('<a id="x">1</a><b>2</b>');
    expect((await failureOf(render(main, {}, { selectors: ['z'] }))).message).toContain('"z"');
  });

  it('does not fail for a mistake in a branch that is not taken', async () => {
    const main = '<p th:if="${show}"><b th:text="${a +}"/><b th:replace="~{gone}"/></p>ok';
    expect(await render(main, { show: false })).toBe('ok');
    expect(await failureOf(render(main, { show: true }))).toMatchObject({ line: 1, column: 23 });
  });

  it("keeps a getter's own error as the cause", async () => {
    const cause = new RangeError('no stock');
    const herb = {
      get stock() {
        throw cause;
      },
    };
    expect(await failureOf(render('[[${herb.stock}]]', { herb }))).toMatchObject({ cause, line: 1, column: 1 });
  });

  it('recurses over a tree with a bounded amount of code', async () => {
    const main =
      '<b th:fragment="t(n)" th:if="${n}">[[${n.v}]]<b th:replace="~{:: t(${n.l})}"/><b th:replace="~{:: t(${n.r})}"/></b>';
    const grow = (depth) => (depth === 0 ? null : { v: depth, l: grow(depth - 1), r: grow(depth - 1) });
    const print = (node) => (node ? `<b>${node.v}${print(node.l)}${print(node.r)}</b>` : '');
    const engine = engineFor(main);
    expect(await engine.process('main', { n: grow(12) })).toBe(print(grow(12)));
    expect(engine.compiler.units.size).toBeLessThan(20);
  });
});

describe('layouts', () => {
  const base =
    '<!DOCTYPE html><html lang="en"><head><title layout:title-pattern="$CONTENT_TITLE & $LAYOUT_TITLE">Shop</title><link></head>' +
    '<body class="a"><main layout:fragment="content" id="m">none</main><footer layout:fragment="foot">[[${year}]]</footer></body></html>';

  it.each(['~{base(year=2024)}', '~{${layout}(year=2024)}'])('decorates with %s', async (layout) => {
    const main =
      `<html layout:decorate="${layout}" th:lang="\${lang}"><head><title th:text="\${title}"/><script></script></head>` +
      '<body class="b"><div layout:fragment="content">page</div></body></html>';
    expect(await render({ main, base }, { layout: 'base', lang: 'de', title: 'A<' })).toBe(
      '<!DOCTYPE html><html lang="de"><head><title>A&lt; &amp; Shop</title><link><script></script></head>' +
        '<body class="b"><div id="m">page</div><footer>2024</footer></body></html>',
    );
  });

  it('nests to any depth, and the page wins', async () => {
    const section =
      '<html layout:decorate="~{base}"><head><title layout:title-pattern="$CONTENT_TITLE - $LAYOUT_TITLE">Herbs</title></head>' +
      '<main layout:fragment="content"><nav></nav><p layout:fragment="inner"/></main><p layout:fragment="foot">section</p></html>';
    const main =
      '<!doctype html><html layout:decorate="~{section}"><head><title>Dill</title></head><p layout:fragment="inner">page</p><p layout:fragment="foot">page</p></html>';
    expect(await render({ main, section, base })).toBe(
      '<!doctype html><html lang="en"><head><title>Dill - Herbs</title><link></head>' +
        '<body class="a"><main id="m"><nav></nav><p>page</p></main><p>page</p></body></html>',
    );
  });

  it.each([
    ['insert', '<div><aside>Hi<p>given</p></aside></div>'],
    ['replace', '<aside>Hi<p>given</p></aside>'],
    ['include', '<div>Hi<p>given</p></div>'],
  ])('passes fragments into layout:%s', async (attribute, expected) => {
    const box = '<aside layout:fragment="box(title)">[[${title}]]<i layout:fragment="slot">default</i></aside>';
    const main = `<div layout:${attribute}="~{box :: box('Hi')}"><p layout:fragment="slot">given</p></div>`;
    expect(await render({ main, box })).toBe(expected);
  });

  it.each([
    ['<head><title>L</title></head><body></body>', '<head><title>P</title><link></head><body id="p"></body>'],
    [
      '<html><th:block th:with="a=1"><head><title>L</title></head><body></body></th:block></html>',
      '<html><head><title>P</title><link></head><body id="p"></body></html>',
    ],
    [
      '<html><head><title th:text="${site}" lang="en">L</title></head></html>',
      '<html><head><title lang="en">Shop</title><link></head><body id="p"></body></html>',
    ],
  ])('merges the head, title and body of %s', async (frame, expected) => {
    const main = '<html layout:decorate="frame"><head><title>P</title><link></head><body id="p"></body></html>';
    expect(await render({ main, frame }, { site: 'Shop' })).toBe(expected);
  });

  it("gives the layout the page's variable instead of its own", async () => {
    const frame = `<html th:with="tab=\${no.such}, label='a,&amp;amp;' + \${tab}">[[\${label}]] [[\${extra}]]</html>`;
    const main = '<html layout:decorate="frame" data-th-with="tab=2, extra=${tab + 1}"></html>';
    expect(await render({ main, frame })).toBe('<html>a,&amp;amp;2 3</html>');
  });

  it('stops a layout that decorates itself', async () => {
    const error = await failureOf(render('<html layout:decorate="~{main}"></html>'));
    expect(error.reason).toContain('limits.fragmentDepth');
  });
});

describe('a template that many selectors are asked of', () => {
  const library =
    '<div id="Box" th:fragment="outer"><p th:fragment="inner" id="a">1</p><div th:ref="outer">2</div></div>' +
    '<P id="box" class="c">3</P><b th:fragment="p">4</b><i th:fragment="Inner">5</i><p id="a">6<p>7';
  const selectors = [
    'outer',
    '%inner',
    'inner',
    'Inner',
    'p',
    '#box',
    '#Box',
    'p#a',
    'p.c',
    'div',
    'p[1]',
    '/p',
    'div/p',
  ];

  it('gives for each what it gives when that one is the only one', async () => {
    const inserting = (list: string[]) =>
      render({ main: list.map((selector) => `<hr th:replace="~{library :: ${selector}}">|`).join(''), library });
    const warmUp = ['b', 'i', '%p', '%outer', '#a'];
    const alone = await Promise.all([...warmUp, ...selectors].map((selector) => inserting([selector])));
    expect(await inserting([...warmUp, ...selectors])).toBe(alone.join(''));
    expect(alone[warmUp.length]).toBe('<div id="Box"><p id="a">1</p><div>2</div></div>|');
  });
});
