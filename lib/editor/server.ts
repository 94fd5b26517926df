import type { Readable, Writable } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolve } from 'node:path';
import * as lsp from 'vscode-languageserver';
import { createProtocolConnection } from 'vscode-languageserver/node';
import type { CheckSettings } from '../analysis/check-project.js';
import { actionsFor, extractionsAt, type Action } from '../analysis/edits/actions.js';
import { rename, renameFile, renameTargetAt, type Change } from '../analysis/edits/rename.js';
import type { Position } from '../analysis/finding.js';
import { proposalsAt } from '../analysis/look-ups/completion.js';
import { callHelpAt, describeAt } from '../analysis/look-ups/descriptions.js';
import { messageHintsIn, namesIn, outlineOf } from '../analysis/look-ups/reading.js';
import { definitionsAt, referencesAt, type Checks } from '../analysis/look-ups/references.js';
import type { ProjectFiles } from '../analysis/project/files.js';
import { UsageError } from '../analysis/usage-error.js';
import { messageOf } from '../errors.js';
import type { OpenProject } from './open-project.js';
import * as to from './to-protocol.js';
import { Workspace } from './workspace.js';

/** A request, in the terms of the analysis. */
interface Asked {
  readonly project: OpenProject;
  readonly checks: Checks;
  readonly position: Position;
  readonly documents: to.Documents;
}

type Params = { readonly textDocument: lsp.TextDocumentIdentifier; readonly position?: lsp.Position };

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Full, save: true },
  completionProvider: { triggerCharacters: ['.', '{', '#', '@', ':', '/', "'", '"', '(', '-'] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.RefactorExtract] },
  documentSymbolProvider: true,
  inlayHintProvider: true,
  semanticTokensProvider: { legend: { tokenTypes: to.TOKEN_TYPES, tokenModifiers: [] }, full: true },
  workspace: {
    workspaceFolders: { supported: true, changeNotifications: true },
    fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*', matches: 'file' } }] } },
  },
};

/** Speaks the Language Server Protocol until the editor ends it, and gives the exit status. */
export function serve(input: Readable, output: Writable, settings: CheckSettings): Promise<number> {
  return new Promise((done) => {
    const exit = (status: number): void => {
      server.close();
      connection.dispose();
      done(status);
    };
    const life: lsp.WatchDog = { shutdownReceived: false, initialize() {}, exit };
    const connection = lsp.createConnection((logger) => createProtocolConnection(input, output, logger), life);
    const server = new Server(connection, settings);
    input.once('close', () => exit(life.shutdownReceived ? 0 : 1));
    connection.listen();
  });
}

class Server {
  private readonly workspace: Workspace;
  /** By path. The editor's own spelling of each address is kept, as it may not know another. */
  private readonly open = new Map<string, lsp.VersionedTextDocumentIdentifier>();
  private client: lsp.ClientCapabilities = {};
  private isClosed = false;

  constructor(
    private readonly connection: lsp.Connection,
    settings: CheckSettings,
  ) {
    this.workspace = new Workspace(settings, {
      publish: (files, file, findings) => {
        const documents = this.documentsOf(files);
        const { uri, version } = documents(file);
        const diagnostics = findings.map((finding) => to.toDiagnostic(finding, documents));
        if (!this.isClosed)
          connection.sendDiagnostics({ uri, version: version ?? undefined, diagnostics }).catch(() => {});
      },
      settled: () => {
        const { inlayHint, semanticTokens } = this.client.workspace ?? {};
        if (inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => {});
        if (semanticTokens?.refreshSupport)
          connection.sendRequest(lsp.SemanticTokensRefreshRequest.type).catch(() => {});
      },
      tell: (level, text) => this.tell(level, text),
    });
    this.followEditor();
    this.answerQuestions();
    this.offerEdits();
  }

  close(): void {
    this.isClosed = true;
    this.workspace.close();
  }

