import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import {
  createProtocolConnection,
  type CompletionList,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver/node';
import { elapsedMs, interleave, median, rounded } from './measure.js';
import { writeTypedProject } from './typed-project.js';

const EDITS = 21;
/** Each file, and a property that it reads. */
const EDITED = { 'things7/show.html': 'owner.email', 'layout.html': 'user.email' };

/** The language server beside `tsc` and TypeScript's own language service, on the project of the check's benchmark. */
export async function editor(): Promise<void> {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'thymelike-bench-')));
  try {
    writeTypedProject(root);
    const firstAnswer = (env: object) => async () => {
      const server = new Server(root, env);
      const ms = await elapsedMs(() => server.start().then(() => server.complete('things7/show.html', 0)));
      await server.stop();
      return ms;
    };
    const first = await interleave(
      {
        'tsc --noEmit': () =>
          elapsedMs(() =>
            execFileSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), '--noEmit'], { cwd: root }),
          ),
        'first answer': firstAnswer({}),
        'first answer, without kept code': firstAnswer({ NODE_DISABLE_COMPILE_CACHE: '1' }),
      },
      5,
    );
    const times: Record<string, number> = { ...first, "TypeScript's completion": await ownCompletion(root) };
    const server = new Server(root, {});
    await server.start();
    for (const name of Object.keys(EDITED) as (keyof typeof EDITED)[]) {
      times[`completion in ${name}`] = await medianMs((edit) => server.complete(name, edit));
      times[`underline in ${name}`] = await medianMs((edit) => server.underline(name, EDITS + edit));
    }
    await server.stop();
    console.table(Object.fromEntries(Object.entries(times).map(([name, ms]) => [name, { ms: rounded(ms) }])));
  } finally {
    rmSync(root, { recursive: true });
  }
}

async function medianMs(work: (edit: number) => unknown): Promise<number> {
  const times: number[] = [];
  for (let edit = 0; edit < EDITS; edit++) times.push(await elapsedMs(() => work(edit)));
  return median(times);
}

function ownCompletion(root: string): Promise<number> {
  const file = join(root, 'src/things7.ts');
  const { options } = ts.parseJsonConfigFileContent(
    JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8')),
    ts.sys,
    root,
  );
  let text = '';
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => root,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getCompilationSettings: () => options,
    getScriptFileNames: () => readdirSync(join(root, 'src')).map((name) => join(root, 'src', name)),
    getScriptVersion: (name) => (name === file ? text : ''),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : readFileSync(name, 'utf8')),
  });
  return medianMs((edit) => {
    text = `${readFileSync(file, 'utf8')}\nnew Thing7().owner?.email${edit}`;
    const { entries = [] } = service.getCompletionsAtPosition(file, text.length, {}) ?? {};
    if (!entries.some(({ name }) => name === 'email')) throw new Error('TypeScript does not offer email');
  });
}

class Server {
  private connection!: ReturnType<typeof createProtocolConnection>;
  private ended!: Promise<unknown>;
  private readonly opened = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly env: object,
  ) {}

  async start(): Promise<void> {
    const child = spawn(process.execPath, [resolve('dist/cli/main.js'), 'lsp', '--stdio'], {
      env: { ...process.env, ...this.env },
    });
    this.ended = new Promise((done) => child.on('exit', done));
    this.connection = createProtocolConnection(child.stdout, child.stdin);
    this.connection.listen();
    await this.connection.sendRequest('initialize', { rootUri: pathToFileURL(this.root).href, capabilities: {} });
    await this.connection.sendNotification('initialized', {});
  }

  async stop(): Promise<void> {
    await this.connection.sendNotification('exit');
    await this.ended;
  }

  async complete(name: keyof typeof EDITED, edit: number): Promise<void> {
    const { items } = await this.connection.sendRequest<CompletionList>(
      'textDocument/completion',
      this.misspell(name, edit),
    );
    if (!items.some(({ label }) => label === 'email')) throw new Error('The server does not offer email');
  }

  underline(name: keyof typeof EDITED, edit: number): Promise<void> {
    return new Promise((done) => {
      this.connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }: PublishDiagnosticsParams) => {
        if (JSON.stringify(diagnostics).includes(`email${edit}`)) done();
      });
      this.misspell(name, edit);
    });
  }

  private misspell(name: keyof typeof EDITED, edit: number): object {
    const [path, read] = [join(this.root, 'templates', name), EDITED[name]];
    const text = readFileSync(path, 'utf8').replace(read, read + edit);
    const textDocument = { uri: pathToFileURL(path).href, version: edit };
    void (this.opened.has(name)
      ? this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
      : this.connection.sendNotification('textDocument/didOpen', { textDocument: { ...textDocument, text } }));
    this.opened.add(name);
    const lines = text.slice(0, text.indexOf(read) + read.length).split('\n');
    return { textDocument, position: { line: lines.length - 1, character: lines.at(-1)!.length } };
  }
}
