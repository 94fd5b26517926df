import { describe, expect, it } from 'vitest';
import { findingsIn, reportOn } from '../../support/cli-project.js';

const asking = (...keys: string[]) => ({ 'templates/page.html': keys.map((key) => `[[#{${key}(1, 2)}]]`).join('\n') });

describe('undefined keys', () => {
  it('are errors, in each branch and through #messages', async () => {
    expect(
      await findingsIn({
        'i18n/messages.properties': 'cart.title=a',
        'templates/page.html': `<p th:text="\${a} ? #{cart.title} : #{cart.titel}"></p>\n[[\${#messages.msg('gone')}]]`,
      }),
    ).toEqual([
      'templates/page.html:1:38 undefined-key Did you mean "cart.title"?',
      'templates/page.html:2:19 undefined-key',
    ]);
  });

  it('are followed into a fragment as its argument', async () => {
    const { findings } = await reportOn({
      'i18n/messages.properties': 'field.name=a\nfield.spare=b',
      'templates/parts.html': '<label th:fragment="label(name)" th:text="#{field.__${name}__}"></label>',
      'templates/page.html': `<p th:insert="~{parts :: label('name')}"></p>\n<p th:insert="~{parts :: label('nmae')}"></p>`,
    });
    expect(findings).toMatchObject([
      { code: 'unused-key', line: 2 },
      { code: 'undefined-key', file: 'templates/parts.html', insertedFrom: [{ line: 2 }] },
    ]);
  });

  it('include a key that is only beside another page', async () => {
    const { findings } = await reportOn({
      'templates/parts.html': '<h1 th:fragment="head" th:text="#{title}"></h1>',
      'templates/a.html': '<p th:insert="~{parts :: head}"></p>',
      'templates/a.properties': 'title=A',
      'templates/b.html': '<p th:insert="~{parts :: head}"></p>',
    });
    expect(findings.map(({ message }) => message)).toEqual(['The message "title" is not defined for templates/b.html']);
  });

  it('include a computed one whose start is misspelt', async () => {
    const page = `[[#{stauts.__\${a}__}]] [[#{status.__\${a}__}]] [[#{other.__\${a}__}]]`;
    expect(await findingsIn({ 'i18n/messages.properties': 'status.NEW=a', 'templates/page.html': page })).toEqual([
      'templates/page.html:1:5 undefined-key Did you mean "status."?',
    ]);
  });

  it('do not include computed, optional or ignored ones', async () => {
    const page = `[[#{\${key}}]] [[#{status.__\${a}__}]] [[#{|x.\${a}|}]] [[\${#messages.msgOrNull('maybe')}]] [[#{cms.a}]]
      <p th:if="\${#messages.msgOrNull('note') != null}" th:text="#{note}"></p>`;
    expect(await findingsIn({ 'templates/page.html': page }, '--ignore-key', 'cms.*')).toEqual([]);
  });

  it('are not reported while a bundle cannot be read', async () => {
    const report = await reportOn({ ...asking('a'), 'i18n/messages.json': '{\n"a": "x",\n"b" }' });
    expect(report.findings).toMatchObject([{ code: 'unreadable', file: 'i18n/messages.json', line: 3 }]);
    expect(report.notes[0]).toContain('Undefined keys are not reported');
  });
});

