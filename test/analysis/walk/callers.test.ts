import { describe, expect, it } from 'vitest';
import { check, checkTypes, factsWith, findings, inputFor, render, typeNamed } from './typed-templates.js';

const text = (expression: string): string => `<p th:text="${expression}"></p>`;

describe('a view with several renders', () => {
  const both = [render('page'), render('page', 'Sparse')];

  it('may read what only one of them gives', async () => {
    const page = `${text('${code} + ${plant.name} + ${plant.title}')}<p th:if="\${form.title}" th:text="\${order.state}"></p>`;
    expect(await findings({ page }, both)).toEqual([]);
  });

  it('may read it in an event handler too', async () => {
    expect(await findings({ page: '<a th:onclick="go([[${code}]])"></a>' }, both)).toEqual([]);
  });

  it('may not read through it without any condition, and the handler that lacks it is named', async () => {
    expect((await check({ page: text('${order.state}') }, both)).findings).toMatchObject([
      {
        code: 'possibly-null',
        message: expect.stringContaining('order is not in the model'),
        hint: expect.stringContaining('SparseController'),
      },
    ]);
  });

  it('has one finding for what none of them gives', async () => {
    expect(await findings({ page: text('${ordre.state}') }, both)).toEqual(['page:1 unknown-variable']);
  });

  it('has only its misspellings reported if one model is open', async () => {
    const page = `${text('${extra}')}\n${text('${plnat}')}`;
    const renders = [render('page'), render('page', 'Nothing', { open: true })];
    expect(await findings({ page }, renders)).toEqual(['page:2 unknown-variable']);
  });

  it('is excused a variable that a render with a computed name gives', async () => {
    const renders = [render('page'), render('*', 'Tab')];
    expect(await findings({ page: text('${tab} + ${nothing}') }, renders)).toEqual(['page:1 unknown-variable']);
  });

  it('must test an optional variable before it reads through it', async () => {
    const page = `${text('${plant}')}<p th:if="\${plant}" th:text="\${plant.id}"></p>\n${text('${plant.id}')}`;
    expect(await findings({ page }, [render('page', 'Shop', { optional: ['plant'] })])).toEqual([
      'page:2 possibly-null',
    ]);
  });

  it('takes a literal for one value among others', async () => {
    const page = `${text("${tab == 'orders'} + ${step == 2}")}\n<p th:if="\${editing}" th:text="\${nothing}"></p>\n${text("${tab == 'plnats'}")}`;
    expect(await findings({ page }, [render('page', 'Tab')])).toEqual([
      'page:2 unknown-variable',
      'page:3 impossible-comparison',
    ]);
  });

  it('is checked only in the part that a selector picks', async () => {
    const page = `${text('${nothing}')}\n<p th:fragment="row(kind)" th:text="\${kind.length} + \${plant.titel}"></p>`;
    expect(await findings({ page }, [render("page :: row(kind='a')")])).toEqual(['page:2 unknown-property']);
  });

  it('has the part that htmx gets checked with the locals of th:with around it, but without those of a loop', async () => {
    const page = `<div th:with="one=\${plant}" th:each="other : \${plants}">
      <p th:fragment="row" th:text="\${one.id}"
      th:title="\${other.id}"></p></div>`;
    expect(await findings({ page })).toEqual([]);
    expect(await findings({ page }, [render('page', 'Shop', { fragments: ['row'] })])).toEqual([
      'page:3 possibly-null',
    ]);
  });

  it('is not mistaken for a text template of the same name', async () => {
    const templates = { page: text('${plant.id}'), 'templates/page.txt': '[(${tab.length})]' };
    expect(await findings(templates, [render('page'), render('page.txt', 'Tab')])).toEqual([]);
  });
});

