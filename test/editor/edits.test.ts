import { describe, expect, it } from 'vitest';
import { BASE, FORM, GERMAN, LAYOUT, LIST, MODEL, PAGE, PARTS, POTS, STUDIO, useStudio } from './studio.js';

const editor = useStudio({ 'templates/parts_de.properties': '', 'templates/pots/form.th.xml': '<thlogic/>' });
const renamed = async (file: string, piece: string, newName: string) =>
  editor().after(await editor().ask('rename', editor().point(file, piece), { newName }));

describe('a rename', () => {
  it.each<[string, string, string, Record<string, string[]>]>([
    [
      LIST,
      'shelf.fu¦ll',
      'shelf.packed',
      {
        [LIST]: ['shelf.full', 'shelf.packed'],
        [POTS]: ['shelf.full', 'shelf.packed'],
        [BASE]: ['shelf.full', 'shelf.packed'],
        [GERMAN]: ['"full', '"packed'],
      },
    ],
    [
      BASE,
      'wei¦ght',
      'shelf.load',
      {
        [PAGE]: ['weight', 'shelf.load'],
        [BASE]: ['weight', 'shelf.load'],
        [GERMAN]: ['"\n  },\n  "weight": "{0, number} g {1}"', '",\n    "load": "{0, number} g {1}"\n  }'],
      },
    ],
    [
      LIST,
      'ca¦rd',
      'tile',
      { [LIST]: ['card', 'tile'], [PAGE]: ['card', 'tile'], [PARTS]: ['card', 'tile'], [POTS]: ['card', 'tile'] },
    ],
    [
      PAGE,
      'cont¦ent',
      'core',
      { [LIST]: ['content', 'core'], [PAGE]: ['content', 'core'], [LAYOUT]: ['content', 'core'] },
    ],
    [
      LIST,
      '${on¦e.isTall',
      'cup',
      { [LIST]: ['a th:each="one', 'a th:each="cup', 'oneStat', 'cupStat', 'one.is', 'cup.is', "one['", "cup['"] },
    ],
    [PAGE, 'wi¦de=', 'broad', { [PAGE]: ['wide', 'broad'], [PARTS]: ['wide', 'broad'], [POTS]: ['wide', 'broad'] }],
    [PAGE, '${po¦t.glaze', 'vase', { [PAGE]: ['${pot', '${vase'], [POTS]: ['{ pot, ', '{ vase: pot, '] }],
    [
      LIST,
      'gra¦ms',
      'mass',
      { [LIST]: ['grams', 'mass'], [PAGE]: ['getGrams', 'getMass'], [MODEL]: ['grams', 'mass'] },
    ],
    [
      PAGE,
      'getGra¦ms',
      'getMass',
      { [LIST]: ['grams', 'mass'], [PAGE]: ['getGrams', 'getMass'], [MODEL]: ['grams', 'mass'] },
    ],
    [
      PAGE,
      'getGra¦ms',
      'mass',
      { [LIST]: ['grams', 'mass'], [PAGE]: ['getGrams', 'getMass'], [MODEL]: ['grams', 'mass'] },
    ],
    [
      PAGE,
      'pot.ta¦ll',
      'high',
      {
        [LIST]: ['isTall', 'isHigh'],
        [PAGE]: ['.tall', '.high'],
        [MODEL]: ['isTall', 'isHigh'],
        'src/model.spec.ts': ['isTall', 'isHigh: isTall'],
      },
    ],
    [MODEL, 'getPri¦ce', 'getCost', { [PAGE]: ['price', 'cost'], [MODEL]: ['getPrice', 'getCost'] }],
    [
      FORM,
      'hei¦ght',
      'length',
      { [FORM]: ['height', 'length'], [MODEL]: ['height', 'length'], [POTS]: ['height', 'length'] },
    ],
  ])('in %s of %s to %s', async (file, piece, newName, changes) => {
    const expected = Object.entries(changes).map(([name, pairs]) => [
      name,
      pairs.reduce((text, old, at) => (at % 2 ? text : text.replaceAll(old, () => pairs[at + 1])), STUDIO[name]),
    ]);
    expect(await renamed(file, piece, newName)).toEqual(Object.fromEntries(expected));
  });

  it('is not held up by what has nothing to do with it', async () => {
    editor().type(LIST, `${STUDIO[LIST]}<p th:text="\${1 +}"></p>`);
    editor().type(PAGE, `<p clay:stamp="\${pot.glaze}" th:with="pots=1" th:title="\${pots}">`);
    expect(Object.keys(await renamed(LIST, '${po¦ts', 'all')).sort()).toEqual([POTS, LIST]);
  });

  it('of a field goes to its label, unless the input has an id of its own', async () => {
    const labels = '<label for="size.height"></label><label for="height"></label><b id="height"></b>';
    editor().type(FORM, labels + STUDIO[FORM]);
    expect((await renamed(FORM, '*{size.hei¦ght', 'depth'))[FORM]).toBe(
      (labels + STUDIO[FORM]).replaceAll('.height', '.depth'),
    );
  });

  it('of a template moves what is beside it too', async () => {
    const after = await renamed(LIST, 'par¦ts', 'shared/pieces');
    expect(after).toEqual({
      [LIST]: STUDIO[LIST].replace('parts', 'shared/pieces'),
      [PAGE]: STUDIO[PAGE].replace('parts', 'shared/pieces'),
      [POTS]: STUDIO[POTS].replace('parts', 'shared/pieces'),
      [`${PARTS} →`]: 'templates/shared/pieces.html',
      'templates/parts_de.properties →': 'templates/shared/pieces_de.properties',
    });
  });

  it('of a file in the editor brings the edits with it', async () => {
    const files = [{ oldUri: editor().uri(FORM), newUri: editor().uri('templates/pots/edit.html') }];
    expect(editor().after(await editor().request('workspace/willRenameFiles', { files }))).toEqual({
      [POTS]: STUDIO[POTS].replace('pots/form', 'pots/edit'),
      'templates/pots/form.th.xml →': 'templates/pots/edit.th.xml',
    });
  });

  it.each([
    [POTS, 'const po¦t ='],
    [MODEL, 'fi¦ts('],
    [PAGE, '<ma¦in'],
  ])('is left to others in %s at %s', async (file, piece) => {
    expect(await editor().ask('prepareRename', editor().point(file, piece))).toBeNull();
  });

  const EXTRA = 'templates/extra.html';
  const [KEY, CARD, GRAMS] = [
    [LIST, 'shelf.fu¦ll'],
    [PARTS, 'ca¦rd'],
    [LIST, 'gra¦ms'],
  ];
  const added = (file: string, text: string) => ({ [file]: STUDIO[file] + text });
  it.each<[string[], string, object, string]>([
    [KEY, 'a b', {}, 'cannot be the name of a key'],
    [KEY, 'weight', {}, 'has "weight" already'],
    [KEY, 'shelf', {}, 'has other keys below "shelf"'],
    [KEY, 'x', { [EXTRA]: '[[#{shelf.__${a}__}]]' }, 'extra.html:1 may ask for it, as "shelf.*"'],
    [KEY, 'x', { [EXTRA]: `<b th:with="k='full'">[[#{shelf.__\${k}__}]]</b>` }, 'without writing it out'],
    [KEY, 'x', { [EXTRA]: '<p th:text="#{shelf.full} +">' }, 'extra.html:1 has a syntax error'],
    [KEY, 'x', added(MODEL, "export const key = 'shelf.full';"), 'src/model.ts:16 has it in a string'],
    [KEY, 'x', { [GERMAN]: '{' }, 'messages_de.json cannot be read'],
    [[BASE, 'tooTa¦ll'], 'x', added(BASE, 'tooTall.draft=No'), 'may find it by its name'],
    [KEY, 'x', { [EXTRA]: `[[\${#messages.listMsg({'shelf.full'})}]]` }, 'extra.html:1 has it in a string'],
    [
      GRAMS,
      'x',
      added(MODEL, 'const raw = { grams: 1 }; export const some: Weighed = raw;'),
      'model.ts:16 would not compile',
    ],
    [GRAMS, 'x', added(MODEL, "export const has = 'grams' in new Pot();"), 'model.ts:16 has it in a string'],
    [
      GRAMS,
      'x',
      { [MODEL]: `${STUDIO[MODEL].replace('{ grams:', '{ grams?:')}export const raw = { grams: 1 };` },
      'it is optional, and the object at src/model.ts:16',
    ],
    [GRAMS, 'constructor', {}, 'every object has'],
    [[LIST, 'on¦e :'], 'x', added(LIST, "[[${#vars['one']}]]"), 'list.html:4 has it in a string'],
    [[LIST, '${po¦ts'], 'param', {}, '"param" is built in'],
    [
      [LIST, '${po¦ts'],
      'x',
      { [POTS]: `${STUDIO[POTS].replace('{ pots:', '{ [KEY]:')}const KEY = 'pots';` },
      'without writing its name',
    ],
    [
      [POTS, 'pots/li¦st'],
      'x',
      {
        [POTS]: `const VIEW = 'pots/list';\n${STUDIO[POTS].replace("() @RenderView('pots/list')", '(VIEW) @RenderView(VIEW)')}`,
      },
      'uses its constant for something else',
    ],
    [
      [EXTRA, 'err¦or'],
      'x',
      { [EXTRA]: '<p th:insert="error/404">', 'templates/error/404.html': '' },
      'an error finds this page by its name',
    ],
    [[EXTRA, ':: l¦i'], 'x', { [EXTRA]: '<p th:insert="parts :: li(item=null, wide=1)">' }, "is no fragment's name"],
    [[FORM, 'capt¦ion'], 'x', { [EXTRA]: '<a th:href="@{/pots(a=1, caption=2)}">' }, 'extra.html:1 may send'],
    [CARD, 'label', {}, 'the new name picks templates/parts.html:2 already'],
    [CARD, 'x', { [EXTRA]: '<p th:insert="~{parts :: ${which}}">' }, 'extra.html:1 may ask for it'],
    [CARD, 'x', { [EXTRA]: '<p th:insert="~{${where} :: card}">' }, 'extra.html:1 may ask for it'],
    [CARD, 'x', added(PARTS, '\n<card></card>'), 'it also picks templates/parts.html:4'],
    [GRAMS, 'title', {}, 'Pot has such a member already'],
    [GRAMS, 'x', { [EXTRA]: '[[${any.grams}]]' }, 'extra.html:1 reads "grams" from a value whose type is not known'],
    [GRAMS, 'x', { [EXTRA]: '<p clay:stamp="grams">' }, 'it is not known what clay:stamp'],
    [GRAMS, 'x', { ...added(BASE, 'w={grams}'), [PAGE]: '[[#{w(${pot})}]]' }, 'the message "w" reads {grams}'],
    [[FORM, 'capt¦ion'], 'x', added(FORM, '\n<input name="caption">'), 'form.html:2 may send'],
    [
      [FORM, 'capt¦ion'],
      'x',
      added(BASE, 'isNotEmpty.draft.caption=Say'),
      '"isNotEmpty.draft.caption" is found by its name',
    ],
    [[FORM, 'dra¦ft'], 'x', {}, "it is a form's name"],
    [[LIST, 'on¦e :'], 'firings', {}, 'sees another "firings"'],
    [[LIST, 'on¦e :'], 'two', { [LIST]: '<p th:each="one : ${pots}" th:if="${two}">' }, 'reads another "two"'],
    [[LIST, 'ind¦ex'], 'x', {}, 'is built in'],
    [[LIST, '@{/po¦ts'], 'x', {}, 'where it is declared'],
    [[LIST, 'par¦ts'], 'layout', {}, 'templates/layout.html has that name'],
    [[LIST, 'par¦ts'], '../out', {}, 'cannot be the name of a template'],
    [[POTS, 'pots/li¦st'], 'x', { [EXTRA]: '<p th:insert="~{pots/__${a}__}">' }, 'may ask for it, as "pots/*"'],
    [
      [LIST, 'par¦ts'],
      'x',
      added(POTS, "@Controller() class B { @Get('parts') @RenderView() b() {} }"),
      'B.b shows it because of its route',
    ],
  ])('of %j to %s is refused with %j', async ([file, piece], newName, texts, reason) => {
    for (const [name, text] of Object.entries(texts)) editor().type(name, text);
    await expect(renamed(file, piece, newName)).rejects.toThrow(reason);
  });
});

