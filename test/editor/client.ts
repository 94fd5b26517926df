import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { PassThrough } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { vi } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { serve } from '../../lib/editor/server.js';
import { linkPackages } from '../support/cli-project.js';
import { writeFiles, type Files } from '../support/files.js';

export const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const CAPABILITIES = {
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename'] } },
  textDocument: { hover: { contentFormat: ['markdown'] } },
};

interface Options {
  /** Node's own flags. With them, the built command is started, and not the server in this process. */
  node?: string[];
  folders?: string[];
  capabilities?: object;
}

/** An editor on a temporary folder. In a text, `¦` is the cursor. */
export class Editor {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'thymelike ü ')));
  readonly diagnostics = new Map<string, any[]>();
  readonly warnings: string[] = [];
  readonly failures: string[] = [];
  readonly child?: ReturnType<typeof spawn>;
  readonly ended: Promise<unknown>;
  private readonly buffers = new Map<string, string>();
  private readonly connection: any;
  private version = 0;

  static async start(files: Files, options: Options = {}): Promise<Editor> {
    const editor = new Editor(files, options);
    const { folders = [''], capabilities = CAPABILITIES } = options;
    const workspaceFolders = folders.map((name) => ({ name, uri: editor.uri(name) }));
    await editor.request('initialize', { processId: null, rootUri: null, workspaceFolders, capabilities });
    editor.notify('initialized', {});
    return editor;
  }

  private constructor(files: Files, { node }: Options) {
    writeFiles(this.root, files);
    linkPackages(this.root);
    const child = (this.child = node && spawn(process.execPath, [...node, COMMAND, 'lsp', '--stdio'], { cwd: '/' }));
    const [input, output] = child ? [child.stdin, child.stdout] : [new PassThrough(), new PassThrough()];
    this.ended = child
      ? new Promise((done) => child.on('exit', done))
      : serve(input as PassThrough, output as PassThrough, {});
    const connection = (this.connection = createProtocolConnection(output, input) as any);
    connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
      this.diagnostics.set(this.fileOf(uri), diagnostics),
    );
    connection.onNotification('window/showMessage', ({ message }) => this.warnings.push(message));
    connection.onNotification('window/logMessage', ({ type, message }) => type === 1 && this.failures.push(message));
    connection.listen();
  }

  uri = (file: string) => pathToFileURL(join(this.root, file)).href;
  fileOf = (uri: string) => relative(this.root, fileURLToPath(uri));
  text = (file: string) => this.buffers.get(file) ?? readFileSync(join(this.root, file), 'utf8');
  request = (method: string, ...params: object[]): Promise<any> => this.connection.sendRequest(method, ...params);
  notify = (method: string, ...params: object[]) => void this.connection.sendNotification(method, ...params);

  remove = () => rmSync(this.root, { recursive: true });

  async stop() {
    await this.request('shutdown');
    this.notify('exit');
    const status = await this.ended;
    this.remove();
    return status;
  }

  type(file: string, marked: string) {
    const [text, textDocument] = [marked.replace('¦', ''), { uri: this.uri(file), version: ++this.version }];
    if (this.buffers.has(file)) this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    else this.notify('textDocument/didOpen', { textDocument: { ...textDocument, languageId: '', text } });
    this.buffers.set(file, text);
    this.diagnostics.delete(file);
    const lines = marked.split('¦')[0].split('\n');
    return { textDocument, position: { line: lines.length - 1, character: lines.at(-1)!.length } };
  }

  /** Puts the cursor into the first such piece of the file. */
  point(file: string, piece: string) {
    const text = this.text(file);
    if (!text.includes(piece.replace('¦', ''))) throw new Error(`${file} has no ${piece}`);
    return this.type(
      file,
      text.replace(piece.replace('¦', ''), () => piece),
    );
  }

  /** Closes all files without saving them. Throws if the server has failed meanwhile. */
  reset() {
    for (const file of this.buffers.keys())
      this.notify('textDocument/didClose', { textDocument: { uri: this.uri(file) } });
    this.buffers.clear();
    if (this.failures.length > 0) throw new Error(this.failures.splice(0).join('\n'));
  }

  ask = (question: string, place: object, more = {}) => this.request(`textDocument/${question}`, { ...place, ...more });

  async offers(file: string, marked: string): Promise<string[]> {
    return ((await this.ask('completion', this.type(file, marked)))?.items ?? []).map(({ label }) => label);
  }

  /** Each as `code text`, once the server has said what is `wanted`. */
  async underlined(file: string, wanted: string[]): Promise<string[]> {
    const now = () => this.diagnostics.get(file)?.map(({ code, range }) => `${code} ${this.textIn(file, range)}`);
    const isThere = () => JSON.stringify(now()) === JSON.stringify(wanted);
    await vi.waitUntil(isThere, { timeout: 30_000, interval: 10 }).catch(() => {});
    return now()!;
  }

  /** Each as `file:line text`. */
  places(locations: any[] | null): string[] {
    const shown = (locations ?? []).map(({ uri, range }) => [this.fileOf(uri), range] as const);
    return shown.map(([file, range]) => `${file}:${range.start.line + 1} ${this.textIn(file, range)}`.trim()).sort();
  }

  textIn(file: string, { start, end }: any): string {
    return this.text(file).slice(offsetOf(this.text(file), start), offsetOf(this.text(file), end));
  }

  /** The texts that a workspace edit leaves, and `→ new name` for a file that it moves. */
  after({ documentChanges }: any): Record<string, string> {
    const texts: Record<string, string> = {};
    for (const { kind, uri, oldUri, newUri, textDocument, edits } of documentChanges) {
      const file = this.fileOf(uri ?? oldUri ?? textDocument.uri);
      if (kind) texts[kind === 'create' ? file : `${file} →`] = kind === 'create' ? '' : this.fileOf(newUri);
      else texts[file] = edited(texts[file] ?? this.text(file), edits);
    }
    return texts;
  }
}

function offsetOf(text: string, { line, character }: any): number {
  return text.split('\n', line).reduce((sum, row) => sum + row.length + 1, character);
}

export function edited(text: string, edits: any[]): string {
  const spans = edits.map(
    ({ range, newText }) => [offsetOf(text, range.start), offsetOf(text, range.end), newText] as const,
  );
  return spans
    .sort(([one], [other]) => other - one)
    .reduce((now, [start, end, added]) => now.slice(0, start) + added + now.slice(end), text);
}
