import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { enterProject, findingsIn, reportOn, thymelike } from '../../support/cli-project.js';

const codesIn = async (files, ...flags: string[]) =>
  (await reportOn(files, ...flags)).findings.map(({ file, line, code }) => `${file}:${line} ${code}`);
const inMessage = (pattern: string) =>
  findingsIn({ 'templates/a.html': '<p th:text="#{a(1)}"></p>', 'i18n/messages.properties': `a=${pattern}` });

describe('slips in messages', () => {
  it.each([
    [`<a href='{0}'>x</a>`, 'quoted-argument'],
    [`<a href='{url}'>x</a>`, 'quoted-argument'],
    [`No user '{0}'`, 'quoted-argument'],
    ['{0,number,currency}', 'currency-format'],
    ['{n, plural, other {{n, number, ¤#,##0.00}}}', 'currency-format'],
  ])('%s', async (pattern, code) => {
    expect(await inMessage(pattern)).toEqual([expect.stringContaining(`:1:1 ${code}`)]);
  });

  it.each([`<a href=''{0}''>x</a>`, `l'objet {0}`, `Write '{name}'`, '{0, number, ::currency/EUR}', '{0, list}'])(
    'accepts %s',
    async (pattern) => {
      expect(await inMessage(pattern)).toEqual([]);
    },
  );

  it('does not count an empty translation', async () => {
    const { findings, coverage } = await reportOn({
      'templates/a.html': '[[#{a(1)}]] [[#{suffix}]]',
      'i18n/messages.properties': 'a=A {0}\nsuffix=',
      'i18n/messages_de.properties': 'suffix=\na=',
    });
    expect(findings).toMatchObject([{ code: 'empty-translation', file: 'i18n/messages_de.properties', line: 2 }]);
    expect(coverage[0]).toMatchObject({ locale: 'de', translated: 1, total: 2 });
  });

  it("asks for no translation of a validator's error that the package has a wording for", async () => {
    const files = {
      'templates/a.html': '',
      'i18n/messages.properties': 'isEmail=For all',
      'i18n/messages_en.properties': 'isNotEmpty=Only in English',
      'i18n/messages_de.properties': '',
      'i18n/messages_fi.properties': 'isEmail=x',
    };
    const { findings } = await reportOn({
      ...files,
      'src/app.ts': 'new BundleMessageResolver({ fallbackLocale: false })',
    });
    expect(findings.map(({ locale, keys }) => `${locale} ${keys?.join()}`)).toEqual(['de isEmail', 'fi isNotEmpty']);
  });

  it('asks for it where the English text would reach the other languages', async () => {
    const files = {
      'templates/a.html': '',
      'i18n/messages_en.properties': 'isNotEmpty=x',
      'i18n/messages_de.properties': '',
    };
    expect((await reportOn(files)).findings).toMatchObject([{ locale: 'de', keys: ['isNotEmpty'] }]);
  });

  it('names the files that are not read under their names', async () => {
    const files = {
      'templates/home.html': '[[#{a}]]',
      'templates/home-de.properties': 'a=1',
      'i18n/messages.properties': 'a=1',
      'i18n/Messages_fr.properties.txt': 'a=1',
    };
    expect((await reportOn(files)).findings.map(({ code, message }) => `${code} ${message.split(' ').at(-1)}`)).toEqual(
      ['misnamed-bundle messages_fr.properties', 'misnamed-bundle home_de.properties'],
    );
  });

  it("counts a field's label as used", async () => {
    const files = {
      'templates/a.html': '<form th:object="${order}"></form>',
      'src/form.ts': 'class Order { @Min(1) price = 0; @IsString()\n name?: string; }',
      'i18n/messages.properties': 'label.price=P\norder.name=N\nlabel.other=O\nshop.price=S',
    };
    expect(await codesIn(files)).toEqual([
      'i18n/messages.properties:3 unused-key',
      'i18n/messages.properties:4 unused-key',
    ]);
  });
});

describe('bundles from other tools', () => {
  const FILES = {
    'templates/a.html': '[[#{shop.items(3)}]] [[#{shop.title}]] <p th:each="day : #{shop.days}"></p>',
    'i18n/en/shop.yaml':
      'name: Shop\ntitle: Welcome to $t(shop.name)\nitems:\n  one: One item\n  other: "{count} items"\ndays: [Mon, Tue]\n',
    'i18n/pl/shop.json': JSON.stringify({
      name: 'Sklep',
      title: '$t(shop.name)',
      items: { one: 'a', few: '{count} b', other: '{count} c' },
      days: ['Pn'],
    }),
  };

  it('takes a plural object or a list as one message, and a reference as a use', async () => {
    const { findings, coverage } = await reportOn(FILES, '--messages', 'i18n');
    expect(findings).toEqual([]);
    expect(coverage).toMatchObject([
      { total: 4, percent: 100 },
      { locale: 'pl', percent: 100 },
    ]);
  });

  it('finds a reference to nothing, at its line', async () => {
    const files = { ...FILES, 'i18n/en/shop.yaml': FILES['i18n/en/shop.yaml'].replace('shop.name', 'shop.nmae') };
    expect(await findingsIn(files, '--messages', 'i18n')).toEqual([
      'i18n/en/shop.yaml:2:1 undefined-key Did you mean "shop.name"?',
    ]);
  });

  it('declares their keys', async () => {
    enterProject(FILES);
    await thymelike(['types', '--messages', 'i18n']);
    const declared = readFileSync('thymelike.d.ts', 'utf8');
    expect(declared).toContain('"shop.items": { readonly count: Numeric } | readonly [Numeric];');
    expect(declared).toContain('"shop.title": object | null | undefined;');
  });
});

it('counts the keys of a constraint whose name passes through a function as used', async () => {
  const found = await findingsIn({
    'templates/a.html': '',
    'i18n/messages.properties': 'slug.path=A\nslug.gone=B\nUnique.path=C',
    'src/rules.ts': `const rule = (name: string) => ValidateBy({ name, validator }), Slug = () => rule('slug');
      @ValidatorConstraint() class Unique {}
      class Page { @Slug() path: string; }`,
  });
  expect(found).toEqual(['i18n/messages.properties:2:1 unused-key']);
});
