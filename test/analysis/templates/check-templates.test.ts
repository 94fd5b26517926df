import { describe, expect, it } from 'vitest';
import { findingsIn, reportOn } from '../../support/cli-project.js';

const PARTS = `<nav th:fragment="menu">m</nav>
<p th:fragment="card(title, body)" th:text="\${title}"></p>`;

const inPage = (page: string, ...flags: string[]) =>
  findingsIn({ 'templates/page.html': page, 'templates/shared/parts.html': PARTS }, ...flags);

describe('mistakes in templates', () => {
  it('warns of a misspelt layout:fragment, which the layout would leave out', async () => {
    const page = (body: string) => `<html layout:decorate="~{layout}">\n${body}</html>`;
    const findings = await findingsIn({
      'templates/layout.html': '<html><main layout:fragment="content"></main></html>',
      'templates/right.html': page('<p layout:fragment="content"><i layout:fragment="contents"></i></p>'),
      'templates/spare.html': page('<p layout:fragment="sidebar"></p>'),
      'templates/wrong.html': page('<p layout:fragment="contnet"></p>'),
    });
    expect(findings).toEqual(['templates/wrong.html:2:21 unplaced-fragment Did you mean "content"?']);
  });

  it.each([
    ['<p>\n  <b th:text="${a +}"></b>', '2:19 syntax'],
    ['<p th:each="${items}"></p>', '1:4 syntax'],
    ['<p>a [[${a b}]]</p>', '1:12 syntax'],
    ['<script th:inline="javascrpt"></script>', '1:9 syntax Did you mean "javascript"?'],
    ['<p th:case="1"></p>', '1:4 syntax'],
    ['<p th:text="${#strngs.trim(a)}"></p>', '1:15 unknown-helper Did you mean "#strings"?'],
    ['<p th:text="${#strings.toUpercase(a)}"></p>', '1:24 unknown-helper Did you mean "toUpperCase"?'],
    ['<p th:if="${#fields.hasErors()}"></p>', '1:21 unknown-helper Did you mean "hasErrors"?'],
    ['<p th:insert="~{shared/prts :: menu}"></p>', '1:17 missing-template Did you mean "shared/parts"?'],
    ['<p th:insert="~{parts :: menu}"></p>', '1:17 missing-template Did you mean "shared/parts"?'],
    ['<html layout:decorate="~{nowhere}"></html>', '1:26 missing-template'],
    ['<p th:if="${a}"><b th:insert="~{nowhere}"></b></p>', '1:33 missing-template'],
    ['<p th:insert="${a} ? ~{shared/parts} : ~{nowhere}"></p>', '1:42 missing-template'],
    ['<p th:replace="~{shared/parts :: meun}"></p>', '1:34 missing-fragment Did you mean "menu"?'],
    ['<p th:replace="~{shared/parts :: footer}"></p>', '1:34 missing-fragment Its fragments are: menu, card.'],
    ['<p th:replace="~{:: aside}"></p>', '1:21 missing-fragment'],
    ['<p th:replace="~{shared/parts :: card(1)}"></p>', '1:34 fragment-arguments'],
    ['<p th:replace="~{shared/parts :: card(titel=1, body=2)}"></p>', '1:39 fragment-arguments Did you mean "title"?'],
    ['<p th:replace="~{shared/parts :: menu(1)}"></p>', '1:34 fragment-arguments'],
    ['<p th:txet="${a}"></p>', '1:4 misspelt-attribute Did you mean "th:text"?'],
    ['<p data-th-unles="${a}"></p>', '1:4 misspelt-attribute Did you mean "data-th-unless"?'],
    ['<p ht:text="${a}"></p>', '1:4 misspelt-attribute Did you mean "th:text"?'],
    ['<p layout:fragmnet="a"></p>', '1:4 misspelt-attribute Did you mean "layout:fragment"?'],
    [
      '<p th:x-data="|{ n: \'${n}\' }|"></p>',
      '1:24 data-in-code Write it as ${#json.stringify(…)}, without quotes around it.',
    ],
    [
      '<p th:classappend="a" th:replace="~{shared/parts}" th:fragment="b"></p>',
      '1:4 ignored-attribute Write th:insert to keep the element, or hand the value to the fragment as an argument.',
    ],
    ['<a th:href="@{javascript:go()}"></a>', '1:15 syntax'],
    ['<th:blok></th:blok>', '1:2 misspelt-attribute Did you mean "th:block"?'],
    [
      '<p th:if="${a}" th:replace="~{shared/parts}"></p>',
      '1:4 ignored-attribute Move th:if to a <th:block> around the element.',
    ],
  ])('%s', async (page, expected) => {
    expect(await inPage(page)).toEqual([`templates/page.html:${expected}`]);
  });

  it('reports every mistake of an element and of a page', async () => {
    expect(await inPage('<p th:if="${a +}" th:text="${b +}">\n</p><i th:text="${c +}"></i>')).toHaveLength(3);
  });

  it('reports a mistake in a fragment once, however many pages insert it', async () => {
    const page = '<p th:insert="~{parts :: a}"></p>';
    const { findings } = await reportOn({
      'templates/a.html': page,
      'templates/z.html': page,
      'templates/parts.html': '<p th:fragment="a" th:text="${a +}"></p>',
    });
    expect(findings).toMatchObject([{ file: 'templates/parts.html', column: 33 }]);
    expect(findings[0]).not.toHaveProperty('insertedFrom');
  });

  it('blames the page that fails to supply what its layout needs', async () => {
    const { findings } = await reportOn({
      'templates/layout.html': '<main th:replace="~{:: content}"></main>',
      'templates/good.html': '<html th:replace="~{layout}"><p th:fragment="content"></p></html>',
      'templates/bad.html': '<html th:replace="~{layout}"><p th:fragment="contnet"></p></html>',
    });
    expect(findings).toMatchObject([
      {
        file: 'templates/layout.html',
        hint: 'Did you mean "contnet"?',
        insertedFrom: [{ file: 'templates/bad.html', line: 1, column: 7 }],
      },
    ]);
  });

  it('finds a missing fragment that is passed as an argument', async () => {
    const { findings } = await reportOn({
      'templates/layout.html':
        '<html th:fragment="page(a, b)"><p th:replace="${a}"></p><p th:replace="${b}"></p></html>',
      'templates/page.html': '<html th:replace="~{layout :: page(~{:: main}, ~{:: mian})}"><main></main></html>',
    });
    expect(findings).toMatchObject([
      { code: 'missing-fragment', message: expect.stringContaining('templates/page.html:1:7') },
    ]);
  });

  it('looks into fragments that the whole page leaves out', async () => {
    expect(await inPage('<div th:remove="all" th:text="1"><p th:fragment="row" th:text="${a +}"></p></div>')).toEqual([
      'templates/page.html:1:68 syntax',
    ]);
  });

  it('places mistakes in text, decoupled and undecodable files', async () => {
    expect(
      await findingsIn({
        'templates/mail.txt': 'Hi\n[(${a +})]',
        'templates/old.html': Uint8Array.of(0x61, 0x0a, 0xe9, 0x20),
        'templates/plain.html': '<p></p>',
        'templates/plain.th.xml': '<thlogic>\n<attr sel="p" th:text="${a +}"/></thlogic>',
        'templates/unclosed.html': '\n<!--/* note',
      }),
    ).toEqual([
      'templates/mail.txt:2:7 syntax',
      'templates/old.html:2:1 unreadable',
      'templates/plain.th.xml:2:28 syntax',
      'templates/unclosed.html:2:1 syntax',
    ]);
  });
});