describe('an action', () => {
  async function actions(file: string, marked: string) {
    const { textDocument, position } = editor().type(file, marked);
    const found = await editor().ask('codeAction', {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [{ source: 'thymelike' }] },
    });
    return Object.fromEntries(found.map(({ title, edit }) => [title, editor().after(edit)]));
  }

  it.each([
    ['<p th:text="${pot.tit¦el}">', 'Write title', { [PAGE]: '<p th:text="${pot.title}">' }],
    ['<th:bl¦ok>1</th:blok>', 'Write th:block', { [PAGE]: '<th:block>1</th:block>' }],
    ['<p th:text="${pot.maker.na¦me}">', 'Write ?.', { [PAGE]: '<p th:text="${pot.maker?.name}">' }],
    [
      `<p th:text="#{ne¦w}">\n It's {so} <b>r&auml;w</b></p>`,
      'Add "new" to messages.properties',
      { [BASE]: `${STUDIO[BASE]}new = It''s '{'so'}' räw\r\n` },
    ],
    [
      '<p title="Top" th:title="#{ne¦w}">Body</p>',
      'Add "new" to messages.properties',
      { [BASE]: `${STUDIO[BASE]}new = Top\r\n` },
    ],
    ['<p>[[#{ne¦w}]]</p>', 'Add "new" to messages.properties', { [BASE]: `${STUDIO[BASE]}new = new\r\n` }],
    [
      '<p class="a">No ro¦om</p>',
      'Use the message "shelf.full"',
      { [PAGE]: '<p class="a" th:text="#{shelf.full}">No room</p>' },
    ],
    [
      "<h1>It's fired ¦twice, and then glazed</h1>",
      'Move the text to the message "pots.show.itsFiredTwiceAnd"',
      {
        [PAGE]: `<h1 th:text="#{pots.show.itsFiredTwiceAnd}">It's fired twice, and then glazed</h1>`,
        [BASE]: `${STUDIO[BASE]}pots.show.itsFiredTwiceAnd = It's fired twice, and then glazed\r\n`,
      },
    ],
  ])('at %j: %s', async (text, title, after) => {
    expect((await actions(PAGE, text))[title]).toEqual(after);
  });

  it.each([
    '<p>a¦a <b>b</b></p>',
    '<p>[[${note}]] le¦ft</p>',
    '<p th:text="${note}">a¦b</p>',
    '<style>a¦{}</style>',
    '<b sec:authentication="name">a¦b</b>',
    '<p>Costs $t(k) n¦ow</p>',
    '<p>1¦2</p>',
  ])('is none at %s', async (text) => expect(await actions(PAGE, text)).toEqual({}));

  it.each([
    [PAGE, '<div>\n  <p\n   th:text="${no¦ne}">', 'unknown-variable none'],
    [PAGE, '<div><p th:text="${no¦ne}">', 'unknown-variable none'],
    [PAGE, '<div><p\n th:text="${no¦ne}">', 'unknown-variable none'],
    [PAGE, '<p>a\n b [[${no¦ne}]]', 'unknown-variable none'],
    [PAGE, '<script th:inline="javascript">\n a = /*[[${no¦ne}]]*/ 1</script>', 'unknown-variable none'],
    ['templates/note.txt', 'a\n b [[#{no¦ne}]]', 'undefined-key none'],
    [BASE, `${STUDIO[BASE]}id¦le=a`, 'unused-key idle'],
    [POTS, STUDIO[POTS].replace('pots/list', 'pots/li¦ts'), 'missing-template pots/lits'],
  ])('silences the finding in %s at %j', async (file, text, finding) => {
    editor().type(GERMAN, STUDIO[GERMAN].replace('{', '{"idle": "b",'));
    editor().type(file, text);
    await editor().underlined(file, [finding]);
    const { textDocument, position } = {
      textDocument: { uri: editor().uri(file) },
      position: editor().diagnostics.get(file)![0].range.start,
    };
    const found = await editor().ask('codeAction', {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: editor().diagnostics.get(file) },
    });
    editor().type(file, editor().after(found.find(({ title }) => title.startsWith('Silence')).edit)[file]);
    expect(await editor().underlined(file, [])).toEqual([]);
  });
});
