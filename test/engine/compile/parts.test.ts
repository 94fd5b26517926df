import { lazy } from 'nestjs-thymelike/engine';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { engineFor, failureOf } from '../render.js';

const ADMIN = { name: 'ana', authorities: ['ROLE_ADMIN'] };
const RULE = `sec:authorize="hasRole('ADMIN')"`;
const ASKS = `\${#authorization.expression('hasRole(''ADMIN'')')}`;
const PART = '<p id="part">secret</p>';
const UNLOCKED = `sec:authorize="hasRole('ADMIN') or !#vars.locked"`;

const warnings: string[] = [];
beforeAll(() => {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((text) => void warnings.push(String(text)));
  return () => spy.mockRestore();
});

const page = (body, layout = 'base') => `<html layout:decorate="~{${layout}}">${body}</html>`;
const slot = (body = '', attributes = '') => `<main layout:fragment="content" ${attributes}>${body}</main>`;

async function seenBy(templates, model = {}, selectors?: string[], options = {}) {
  const engine = engineFor(templates, options);
  const sees = async (authentication) =>
    (await engine.process('main', model, { authentication, selectors })).includes('secret');
  return [(await sees(ADMIN)) && 'admin', (await sees(null)) && 'anyone'].findLast(Boolean) ?? 'nobody';
}
const partSeenBy = (templates, model = {}, options = {}) => seenBy(templates, model, ['#part'], options);