describe('no false alarm', () => {
  it.each([
    '<p th:insert="~{${name} :: menu}"></p><p th:insert="~{blocks/__${kind}__}"></p>',
    '<p th:insert="~{shared/parts :: ${which}}"></p>',
    '<p th:replace="~{nowhere :: a} ?: _"></p><p th:replace="~{shared/parts :: a} ?: ~{}"></p>',
    '<div th:if="~{nowhere}"><p th:replace="~{nowhere}"></p></div>',
    '<p th:insert="~{:: aside} ? ~{:: aside} : _"></p>',
    '<div th:with="side=~{:: aside}"><b th:if="${side != null}"><p th:replace="${side}"></p></b></div>',
    '<p th:if="${a}" th:replace="${b} ? ~{shared/parts} : _"></p>',
    '<p th:insert="~{db:7}"></p>',
    '<p th:text="${@prices.of(a)}"></p>',
    '<p th:text="${#locale.getLanguage() + #locale.toString() + #ids.seq(\'a\') + #strings.listTrim(a)}"></p>',
    '<p th:role="${a}" th:inert="${a}" th:data-id="${a}" th:hx-get="@{/}" th:aria-label="${a}" th:nonce="${a}"></p>',
    '<svg><animate th:from="${a}" th:values="${a}" th:r="${a}" xlink:href="#a"/></svg>',
    '<my-chart th:labels="${a}" th:rows="${a}"></my-chart>',
    '<p other:authorize="hasRole(\'A\')" x-on:click="a" data-layout-mode="wide" :class="a"></p>',
    '<input th:fragment="name" th:field="*{name}"><p th:fragment="one" th:case="1"></p>',
    '<div th:fragment="frame"><p th:replace="~{:: content}"></p></div>',
    '<p th:fragment="tree(node)"><b th:each="n : ${node.kids}"><i th:replace="~{:: tree(${n})}"></i></b></p>',
  ])('%s', async (page) => {
    expect(await inPage(page)).toEqual([]);
  });

  it('lets a fragment test for an argument that a caller leaves out', async () => {
    expect(
      await findingsIn({
        'templates/icons.html': '<i th:fragment="star"></i>',
        'templates/parts.html': `<div th:fragment="box(extra, icon, hint)">
          <b th:if="\${extra != null}"><p th:replace="\${extra}"></p></b>
          <b th:if="\${icon != 'none'}"><p th:replace="~{icons :: \${icon}}"></p></b>
          <b th:if="\${hint}" th:text="#{\${hint}}" th:title="#{|hint.\${hint}|}"></b></div>`,
        'templates/page.html': `<p th:replace="~{parts :: box(null, 'none', null)}"></p>`,
      }),
    ).toEqual([]);
  });

  it('does not take a template for a page if a computed name may insert it', async () => {
    const files = { 'templates/blocks/one.html': '<b th:case="1"></b>' };
    const page = '<div th:switch="${a}"><p th:insert="~{blocks/__${kind}__ :: b}"></p></div>';
    expect(await findingsIn({ ...files, 'templates/page.html': page })).toEqual([]);
    expect(await findingsIn(files)).toHaveLength(1);
  });

  it('resolves within a theme, and text within text', async () => {
    expect(
      await findingsIn({
        'templates/parts.html': '<p th:fragment="a"></p>',
        'templates/themes/dark/parts.html': '<p th:fragment="a"></p><p th:fragment="b"></p>',
        'templates/themes/dark/page.html': '<p th:insert="~{parts :: b}"></p>',
        'templates/text/welcome.txt': '[# th:insert="~{text/footer}"/]',
        'templates/text/footer.txt': 'Bye',
        'templates/model.json': '{"grid": [[1, 2], [3, 4]]}',
      }),
    ).toEqual([]);
  });

  it("takes the app's own names from flags", async () => {
    const page = '<p th:texts="${#money.of(@prices.a)}"><b th:insert="~{cms/a}"></b></p><p th:text="${@price.a}"></p>';
    const flags = ['--helper', 'money', '--attribute', 'th:texts', '--external', 'cms/*', '--expose', 'prices'];
    expect(await inPage(page, ...flags)).toEqual(['templates/page.html:1:85 unknown-provider Did you mean "@prices"?']);
  });
});