  private followEditor(): void {
    const { connection, workspace } = this;
    const pathsOf = (all: readonly { uri: string }[]): string[] => all.flatMap(({ uri }) => pathOf(uri) ?? []);
    let folders: string[] = [];
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
      this.client = capabilities;
      folders = pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
      return { capabilities: CAPABILITIES, serverInfo: { name: 'thymelike' } };
    });
    connection.onInitialized(() => workspace.changeFolders(folders, []));
    connection.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) =>
      workspace.changeFolders(pathsOf(event.added), pathsOf(event.removed)),
    );
    const setText = ({ uri, version = 0 }: { uri: string; version?: number }, text: string | undefined): void => {
      const path = pathOf(uri);
      if (path === undefined) return;
      if (text === undefined) this.open.delete(path);
      else this.open.set(path, { uri, version });
      workspace.setText(path, text);
    };
    connection.onDidOpenTextDocument(({ textDocument }) => setText(textDocument, textDocument.text));
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
      for (const { text } of contentChanges.slice(-1)) setText(textDocument, text);
    });
    connection.onDidCloseTextDocument(({ textDocument }) => setText(textDocument, undefined));
    connection.onDidChangeWatchedFiles(({ changes }) => pathsOf(changes).forEach((path) => workspace.touch(path)));
    connection.onDidSaveTextDocument(({ textDocument }) =>
      pathsOf([textDocument]).forEach((path) => workspace.touch(path)),
    );
  }

  private answerQuestions(): void {
    const { connection } = this;
    const shown = () => this.client.textDocument;
    connection.onCompletion(
      this.answer('in strings', async ({ checks, position }) =>
        to.toCompletions(
          await proposalsAt(checks, position),
          shown()?.completion?.completionItem?.snippetSupport === true,
        ),
      ),
    );
    connection.onHover(
      this.answer('in strings', async ({ checks, position }) => {
        const description = await describeAt(checks, position);
        return description && to.toHover(description, shown()?.hover?.contentFormat?.includes('markdown') === true);
      }),
    );
    connection.onSignatureHelp(
      this.answer('nowhere', async ({ checks, position }) => {
        const help = await callHelpAt(checks, position);
        return help && to.toSignatureHelp(help);
      }),
    );
    connection.onDefinition(
      this.answer('in strings', async ({ checks, position, documents }) =>
        (await definitionsAt(checks, position)).map((at) => to.toLocation(at, documents)),
      ),
    );
    connection.onReferences(
      this.answer('anywhere', async ({ checks, position, documents }, { context }) =>
        (await referencesAt(checks, position, context.includeDeclaration)).map((at) => to.toLocation(at, documents)),
      ),
    );
    const ofTemplate = <P extends Params, R>(read: (check: Checks[number], file: string, params: P) => Promise<R>) =>
      this.answer<P, R>('nowhere', async ({ checks, position: { file } }, params) => {
        const check = checks.find((one) => one.templateAt(file));
        return check && read(check, file, params);
      });
    connection.onDocumentSymbol(ofTemplate(async (check, file) => (await outlineOf(check, file)).map(to.toSymbol)));
    connection.onRequest(
      lsp.SemanticTokensRequest.type,
      ofTemplate(async (check, file) => to.toTokens(await namesIn(check, file))),
    );
    connection.languages.inlayHint.on(
      ofTemplate(async (check, file, { range }: lsp.InlayHintParams) =>
        (await messageHintsIn(check, file))
          .map(({ at, text }) => ({ position: to.toRange(at).end, label: text, paddingLeft: true }))
          .filter(({ position: { line } }) => range.start.line <= line && line <= range.end.line),
      ),
    );
  }

  private offerEdits(): void {
    const { connection } = this;
    connection.onPrepareRename(
      this.answer('anywhere', async ({ checks, position }) => {
        const target = await renameTargetAt(checks, position);
        return target && { range: to.toRange(target.at), placeholder: target.name };
      }),
    );
    connection.onRenameRequest(
      this.answer('anywhere', async ({ checks, position, documents }, { newName }) => {
        const target = await renameTargetAt(checks, position);
        return target && this.toEdit(await rename(checks, target, newName.trim()), documents);
      }),
    );
    connection.workspace.onWillRenameFiles(async ({ files: [moved, ...more] }, token) => {
      const newPath = moved && pathOf(moved.newUri);
      if (!moved || !newPath || more.length > 0) return null;
      const answer = this.answer('nowhere', async ({ project, checks, position, documents }) => {
        const change = await renameFile(checks, position.file, project.files.shown(newPath));
        return change && this.toEdit(change, documents);
      });
      // The file moves all the same, so the user must hear of it.
      return answer({ textDocument: { uri: moved.oldUri } }, token).catch((error: unknown) => {
        this.tell('warning', `${messageOf(error)}. Its uses are left as they are.`);
        return null;
      });
    });
    connection.onCodeAction((params, token) =>
      this.answer(
        params.context.diagnostics.some(({ source }) => source === 'thymelike') ? 'anywhere' : 'nowhere',
        (asked) => this.actionsAt(asked, params),
      )({ ...params, position: params.range.start }, token),
    );
  }

  private async actionsAt({ project, checks, position, documents }: Asked, { range, context }: lsp.CodeActionParams) {
    const check = checks.find((one) => one.templateAt(position.file)) ?? checks[0];
    if (!check) return undefined;
    const isBefore = (one: lsp.Position, other: lsp.Position): boolean =>
      (one.line - other.line || one.character - other.character) < 0;
    const found: [string, Action, lsp.Diagnostic[]?][] = [];
    for (const finding of await project.findingsIn(position.file)) {
      const diagnostic = to.toDiagnostic(finding, documents);
      if (isBefore(diagnostic.range.end, range.start) || isBefore(range.end, diagnostic.range.start)) continue;
      for (const action of await actionsFor(finding, check))
        found.push([lsp.CodeActionKind.QuickFix, action, [diagnostic]]);
    }
    for (const action of await extractionsAt(position, check)) found.push([lsp.CodeActionKind.RefactorExtract, action]);
    return found
      .filter(
        ([kind, action]) => this.canMake(action) && (context.only?.some((wanted) => kind.startsWith(wanted)) ?? true),
      )
      .map(([kind, action, diagnostics]): lsp.CodeAction => {
        return {
          title: action.title,
          kind,
          diagnostics,
          isPreferred: action.isPreferred,
          edit: this.toEdit(action, documents),
        };
      });
  }

  /**
   * Makes a handler. An editor asks at each keystroke in code too, and reading changed code is slow, so `inCode` says
   * where that can be of use. A refusal is an error for the user. Any other failure is logged, and leaves no answer.
   */
  private answer<P extends Params, R>(
    inCode: 'anywhere' | 'in strings' | 'nowhere',
    question: (asked: Asked, params: P) => Promise<R | undefined>,
  ) {
    return async (params: P, token: lsp.CancellationToken): Promise<R | null> => {
      const path = pathOf(params.textDocument.uri);
      const project = path === undefined ? undefined : this.workspace.projectOf(path);
      if (path === undefined || !project) return null;
      const { line = 0, character = 0 } = params.position ?? {};
      const position = { file: project.files.shown(path), line: line + 1, column: character + 1 };
      const isOfUse = (): boolean =>
        inCode === 'anywhere' || (inCode === 'in strings' && isInString(project.files.text(path), position));
      if (/\.[cm]?tsx?$/.test(path) && !isOfUse()) return null;
      const document = this.open.get(path);
      const isWanted = (): boolean => !token.isCancellationRequested && this.open.get(path) === document;
      const answer = (checks: Checks) =>
        question({ project, checks, position, documents: this.documentsOf(project.files) }, params);
      try {
        return (await project.ask(answer, isWanted)) ?? null;
      } catch (error) {
        if (error instanceof UsageError) throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message);
        this.connection.console.error((error instanceof Error && error.stack) || messageOf(error));
        return null;
      }
    };
  }

  private canMake({ creates, moves = [] }: Change): boolean {
    const { documentChanges, resourceOperations } = this.client.workspace?.workspaceEdit ?? {};
    const needed = creates ? 'create' : moves.length > 0 ? 'rename' : undefined;
    return !needed || (resourceOperations?.includes(needed) ?? documentChanges === true);
  }

  private toEdit(change: Change, documents: to.Documents): lsp.WorkspaceEdit {
    if (!this.canMake(change)) throw new UsageError('This editor does not let a language server move files');
    return to.toWorkspaceEdit(change, documents, this.client.workspace?.workspaceEdit?.documentChanges === true);
  }

  /** With the versions of this moment. */
  private documentsOf(files: ProjectFiles): to.Documents {
    const open = new Map(this.open);
    return (file) => open.get(files.resolve(file)) ?? { uri: pathToFileURL(files.resolve(file)).href, version: null };
  }

  private tell(level: 'warning' | 'note', text: string): void {
    if (this.isClosed) return;
    const [type, message] = [lsp.MessageType.Warning, `thymelike: ${text}`] as const;
    this.connection.console.info(message);
    if (level === 'warning')
      this.connection.sendNotification(lsp.ShowMessageNotification.type, { type, message }).catch(() => {});
  }
}

function isInString(text: string, { line, column }: Position): boolean {
  const before = (text.split(/\r\n?|\n/, line)[line - 1] ?? '').slice(0, column - 1);
  return /['"`]/.test(before.replace(/(['"`])(?:\\.|(?!\1)[^\\])*\1/g, ''));
}

/** Undefined for what is no file, such as a new tab or an older revision. */
function pathOf(uri: string): string | undefined {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}