describe('a rule holds for the page and for its part', () => {
  const base = `<html><head><title>Shop</title></head><body>${slot()}</body></html>`;

  it.each<[string, object]>([
    ["on a layout's slot", { main: page(slot(PART)), base: `<html>${slot('', RULE)}</html>` }],
    ["around a layout's slot", { main: page(slot(PART)), base: `<html><body ${RULE}>${slot()}</body></html>` }],
    [
      "on a layout's slot that is the part",
      { main: page(slot('secret', 'id="part"')), base: `<html>${slot('', RULE)}</html>` },
    ],
    ["on a middle layout's slot", { main: page(slot(PART), 'staff'), staff: page(slot('', RULE)), base }],
    [
      "around a middle layout's slot",
      { main: page(slot(PART), 'staff'), staff: page(`<shiro:user>${slot()}</shiro:user>`), base },
    ],
    [
      'on a slot in a slot of the same name',
      { main: page(slot(PART), 'staff'), staff: page(slot(slot('', RULE))), base },
    ],
    [
      'on an inner slot, where the page nests both itself',
      {
        main: page(slot(`<b><i layout:fragment="inner">${PART}</i></b>`)),
        base: `<html>${slot(`<u ${RULE}><u layout:fragment="between"><i layout:fragment="inner"></i></u></u>`)}</html>`,
      },
    ],
    [
      "on a middle layout's inner slot, where the page nests both itself",
      {
        main: page(slot(`<i layout:fragment="inner">${PART}</i>`), 'staff'),
        staff: page(slot(`<i layout:fragment="inner" ${RULE}></i>`)),
        base,
      },
    ],
    ...[
      `<b th:switch="true"><i th:case="!${ASKS}"></i><i th:case="*">${slot(PART)}</i></b>`,
      `<b th:switch="false"><u><i th:case="${ASKS}"></i></u><u><i th:case="false">${slot(PART)}</i></u></b>`,
      `<b th:switch="${ASKS}"><i th:case="false"></i><i th:case="*">${slot(PART)}</i></b>`,
      `<b th:each="one : ${ASKS} ? 1 : null">${slot(PART)}</b>`,
    ].map((around): [string, object] => [`in ${around}`, { main: page(around), base }]),
    ["around the page's slot", { main: page(`<div ${RULE}>${slot(PART)}</div>`), base }],
    [
      "around the page's slot, with a local of its own",
      { main: page(`<div th:with="locked=true"><div ${UNLOCKED}>${slot(PART)}</div></div>`), base },
    ],
    [
      "in a th:switch around the page's slot",
      { main: page(`<b th:switch="\${#authentication.name}"><i th:case="'ana'">${slot(PART)}</i></b>`), base },
    ],
    [
      "in a local that a condition around the page's slot reads",
      { main: page(`<b th:with="admin=${ASKS}"><i th:if="\${admin}">${slot(PART)}</i></b>`), base },
    ],
    ...[`th:if="${ASKS}"`, `th:unless="!${ASKS}"`, `th:remove="${ASKS} ? none : all"`].map((rule): [string, object] => [
      `in ${rule.split('=')[0]} around the page's slot`,
      { main: page(`<b ${rule}>${slot(PART)}</b>`), base },
    ]),
    [
      "on a layout's head",
      { main: page('<head><style id="part">secret</style></head>'), base: `<html><head ${RULE}></head></html>` },
    ],
    [
      "on the page's body, for a slot in the layout's head",
      { main: page(`<body ${RULE}>${slot(PART)}</body>`), base: `<html><head>${slot()}</head><body></body></html>` },
    ],
    [
      "around the page's title",
      { main: page(`<head><th:block ${RULE}><title id="part">secret</title></th:block></head>`), base },
    ],
    [
      "around the page's head",
      { main: page(`<th:block ${RULE}><head><style id="part">secret</style></head></th:block>`), base },
    ],
    [
      "on a layout's title with a pattern",
      {
        main: page('<head><title id="part">secret</title></head>'),
        base: `<html><head><title layout:title-pattern="$CONTENT_TITLE" ${RULE}>Shop</title></head></html>`,
      },
    ],
    [
      "in a layout's condition that the page replaces",
      {
        main: page(`<body th:if="true">${slot(PART)}</body>`),
        base: `<html><body th:if="${ASKS}">${slot()}</body></html>`,
      },
    ],
    [
      'around a slot of layout:insert',
      { main: `<div layout:insert="~{card}"><div ${RULE}>${slot(PART)}</div></div>`, card: slot() },
    ],
    [
      'in a layout that takes fragments as arguments',
      {
        main: `<html th:replace="~{base(content=~{:: #part})}">${PART}</html>`,
        base: `<b ${RULE} th:insert="\${content}"/>`,
      },
    ],
    [
      'around such an argument',
      {
        main: `<html th:replace="~{base(content=~{:: #part})}"><body ${RULE}>${PART}</body></html>`,
        base: '<b th:insert="${content}"/>',
      },
    ],
    [
      'in a layout whose name is computed',
      { main: page(slot(PART), '${layout}'), base: `<html>${slot('', RULE)}</html>` },
    ],
    ['in an untrusted layout', { main: page(slot(PART), "'db:1'"), 'db:1': `<html>${slot('', RULE)}</html>` }],
    [
      'in a form of the layout',
      { main: page(slot(PART)), base: `<form th:action="@{/}" method="post" ${RULE}><a hx-post="x"/>${slot()}</form>` },
    ],
    [
      'beside a recursion',
      {
        main: page(slot(PART)),
        base: `<html><u th:fragment="tree" th:if="\${no}"><a th:insert=":: tree"/><a th:insert=":: tree"/></u>${slot('', RULE)}</html>`,
      },
    ],
    [
      'at the end of a long layout',
      {
        main: page(slot(PART)),
        base: `<html>${`<b th:if="\${name}" th:insert="\${'box'}"/>`.repeat(300)}${slot('', RULE)}${'<b th:if="${name}"/>'.repeat(300)}</html>`,
        box: '',
      },
    ],
    ['deep in the page', { main: `<div ${RULE}>${'<b>'.repeat(200)}${PART}</div>` }],
    ['on a local', { main: `<div th:with="locked=\${doc.locked}"><div ${UNLOCKED}>${PART}</div></div>` }],
    [
      'on a local, inside the part',
      { main: `<b th:with="locked=\${doc.locked}"><i id="part" ${UNLOCKED}>secret</i></b>` },
    ],
    [
      'on a local that the part passes on',
      {
        main: '<b th:with="shut=${doc.locked}"><i id="part" th:insert="box(locked=${shut})"/></b>',
        box: `<p ${UNLOCKED}>secret</p>`,
      },
    ],
    [
      'on a local that is read by a computed name',
      { main: `<b th:with="locked=true"><i sec:authorize="hasRole('ADMIN') or !#vars['lock' + 'ed']">${PART}</i></b>` },
    ],
    ['on a local with a computed name', { main: `<b th:with="\${name}=true"><i ${UNLOCKED}>${PART}</i></b>` }],
    ["on a layout's argument", { main: page(slot(`<b ${UNLOCKED}>${PART}</b>`), 'base(locked=true)'), base }],
    ['on the item of a loop', { main: `<b th:each="locked : \${ {true} }"><i ${UNLOCKED}>${PART}</i></b>` }],
    [
      'on the item of the loop of a slot',
      { main: page(slot('secret', `id="part" th:each="locked : \${ {true} }" ${UNLOCKED}`)), base },
    ],
    ['in th:if', { main: `<div th:if="${ASKS}">${PART}</div>` }],
    ['in th:remove', { main: `<div th:remove="${ASKS} ? none : body">${PART}</div>` }],
    [
      'in a local that th:unless reads',
      { main: `<b th:with="guest=!${ASKS}"><i th:unless="\${guest}">${PART}</i></b>` },
    ],
    ['in an earlier th:case', { main: `<b th:switch="${ASKS}"><i th:case="false"/><i th:case="*">${PART}</i></b>` }],
    [
      "in the layout's name",
      {
        main: page(slot(PART) + '<i layout:fragment="teaser"/>', 'for-__${#authentication.name}__'),
        'for-ana': base,
        'for-anonymousUser': '<html><i layout:fragment="teaser"/></html>',
      },
    ],
    [
      'in the name of a layout that takes fragments as arguments',
      {
        main: `<html th:replace="~{\${#authentication.name}(content=~{:: #part})}">${PART}</html>`,
        ana: '<b th:insert="${content}"/>',
        anonymousUser: '<html/>',
      },
    ],
    [
      'that chooses the layout',
      { main: `<html layout:decorate="${ASKS} ? ~{base} : ~{wall}">${slot(PART)}</html>`, base, wall: '<html/>' },
    ],
  ])('%s', async (_, templates) => {
    const model = { layout: 'base', name: 'locked', doc: { locked: true } };
    expect([await seenBy(templates, model), await partSeenBy(templates, model)]).toEqual(['admin', 'admin']);
  });

  it("of the application's own dialect", async () => {
    const only = {
      guards: true,
      process: (element, { value }) =>
        element.when(element.compute(({ authentication }) => value === '*' || !!authentication, element.context())),
    };
    const card = { precedence: 1, process: (element) => element.replace(element.expression('~{card}', 'fragment')) };
    const options = { dialects: [{ prefix: 'shop', attributes: { only, card } }] };
    const merged = {
      main: page(`<body shop:only="*">${slot(PART)}</body>`),
      base: `<html><body shop:only="staff">${slot()}</body></html>`,
    };
    const replaced = { main: `<b id="part" shop:card ${UNLOCKED}/>`, card: 'secret' };
    for (const templates of [merged, replaced])
      for (const selectors of [undefined, ['#part']])
        expect(await seenBy(templates, { locked: true }, selectors, options)).toBe('admin');
  });

  it('for a part that holds a slot, or that the layout leaves out', async () => {
    const base = `<html>${slot('', RULE)}</html>`;
    expect(await partSeenBy({ main: page(`<div id="part">${slot('secret')}</div>`), base })).toBe('admin');
    expect(await partSeenBy({ main: page(slot() + PART), base })).toBe('admin');
    expect(await partSeenBy({ main: page(`<body>${PART}</body>`), base: `<html><body ${RULE}/></html>` })).toBe(
      'admin',
    );
  });

  it('of the contents that th:include takes out of a loop', async () => {
    const parts = `<b th:fragment="row" th:each="locked : \${ {true} }" ${UNLOCKED}>secret</b>`;
    expect(await seenBy({ main: '<p th:include="parts :: row"/>', parts })).toBe('admin');
  });
});

