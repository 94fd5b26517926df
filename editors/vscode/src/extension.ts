import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commands, window, workspace, type ExtensionContext, type Uri, type WorkspaceFolder } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

interface Manifest {
  readonly name?: string;
  readonly bin?: { readonly thymelike?: string };
  readonly dependencies?: object;
}

const PACKAGE = 'nestjs-thymelike';
const FILES = '**/*.{html,htm,xml,txt,properties,json,yml,yaml,ts,mts,cts,tsx}';

/** By the address of each folder. Undefined for one whose copy of the package has no server. */
const clients = new Map<string, LanguageClient | undefined>();

export function activate({ subscriptions }: ExtensionContext): void {
  const restart = () => deactivate().then(startAll);
  subscriptions.push(
    commands.registerCommand('thymelike.restart', restart),
    workspace.onDidOpenTextDocument(({ uri }) => startFor(uri)),
    workspace.onDidGrantWorkspaceTrust(startAll),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('thymelike') && restart()),
  );
  startAll();
}

export async function deactivate(): Promise<void> {
  const running = [...clients.values()].filter((client) => client !== undefined);
  clients.clear();
  await Promise.allSettled(running.map((client) => client.dispose()));
}

function startAll(): void {
  for (const { uri } of [...(workspace.workspaceFolders ?? []), ...workspace.textDocuments]) startFor(uri);
}

function startFor(uri: Uri): void {
  const folder = workspace.getWorkspaceFolder(uri);
  if (!workspace.isTrusted || uri.scheme !== 'file' || !folder || clients.has(folder.uri.toString())) return;
  const [home, manifest] = findPackage(uri.fsPath) ?? [];
  if (!home || !manifest?.bin?.thymelike) return;
  const hasServer = 'vscode-languageserver' in (manifest.dependencies ?? {});
  clients.set(folder.uri.toString(), hasServer ? start(join(home, manifest.bin.thymelike), folder) : undefined);
  if (!hasServer)
    void window.showWarningMessage(`Update ${PACKAGE} in ${folder.name}: its version has no language server.`);
}

function start(module: string, folder: WorkspaceFolder): LanguageClient {
  const flags = workspace.getConfiguration('thymelike', folder).get<string[]>('flags', []);
  const client = new LanguageClient(
    'thymelike',
    'Thymelike',
    { module, args: ['lsp', ...flags], transport: TransportKind.stdio, options: { cwd: folder.uri.fsPath } },
    {
      workspaceFolder: folder,
      documentSelector: [{ scheme: 'file', pattern: { baseUri: folder.uri.toString(), pattern: FILES } }],
    },
  );
  // The client tells the user itself if it fails.
  client.start().catch(() => {});
  return client;
}

/** The copy that Node would find from a path. */
function findPackage(path: string): [home: string, manifest: Manifest] | undefined {
  for (const home of [join(path, 'node_modules', PACKAGE), path]) {
    try {
      const manifest = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8')) as Manifest;
      if (manifest.name === PACKAGE) return [home, manifest];
    } catch {
      continue;
    }
  }
  return path === dirname(path) ? undefined : findPackage(dirname(path));
}
