import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import { COMPILER_OPTIONS, enterProject, reportOn, thymelike, TYPESCRIPT_FILES } from '../../support/cli-project.js';

const TEMPLATES = { 'templates/book.html': '<h1 th:text="${book.titel}"></h1>' };
const renderOf = (model: string) => `import type { TemplateEngine } from 'nestjs-thymelike/engine';
  export const show = (engine: TemplateEngine) => engine.process('book', ${model});`;
const CODE = { 'src/app.ts': renderOf(`{ book: { title: '' } }`) };
const FOUND = [{ code: 'unknown-property', file: 'templates/book.html' }];

describe("the project's TypeScript", () => {
  it.each([
    ['--no-types is given', TYPESCRIPT_FILES, ['--no-types']],
    ['there is no tsconfig.json', { 'package.json': '{}' }, []],
    ['the package typescript is not installed', { ...TYPESCRIPT_FILES, 'node_modules/other/a.js': '' }, []],
    [
      'TypeScript is 7.0.2, and not 5 or 6. Install @typescript/typescript6',
      { ...TYPESCRIPT_FILES, 'node_modules/typescript/package.json': '{ "version": "7.0.2" }' },
      [],
    ],
    ['tsconfig.json cannot be read', { ...TYPESCRIPT_FILES, 'tsconfig.json': '{ "extends": "./gone.json" }' }, []],
    [
      'cannot find the package nestjs-thymelike',
      { ...TYPESCRIPT_FILES, 'tsconfig.json': '{ "compilerOptions": { "noLib": true, "types": [] } }' },
      [],
    ],
  ])('is skipped with a note if %s', async (reason, files, flags) => {
    const report = await reportOn({ ...TEMPLATES, ...CODE, ...files }, ...flags);
    expect(report).toMatchObject({ errors: 0, notes: [expect.stringContaining(reason)] });
    expect(report.types).toBeUndefined();
    expect((await thymelike(['check', '--strict', ...flags])).status).toBe(flags.length > 0 ? 0 : 2);
  });

  it('is @typescript/typescript6 beside version 7', async () => {
    const files = {
      ...TEMPLATES,
      ...CODE,
      ...TYPESCRIPT_FILES,
      'node_modules/typescript/package.json': '{ "version": "7.0.2" }',
      'node_modules/@typescript/typescript6/package.json': '{ "version": "6.0.2" }',
      'node_modules/@typescript/typescript6/index.js': `module.exports = require(${JSON.stringify(createRequire(import.meta.url).resolve('typescript'))});`,
    };
    expect((await reportOn(files)).findings).toMatchObject(FOUND);
  });

  it('takes an empty list that is written under a key to hold anything, without strictNullChecks too', async () => {
    const files = {
      ...TYPESCRIPT_FILES,
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, strict: false } }),
      'src/app.ts': `const book = []; book['notes'] = [];\n${renderOf('{ book }')}`,
      'templates/book.html': '<p th:each="note : ${book.notes}">[[${note.text}]] [[${book.ntoes}]]</p>',
    };
    expect((await reportOn(files)).findings).toMatchObject(FOUND);
  });

  it('refuses a --tsconfig that does not exist', async () => {
    enterProject(TEMPLATES);
    expect(await thymelike(['check', '--tsconfig', 'gone.json'])).toMatchObject({
      status: 2,
      err: expect.stringContaining('gone.json'),
    });
  });

  it('is found beside --source, and leaves out what tests render', async () => {
    const files = {
      ...TEMPLATES,
      ...TYPESCRIPT_FILES,
      'tsconfig.json': '{ "files": [] }',
      'web/tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
      'web/src/app.ts': CODE['src/app.ts'],
      'web/src/app.spec.ts': renderOf('{} as any'),
      'web/test/helper.ts': renderOf('{} as any'),
    };
    expect(await reportOn(files, '--source', 'web/src')).toMatchObject({ findings: FOUND, types: { expressions: 1 } });
  });

  it('reads referenced projects that were never built, each with its own paths', async () => {
    const project = (paths: object, references: object[] = []) =>
      JSON.stringify({
        compilerOptions: {
          ...COMPILER_OPTIONS,
          composite: true,
          outDir: 'dist',
          paths: { ...COMPILER_OPTIONS.paths, ...paths },
        },
        include: ['src'],
        references,
      });
    const files = {
      ...TEMPLATES,
      ...TYPESCRIPT_FILES,
      'tsconfig.json': '{ "files": [], "references": [{ "path": "apps/web" }] }',
      'apps/web/tsconfig.json': project({ '@domain': ['../../libs/domain/src/index.ts'] }, [
        { path: '../../libs/domain' },
      ]),
      'apps/web/src/app.ts': `import { book } from '@domain';\n${renderOf('{ book }')}`,
      'libs/domain/tsconfig.json': project({ '~/*': ['./src/*'] }),
      'libs/domain/src/index.ts': `export { book } from '~/book.js';`,
      'libs/domain/src/book.ts': `export const book = { title: '' };`,
    };
    expect((await reportOn(files)).findings).toMatchObject(FOUND);
  });

  it("gives the other checks the app's names, and the views that it names", async () => {
    const files = {
      ...TYPESCRIPT_FILES,
      'templates/books.html': `<p shop:price="1" th:text="\${#shop.name + @prices.n + T(a.Order.State).NEW}"></p>
<p th:fragment="rows" th:text="\${@prises.n}"></p>
<a th:href="@{/boks}" shop:pirce="1" th:text="\${T(Other).A}"></a>`,
      'src/app.ts': `import { Controller, Get } from '@nestjs/common';
import { RenderView, ThymeLikeModule } from 'nestjs-thymelike';
const PATH = 'books', shop = { prefix: 'shop', attributes: { price: { process() {} } }, helpers: { shop: () => ({ name: '' }) } };
ThymeLikeModule.forRoot({ dialects: [shop], expose: { prices: { n: 1 } }, types: { Order: { State: { NEW: 1 } } } });
@Controller(PATH) class Books {
  @Get() @RenderView({ fragment: 'rwos' }) all() {}
  @Get('a') @RenderView() a() { return 'books :: total'; }
  @Get('b') @RenderView('bokks') b() {}
  @Get('c') @RenderView('of/another/engine') c() {}
}`,
    };
    const { findings } = await reportOn(files);
    expect(findings.map(({ file, line, code }) => `${file}:${line} ${code}`)).toEqual([
      'src/app.ts:6 missing-fragment',
      'src/app.ts:7 missing-fragment',
      'src/app.ts:8 missing-template',
      'templates/books.html:2 unknown-provider',
      'templates/books.html:3 unknown-route',
      'templates/books.html:3 misspelt-attribute',
      'templates/books.html:3 unknown-type',
    ]);
  });
});
