import { describe, expect, it } from 'vitest';
import { CheckSession } from '../../lib/analysis/check-session.js';
import { ProjectFiles } from '../../lib/analysis/project/files.js';
import type { Report } from '../../lib/analysis/report.js';
import { COMPILER_OPTIONS, linkPackages, TYPESCRIPT_FILES } from '../support/cli-project.js';
import { folderWith, type Files } from '../support/files.js';

const renderOf = (model: string) => `import type { TemplateEngine } from 'nestjs-thymelike/engine';
  export const show = (engine: TemplateEngine) => engine.process('a', ${model});`;
const listed = ({ findings }: Report) => findings.map(({ file, code }) => `${file} ${code}`);

function filesWith(files: Files): ProjectFiles {
  const folder = folderWith(files);
  if ('tsconfig.json' in files) linkPackages(folder);
  return new ProjectFiles(folder);
}

async function after(session: CheckSession, texts: Record<string, string | undefined>): Promise<string[] | undefined> {
  for (const [path, text] of Object.entries(texts)) session.overlay(path, text);
  let latest: Report | undefined;
  for await (const report of session.next()) latest = report ?? latest;
  return latest && listed(latest);
}

describe('projects outside the working directory', () => {
  it('keep apart in one process, and start their relative paths at their own folders', async () => {
    const library = JSON.stringify(new URL('../../lib/standalone.ts', import.meta.url).href);
    const first = new CheckSession(filesWith({ 'site/templates/a.html': '[[#{a}]]' }), { root: 'site' });
    const second = new CheckSession(
      filesWith({
        'thymelike.config.mjs': `import { BundleMessageResolver, FileTemplateResolver } from ${library};
          export default { templateResolvers: [new FileTemplateResolver({ prefix: 'views/' })],
            messageResolvers: [new BundleMessageResolver({ basenames: ['text/shop'] })] };`,
        'views/a.html': '[[#{a}]]',
        'text/shop.properties': 'a=A\nspare=B\n# thymelike-ignore\nkept=C',
      }),
    );
    const reports = await Promise.all([first.first(), second.first()]);
    expect(reports.map(listed)).toEqual([['site/templates/a.html undefined-key'], ['text/shop.properties unused-key']]);
    expect(await after(first, { 'site/i18n/messages.properties': 'a=A' })).toEqual([]);
    expect(await after(second, {})).toBeUndefined();
  });
});

describe('unsaved texts', () => {
  it('stand in for templates, logic, bundles, code and tsconfig, on disk or not', async () => {
    const session = new CheckSession(
      filesWith({ ...TYPESCRIPT_FILES, 'src/app.ts': renderOf('{ title: 1 }'), 'templates/a.html': '[[${title}]]' }),
    );
    expect(listed(await session.first())).toEqual([]);
    const [application] = session.applications;
    const { code, check } = application;
    expect(await after(session, { 'src/app.ts': renderOf('{ title: 1 }') })).toBeUndefined();

    expect(await after(session, { 'templates/a.html': '<p>[[${name}]]</p>' })).toEqual([
      'templates/a.html unknown-variable',
    ]);
    expect(application.check).toBe(check);
    expect(await after(session, { 'templates/a.html': '<p>[[${name}]]</p> <!-- thymelike-ignore -->' })).toEqual([]);
    expect(await after(session, { 'templates/a.html': undefined, 'templates/new/b.html': '<p></p>' })).toEqual([]);
    const logic = '<thlogic><attr sel="p" th:text="#{b}"/></thlogic>';
    expect(await after(session, { 'templates/new/b.th.xml': logic })).toEqual(['templates/new/b.th.xml undefined-key']);
    expect(await after(session, { 'i18n/messages.properties': 'b=B' })).toEqual([]);
    expect(application.code).toBe(code);

    expect(await after(session, { 'src/app.ts': renderOf('{}') })).toEqual(['templates/a.html unknown-variable']);
    expect(await after(session, { 'src/app.ts': '', 'src/new/app.ts': renderOf('{ titel: 1 }') })).toEqual([
      'templates/a.html unknown-variable',
    ]);
    expect(await after(session, { 'tsconfig.json': '{ "extends": "./gone.json" }' })).toEqual([]);
    expect(application.code).toContain('tsconfig.json cannot be read');
  });
});

describe('a monorepo', () => {
  const application = (name: string, code: string, templates: Files) => ({
    [`apps/${name}/tsconfig.app.json`]: '{ "extends": "../../tsconfig.json", "include": ["src"] }',
    [`apps/${name}/src/main.ts`]: code,
    ...Object.fromEntries(Object.entries(templates).map(([file, text]) => [`apps/${name}/templates/${file}`, text])),
  });
  const projects = Object.fromEntries(
    ['shop', 'admin', 'worker'].map((name) => [name, { type: 'application', root: `apps/${name}` }]),
  );
  const FILES = {
    ...TYPESCRIPT_FILES,
    'tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
    'nest-cli.json': JSON.stringify({
      monorepo: true,
      projects: { ...projects, stock: { type: 'library', root: 'libs/stock' } },
    }),
    'libs/stock/item.ts': `export const item = { name: 'in.library' };`,
    ...application('shop', `import { item } from '../../../libs/stock/item.js';\n${renderOf('{ item }')}`, {
      'a.html': '[[${item.nmae}]]',
    }),
    'apps/shop/i18n/messages.properties': 'in.library=A',
    ...application('admin', renderOf('{ visits: 1 }'), { 'a.html': '[[${visits}]] [[${item}]]' }),
    ...application('worker', '', {}),
  };

  it('has one report, with each application held against its own templates', async () => {
    const session = new CheckSession(filesWith(FILES));
    const report = await session.first();
    expect(listed(report)).toEqual([
      'apps/admin/templates/a.html unknown-variable',
      'apps/shop/templates/a.html unknown-property',
    ]);
    expect(report).toMatchObject({ templates: 2, errors: 2, notes: [], incomplete: undefined });
    expect(await after(session, { 'apps/admin/templates/a.html': '' })).toEqual([
      'apps/shop/templates/a.html unknown-property',
    ]);
  });

  it('takes a key of a shared bundle as used if any application uses it', async () => {
    const files = filesWith({
      'nest-cli.json': JSON.stringify({ monorepo: true, projects: { shop: projects.shop, admin: projects.admin } }),
      'apps/shop/src/main.ts': `'of.shop'`,
      'apps/admin/src/main.ts': `'of.admin'`,
      'templates/a.html': '',
      'i18n/messages.properties': 'of.shop=A\nof.admin=B\nspare=C',
    });
    expect((await new CheckSession(files).check()).findings).toMatchObject([{ code: 'unused-key', line: 3 }]);
  });

  it('has one application picked by a flag', async () => {
    const report = await new CheckSession(filesWith(FILES), { source: ['apps/shop/src'] }).check();
    expect(listed(report)).toEqual(['apps/shop/templates/a.html unknown-property']);
  });

  it('says which application it could not check', async () => {
    const report = await new CheckSession(filesWith(FILES), { 'no-types': true }).check();
    expect(report.notes.at(-1)).toMatch(/^worker is not checked: There are no templates in apps\/worker\/templates/);
    expect(report.incomplete).toBe(true);
  });
});
