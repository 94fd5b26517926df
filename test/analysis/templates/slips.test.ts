import { describe, expect, it } from 'vitest';
import { findingsIn, reportOn } from '../../support/cli-project.js';

const FILES = {
  'templates/parts.html': '<p th:fragment="card(title)"></p>',
  'i18n/messages.properties': 'hello=Hello {0} and {1}\nnamed=Hello {name}',
  'src/keys.ts': `['hello', 'named'];`,
};
const inPage = async (page: string, ...flags: string[]) =>
  (await findingsIn({ ...FILES, 'templates/page.html': page }, ...flags)).map((found) =>
    found.replace('templates/page.html:', ''),
  );

describe("a beginner's slips", () => {
  it.each([
    ['<p th:if="book.blurb"></p>', '1:11 literal-text Write ${book.blurb}.'],
    ['<p th:unless="${a} and !ready"></p>', '1:25 literal-text Write ${ready}.'],
    [`<p th:if="book.state == 'OPEN'"></p>`, '1:11 literal-text Write ${book.state}.'],
    [`<p th:class="isNew ? 'a' : 'b'"></p>`, '1:14 literal-text Write ${isNew}.'],
    ['<p th:each="book : books"></p>', '1:20 literal-text Write ${books}.'],
    ['<p th:text="book.title"></p>', '1:13 literal-text Write ${book.title}.'],
    ['<a th:href="@{/books/${book.id}}"></a>', '1:15 literal-text Write @{/books/{id}(id=${book.id})}.'],
    ['<a th:href="@{/books/{id}(bookId=${a})}"></a>', '1:15 link-parameters Did you mean "id" for "bookId"?'],
    ['<a th:href="@{/books/{id}}"></a>', '1:15 link-parameters'],
    [
      '<p th:else></p>',
      '1:4 misspelt-attribute Write th:unless with the same condition, or th:switch with th:case="*".',
    ],
    ['<p th:foreach="${b}"></p>', '1:4 misspelt-attribute Did you mean "th:each"?'],
    ['<a href="@{/books}"></a>', '1:4 literal-text Write th:href.'],
    ['<input value="${a}">', '1:8 literal-text Write th:value.'],
    ['<p th:text="#{hello}"></p>', '1:15 missing-arguments Write #{hello(…)}.'],
    ['<p th:data-x="#{hello(1)}"></p>', '1:17 missing-arguments Write #{hello(…)}.'],
    ['<p>[[#{named}]]</p>', '1:8 missing-arguments Write #{named(…)}.'],
    [`<p th:replace="~{prats :: card(\${a} ? 'x' : 'y')}"></p>`, '1:18 missing-template Did you mean "parts"?'],
    [`<p th:replace="~{parts :: crad('Why?')}"></p>`, '1:27 missing-fragment Did you mean "card"?'],
  ])('%s', async (page, found) => {
    expect(await inPage(page)).toEqual([found]);
  });

  it.each([
    '<p th:if="true" th:text="hello" th:class="${a} == active ? on : off"></p><p th:if="__${a}__"></p><p th:if="off"></p>',
    '<a th:href="@{/books/__${id}__/edit}"></a><a th:href="@{/books/{id}(id=1,page=2)}"></a><a th:href="@{${url}}"></a>',
    '<a th:data-url="@{/books/{id}}"></a><script th:inline="javascript">f([[@{/books/{id}}]], [[#{hello}]])</script>',
    '<a href="@{/x}" th:href="@{/books}"></a><template><a href="${url}"></a></template><p data-a="${b}"></p>',
    '<button th:@click="|add(${id})|" th::class="${a}"></button>',
    '<p th:data-text="#{hello}" th:text="#{hello(1, 2)} + #{named(${user})}"></p>',
    `<p th:replace="~{gone :: card('a')} ?: _"></p><p th:insert="~{gone} != null ? ~{gone} : _"></p>`,
  ])('says nothing of %s', async (page) => {
    expect(await inPage(page)).toEqual([]);
  });

  it('warns of th:field on an element that is no field', async () => {
    const found = await inPage('<form th:object="${a}"><b th:field="*{b}"></b></form>');
    expect(found).toContain('1:27 ignored-attribute Write th:text, or move it to the input.');
  });
});

describe('the comment thymelike-ignore', () => {
  const WRONG = 'th:text="a.b"';
  it.each([
    [`<!--/* thymelike-ignore literal-text */-->\n<p\n  title="a > b"\n  ${WRONG}></p>\n<p ${WRONG}></p>`, ['5:13']],
    [`<p ${WRONG}></p> <!-- thymelike-ignore: it is a domain -->\n<p ${WRONG}></p>`, ['2:13']],
    [
      `<!--/* thymelike-ignore syntax, literal-text since it is a domain */--><p ${WRONG}></p>\n<p ${WRONG}></p>`,
      ['2:13'],
    ],
    [`<!--/* thymelike-ignore undefined-key */-->\n<p ${WRONG}></p>`, ['2:13']],
  ])('%j', async (page, places) => {
    expect((await inPage(page)).map((found) => found.split(' ')[0])).toEqual(places);
  });

  it('works in a bundle', async () => {
    const files = { 'templates/a.html': '', 'i18n/messages.properties': '# thymelike-ignore unused-key\na=1\nb=2' };
    expect(await findingsIn(files)).toEqual(['i18n/messages.properties:3:1 unused-key']);
  });
});

describe('templates from Spring', () => {
  it('knows the built-in dialects and types, and those that are named', async () => {
    const page = `<p xmlns:sec="x" sec:authorize="hasRole('A')" shiro:hasPermission="a:b" hx:get="@{/books}" hx:vals="\${ {a: 1} }"
      th:text="\${#request.requestURI + #authentication.name + T(Math).max(1, 2) + T(com.shop.Order$State).NEW}"></p>
      <p th:include-route="@{/books}"></p>`;
    expect(await inPage(page, '--type', 'Order')).toEqual([]);
    expect(await inPage(page)).toEqual([expect.stringMatching(/^2:85 unknown-type/)]);
  });

  it.each([
    `sec:autorize="hasRole('A')"`,
    `sec:authorize="hasRoel('A')"`,
    'sec:authorize-url="/a"',
    'shiro:hasPermision="a"',
  ])('reports %s', async (rule) => {
    expect(await inPage(`<p ${rule}></p>`)).toEqual([expect.stringMatching(/^1:4 security-rule/)]);
  });

  it('lists what is to be supplied, and counts what a fragment needs once', async () => {
    const page = `<p th:replace="~{menu}"></p><p sd:pagination="a" th:text="\${@prices.of(T(a.State).NEW) + #money.f(@done.x)}"></p>
<p th:text="\${a / b}"></p>
<p th:text="\${a / 2.0 + a * 1.5 / b} + \${a} / \${b}" xlink:href="#a">[[\${a / 100.0}]]</p>
<p>[[\${n div 2 + T(Math).PI}]]</p>`;
    const files = {
      'templates/a.html': page,
      'templates/menu.html': '<p th:text="${@prices.all() + @menu.items}"></p>',
    };
    expect((await reportOn(files, '--spring', '--expose', 'done')).porting).toMatchObject({
      beans: [
        { name: '@prices', count: 2 },
        { name: '@menu', count: 1 },
      ],
      types: [{ name: 'a.State', count: 1 }],
      helpers: [{ name: '#money', count: 1 }],
      dialects: [{ name: 'sd', count: 1 }],
      divisions: [{ line: 2 }, { line: 4 }],
    });
  });
});
