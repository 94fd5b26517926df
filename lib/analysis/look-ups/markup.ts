import { isElement, type Attribute, type Element, type Node } from '../../engine/parse/nodes.js';
import type { SourceText, Span } from '../../engine/parse/source-text.js';
import { Template } from '../../engine/parse/template.js';
import type { ProjectCheck } from '../check-project.js';
import type { Position } from '../finding.js';

/** What stands at a position of a template. Offsets are those of the file, which also has the comments that are dropped. */
export interface Cursor {
  readonly template: Template;
  readonly text: SourceText;
  readonly offset: number;
  /** The innermost node, and the innermost element. */
  readonly node: Node | undefined;
  readonly element: Element | undefined;
  readonly attribute: Attribute | undefined;
}

export async function cursorAt(check: ProjectCheck, { file, line, column }: Position): Promise<Cursor | undefined> {
  const own = check.templateAt(file);
  const template = own?.shownPath === file ? await check.loader.open(own) : undefined;
  if (!(template instanceof Template)) return undefined;
  const offset = template.text.offsetOf(line, column);
  const holds = (span: Span): boolean => {
    const { source, offset: start, end } = inFile(span);
    return source === template.text && start <= offset && offset <= end;
  };
  const path: Node[] = [];
  for (
    let node = template.whole.nodes.findLast(holds);
    node;
    node = isElement(node) ? node.children.findLast(holds) : undefined
  )
    path.push(node);
  // What follows a tag that is not finished may be taken for its text.
  const element = path.findLast(isElement);
  return {
    template,
    text: template.text,
    offset,
    node: path.at(-1),
    element,
    attribute: element?.attributes.findLast(holds),
  };
}

export function inFile({ source, offset, end }: Span): Span {
  return source.inFile(offset, end);
}

/** Where the attribute's value or the inlined expression starts that the cursor is in. */
export function expressionStart({ attribute, node, text, offset }: Cursor): number | undefined {
  if (attribute) {
    const start = attribute.source.inFile(attribute.valueOffset).offset;
    return attribute.operator !== '' && start <= offset ? start : undefined;
  }
  if (!node || isElement(node)) return undefined;
  const from = inFile(node).offset;
  const open = [...text.text.slice(from, offset).matchAll(/\[[[(]|[\])]\]/g)].at(-1);
  return open?.[0].startsWith('[') ? from + open.index + 2 : undefined;
}

/** Whether a template writes `data-th-text` for `th:text`. */
export function usesDataPrefix({ loaded: { source } }: Template): boolean {
  return /\sdata-th-\w/.test(source) && !/\sth:\w/.test(source);
}
