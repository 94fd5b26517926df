import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CheckSession } from '../../../lib/analysis/check-session.js';
import type { Range } from '../../../lib/analysis/finding.js';
import type { AppFacts } from '../../../lib/analysis/program/read-program.js';
import { ProjectFiles } from '../../../lib/analysis/project/files.js';
import type { Report } from '../../../lib/analysis/report.js';
import { COMPILER_OPTIONS, linkPackages, TYPESCRIPT_FILES } from '../../support/cli-project.js';
import { writeFiles } from '../../support/files.js';

/** A handler's body, the expressions that are right, and those that are wrong at their last name. */
const WRITES: [body: string, right: string[], wrong: string[]][] = [
  [`const v = { a: 1 }; v['lead'] = text;`, ['v.lead', 'v.a'], ['v.laed', 'v.lead.lenght']],
  [`const v = {}; v['pot'] = { width: 1 };`, ['v.pot.width'], ['v.pto', 'v.pot.widht']],
  [`const v = []; v['heading'] = text;`, ['v.heading', 'v.size()', 'v.length', 'v.slice(1).join()'], ['v.haeding']],
  [`const v = new Pot(); Object.assign(v, { likes: 1 }, anything);`, ['v.likes'], ['v.widht']],
  [
    `const v = new Pot(); (v as any).cracks = 1; const same: any = v; same.chips = 1;`,
    ['v.cracks', 'v.chips'],
    ['v.crakcs'],
  ],
  [`const v = [new Pot()]; for (const one of v as any[]) one.isFull = true;`, ['v[0].isFull'], ['v[0].isFlul']],
  [
    `const v = { pots: [new Pot()] }; v.pots.forEach((one: any) => { one.rank = 1; });`,
    ['v.pots[0].rank'],
    ['v.pots[0].rnak'],
  ],
  [`const v = new Pot(); const mark = (one: any) => { one.mark = 1; }; mark(v);`, ['v.mark'], ['v.mrak']],
  [
    `const v = new Pot(); (v as unknown as Record<string, number>).depth = 1; (v as Pot & { rim: number }).rim = 1;`,
    ['v.depth', 'v.rim'],
    ['v.dpeth'],
  ],
  [
    `const v = []; v['pot'] = new Pot(); const other = []; other['pot'] = flag ? new Pot() : null;`,
    ['v.pot.width'],
    ['v.pot.widht'],
  ],
  [`const w = { a: 1 }; w['b'] = 1; const v = { ...w };`, ['v.b'], ['v.other']],
  [`const v = { a: 1 }; v[text] = 1;`, ['v.any'], []],
  [`let v = {}; v['a'] = 1; v = anything as object;`, ['v.any'], []],
];

const APP = `import { join, resolve as at } from 'node:path';
import { Controller, Get } from '@nestjs/common';
import { BundleMessageResolver, DatabaseTemplateResolver, FileTemplateResolver, MessageResolver, ModelAndView, RedirectTo,
  RenderView, TemplateEngine, ThymeLikeModule } from 'nestjs-thymelike';
import { Client } from './generated/client.js';
declare const flag: boolean, text: string, anything: any, messages: MessageResolver;
class Pot { width = 1 }
ThymeLikeModule.forRootAsync({ useFactory: () => ({
  templateResolvers: [
    new DatabaseTemplateResolver({ store: anything, resolvablePatterns: ['cms/*'] }),
    new FileTemplateResolver({ prefix: join(import.meta.dirname, '..', 'views'), suffix: '.htm', cacheable: anything }),
    new FileTemplateResolver({ prefix: \`\${process.cwd()}/dist/mails/\` }),
  ],
  messageResolvers: [new BundleMessageResolver({ basenames: [new URL('../text/shop', import.meta.url).pathname] })],
  resources: { '/static': { root: 'public' }, '/uploads': text },
}) });
anything.useStaticAssets(at(__dirname, 'assets'), { prefix: '/assets/' });
messages.getMessage('greeting');
new TemplateEngine({ templateResolvers: [new FileTemplateResolver({ prefix: 'letters/' })] });
@Controller('pots') class Pots {
  @Get() @RenderView('links') list() { return { total: 1 }; }
  @Get('a') @RenderView('lniks') a() {}
  @Get(':id/b') @RedirectTo('/pots/{id}/{colour}') b() { return { colour: 1 }; }
  @Get(':id/c') @RenderView() c() { return new ModelAndView('redirect:/pots/{id}/{cuont}', { count: 1 }); }
  @Get('d') @RenderView() d() { return flag ? 'forward:/ptos' : new ModelAndView('include:/pots/{any}', anything); }
${WRITES.map(([body], n) => `@Get('w${n}') @RenderView('w${n}') w${n}() { ${body} return { v }; }`).join('\n')}
}`;

