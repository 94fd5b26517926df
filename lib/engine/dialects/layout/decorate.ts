import { isElement, isWhitespace, type Element, type Node } from '../../parse/nodes.js';
import { mergeAttributes } from './merge-attributes.js';
import { mergeTitles } from './titles.js';

/** The layout's document, with the content's head and attributes merged in. */
export function decorateDocument(layout: readonly Node[], content: Element, hasDoctype: boolean): Node[] {
  const kept = layout.filter(({ kind }) => kind !== 'xmldecl' && (kind !== 'doctype' || !hasDoctype));
  const start = kept.findIndex((node) => !isWhitespace(node));
  const end = kept.findLastIndex((node) => !isWhitespace(node)) + 1;
  const trimmed = kept.slice(start, end);
  const nodes = content.source.mode === 'HTML' ? mergeHeadAndBody(trimmed, content) : trimmed;
  return change(nodes, nodes.find(isElement), (root) => withAttributesOf(content, root));
}

function mergeHeadAndBody(layout: Node[], content: Element): Node[] {
  const [head, body] = [find(content.children, 'head'), find(content.children, 'body')];
  const [layoutHead, layoutBody] = [find(layout, 'head'), find(layout, 'body')];
  let nodes = change(layout, layoutBody, (element) => withAttributesOf(body, element));
  nodes = change(nodes, find(nodes, 'head'), (element) => mergeHeads(element, head));
  const [before, after] = [head && !layoutHead ? [head] : [], body && !layoutBody ? [body] : []];
  return change(nodes, find(nodes, 'html'), (html) => withChildren(html, [...before, ...html.children, ...after]));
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
  return withChildren(withAttributesOf(content, layout), [...children, ...added, ...closingSpace]);
}

function withAttributesOf(content: Element | undefined, layout: Element): Element {
  return content ? { ...layout, attributes: mergeAttributes(layout.attributes, content.attributes) } : layout;
}

function withChildren(element: Element, children: Node[]): Element {
  const opens = element.form !== 'open' && children.length > 0;
  return opens ? { ...element, children, form: 'open', closeTag: `</${element.name}>` } : { ...element, children };
}

function childOf(parent: Element, key: string): Element | undefined {
  return parent.children.filter(isElement).find((child) => child.key === key);
}

/** The first element of that name, at any depth. */
function find(nodes: readonly Node[], key: string): Element | undefined {
  for (const element of nodes.filter(isElement)) {
    const found = element.key === key ? element : find(element.children, key);
    if (found) return found;
  }
  return undefined;
}

/** The nodes with one element changed. Only what is around it is copied, and the rest keeps its identity. */
function change(nodes: Node[], target: Element | undefined, to: (element: Element) => Element): Node[] {
  if (!target) return nodes;
  for (const [index, node] of nodes.entries()) {
    if (node === target) return nodes.with(index, to(target));
    if (!isElement(node)) continue;
    const children = change(node.children, target, to);
    if (children !== node.children) return nodes.with(index, { ...node, children });
  }
  return nodes;
}
