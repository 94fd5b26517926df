import { readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { enterProject, findingsIn, reportOn, thymelike } from '../support/cli-project.js';

const LIBRARY = JSON.stringify(new URL('../../lib/standalone.ts', import.meta.url).href);

describe('the command line', () => {
  it('prints place, excerpt, hint, coverage and totals', async () => {
    enterProject({
      'templates/page.html': '<h1 th:text="#{titel}"></h1>[[#{title}]]',
      'i18n/messages.properties': 'title=a',
      'i18n/messages_de.properties': '',
    });
    expect(await thymelike(['check'])).toEqual({
      status: 1,
      err: '',
      out: `i18n/messages.properties:1:1: warning: The message "title" is not translated to de [untranslated-key]
  1 | title=a
    | ^
  Add it to i18n/messages_de.properties.

templates/page.html:1:16: error: The message "titel" is not defined [undefined-key]
  1 | <h1 th:text="#{titel}"></h1>[[#{title}]]
    |                ^
  Did you mean "title"?

Locale  Translated     Missing    Coverage
de               0           1          0%
en               1           0        100%

Note: Types are skipped, so a misspelt variable, route or view name is not found: there is no tsconfig.json. Name one with --tsconfig.

1 template checked: 1 error, 1 warning
`,
    });
  });

  it('fails on a warning only when strict', async () => {
    enterProject({ 'templates/page.html': '<p th:txet="a"></p>' });
    expect((await thymelike(['check'])).status).toBe(0);
    expect((await thymelike(['check', '--strict'])).status).toBe(1);
  });

  it('follows links, but not in a circle', async () => {
    enterProject({ 'templates/a.html': '', 'shared/b.html': '' });
    symlinkSync('../shared', 'templates/shared');
    symlinkSync('.', 'templates/again');
    symlinkSync('nowhere', 'templates/broken.html');
    expect((await thymelike(['check'])).out).toContain('2 templates checked');
  });

  it.each([
    ['', 'Name a command'],
    ['chekc', 'Did you mean "check"?'],
    ['check --strcit', 'Did you mean "--strict"?'],
    ['check views', 'Unexpected argument "views"'],
    ['check', 'There are no templates in templates'],
    ['check --templates', '--templates'],
    ['check --templates nowhere', 'nowhere does not exist (--templates)'],
    ['check --templates views --messages nowhere', '(--messages)'],
    ['check --templates views --source nowhere', '(--source)'],
    ['check --templates views --attribute money', 'must have a prefix'],
    ['check --format xml', 'text or json'],
    ['check --default-locale !', 'must be a locale'],
    ['check --config nowhere.js', '(--config)'],
    ['check --config number.mjs', 'must export the options'],
    ['check --config failing.mjs', 'Cannot load failing.mjs: no secret'],
    ['render', '<template> is missing'],
    ['render a --model nowhere.json', 'Cannot read the model'],
    ['render a --model list.json', 'must be a JSON object'],
    ['render a --time-zone Mars/Olympus', 'Mars/Olympus'],
    ['render a --base-url shop.example', 'absolute URL'],
    ['types --templates views --out views', 'Cannot write views'],
  ])('refuses "%s"', async (line, expected) => {
    enterProject({
      'views/a.html': '',
      'list.json': '[]',
      'number.mjs': 'export default 1',
      'failing.mjs': 'throw new Error("no secret")',
    });
    const { status, out, err } = await thymelike(line.split(' ').filter(Boolean));
    expect({ status, out }).toEqual({ status: 2, out: '' });
    expect(err).toContain(expected);
  });

  it('has a help and a version', async () => {
    expect((await thymelike(['--help'])).out).toMatch(/check.*types.*render/s);
    expect((await thymelike(['render', '--help'])).out).toContain('--model <file>');
    expect((await thymelike(['--version'])).out).toMatch(/^\d+\.\d+\.\d+/);
  });
});

describe('a configuration module', () => {
  it('gives the resolvers, dialects, providers and locales, and no database is asked', async () => {
    const config = `import * as library from ${LIBRARY};
      class Shop { prefix = 'shop'; helpers = { money: () => ({}) }; attributes = { price: { process: (e, a) => e.setText(e.expression(a.value)) } }; }
      const refuse = () => { throw new Error('asked'); };
      export const options = async () => ({
        templateResolvers: [
          new library.DatabaseTemplateResolver({ store: { find: refuse, init: refuse }, resolvablePatterns: ['cms/*'] }),
          new library.FileTemplateResolver({ prefix: 'views/', suffix: '.tpl', aliases: { top: 'parts/head' } }),
        ],
        messageResolvers: [
          new library.StandardMessageResolver({ defaultMessages: { brand: 'Thyme' } }),
          new library.BundleMessageResolver({ basenames: ['text/app'] }),
        ],
        dialects: [Shop],
        expose: { prices: 'PRICES' },
        locale: { supported: ['de', 'fr'] },
        viewControllers: {},
      });`;
    expect(
      await findingsIn({
        'thymelike.config.mjs': config,
        'text/app.properties': 'a=1',
        'views/parts/head.tpl': '[[#{brand}]] [[#{a}]] [[${#money.of(@prices.a)}]]',
        'views/page.tpl': [
          '<p th:insert="top"></p><p th:insert="cms/a"></p>',
          '<p shop:price="${a +}"></p>',
          '<p shop:prise="1"></p>',
          '<p th:text="${@stock.a}"></p>',
          '<p th:insert="~{db:7}"></p>',
        ].join('\n'),
      }),
    ).toEqual([
      'text/app.properties:1:1 untranslated-key',
      'views/page.tpl:2:20 syntax',
      'views/page.tpl:3:4 misspelt-attribute Did you mean "shop:price"?',
      'views/page.tpl:4:15 unknown-provider',
      'views/page.tpl:5:17 missing-template',
    ]);
  });

  it('says what resolvers that cannot be listed leave unchecked', async () => {
    const config = `import * as library from ${LIBRARY};
      class Cms extends library.TemplateResolver { constructor(settings) { super({ prefix: settings.prefix }); } }
      export const other = 1;
      export const views = {
        templateResolvers: [new library.FileTemplateResolver(), Cms],
        messageResolvers: [new library.BundleMessageResolver({ loader: () => { throw new Error('asked'); } })],
      };`;
    const files = { 'app.mjs': config, 'templates/page.html': '<p th:insert="a" th:title="#{b}"></p>' };
    const { findings, notes } = await reportOn(files, '--config', 'app.mjs#views');
    expect(findings).toEqual([]);
    expect(notes.join()).toMatch(/Missing templates are not reported.*Undefined keys are not reported/);
  });
});

describe('render', () => {
  it('reads a model in UTF-16, and refuses one in a code page', async () => {
    const json = '{"name":"Añá"}';
    enterProject({
      'templates/a.html': '[[${name}]]',
      'wide.json': Buffer.from(`\uFEFF${json}`, 'utf16le'),
      'old.json': Buffer.from(json, 'latin1'),
    });
    expect((await thymelike(['render', 'a', '--model', 'wide.json'])).out).toBe('Añá');
    expect((await thymelike(['render', 'a', '--model', 'old.json'])).err).toContain('not valid UTF-8 in line 1');
  });

  it('takes the folder of the messages for their basename', async () => {
    enterProject({ 'templates/a.html': '[[#{hi}]]', 'texts/messages.properties': 'hi=Hello' });
    expect((await thymelike(['render', 'a', '--messages', 'texts'])).out).toBe('Hello');
  });

  const files = {
    'templates/page.html':
      '<h1 th:text="#{hello(${name})}"></h1><a th:fragment="link" th:href="@{/a}">[[${param.q}]]</a>',
    'templates/page.txt': "[(${#dates.format(at, 'HH:mm')})]",
    'templates/themes/dark/page.html': 'dark',
    'templates/broken.html': '<p th:text="${a.b}"></p>',
    'i18n/messages.properties': 'hello=Hello {0}',
    'i18n/messages_de.properties': 'hello=Hallo {0}',
    'data.json': '{"name": "<Ana>", "at": "2024-03-09T12:00:00Z"}',
  };

  it.each([
    ['page --model data.json --locale de', '<h1>Hallo &lt;Ana&gt;</h1><a href="/a"></a>'],
    ['page --model -', '<h1>Hello Bo</h1><a href="/a"></a>'],
    ['page::link --base-url https://shop.example --query q=mint', '<a href="https://shop.example/a">mint</a>'],
    ['page::link --context-path /shop', '<a href="/shop/a"></a>'],
    ['templates/page.txt --model data.json --time-zone Europe/Berlin', '13:00'],
    ['page --theme dark', 'dark'],
    ['templates/themes/dark/page.html', 'dark'],
  ])('%s', async (line, out) => {
    enterProject(files);
    expect(await thymelike(['render', ...line.split(' ')], '{"name": "Bo"}')).toEqual({ status: 0, out, err: '' });
  });

  it('writes to a file', async () => {
    enterProject(files);
    await thymelike(['render', 'page', '--theme', 'dark', '--out', 'preview/page.html']);
    expect(readFileSync('preview/page.html', 'utf8')).toBe('dark');
  });

  it('uses the configured dialects, converters and objects', async () => {
    const config = `export default {
      dialects: [{ prefix: 'shop', helpers: { money: () => ({ of: (n) => n + ' EUR' }) } }],
      converters: [class { convert(value) { return value === 1 ? 'one' : undefined; } }, (value) => (value === 2 ? 'two' : undefined)],
      expose: { shop: { name: 'Thyme' } },
    }`;
    const page = '[[${#money.of(3)}]] [[${{1}}]] [[${{2}}]] [[${@shop.name}]]';
    enterProject({ 'thymelike.config.mjs': config, 'templates/page.html': page });
    expect((await thymelike(['render', 'page'])).out).toBe('3 EUR one two Thyme');
  });

  it.each([
    ['broken', 'line 1, column 17'],
    ['pgae', 'Did you mean "page"?'],
  ])('fails for %s', async (name, expected) => {
    enterProject(files);
    expect(await thymelike(['render', name])).toEqual({ status: 1, out: '', err: expect.stringContaining(expected) });
  });
});
