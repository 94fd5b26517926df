import { describe, expect, it } from 'vitest';
import { TOKEN_TYPES } from '../../lib/editor/to-protocol.js';
import { edited } from './client.js';
import { BASE, FORM, GERMAN, LAYOUT, LIST, MODEL, PAGE, PARTS, POTS, STUDIO, useStudio } from './studio.js';

const editor = useStudio();
const inCode = (piece: string, marked: string) => STUDIO[POTS].replace(piece, marked);

describe('completion', () => {
  it.each<[string, string, string[], string[]?]>([
    [PAGE, '<p th:text="${¦}">', ['pot', 'note', 'param'], ['pots']],
    [PAGE, '<p th:text="${ ¦ }">', ['pot']],
    [PAGE, '<p th:text="${po¦', ['pot']],
    [PAGE, '<p th:text="${pot.¦}">', ['title', 'isTall', 'fits'], ['constructor', 'pot']],
    [PAGE, '<p th:if="${pot.¦ and note}">', ['title']],
    [PAGE, '<p th:text="${pot.maker?.¦>\n<p class="next">', ['name']],
    [PAGE, '<p th:text="${pot.title.¦}">', ['isBlank', 'padEnd']],
    [PAGE, '<p th:text="|a &amp; ${pot.fits(pot.¦)}|">', ['grams']],
    [PAGE, '<p th:text="${{pot.¦}}">', ['grams']],
    [PAGE, '<p th:text="#{a.__${pot.¦}__}">', ['glaze']],
    [PAGE, '<!--/* gone */--><p>[(${pot.¦})]', ['title']],
    [PAGE, '<p>[[${pot.¦', ['title']],
    [PAGE, '<script th:inline="javascript">let a = /*[[${pot.¦}]]*/ 1;</script>', ['title']],
    [PAGE, '<p th:object="${pot}" th:text="*{¦}">', ['title'], ['note']],
    [PAGE, '<p th:with="a=${pot}, b=${a.¦}">', ['title']],
    [PAGE, '<p th:replace="~{parts :: label}"><b th:text="${pot.¦}"></b></p>', ['title']],
    [PAGE, '<html layout:decorate="~{layout}"><b th:each="a : ${pot}" th:text="${a.¦}"></b></html>', ['title']],
    [LIST, '<p th:each="a, at : ${pots}" th:text="${at.¦}">', ['index', 'odd']],
    [LIST, '<p th:text="${pots.?[¦]}">', ['glaze']],
    [
      LIST,
      `<p th:each="a : \${firings}" th:unless="\${a.state == 'hot'}" th:text="\${a.¦}">`,
      ['cracked'],
      ['degrees'],
    ],
    [PAGE, `<p th:if="\${pot.glaze == 's¦'}">`, ['ash', 'salt']],
    [PAGE, `<p th:if="\${pot.glaze != '¦`, ['ash', 'salt']],
    [PAGE, '<p th:if="${pot.glaze == ¦}">', ["'ash'", 'pot']],
    [PAGE, `<p th:switch="\${pot.glaze}"><b th:case="'¦'">`, ['ash']],
    [FORM, '<form th:object="${draft}"><input th:field="*{¦}">', ['caption', 'size']],
    [FORM, '<form th:object="${draft}"><input th:field="*{size.¦', ['height']],
    [FORM, '<form th:object="${draft}"><b th:errors="*{si¦}">', ['size']],
    [FORM, '<input th:field="${draft.¦}">', ['size']],
    [FORM, `<form th:object="\${draft}"><b th:if="\${#fields.hasErrors('¦')}">`, ['size']],
    [PAGE, '<p th:text="${pot.fits(¦)}">', ['note']],
    [PAGE, '<p th:text="#{a.__${pot.¦}}">', ['glaze']],
    [PAGE, '<p th:text="#{¦(1)}">', ['weight']],
    [PAGE, '<p th:insert="~{parts :: ¦(1, 2)}">', ['card']],
    [PAGE, '<p th:insert="par¦', ['parts']],
    [PAGE, `<p th:switch="\${pot.glaze}"><b th:case="'¦`, ['ash']],
    [LIST, '<p th:text="${pots.?[¦ != null]}">', ['glaze']],
    [FORM, '<form th:object="${draft}"><input th:field="*{¦.height}">', ['size']],
    [FORM, `<form th:object="\${draft}"><b th:if="\${#fields.hasErrors('¦`, ['size']],
    [PAGE, '<p th:text="${#¦}">', ['#strings', '#json']],
    [PAGE, '<p th:text="${#lists.¦}">', ['size'], ['abbreviate']],
    [PAGE, '<p th:text="${@¦}">', ['@kiln']],
    [PAGE, '<p th:text="${@kiln.¦}">', ['free']],
    [PAGE, '<p th:text="${T(¦)}">', ['java.lang.Math']],
    [PAGE, '<p sec:authorize="has¦">', ['hasRole']],
    [PAGE, '<p sec:authorize="¦">', ['hasRole']],
    [PAGE, '<p th:text="#{¦}">', ['shelf.full', 'weight']],
    [PAGE, '<p th:text="#{shelf.¦', ['shelf.full']],
    [PAGE, `<p th:text="\${#messages.msg('¦')}">`, ['weight']],
    [PAGE, '<p th:insert="¦">', ['parts']],
    [PAGE, '<p th:insert="~{pots/¦}">', ['pots/form']],
    [PAGE, '<p layout:decorate="~{¦}">', ['layout']],
    [PAGE, '<p th:insert="parts :: ¦">', ['card', 'label']],
    [PAGE, '<p th:insert="~{parts::la¦', ['label']],
    [PAGE, '<b th:fragment="own"></b><p th:insert="~{:: ¦}">', ['own']],
    [PAGE, '<html layout:decorate="~{layout}"><p layout:fragment="¦">', ['content']],
    [PAGE, '<a th:href="@{¦}">', ['/pots', '/pots/{id}']],
    [PAGE, '<a th:include-route="/p¦">', ['/pots/first']],
    [PAGE, '<p th:remove="¦">', ['all-but-first']],
    [PAGE, '<p class="a" th:¦>', ['th:text', 'sec:authorize', 'layout:fragment', 'hx:get', 'clay:stamp'], ['th:*']],
    [PAGE, '<p>a</p><p\n  sec:au¦', ['sec:authorize']],
    [PAGE, '<p data-th-¦>', ['data-th-text'], ['th:text']],
    [PAGE, '<p data-th-if="true" ¦>', ['data-th-text']],
    [PAGE, '<th:¦', ['th:block']],
    [PARTS, '<b th:fragment="card(item, wide)" th:text="${item.¦}">', ['title']],
    [LAYOUT, '<b th:text="${¦}">', ['pot', 'pots']],
    [POTS, inCode("'pots/list'", "'pots/¦'"), ['pots/form']],
    [POTS, inCode(':: card', ':: ¦'), ['label']],
    [POTS, inCode("'shelf.full'", "'¦'"), ['weight']],
    [POTS, inCode('redirect:/pots/first', 'redirect:/¦'), ['/pots']],
  ])('in %s at %j', async (file, text, wanted, unwanted = []) => {
    const offered = await editor().offers(file, text);
    expect(offered.filter((name) => [...wanted, ...unwanted].includes(name)).sort()).toEqual(wanted.toSorted());
  });

  it.each([
    [PAGE, '<p class="pot.¦">'],
    [PAGE, '<p>pot.¦</p>'],
    [PAGE, '<p>a < b ¦</p>'],
    [PAGE, '<!-- <p th:¦ -->'],
    [PAGE, '<script>if (a <b ¦) {}</script>'],
    [PAGE, '<p th:text="\'pot.¦\'">'],
    [POTS, inCode("@Controller('pots')", "@Controller('¦')")],
    [POTS, inCode('draft.caption', 'draft.¦')],
    [BASE, 'a=¦'],
  ])('is none in %s at %j', async (file, text) => {
    expect(await editor().offers(file, text)).toEqual([]);
  });

  it.each([
    ['<p th:text="${pot.ti¦tel}">', 'title', '<p th:text="${pot.title}">'],
    ['<p th:if="${pot.¦ and note}">', 'isTall', '<p th:if="${pot.isTall and note}">'],
    ['<p th:text="${#str¦}">', '#strings', '<p th:text="${#strings}">'],
    [`<p th:if="\${pot.glaze == 's¦'}">`, 'salt', `<p th:if="\${pot.glaze == 'salt'}">`],
    ['<p title="🏺" th:text="#{shelf.f¦(1)}">', 'shelf.full', '<p title="🏺" th:text="#{shelf.full(1)}">'],
    ['<a th:href="@{/po¦(id=1)}">', '/pots/{id}', '<a th:href="@{/pots/{id}(id=1)}">'],
    ['<p th:insert="~{parts :: ¦}">', 'label', '<p th:insert="~{parts :: label}">'],
    ['<p th:te¦="a">', 'th:text', '<p th:text="a">'],
  ])('turns %s with %s into %s', async (text, name, result) => {
    const { items } = await editor().ask('completion', editor().type(PAGE, text));
    expect(edited(editor().text(PAGE), [items.find(({ label }) => label === name).textEdit])).toBe(result);
  });
});

