import { renameSync, rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CheckSession } from '../../lib/analysis/check-session.js';
import { ProjectFiles } from '../../lib/analysis/project/files.js';
import type { Report } from '../../lib/analysis/report.js';
import { runCommand } from '../../lib/cli/run-command.js';
import { enterProject, findingsIn, thymelike, TYPESCRIPT_FILES } from '../support/cli-project.js';
import { writeFiles, type Files } from '../support/files.js';

const codeWith = (model: string) => ({
  'src/app.ts': `import type { TemplateEngine } from 'nestjs-thymelike/engine';
    export const show = (engine: TemplateEngine) => engine.process('a', ${model});`,
});

describe('the report', () => {
  it('has one line for all that a locale lacks, and ends with what types could judge', async () => {
    enterProject({
      ...TYPESCRIPT_FILES,
      ...codeWith('{ n: 1 }'),
      'templates/a.html': '[[${n}]] [[#{k.__${n}__}]]',
      'templates/b.html': '[[${n}]]',
      'i18n/messages.properties': 'abcdefgh'
        .split('')
        .map((key) => `k.${key}=1`)
        .join('\n'),
      'i18n/messages_de.properties': 'k.a=1',
    });
    const { out } = await thymelike(['check']);
    expect(out.split('\n').filter((line) => line.includes('untranslated-key'))).toEqual([
      'i18n/messages.properties:2:1: warning: 7 messages are not translated to de: k.b, k.c, k.d, k.e, k.f and 2 more, which --format json lists [untranslated-key]',
    ]);
    expect(out).toMatch(
      /\nJudged by their types: 2 of 3 expressions \(66%\)\nNo known model: b\n2 templates checked: 0 errors, 7 warnings\n$/,
    );
  });

  it('ends with the porting list under --spring', async () => {
    enterProject({ 'templates/a.html': '[[${@shop.n / 2}]]' });
    expect((await thymelike(['check', '--spring'])).out).toMatch(
      /Beans to supply.*\n +1  @shop\n\nDivisions.*\n  templates\/a.html:1:5\n$/,
    );
  });

  it('annotates a pull request, with paths from the root of the repository', async () => {
    const folder = enterProject({
      'app/templates/a,b.html': '\n<p th:text="#{100%}"></p>',
      'app/i18n/messages.properties': '100=x',
    });
    process.chdir('app');
    vi.stubEnv('GITHUB_WORKSPACE', folder);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { status, out } = await thymelike(['check', '--format', 'github']);
    expect(status).toBe(1);
    expect(out.split('\n').slice(0, 2)).toEqual([
      '::warning file=app/i18n/messages.properties,line=1,col=1,title=unused-key::The message "100" is not used',
      '::error file=app/templates/a%2Cb.html,line=2,col=15,title=undefined-key::The message "100%25" is not defined%0ADid you mean "100"?',
    ]);
  });
});

describe('root', () => {
  const files = { 'site/templates/a.html': '[[#{a}]] [[#{b}]]', 'site/i18n/messages.properties': 'a=A' };
  const found = [expect.stringContaining('site/templates/a.html:1:14 undefined-key')];

  it('moves the default folders, as a flag or in the configuration', async () => {
    expect(await findingsIn(files, '--root', 'site')).toEqual(found);
    expect((await thymelike(['render', 'a', '--root', 'site'])).out).toBe('A ??b_en??');
  });

  it('is read from the configuration', async () => {
    expect(await findingsIn({ ...files, 'thymelike.config.mjs': `export default { root: 'site' }` })).toEqual(found);
  });
});

describe('--watch', () => {
  it('answers each change as a new check would', async () => {
    const folder = enterProject({
      ...TYPESCRIPT_FILES,
      ...codeWith('{ title: 1 }'),
      'templates/a.html': '<p th:replace="~{parts :: x}"></p>',
      'templates/parts.html': '<p th:fragment="x" th:text="${title}"></p>',
    });
    const stop = new AbortController();
    onTestFinished(() => stop.abort());
    let latest: string[] | undefined;
    const running = runCommand(['check', '--watch', '--format', 'json'], {
      print: (text) => (latest = (JSON.parse(text) as Report).findings.map(({ file, code }) => `${file} ${code}`)),
      complain: (text) => (latest = [text]),
      readInput: async () => Buffer.alloc(0),
      signal: stop.signal,
    });
    const expectAfter = async (files: Files, findings: unknown[]) => {
      writeFiles(folder, files);
      await vi.waitFor(() => expect(latest).toEqual(findings), { timeout: 50_000 });
    };
    await expectAfter({}, []);
    await expectAfter({ 'templates/parts.html': '<p th:fragment="y"></p>' }, ['templates/a.html missing-fragment']);
    await expectAfter({ 'templates/parts.html': '<!--/*' }, ['templates/parts.html syntax']);
    writeFiles(folder, { 'templates/.saving': '<p th:fragment="x" th:text="${name}"></p>' });
    renameSync('templates/.saving', 'templates/parts.html');
    await expectAfter({}, ['templates/parts.html unknown-variable']);
    await expectAfter(codeWith('{ name: 1 }'), []);
    await expectAfter({ 'templates/new/b.html': '[[#{b}]]' }, ['templates/new/b.html undefined-key']);
    await expectAfter({ 'i18n/messages.properties': 'b=B' }, []);
    rmSync('templates', { recursive: true });
    await expectAfter({}, [expect.stringContaining('There are no templates')]);
    await expectAfter({ 'templates/a.html': '[[#{b}]]' }, []);
    stop.abort();
    expect(await running).toBe(0);
  }, 180_000);

  it('tells first of the edited file, if it is part of many pages', async () => {
    const pages = Array.from({ length: 30 }, (_, n) => [
      `templates/page${n}.html`,
      '<p th:insert="~{parts :: x}"></p>',
    ]);
    const folder = enterProject({ ...Object.fromEntries(pages), 'templates/parts.html': '<p th:fragment="x"></p>' });
    const session = new CheckSession(new ProjectFiles(folder));
    await session.first();
    writeFiles(folder, { 'templates/parts.html': '<p th:fragment="y" th:text="#{gone}"></p>' });
    const early = await session.next().next();
    expect(early.value).toMatchObject({ errors: 1, pending: 20, findings: [{ code: 'undefined-key' }] });
    // The update was left unfinished, so the next goes on with it although nothing has changed.
    const later = [];
    for await (const report of session.next()) if (report) later.push(report);
    expect(later).toEqual([await new CheckSession(new ProjectFiles(folder)).first()]);
    expect(later[0].errors).toBe(31);
  });
});