describe('a fragment', () => {
  const calls = (...args: string[]): string =>
    args.map((arg) => `<p th:replace="~{parts :: card(${arg})}"></p>`).join('\n');
  const card = (body: string, parameters = 'item'): string => `<div th:fragment="card(${parameters})">\n${body}</div>`;

  it('is checked with the types of each caller, which the finding leads back to', async () => {
    const { findings: found } = await check({ page: calls('${plant}', '${page}'), parts: card(text('${item.title}')) });
    expect(found).toMatchObject([
      {
        file: 'templates/parts.html',
        line: 2,
        code: 'unknown-property',
        insertedFrom: [{ file: 'templates/page.html', line: 2 }],
      },
    ]);
  });

  it("has one caller's slip found under a condition, and keeps the name that suits the others", async () => {
    const parts = card(`<div th:if="\${maybe}">${text('${item.title}')}</div>`);
    const { findings: found } = await check({ page: calls('${plant}', "${ {titel: 'a'} }"), parts });
    expect(found).toMatchObject([{ code: 'unknown-property', insertedFrom: [{ line: 2 }] }]);
    expect(found[0]).not.toHaveProperty('fixes');
  });

  it('may ask which of them it has', async () => {
    const parts = card(
      `${text('${item.title} ?: ${item.number}')}<p th:if="\${item.items}" th:text="\${item.items.size()}"></p>`,
    );
    expect(await findings({ page: calls('${plant}', '${page}'), parts })).toEqual([]);
  });

  it("takes only the branches that its caller's constants allow", async () => {
    const body = `<p th:if="\${kind == 'plant'}" th:text="\${item.title}"></p><p th:if="\${kind == 'order'}" th:text="\${item.state}"></p>`;
    expect(await findings({ page: calls("'plant', ${plant}"), parts: card(body, 'kind, item') })).toEqual([]);
  });

  it('has a misspelling found in a branch that nobody takes yet', async () => {
    const parts = card('<p th:if="${wide}" th:text="${item.titel}"></p>', 'item, wide');
    expect(await findings({ page: calls('${plant}, false'), parts })).toEqual(['parts:2 unknown-property']);
  });

  it('may offer options that nobody takes, and be given null for one', async () => {
    const parts = card(`${text("${size} ?: 'small'")}<p th:if="\${icon}" th:text="\${icon.name + item.name}"></p>`);
    expect(await findings({ page: calls('null'), parts })).toEqual([]);
  });

  it('has what its caller has proved', async () => {
    const parts = card(text('${item.id}'));
    expect(await findings({ page: `<div th:if="\${maybe}">${calls('${maybe}')}</div>`, parts })).toEqual([]);
    expect(await findings({ page: calls('${maybe}'), parts })).toEqual(['parts:2 possibly-null']);
  });

  it('may insert itself', async () => {
    const parts = card(`<i th:each="child : \${item.children}">${calls('${child}')}</i>\n${text('${item.titel}')}`);
    expect(await findings({ page: calls('${plant}'), parts })).toEqual(['parts:3 unknown-property']);
  });

  it('may be an argument, which sees the locals where it is inserted', async () => {
    const page = `<div th:replace="~{parts :: card(~{::b})}">\n<b th:text="\${row.id} + \${row.titel}"></b></div>`;
    const parts = card('<i th:each="row : ${plants}"><i th:replace="${item}"></i></i>');
    expect(await findings({ page, parts })).toEqual(['page:2 unknown-property']);
  });

  it('is followed under each name that a union allows', async () => {
    const templates = {
      page: '<p th:replace="~{__${order.state}__}"></p><p th:replace="~{${order.state}}"></p>',
      open: text('${plant.titel}'),
      paid: '',
    };
    expect(await findings(templates)).toEqual(['open:1 unknown-property']);
  });

  it('may get a variable from a caller that no known render shows', async () => {
    const page = `${calls('item=1')}<div th:remove="all"><div th:fragment="alone">${calls('item=1, note=2')}</div></div>`;
    expect(await findings({ page, parts: card(text('${note}')) })).toEqual([]);
  });

  it('passes if nobody calls it', async () => {
    expect(await findings({ page: '', parts: card(text('${item.anything} + ${other}')) })).toEqual([]);
  });
});

describe('a layout', () => {
  const page = (body: string, layout = 'layout'): string =>
    `<html layout:decorate="~{${layout}}" th:with="own=\${plant ?: 0}">${text('${dropped}')}\n<main layout:fragment="main">${body}</main></html>`;

  it("and its page see each other's locals", async () => {
    const layout = `<html><body th:with="shared=\${code}">${text('${own.titel}')}<main layout:fragment="main">${text('${replaced}')}</main></body></html>`;
    expect(await findings({ page: page(text('${shared.length} + ${shared.lenght}')), layout })).toEqual([
      'layout:1 unknown-property',
      'page:2 unknown-property',
    ]);
  });

  it('is not named as what inserts its page', async () => {
    const layout = `<html>${text('${plant.di}')}<main layout:fragment="main"></main></html>`;
    const found = (await check({ page: page(text('${plant.di}')), layout })).findings;
    expect(found.map(({ file, insertedFrom }) => [file, insertedFrom?.length])).toEqual([
      ['templates/layout.html', 1],
      ['templates/page.html', undefined],
    ]);
  });

  it('may read what only some pages give, also one whose model is not known', async () => {
    const layout = `<html>${text('${tab} + ${code} + ${mystery}')}\n${text('${cdoe}')}</html>`;
    const templates = { page: page(''), other: '<html layout:decorate="~{layout}"></html>', stray: page(''), layout };
    expect(await findings(templates, [render('page'), render('other', 'Tab')])).toEqual(['layout:2 unknown-variable']);
  });

  it('that is not at hand leaves the page checked, but for unknown variables', async () => {
    expect(await findings({ page: page(text('${theirs} + ${plant.titel}'), 'remote/layout') })).toEqual([
      'page:2 unknown-property',
    ]);
  });
});

describe('a dialect that the check does not know', () => {
  it('may define variables', async () => {
    const page = `<div shop:each="one : all">${text('${one.id} + ${plant.titel}')}</div>\n${text('${one}')}`;
    expect(await findings({ page })).toEqual(['page:1 unknown-property', 'page:2 unknown-variable']);
  });
});

describe('a dialect that is known by name', () => {
  it('has its expressions checked, and may define variables with the rest', async () => {
    const page = `<b app:price="\${plant.prise}"></b>\n<div app:let="one=1">${text('${one}')}</div>`;
    expect(await findings({ page })).toEqual(['page:1 unknown-property']);
  });
});

describe('a rule about the user', () => {
  it('vouches for the variables under it', async () => {
    expect(await findings({ page: `<div sec:authorize="isAuthenticated()">${text('${maybe.id}')}</div>` })).toEqual([]);
  });
});

describe("the principal's properties", () => {
  it.each([
    '<p sec:authorize="principal.nmae == \'Ann\'"></p>',
    '<p sec:authentication="principal.address.twon"></p>',
    '<p th:text="${#authentication.principal.nmae}"></p>',
    `<p th:if="\${#authorization.expression('principal.nmae != null')}"></p>`,
  ])('are checked in %s', async (page) => {
    const facts = factsWith([render('page')], { principals: [typeNamed('Grower')] });
    const found = async (source: string) => (await checkTypes(await inputFor({ page: source }, facts))).findings;
    expect(await found(page)).toMatchObject([{ code: 'unknown-property' }]);
    expect(await found(page.replace('nmae', 'name').replace('twon', 'town'))).toEqual([]);
  });
});