describe('bundles', () => {
  it('have their patterns, arguments and duplicates checked', async () => {
    expect(
      await findingsIn({
        ...asking('a', 'b', 'c', 'd'),
        'i18n/messages.properties': 'a=Hi {name}\nb={0} of {1}\nc=x\nd={n, plural, one {# pot} other {# pots}}\nc=y',
        'i18n/messages_de.properties': 'a=Hallo {nmae}\nb={0}\nc={0\nd={n, plural, one {# Topf}}',
      }),
    ).toEqual([
      'i18n/messages.properties:5:1 duplicate-key',
      'i18n/messages_de.properties:1:1 argument-mismatch Did you mean "{name}"?',
      'i18n/messages_de.properties:2:1 argument-mismatch',
      'i18n/messages_de.properties:3:1 broken-pattern',
      'i18n/messages_de.properties:4:1 broken-pattern',
    ]);
  });

  it('may reorder arguments, and drop one that only selects', async () => {
    expect(
      await findingsIn({
        ...asking('a', 'b'),
        'i18n/messages.properties': 'a={0} {1}\nb={gender, select, female {She} other {They}} left {n, number}',
        'i18n/messages_ja.properties': 'a={1} {0,number}\nb={n}',
      }),
    ).toEqual([]);
  });

  it('are compared by locale, with regions over their language', async () => {
    const report = await reportOn({
      ...asking('a', 'b', 'cart'),
      'i18n/messages.properties': 'a=1\nb=2\ncart=3',
      'i18n/messages_de.properties': 'a=1\nb=2\ncrat=3',
      'i18n/messages_de_AT.properties': 'a=1',
      'i18n/messages_en_GB.properties': 'a=1',
    });
    expect(report.findings.filter(({ code }) => code === 'untranslated-key')).toMatchObject([
      { file: 'i18n/messages.properties', line: 3, message: 'The message "cart" is not translated to de' },
      { file: 'i18n/messages_de.properties', line: 3, hint: 'Did you mean "cart"?' },
    ]);
    expect(report.coverage.map(({ locale, percent }) => `${locale} ${percent}`)).toEqual([
      'de 66',
      'de-AT 66',
      'en 100',
      'en-GB 100',
    ]);
  });

  it('take the base to be in the default language', async () => {
    const files = { ...asking('a'), 'i18n/messages.properties': 'a=1', 'i18n/messages_es.properties': '' };
    expect(await findingsIn(files)).toHaveLength(1);
    expect(await findingsIn(files, '--default-locale', 'es')).toEqual([]);
  });

  it("are read in nestjs-i18n's layout, and without a base", async () => {
    const files = {
      ...asking('shop.cart.title', 'shop.b'),
      'lang/fr/shop.json': '{"cart": {"title": "a"},\n "b": "x"}',
      'lang/de/shop.json': '{"cart": {"title": "a"}}',
    };
    expect(await findingsIn(files, '--messages', 'lang/')).toEqual(['lang/fr/shop.json:2:2 untranslated-key']);
  });

  it("beside a template need the application's languages, and belong to the longest name", async () => {
    const { findings } = await reportOn({
      'templates/order.html': '[[#{a}]]',
      'templates/order_id.html': '[[#{b}]] [[#{c}]]',
      'templates/order_id.properties': 'b=1\nc=2',
      'templates/order_de.properties': 'a=only this page says it differently',
      'i18n/messages.properties': 'a=1',
      'i18n/messages_de.properties': 'a=1',
    });
    expect(findings.map(({ message }) => message)).toEqual(['None of these 2 messages is translated to de']);
  });
});

describe('unused keys', () => {
  const unusedOf = async (keys: string, files: Record<string, string>, ...flags: string[]) => {
    const bundle = keys.replaceAll(' ', '=x\n').concat('=x');
    const { findings } = await reportOn({ ...asking(), 'i18n/messages.properties': bundle, ...files }, ...flags);
    return findings.map(({ message }) => /"(.*)"/.exec(message)?.[1]);
  };

  it('are those that no template and no code names', async () => {
    const files = {
      'templates/page.html': '[[#{a.__${x}__}]] <p my:label="#{foreign}"></p> [[${title}]]',
      'src/build/a.ts':
        "// it's here\nget('saved'); get(`b.${x}`); get('c.' + x); get(x + '.label'); '<p>#{seeded}</p>'",
      'src/a.spec.ts': "get('tested')",
      'src/thymelike.d.ts': '"declared": None',
      'dist/old.js': "get('built')",
    };
    const used = 'a.one foreign saved b.one c.one d.label seeded';
    expect(await unusedOf(`${used} title tested declared built`, files)).toEqual([
      'title',
      'tested',
      'declared',
      'built',
    ]);
  });

  it('do not include the keys of form errors', async () => {
    const code = "errors.rejectValue('name', 'taken'); const CLOSED = 'closed'; create(@Form('order') order) {} 'cart'";
    const used = 'typeMismatch.number isNotEmpty.order.name min too_small.age taken.name closed.order';
    expect(await unusedOf(`${used} cart.title order.title`, { 'src/a.ts': code })).toEqual([
      'cart.title',
      'order.title',
    ]);
  });

  it('are looked for where the flags say', async () => {
    const files = { 'server/a.ts': "'a'", 'client/b.ts': "'b'" };
    expect(await unusedOf('a b cms.c', files, '--source', 'server', '--ignore-key', 'cms.*')).toEqual(['b']);
  });

  it('cannot be known if a template may ask for any key', async () => {
    const files = { 'templates/page.html': '[[#{${row.key}}]]' };
    expect(await unusedOf('a', files)).toEqual([]);
    expect(await unusedOf('a', files, '--literal-keys')).toEqual(['a']);
  });

  it('can be known if each caller of a fragment names the key', async () => {
    const files = {
      'templates/parts.html': '<p th:fragment="label(key)" th:text="#{${key}}"></p>',
      'templates/page.html': `<p th:insert="~{parts :: label('a')}"></p>`,
    };
    expect(await unusedOf('a b', files)).toEqual(['b']);
  });
});