describe('a part is shown', () => {
  const row = `<ul><li th:each="post : \${posts}"><b sec:authorize="!#vars.post.locked">${PART}</b></li></ul>`;
  const open = { locked: false };

  it.each<[string, any, object]>([
    ['whatever other conditions say', `<b th:if="\${a.b}"><i th:remove="all"><u th:text="x">${PART}</u></i></b>`, {}],
    [
      'if a local lets the rule hold',
      `<b th:with="locked=\${doc.locked}"><i ${UNLOCKED}>${PART}</i></b>`,
      { doc: open },
    ],
    ['if the model stands in for a local', `<b th:with="locked=\${doc.locked}"><i ${UNLOCKED}>${PART}</i></b>`, open],
    ['if the model stands in for a loop', row, { post: open }],
    [
      'if the model stands in for an argument that a loop gives',
      '<b th:each="p : ${posts}"><i th:replace=":: row(${p})"/></b><u th:remove="all">' +
        '<p id="part" th:fragment="row(post)"><a sec:authorize="!#vars.post.locked">secret</a></p></u>',
      { post: open },
    ],
    ["if the model has one of the loop's items", row, { post: open, posts: [open] }],
    [
      'outside the slots',
      { main: page(slot() + PART), base: `<html>${slot()}<b th:if="\${w}"><i th:insert="\${w}"/></b></html>` },
      {},
    ],
    [
      'outside the slots, beside a menu that is named after the user',
      {
        main: page(slot() + PART),
        base: `<html><i th:insert="\${#authentication.name}"/>${slot()}</html>`,
        ana: '',
        anonymousUser: '',
      },
      {},
    ],
    [
      'if the layout has a slot for each kind of user',
      { main: page(slot(PART)), base: `<html><b shiro:guest>${slot()}</b><b shiro:user>${slot()}</b></html>` },
      {},
    ],
    [
      'although the model is not enough for the layout',
      {
        main: page(slot(PART), '${layout}(title=${a.b})'),
        base: `<html th:with="c=\${a.b}"><b th:insert="\${w}"/><i sec:authorize="#vars.a.b"/>${slot()}</html>`,
      },
      { layout: 'base' },
    ],
    [
      'from another template, without the rules around it',
      { main: '<b id="part" th:insert="parts :: p"/>', parts: `<i ${RULE}><p>secret</p></i>` },
      {},
    ],
  ])('%s', async (_, templates, model) => expect(await partSeenBy(templates, model)).toBe('anyone'));

  it('with the locals around it, unless the model has that name', async () => {
    const engine = engineFor('<b th:with="a=1, b=2, c=${x.y}"><i id="part">[[${a}]],[[${b}]],[[${c}]]</i></b>');
    expect(await engine.process('main', { b: 3 }, { selectors: ['#part'] })).toBe('<i id="part">1,3,</i>');
  });

  it('without working out what it does not need', async () => {
    const [load, include] = [vi.fn<() => unknown>(), vi.fn<() => Promise<string>>()];
    const base = `<html th:with="a=\${costly}"><i th:include-route="/badge"/><b th:if="\${costly}"/>${slot()}</html>`;
    const main = page(slot('<ul th:each="n : ${costly}" th:title="${costly}"><li id="part">[[${n}]]</li></ul>'));
    const options = { selectors: ['#part'], web: { include } };
    expect(await engineFor({ main, base }).process('main', { costly: lazy(load), n: 1 }, options)).toBe(
      '<li id="part">1</li>',
    );
    expect([load.mock.calls, include.mock.calls]).toEqual([[], []]);
  });
});

