import { isElement, isWhitespace, type Element, type Node } from '../../parse/nodes.js';
import { mergeAttributes } from './merge-attributes.js';
import { mergeTitles } from './titles.js';

/** The layout's document, with the content's head and attributes merged in. */
export function decorateDocument(layout: readonly Node[], content: Element, hasDoctype: boolean): Node[] {
  const root = layout.find(isElement);
  const kept = layout.filter(({ kind }) => kind !== 'xmldecl' && (kind !== 'doctype' || !hasDoctype));
  const start = kept.findIndex((node) => !isWhitespace(node));
  const end = kept.findLastIndex((node) => !isWhitespace(node)) + 1;
  return kept.slice(start, end).map((node) => (node === root ? decorateRoot(root, content) : node));
}

function decorateRoot(layout: Element, content: Element): Element {
  const attributes = mergeAttributes(layout.attributes, content.attributes);
  if (layout.source.mode !== 'HTML') return { ...layout, attributes };
  const [head, body] = [childOf(content, 'head'), childOf(content, 'body')];
  const children = layout.children.map((node) => {
    if (!isElement(node)) return node;
    if (node.key === 'head') return mergeHeads(node, head);
    return node.key === 'body' && body
      ? { ...node, attributes: mergeAttributes(node.attributes, body.attributes) }
      : node;
  });
  if (layout.key === 'html') {
    if (head && !childOf(layout, 'head')) children.unshift(head);
    if (body && !childOf(layout, 'body')) children.push(body);
  }
  return withChildren({ ...layout, attributes }, children);
}

function mergeHeads(layout: Element, content: Element | undefined): Element {
  const [layoutTitle, contentTitle] = [childOf(layout, 'title'), content && childOf(content, 'title')];
  const title = mergeTitles(layoutTitle, contentTitle);
  const children = layout.children.map((node) => (node === layoutTitle && title ? title : node));
  const moved = layoutTitle && contentTitle;
  const closingSpace = isWhitespace(children.at(-1)) ? children.splice(-1) : [];
  const given = content?.children ?? [];
  const added = given.filter((node, index) => {
    const next = given[index + 1];
    return node !== moved && !(isWhitespace(node) && (next === undefined || next === moved));
  });
  const attributes = mergeAttributes(layout.attributes, content?.attributes ?? []);
  return withChildren({ ...layout, attributes }, [...children, ...added, ...closingSpace]);
}

function withChildren(element: Element, children: Node[]): Element {
  const opens = element.form !== 'open' && children.length > 0;
  return opens ? { ...element, children, form: 'open', closeTag: `</${element.name}>` } : { ...element, children };
}

function childOf(parent: Element, key: string): Element | undefined {
  return parent.children.filter(isElement).find((child) => child.key === key);
}