describe('hover', () => {
  const hover = async (file: string, text: string) =>
    (await editor().ask('hover', editor().type(file, text)))?.contents.value;

  it('has the type, its comment and its handler', async () => {
    const from = 'From PotsController.show (src/pots.controller.ts:18).';
    expect(await hover(PAGE, '<p th:text="${po¦t}">')).toBe(
      `\`\`\`typescript\npot: Pot\n\`\`\`\n\nWhat comes out of the kiln.\n\n${from}`,
    );
    expect(await hover(PAGE, '<p th:text="${pot.getTi¦tle()}">')).toBe(
      `\`\`\`typescript\ngetTitle: string\n\`\`\`\n\nAs the *label* has it.\n\n${from}`,
    );
  });

  it('has each language of a message, as text', async () => {
    expect(await hover(PAGE, '<p th:text="#{shelf.f¦ull}">')).toBe('````text\nbase: No room\nde: Kein ``` Platz\n````');
  });

  it.each([
    ['<p th:if="${pot.maker}" th:text="${pot.ma¦ker.name}">', /maker: \{ name: string; \}\n/],
    ['<p th:text="${pot.ma¦ker?.name}">', /\| null/],
    ['<p th:text="${pot.fi¦ts(1)}">', /fits\(width: number, depth\?: number/],
    ['<p th:text="${#stri¦ngs.trim(note)}">', /#strings[^]*\w\./],
    ['<p th:text="${#strings.tr¦im(note)}">', /trim\([^]*\w\./],
    ['<p th:text="${@ki¦ln.free()}">', /@kiln: Kiln/],
    ['<p data-th-ea¦ch="a : ${pot}">', /Repeats the element/],
    ['<th:bl¦ock>', /th:block[^]*\w\./],
    ['<p th:insert="~{parts :: ca¦rd(1, 2)}">', /card\(item, wide\)[^]*parts.html:1/],
    ['<a th:href="@{/pots/fi¦rst}">', /pots.controller.ts:13\n/],
  ])('at %s', async (text, pattern) => {
    expect(await hover(PAGE, text)).toMatch(pattern);
  });

  it.each(['<p cla¦ss="a">', '<fo¦rm>', '<p th:text="#{no¦ne}">'])('is none at %s', async (text) => {
    expect(await hover(PAGE, text)).toBeUndefined();
  });
});

it.each([
  ['${pot.fits(¦)}', 'width: number'],
  ["${pot.fits(#strings.length('a, (b'), ¦", 'depth?: number | undefined'],
  ['${pot.fits({1, 2}[0]¦)}', 'width: number'],
  ['${pot.fits(1, (2 + ¦))}', 'depth?: number | undefined'],
  ['#{weight(1, ¦)}', '{1}: any'],
  ['#{weight(¦', '{0}: number'],
  ['~{parts :: card(1, ¦)}', 'wide'],
  ['~{parts :: card(wide=¦)}', 'wide'],
  ['${pot.fits(1)¦}', undefined],
])('signature help in %s marks %s', async (value, parameter) => {
  const help = await editor().ask('signatureHelp', editor().type(PAGE, `<p th:text="${value}">`));
  expect(help?.signatures[help.activeSignature].parameters[help.activeParameter].label).toBe(parameter);
});

it.each([
  [PAGE, 'getGr¦ams', [`${MODEL}:6 grams`]],
  [PAGE, 'pot.ta¦ll', [`${MODEL}:9 isTall`]],
  [PAGE, 'pot.pri¦ce', [`${MODEL}:10 getPrice`]],
  [PAGE, '${po¦t.glaze', [`${POTS}:18 pot`]],
  [PAGE, '#{wei¦ght', [`${BASE}:3 weight`, `${GERMAN}:5 weight`]],
  [PAGE, '~{lay¦out', [`${LAYOUT}:1`]],
  [PAGE, '"cont¦ent', [`${LAYOUT}:1 content`]],
  [PAGE, 'ca¦rd', [`${PARTS}:1 card`]],
  [PAGE, 'wi¦de=', [`${PARTS}:1 wide`]],
  [LIST, '${on¦e.isTall', [`${LIST}:2 one`]],
  [LIST, 'oneSt¦at', [`${LIST}:2 one`]],
  [LIST, "'gra¦ms'", [`${MODEL}:6 grams`]],
  [LIST, '@{/po¦ts', [`${POTS}:16 show`]],
  [FORM, 'hei¦ght', [`${MODEL}:13 height`]],
  [FORM, 'dra¦ft', [`${POTS}:22 draft`]],
  [POTS, "'par¦ts ::", [`${PARTS}:1`]],
  [POTS, ':: ca¦rd', [`${PARTS}:1 card`]],
  [POTS, 'shelf.fu¦ll', [`${BASE}:2 shelf.full`, `${GERMAN}:3 full`]],
  [POTS, 'redirect:/pots/fi¦rst', [`${POTS}:13 first`]],
  [POTS, 'new Po¦t()', []],
])('the definition in %s of %s', async (file, piece, places) => {
  expect(editor().places(await editor().ask('definition', editor().point(file, piece)))).toEqual(places);
});

it.each([
  [MODEL, 'Weighed { gra¦ms', [`${LIST}:2 grams`, `${PAGE}:2 getGrams`]],
  [LIST, 'isTa¦ll', ['src/model.spec.ts:2 isTall', `${LIST}:2 isTall`, `${PAGE}:2 tall`]],
  [POTS, '{ po¦ts:', [`${LIST}:2 pots`, `${LIST}:3 pots`]],
  [POTS, 'sho¦w()', [`${LIST}:2 /pots/{id}`]],
  [POTS, 'fir¦st()', [`${POTS}:24 /pots/first`]],
  [GERMAN, '"fu¦ll', [`${POTS}:18 shelf.full`, `${LIST}:3 shelf.full`]],
  [PARTS, '"ca¦rd', [`${POTS}:12 card`, `${LIST}:3 card`, `${PAGE}:3 card`]],
  [PARTS, 'wi¦de)', [`${PARTS}:1 wide`, `${PAGE}:3 wide`]],
  [LAYOUT, 'cont¦ent', [`${LIST}:1 content`, `${PAGE}:1 content`]],
  [PAGE, '~{par¦ts', [`${POTS}:12 parts`, `${LIST}:3 parts`, `${PAGE}:3 parts`]],
  [LIST, '"on¦e :', [`${LIST}:2 one`, `${LIST}:2 one`, `${LIST}:2 oneStat`]],
])('the references in %s of %s', async (file, piece, places) => {
  const found = await editor().ask('references', editor().point(file, piece), {
    context: { includeDeclaration: false },
  });
  expect(editor().places(found)).toEqual(places);
});

describe('reading', () => {
  const text = `<p th:with="a=\${pot}"\n th:text="#{shelf.full} + \${#lists.size(a.title)}" th:title="#{a.__\${note}__}">`;

  it('colours each name', async () => {
    const { data } = await editor().ask('semanticTokens/full', editor().type(PAGE, text));
    const tokens: string[] = [];
    for (let at = 0, line = 0, start = 0; at < data.length; at += 5) {
      [line, start] = [line + data[at], (data[at] ? 0 : start) + data[at + 1]];
      tokens.push(`${text.split('\n')[line].slice(start, start + data[at + 2])} ${TOKEN_TYPES[data[at + 3]]}`);
    }
    expect(tokens.join(', ')).toBe(
      'a parameter, pot variable, shelf.full enumMember, #lists namespace, size method, a parameter, title property, note variable',
    );
  });

  it("shows a key's text", async () => {
    const range = { start: { line: 0, character: 0 }, end: { line: 2, character: 0 } };
    expect(await editor().ask('inlayHint', editor().type(PAGE, text), { range })).toEqual([
      { label: 'No room', paddingLeft: true, position: { line: 1, character: 23 } },
    ]);
  });

  it('lists the fragments', async () => {
    expect(await editor().ask('documentSymbol', editor().point(PARTS, '¦'))).toMatchObject([
      { name: 'card', detail: '(item, wide)', range: { end: { line: 2 } }, children: [{ name: 'label' }] },
    ]);
  });
});
