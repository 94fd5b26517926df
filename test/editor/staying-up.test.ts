import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { COMPILER_OPTIONS } from '../support/cli-project.js';
import { writeFiles } from '../support/files.js';
import { Editor } from './client.js';
import { BASE, FORM, GERMAN, LIST, MODEL, PAGE, PARTS, STUDIO, useStudio } from './studio.js';

const REFUSED = -32803;
const MANIFEST = { 'package.json': STUDIO['package.json'] };
const inFolder = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

async function start(files, options = {}) {
  const editor = await Editor.start(files, options);
  onTestFinished(async () => {
    editor.reset();
    expect(await editor.stop()).toBe(0);
  });
  return editor;
}

describe('in a project', () => {
  const editor = useStudio();

  it('findings follow unsaved templates, bundles and code', async () => {
    editor().type(PAGE, '<p title="🏺"\r\n th:text="#{fresh} + #{weight(1, 2)} + ${pot.colour}">');
    expect(await editor().underlined(PAGE, ['undefined-key fresh', 'unknown-property colour'])).toHaveLength(2);
    editor().type(BASE, `${STUDIO[BASE]}fresh=New`);
    expect(await editor().underlined(PAGE, ['unknown-property colour'])).toEqual(['unknown-property colour']);
    editor().type(MODEL, STUDIO[MODEL].replace('title', 'colour'));
    expect(await editor().underlined(PAGE, [])).toEqual([]);
    expect(await editor().underlined(PARTS, ['unknown-property title'])).toEqual(['unknown-property title']);
    editor().reset();
    expect(await editor().underlined(PARTS, [])).toEqual([]);
  });

  it('findings follow the disk, without a word from the editor', async () => {
    const file = 'templates/new/page.html';
    writeFiles(editor().root, { [file]: '[[#{none}]]' });
    expect(await editor().underlined(file, ['undefined-key none'])).toEqual(['undefined-key none']);
    rmSync(join(editor().root, file));
    await vi.waitFor(() => expect(editor().diagnostics.get(file)).toEqual([]), 30_000);
  });

  it('a question about a text that has changed since gets no answer', async () => {
    editor().type(MODEL, `${STUDIO[MODEL]} `);
    const asked = ['a', 'b', 'c'].map((name) =>
      editor().ask('completion', editor().type(PAGE, `[[\${pot.${name}¦}]]`)),
    );
    const [, outdated, latest] = await Promise.all(asked);
    expect([outdated, latest.items.length > 0]).toEqual([null, true]);
  });

  it('no broken text makes a question fail', async () => {
    const pieces = [
      '${',
      '#{',
      '~{',
      '@{',
      '*{',
      '}',
      '"',
      "'",
      '(',
      '__',
      '|',
      '.',
      '::',
      '<',
      '>',
      '[[',
      '<!--/*',
      '\0',
      '\ud83c',
      '\n',
      ' th:',
    ];
    const files = [PAGE, PAGE, LIST, PARTS, FORM, BASE, GERMAN];
    const damage = fc.tuple(
      fc.constantFrom(...files),
      fc.nat(),
      fc.nat(30),
      fc.array(fc.constantFrom(...pieces), { maxLength: 3 }),
    );
    const context = { includeDeclaration: true, diagnostics: [] };
    let answers = 0;
    for (const [file, start, length, added] of fc.sample(fc.noBias(damage), {
      seed: 23,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 120),
    })) {
      const [text, at] = [STUDIO[file], start % STUDIO[file].length];
      const place = editor().type(
        file,
        `${text.slice(0, at)}${added.join('')}¦${length > 25 ? '' : text.slice(at + length)}`,
      );
      const range = { start: place.position, end: place.position };
      for (const question of 'completion hover signatureHelp definition references codeAction documentSymbol inlayHint semanticTokens/full'.split(
        ' ',
      ))
        if (await editor().ask(question, place, { range, context })) answers++;
      const { code = REFUSED } =
        (await editor()
          .ask('rename', place, { newName: 'other' })
          .catch((error) => error)) ?? {};
      expect([code, editor().failures.map((failure) => failure + editor().text(file))]).toEqual([REFUSED, []]);
      editor().reset();
    }
    expect([answers > 500, editor().warnings]).toEqual([true, []]);
  }, 600_000);
});

const BARE = { ...MANIFEST, 'templates/a.html': '[[#{none}]]', [BASE]: '' };