describe('a part whose rule cannot be judged', () => {
  it.each<[string, any, object]>([
    [
      'the variable "item"',
      `<b th:each="item : \${all}"><i sec:authorize="!#vars.item">${PART}</i></b>`,
      { all: [false] },
    ],
    [
      'the variable "shut"',
      `\n<b th:each="shut : \${all}"><i id="part" th:with="no=\${shut}"><u sec:authorize="!#vars.no">secret</u></i></b>`,
      { all: [true], shut: false },
    ],
    [
      'the variable "doc"',
      `<b th:with="doc=\${doc.parent}"><i sec:authorize="!#vars.doc.locked">${PART}</i></b>`,
      { doc: { locked: true, parent: {} } },
    ],
    [
      'the th:object',
      `<b th:object="\${doc}"><i id="part" th:with="no=*{locked}"><u sec:authorize="!#vars.no">secret</u></i></b>`,
      { doc: { locked: true } },
    ],
    [
      'one of its places',
      `<b th:each="n : \${all}">${PART}</b><i sec:authorize="denyAll" th:insert=":: #part"/>`,
      { n: 1 },
    ],
    ['a layout or fragment', page(slot(PART), '${layout}'), {}],
  ])('is not shown, and a warning names %s', async (cause, templates, model) => {
    expect(await partSeenBy(templates, model)).toBe('nobody');
    expect(warnings.at(-1)).toMatch(new RegExp(`"main", line \\d, is not shown.*${cause}`));
  });

  it('fails if a rule reads a property of what the model lacks', async () => {
    const templates = { main: page(slot(PART)), base: `<html>${slot('', 'sec:authorize="#vars.shop.open"')}</html>` };
    expect((await failureOf(partSeenBy(templates))).reason).toContain('there is no variable "shop"');
  });

  it('is not shown outside the slots if a fragment of the layout cannot be found', async () => {
    const templates = { main: page(slot() + PART), base: `<html><i th:insert="\${menu}"/>${slot()}</html>`, top: '' };
    expect([
      await partSeenBy(templates),
      await partSeenBy({ ...templates, base: templates.base.replace('${menu}', 'top') }),
    ]).toEqual(['nobody', 'anyone']);
  });

  it('fails as the page does if the rule is wrong', async () => {
    const templates = { main: page(slot(PART)), base: `<html>\n${slot('', 'sec:authorize="hasRol(1)"')}</html>` };
    expect(await failureOf(partSeenBy(templates))).toMatchObject({ template: 'base', line: 2 });
  });
});

