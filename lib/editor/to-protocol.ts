import * as lsp from 'vscode-languageserver';
import type { Change } from '../analysis/edits/rename.js';
import type { Edit, Finding, Position, Range } from '../analysis/finding.js';
import type { Proposal, ProposalKind } from '../analysis/look-ups/completion.js';
import type { CallHelp, Description } from '../analysis/look-ups/descriptions.js';
import type { OutlineItem } from '../analysis/look-ups/reading.js';
import { groupedBy, type OccurrenceKind } from '../analysis/walk/visit.js';

/** How the editor knows a file of the project. The version is that of an open one. */
export type Documents = (file: string) => lsp.OptionalVersionedTextDocumentIdentifier;

const ITEM_KINDS: Record<ProposalKind, lsp.CompletionItemKind> = {
  attribute: lsp.CompletionItemKind.Property,
  element: lsp.CompletionItemKind.Keyword,
  variable: lsp.CompletionItemKind.Variable,
  property: lsp.CompletionItemKind.Field,
  method: lsp.CompletionItemKind.Method,
  helper: lsp.CompletionItemKind.Module,
  type: lsp.CompletionItemKind.Class,
  value: lsp.CompletionItemKind.EnumMember,
  key: lsp.CompletionItemKind.Constant,
  template: lsp.CompletionItemKind.File,
  fragment: lsp.CompletionItemKind.Function,
  route: lsp.CompletionItemKind.Reference,
};

const TOKENS: Partial<Record<OccurrenceKind, string>> = {
  variable: 'variable',
  local: 'parameter',
  property: 'property',
  field: 'property',
  method: 'method',
  helper: 'namespace',
  provider: 'namespace',
  type: 'class',
  message: 'enumMember',
  template: 'type',
  fragment: 'function',
  signature: 'function',
  link: 'string',
};
export const TOKEN_TYPES = [...new Set(Object.values(TOKENS))];

export function toRange({ line, column, endLine = line, endColumn = column }: Position): lsp.Range {
  return lsp.Range.create(line - 1, column - 1, endLine - 1, endColumn - 1);
}

export function toLocation(at: Position, documents: Documents): lsp.Location {
  return { uri: documents(at.file).uri, range: toRange(at) };
}

export function toDiagnostic(finding: Finding, documents: Documents): lsp.Diagnostic {
  const { severity, code, message, hint, insertedFrom } = finding;
  return {
    range: toRange(finding),
    severity: severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    source: 'thymelike',
    code,
    message: hint ? `${message}\n${hint}` : message,
    tags: code === 'unused-key' ? [lsp.DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: insertedFrom?.map((at) => ({
      location: toLocation(at, documents),
      message: 'Inserted from here',
    })),
  };
}

export function toCompletions(proposals: readonly Proposal[], takesSnippets: boolean): lsp.CompletionList {
  const items = proposals.map(({ kind, name, at, detail, description, isBuiltIn, opensValue }): lsp.CompletionItem => {
    const isSnippet = takesSnippets && opensValue;
    return {
      label: name,
      kind: ITEM_KINDS[kind],
      detail,
      documentation: description || undefined,
      // The names of HTML itself, which another server offers, stay first.
      sortText: (isBuiltIn || kind === 'attribute' || kind === 'element' ? 'zz' : '') + name,
      textEdit: { range: toRange(at), newText: isSnippet ? `${name}="$1"` : name },
      insertTextFormat: isSnippet ? lsp.InsertTextFormat.Snippet : undefined,
    };
  });
  // Which spelling of the attributes is offered depends on what is typed next.
  return { isIncomplete: proposals[0]?.kind === 'attribute', items };
}

export function toHover(
  { at, code = [], lines = [], comments = [], sentences = [] }: Description,
  takesMarkdown: boolean,
): lsp.Hover {
  const block = (language: string, rows: readonly string[]): string => {
    const text = rows.join('\n');
    const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
    return takesMarkdown && text ? `${fence}${language}\n${text}\n${fence}` : text;
  };
  const plain = sentences.map((text) => (takesMarkdown ? text.replace(/[\\`*_[\]<>&~]/g, '\\$&') : text));
  const value = [block('typescript', code), ...comments, ...plain, block('text', lines)].filter(Boolean).join('\n\n');
  return { range: toRange(at), contents: { kind: takesMarkdown ? 'markdown' : 'plaintext', value } };
}

export function toSignatureHelp({ signatures, argument }: CallHelp): lsp.SignatureHelp {
  const isRest = (parameters: readonly string[]): boolean => parameters.at(-1)?.startsWith('...') === true;
  const fitting = signatures.findIndex(({ parameters }) => argument < parameters.length || isRest(parameters));
  const { parameters } = signatures[Math.max(0, fitting)]!;
  return {
    signatures: signatures.map(({ text, description, parameters: own }) => ({
      label: text,
      documentation: description || undefined,
      parameters: own.map((label) => ({ label })),
    })),
    activeSignature: Math.max(0, fitting),
    activeParameter:
      argument < 0 ? parameters.length : isRest(parameters) ? Math.min(argument, parameters.length - 1) : argument,
  };
}

export function toSymbol({ name, signature, element, at, inner }: OutlineItem): lsp.DocumentSymbol {
  const detail = signature.trim().slice(name.length);
  return {
    name,
    detail,
    kind: lsp.SymbolKind.Function,
    range: toRange(element),
    selectionRange: toRange(at),
    children: inner.map(toSymbol),
  };
}

export function toTokens(names: readonly { at: Range; kind: OccurrenceKind }[]): lsp.SemanticTokens {
  const builder = new lsp.SemanticTokensBuilder();
  for (const { at, kind } of names)
    builder.push(at.line - 1, at.column - 1, at.endColumn - at.column, TOKEN_TYPES.indexOf(TOKENS[kind]!), 0);
  return { data: builder.build().data };
}

/** With versions, an editor refuses an edit of a text that has changed since. */
export function toWorkspaceEdit(
  { edits, creates, moves = [] }: Change,
  documents: Documents,
  takesVersions: boolean,
): lsp.WorkspaceEdit {
  const toEdit = (edit: Edit): lsp.TextEdit => ({ range: toRange(edit), newText: edit.text });
  const byFile = [...groupedBy(edits, ({ file }) => file)].map(([file, own]) => ({
    textDocument: documents(file),
    edits: own.map(toEdit),
  }));
  if (!takesVersions && !creates && moves.length === 0)
    return { changes: Object.fromEntries(byFile.map(({ textDocument, edits: own }) => [textDocument.uri, own])) };
  return {
    documentChanges: [
      ...(creates ? [lsp.CreateFile.create(documents(creates).uri, { ignoreIfExists: true })] : []),
      ...byFile,
      ...moves.map(([from, to]) => lsp.RenameFile.create(documents(from).uri, documents(to).uri)),
    ],
  };
}
