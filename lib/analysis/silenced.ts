import type { Finding, Position } from './finding.js';
import type { ProjectFiles } from './project/files.js';

/** The lines that a comment speaks of, and the codes that it names. */
interface Silence {
  readonly first: number;
  readonly last: number;
  readonly codes: readonly string[];
}

/** In the comment of a template, a script, a bundle or a source file. What follows the codes is a reason. */
const COMMENT =
  /^(.*?)(?:<!--(?:\/\*)?|\/\*(?:\[-)?|\/\/|#|!)[ \t]*thymelike-ignore\b((?:[ \t,]+(?:[a-z]+(?:-[a-z]+)+|syntax|unreadable)\b)*)(.*)/gm;
const COMMENT_END = /^.*?(?:\*\/-->|-->|\*\/)|^.*/;
/** A whole opening tag, or else the rest of the line. */
const SUBJECT = /\s*(?:<\w(?:"[^"]*"|'[^']*'|[^>"'])*>)?/y;

/** Leaves out each finding that a `thymelike-ignore` comment stands before or beside, also at an insertion that leads to it. */
export function withoutSilenced(files: ProjectFiles, findings: readonly Finding[]): Finding[] {
  const byFile = new Map<string, Silence[]>();
  const isSilenced = ({ file, line }: Position, code: string): boolean => {
    if (!byFile.has(file)) byFile.set(file, silencesIn(files.text(file)));
    return byFile
      .get(file)!
      .some(({ first, last, codes }) => first <= line && line <= last && (codes.length === 0 || codes.includes(code)));
  };
  return findings.filter((found) => ![found, ...(found.insertedFrom ?? [])].some((at) => isSilenced(at, found.code)));
}

function silencesIn(text: string): Silence[] {
  if (!text.includes('thymelike-ignore')) return [];
  const lineAt = (offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;
  return Array.from(text.matchAll(COMMENT), ({ 0: whole, 1: before = '', 2: listed = '', 3: rest = '', index }) => {
    const codes = listed.split(/[\s,]+/).filter(Boolean);
    const end = index + whole.length - rest.length + COMMENT_END.exec(rest)![0].length;
    const first = lineAt(index);
    if (before.trim() !== '') return { first, last: first, codes };
    SUBJECT.lastIndex = end;
    return { first, last: lineAt(end + SUBJECT.exec(text)![0].length), codes };
  });
}