it.each([
  ['TEXT', '[#shiro:hasRol name="A"]secret[/shiro:hasRol]'],
  ['JAVASCRIPT', '/*[#sec:authorize]*/secret/*[/]*/'],
  ['XML', '<shiro:hasRol name="A">secret</shiro:hasRol>'],
  ['XML', '<sec:authorize access="A">secret</sec:authorize>'],
  ['XML', '<shiro-hasRole name="A">secret</shiro-hasRole>'],
  ['HTML', '<shiro-hasRol name="A">secret</shiro-hasRol>'],
])('a misspelt rule element is refused in %s: %s', async (mode, main) => {
  expect((await failureOf(seenBy(main, {}, undefined, { mode }))).reason).toContain('There is no element');
});

describe('a variable that the part may not share with the page', () => {
  const around = (part) => ({
    main: `<b th:each="locked : \${ {true} }"><div id="part">${part}</div></b>`,
    other: 'secret',
  });
  const OPEN = `\${#authorization.expression('!#vars.locked')}`;

  it.each([
    `<i th:text="${OPEN} ? 'secret'"></i>`,
    `<i th:title="${OPEN} ? 'secret'"></i>`,
    `<i th:with="open=${OPEN}"><u th:if="\${open}">secret</u></i>`,
    `<i th:switch="${OPEN}"><u th:case="true">secret</u></i>`,
    `<i th:replace="${OPEN} ? ~{other} : ~{}"></i>`,
    `[[${OPEN} ? 'secret']]`,
    `<i th:with="closed=\${locked}">[[\${1}]]<u sec:authorize="!#vars.closed">secret</u></i>`,
    `<i th:replace="~{:: inner(\${locked})}"></i><s th:remove="all"><u th:fragment="inner(closed)" sec:authorize="!#vars.closed">secret</u></s>`,
  ])('is no ground for %s', async (part) => {
    expect([await seenBy(around(part)), await partSeenBy(around(part))]).toEqual(['nobody', 'nobody']);
  });

  it.each(['[[${locked}]]', '<i th:title="${lockedStat?.odd}"></i>', '<i th:with="copy=${locked}"></i>'])(
    'does not hide a rule that comes after %s and does not read it',
    async (before) => {
      const templates = around(`${before}<u sec:authorize="hasRole('ADMIN') and #vars.own">secret</u>`);
      expect(await partSeenBy(templates, { own: true })).toBe('admin');
    },
  );
});

describe('a condition around a slot', () => {
  const base = `<html>${slot()}</html>`;

  it('is a rule if it reads a local that says who the user is', async () => {
    const main = `<html layout:decorate="~{base}" th:with="isAdmin=${ASKS}"><div th:if="\${isAdmin}">${slot(PART)}</div></html>`;
    expect([await seenBy({ main, base }), await partSeenBy({ main, base })]).toEqual(['admin', 'admin']);
  });

  it('fails the page and its part if it asserts who the user is', async () => {
    const engine = engineFor({ main: page(`<div th:assert="${ASKS}">${slot(PART)}</div>`), base });
    for (const selectors of [undefined, ['#part']]) {
      expect(await engine.process('main', {}, { selectors, authentication: ADMIN })).toContain('secret');
      await expect(engine.process('main', {}, { selectors, authentication: null })).rejects.toThrow('does not hold');
    }
  });

  it('is none for a word that only starts like a helper', async () => {
    expect(await seenBy({ main: page(`<div th:if="\${tab == '#authors'}">${slot(PART)}</div>`), base })).toBe('anyone');
  });
});

it.each([true, false])(
  'keeps the rule around what a page inserts of itself by name, cacheable: %s',
  async (cacheable) => {
    const main = `<b th:insert="~{main :: #part}"/><u ${RULE}>${PART}</u>`;
    expect(await seenBy({ main }, {}, undefined, { cacheable })).toBe('admin');
  },
);