const lines = (expressions: string[]) => expressions.map((one) => `<p th:text="\${${one}}"></p>`).join('\n');
const FILES = {
  ...TYPESCRIPT_FILES,
  'tsconfig.json': JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, noImplicitAny: false }, include: ['src'] }),
  'src/app.ts': APP,
  'src/mails/welcome.html': '[[#{greting}]]',
  'src/assets/logo.svg': '',
  'public/main.css': '',
  'text/shop.properties': 'greeting=Hello {name}',
  'text/shop_de.properties': 'greeting = Hallo {nmae}',
  'views/links.htm': `<p th:insert="~{cms/offer}"></p><a th:href="@{/uploads/a.png}"></a>
<link th:href="@{/static/mian.css}">
<img th:src="@{/assets/lgoo.svg}">
<p th:insert="~{gone}"></p>`,
  ...Object.fromEntries(WRITES.map(([, right, wrong], n) => [`views/w${n}.htm`, lines([...wrong, ...right])])),
};

const folder = mkdtempSync(join(tmpdir(), 'thymelike-'));
const session = new CheckSession(new ProjectFiles(folder));
let report: Report;
beforeAll(async () => {
  writeFiles(folder, FILES);
  linkPackages(folder);
  report = await session.check();
});
afterAll(() => rmSync(folder, { recursive: true }));

const findingsIn = (path: string) => report.findings.filter(({ file }) => file === path);
const textAt = ({ file, line, column, endColumn }: Range) =>
  session.files
    .text(file)
    .split('\n')
    [line - 1].slice(column - 1, endColumn - 1);

it.each(WRITES.map((row, n) => [row[0], row[2], n] as const))('knows the keys of %s', (_body, wrong, n) => {
  expect(findingsIn(`views/w${n}.htm`).map(({ line }) => line)).toEqual(wrong.map((_, index) => index + 1));
});

describe('the options in code', () => {
  it('say where templates, messages and static files are', () => {
    expect(findingsIn('src/mails/welcome.html')).toMatchObject([{ hint: 'Did you mean "greeting"?' }]);
    expect(findingsIn('views/links.htm')).toMatchObject([
      { line: 2, hint: 'Did you mean "/static/main.css"?' },
      { line: 3, hint: 'Did you mean "/assets/logo.svg"?' },
      { line: 4, code: 'missing-template' },
    ]);
  });

  it('are named in a note where they cannot be read, as is an import that does not resolve', () => {
    expect(report.notes).toEqual([
      expect.stringMatching(/engine at src\/app.ts:19 .* --templates/),
      expect.stringMatching(/static files at src\/app.ts:15 /),
      expect.stringContaining('"./generated/client.js" (src/app.ts:5).'),
    ]);
  });
});

describe('a range', () => {
  it('covers the wrong name in code or a bundle, and a fix replaces it', () => {
    const found = [...findingsIn('src/app.ts'), ...findingsIn('text/shop_de.properties')];
    const described = found.map((one) => {
      const [edit] = one.fixes![0].edits;
      return `${one.code} ${textAt(one)}: ${textAt(edit)} to ${edit.text}`;
    });
    expect(described).toEqual([
      'missing-template lniks: lniks to links',
      'unknown-variable cuont: cuont to count',
      'unknown-route /ptos: /ptos to /pots',
      'argument-mismatch greeting: {nmae} to {name}',
    ]);
  });

  it('is kept for routes, view names, keys and variables', () => {
    const { routes, namedViews, messageKeys, renders, code } = session.applications[0].code as AppFacts;
    const total = renders.find(({ view }) => view === 'links')!.variables.get('total')!;
    const ranges = [routes[0].at, namedViews[0].written.at, messageKeys[0].written.at, code.rangeOf(total.keys![0]!)];
    expect(ranges.map(textAt)).toEqual(['list', 'links', 'greeting', 'total']);
  });
});
