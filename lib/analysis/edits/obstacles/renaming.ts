import type TS from 'typescript';
import type { ProjectCheck } from '../../check-project.js';
import { isWithinRange, rangeOf, type Edit, type Position, type Range } from '../../finding.js';
import type { TemplateIndex } from '../../index/template-index.js';
import type { Mention } from '../../look-ups/mention.js';
import { textOfFile } from '../../project/spelling.js';

/** A rename, as one application sees it. */
export interface Renaming {
  readonly check: ProjectCheck;
  readonly index: TemplateIndex;
  readonly target: Mention;
  readonly related: readonly Mention[];
  /** The mentions of its kind that are not known to be of it. */
  readonly others: readonly Mention[];
  /** The name that a mention is to have. */
  readonly spell: (mention: Mention) => string;
  readonly edits: readonly Edit[];
}

/** Why a rename would leave a use behind, or change what a name means. Only the first is asked for. */
export type Obstacles = Iterable<string>;

/** The strings in these name a part of a request, or a provider. */
const OF_NEST =
  /^(?:Controller|Get|Post|Put|Patch|Delete|Options|Head|All|Sse|Param|Query|Headers?|Inject|ApiTags|Entity)$/;

export function place({ file, line }: Position): string {
  return `${file}:${line}`;
}

export function escaped(name: string): string {
  return name.replace(/\W/g, '\\$&');
}

export function isCovered(at: Range, mentions: readonly Mention[]): boolean {
  return mentions.some((one) => isWithinRange(one.at, at));
}

/** The name of what is called or constructed with the node as an argument. */
export function calleeOf({ parent }: TS.Node, ts: typeof TS): string {
  return ts.isCallOrNewExpression(parent) ? parent.expression.getText().replace(/^.*\./s, '') : '';
}

/** The strings in code that are the name, and of which it is not known what they mean. */
export function* stringsInCode(
  { check, related, others }: Renaming,
  name: string,
  matters = (_at: Range) => true,
): Obstacles {
  if (!check.facts) return;
  const { code, typescript: ts, namedViews, messageKeys, renders } = check.facts;
  const known = [...namedViews, ...messageKeys].map(({ written }) => written.at);
  for (const node of code.strings.filter(({ text }) => text === name)) {
    const at = code.rangeOf(node);
    const isKnown =
      isCovered(at, [...related, ...others]) ||
      known.some((range) => isWithinRange(range, at)) ||
      renders.some(({ variables }) => variables.get(name)?.keys?.includes(node)) ||
      OF_NEST.test(calleeOf(node, ts)) ||
      ts.isImportDeclaration(node.parent);
    if (!isKnown && matters(at)) yield `${place(at)} has it in a string, which may mean it`;
  }
}

/** Where the text of a template fits a pattern, and no mention stands. */
export function* textsInTemplates(
  { check, index, related, others }: Renaming,
  pattern: string,
  matters = (_file: string) => true,
): Iterable<Range> {
  for (const { file } of index.pages.filter((page) => matters(page.file.shownPath))) {
    const source = textOfFile(file.shownPath, check.project.files.text(file.path));
    for (const { 0: text, index: offset } of source.text.matchAll(new RegExp(pattern, 'g'))) {
      const at = rangeOf({ source, offset, end: offset + text.length });
      if (!isCovered(at, [...related, ...others])) yield at;
    }
  }
}
