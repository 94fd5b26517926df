import type { Span } from '../engine/parse/source-text.js';
import type { TemplateLocation } from '../errors.js';

const SEVERITIES = {
  syntax: 'error',
  unreadable: 'error',
  'unknown-helper': 'error',
  'unknown-provider': 'error',
  'missing-template': 'error',
  'missing-fragment': 'error',
  'fragment-arguments': 'error',
  'undefined-key': 'error',
  'broken-pattern': 'error',
  'argument-mismatch': 'error',
  'security-rule': 'error',
  'unknown-variable': 'error',
  'unknown-property': 'error',
  'unknown-method': 'error',
  'unknown-field': 'error',
  'unknown-type': 'error',
  'possibly-null': 'error',
  'unawaited-promise': 'error',
  'wrong-arguments': 'error',
  'impossible-comparison': 'error',
  'untranslated-key': 'warning',
  'duplicate-key': 'warning',
  'unused-key': 'warning',
  'misspelt-attribute': 'warning',
  'ignored-attribute': 'warning',
  'unplaced-fragment': 'warning',
  'literal-text': 'warning',
  'constant-condition': 'warning',
  'uncalled-function': 'warning',
  'data-in-code': 'warning',
  'link-parameters': 'warning',
  'unknown-route': 'warning',
  'missing-arguments': 'warning',
  'quoted-argument': 'warning',
  'empty-translation': 'warning',
  'currency-format': 'warning',
  'misnamed-bundle': 'warning',
} as const;

export type FindingCode = keyof typeof SEVERITIES;

/** Lines and columns start at 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Just after what it stands for. */
  readonly endLine?: number;
  readonly endColumn?: number;
  readonly excerpt?: string;
}

export interface Range extends Position {
  readonly endLine: number;
  readonly endColumn: number;
}

/** An empty range inserts its text. */
export interface Edit extends Omit<Range, 'excerpt'> {
  readonly text: string;
}

/** Changes that would put a finding right. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

/** One thing to report. Its fields are those of `--format json`. */
export interface Finding extends Range {
  readonly severity: (typeof SEVERITIES)[FindingCode];
  readonly code: FindingCode;
  readonly message: string;
  readonly hint?: string;
  readonly fixes?: readonly Fix[];
  /** The insertions that lead here, innermost first. */
  readonly insertedFrom?: readonly Position[];
  /** For a message that a locale lacks: that locale, and the keys. */
  readonly locale?: string;
  readonly keys?: readonly string[];
}

/** The first of `chain` is the place itself, and the others are the insertions that lead there. */
export function findingVia(code: FindingCode, chain: readonly Position[], message: string, hint?: string): Finding {
  const insertedFrom = chain.slice(1).map(({ file, line, column }) => ({ file, line, column }));
  return { ...finding(code, chain[0]!, message, hint), ...(insertedFrom.length > 0 && { insertedFrom }) };
}

export function printPosition({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

export function finding(code: FindingCode, at: Position, message: string, hint?: string): Finding {
  const { file, line, column, endLine = line, endColumn = column, excerpt } = at;
  return { severity: SEVERITIES[code], code, file, line, column, endLine, endColumn, message, hint, excerpt };
}

export function replacement(at: Range, text: string, title = `Write ${text}`): Fix {
  return { title, edits: [editOf(at, text)] };
}

export function editOf({ file, line, column, endLine = line, endColumn = column }: Position, text: string): Edit {
  return { file, line, column, endLine, endColumn, text };
}

/** A position just after the range counts too. */
export function isWithinRange({ file, line, column }: Position, range: Range): boolean {
  const isAfterStart = line > range.line || (line === range.line && column >= range.column);
  return (
    file === range.file &&
    isAfterStart &&
    (line < range.endLine || (line === range.endLine && column <= range.endColumn))
  );
}

/** A template is named after its file here, so the engine calls its decoupled logic `page.html.th.xml`. */
export function positionOf({ template, line, column, excerpt }: TemplateLocation & { excerpt?: string }): Position {
  return { file: template.replace(/\.[a-z][a-z\d]*(?=\.th\.xml$)/i, ''), line, column, excerpt };
}

export function rangeOf(span: Span): Range {
  const { source, offset, end } = span.source.inFile(span.offset, span.end);
  const { line: endLine, column: endColumn } = source.lineAndColumn(end);
  return { ...positionOf(source.locate(offset)), endLine, endColumn };
}

/** In the order of the files. A mistake in a fragment is reported once, and not for each page that inserts it. */
export function distinct(findings: readonly Finding[]): Finding[] {
  const byIdentity = new Map<string, Finding>();
  const depthOf = ({ insertedFrom }: Finding): number => insertedFrom?.length ?? 0;
  for (const found of findings) {
    const identity = `${found.file}:${found.line}:${found.column} ${found.message}`;
    const earlier = byIdentity.get(identity);
    if (!earlier || depthOf(found) < depthOf(earlier)) byIdentity.set(identity, found);
  }
  return [...byIdentity.values()].sort((first, second) => {
    if (first.file !== second.file) return first.file < second.file ? -1 : 1;
    return first.line - second.line || first.column - second.column;
  });
}