it('says that types are skipped without a tsconfig.json, and does the rest', async () => {
  const editor = await start(BARE);
  expect(await editor.underlined('templates/a.html', ['undefined-key none'])).toEqual(['undefined-key none']);
  expect(editor.warnings).toEqual([expect.stringContaining('there is no tsconfig.json')]);
  expect(await editor.offers('templates/a.html', '[[${#strings.¦}]]')).toContain('trim');
});

it('says that a configuration fails, and takes it up once it is mended', async () => {
  const editor = await start({ ...BARE, 'thymelike.config.mjs': 'throw new Error("no DATABASE_URL")' });
  expect(await editor.offers('templates/a.html', '[[#{none}]]<p th:¦')).toContain('th:text');
  await vi.waitFor(
    () => expect(editor.warnings.join()).toContain('Cannot load thymelike.config.mjs: no DATABASE_URL'),
    30_000,
  );
  editor.type('templates/a.html', '[[#{none}]]');
  expect(await editor.underlined('templates/a.html', [])).toEqual([]);
  writeFiles(editor.root, { 'thymelike.config.mjs': 'export default {}' });
  expect(await editor.underlined('templates/a.html', ['undefined-key none'])).toEqual(['undefined-key none']);
});

it.each([
  [{ 'nest-cli.json': '{' }, 'nest-cli.json cannot be read'],
  [{ 'tsconfig.json': '{ "extends": 1' }, 'tsconfig.json cannot be read'],
])('says what is wrong with %j', async (files, message) => {
  const editor = await start({ ...BARE, ...files });
  await vi.waitFor(() => expect(editor.warnings).toEqual([expect.stringContaining(message)]), 30_000);
});

it('waits for the first template, and makes the first bundle', async () => {
  const editor = await start(MANIFEST);
  await vi.waitFor(() => expect(editor.warnings.join()).toContain('There are no templates'), 30_000);
  const { textDocument, position } = editor.type('templates/a.html', '<p th:text="#{h¦i}">Hello</p>');
  const [{ edit }] = await editor.ask('codeAction', {
    textDocument,
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  expect(editor.after(edit)).toEqual({ [BASE]: 'hi=Hello\n' });
});

it('serves each folder by itself, and is quiet in one without the package', async () => {
  const files = {
    ...inFolder('one', BARE),
    ...inFolder('two', { ...BARE, [BASE]: 'none=A' }),
    ...inFolder('other', { ...BARE, 'package.json': '{}' }),
  };
  const editor = await start(files, { folders: ['one', 'other'] });
  expect(await editor.offers('other/templates/a.html', '<p th:¦')).toEqual([]);
  expect(await editor.offers('two/templates/a.html', '[[#{¦}]]')).toEqual(['none']);
  expect(await editor.underlined('one/templates/a.html', ['undefined-key none'])).toHaveLength(1);
  editor.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: [{ uri: editor.uri('one') }] } });
  expect(await editor.underlined('one/templates/a.html', [])).toEqual([]);
  expect([...editor.diagnostics.keys()].filter((file) => file.startsWith('other'))).toEqual([]);
});

it('keeps the applications of a monorepo apart, and renames what they share in both', async () => {
  const application = (name: string) =>
    inFolder(`apps/${name}`, {
      'tsconfig.app.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS, include: ['src'] }),
      'templates/home.html': `[[\${${name}.hue}]]`,
      'src/home.ts': `import { Controller, Get } from '@nestjs/common'; import { RenderView } from 'nestjs-thymelike';
        import { Glaze } from '../../../libs/glaze.js';
        @Controller() export class Home { @Get() @RenderView('home') home() { return { ${name}: new Glaze() }; } }`,
    });
  const projects = { shop: { root: 'apps/shop' }, office: { root: 'apps/office' } };
  const shared = {
    'nest-cli.json': JSON.stringify({ monorepo: true, projects }),
    'libs/glaze.ts': 'export class Glaze { hue = 1; }',
  };
  const editor = await start({ ...MANIFEST, ...shared, ...application('shop'), ...application('office') });
  const file = 'apps/shop/templates/home.html';
  expect(editor.after(await editor.ask('rename', editor.point(file, 'hu¦e'), { newName: 'tone' }))).toEqual({
    [file]: '[[${shop.tone}]]',
    'apps/office/templates/home.html': '[[${office.tone}]]',
    'libs/glaze.ts': 'export class Glaze { tone = 1; }',
  });
  expect((await editor.offers(file, '[[${¦}]]')).filter((name) => name in projects)).toEqual(['shop']);
  editor.type(file, '[[${office.hue}]]');
  expect(await editor.underlined(file, ['unknown-variable office'])).toEqual(['unknown-variable office']);
});
