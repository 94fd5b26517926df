import { isElement, isWhitespace, takenOutOf, type Element, type Node } from '../../parse/nodes.js';
import { mergeElements } from './merge-attributes.js';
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
  const [head, body] = [take(content.children, 'head'), take(content.children, 'body')];
  const [layoutHead, layoutBody] = [find(layout, 'head'), find(layout, 'body')];
  let nodes = change(layout, layoutBody, (element) => withAttributesOf(body, element));
  nodes = change(nodes, find(nodes, 'head'), (element) => mergeHeads(element, head));
  const [before, after] = [head && !layoutHead ? [head] : [], body && !layoutBody ? [body] : []];
  return change(nodes, find(nodes, 'html'), (html) => withChildren(html, [...before, ...html.children, ...after]));
}

/** The first title of each head counts, at any depth. The result stands where the first of all did, and alone. */
function mergeHeads(layout: Element, content: Element | undefined): Element {
  const [layoutTitle, contentTitle] = [find(layout.children, 'title'), content && find(content.children, 'title')];
  const title = layoutTitle ? mergeTitles(layoutTitle, content && take(content.children, 'title')) : contentTitle;
  const children = [...layout.children];
  const closingSpace = isWhitespace(children.at(-1)) ? children.splice(-1) : [];
  const added = (content?.children ?? []).filter((node, index, all) => index < all.length - 1 || !isWhitespace(node));
  const merged = withOneTitle([...children, ...added], layoutTitle ?? contentTitle, title);
  return withChildren(withAttributesOf(content, layout), [...merged, ...closingSpace]);
}

function withOneTitle(nodes: readonly Node[], first: Element | undefined, title: Element | undefined): Node[] {
  const goes = (node: Node | undefined): boolean => isElement(node) && node.key === 'title' && node !== first;
  return nodes.flatMap((node, index) => {
    if (node === first) return title ?? [];
    if (goes(node) || (isWhitespace(node) && goes(nodes[index + 1]))) return [];
    const holdsTitle = isElement(node) && find(node.children, 'title');
    return holdsTitle ? { ...node, children: withOneTitle(node.children, first, title) } : node;
  });
}

function withAttributesOf(content: Element | undefined, layout: Element): Element {
  if (!content) return layout;
  return { ...mergeElements(layout, content, layout), standsFor: [content, ...(content.standsFor ?? [])] };
}

function withChildren(element: Element, children: Node[]): Element {
  const opens = element.form !== 'open' && children.length > 0;
  return opens ? { ...element, children, form: 'open', closeTag: `</${element.name}>` } : { ...element, children };
}

/** The first element of that name at any depth, after the elements around it. */
function pathTo(nodes: readonly Node[], key: string): Element[] {
  for (const element of nodes.filter(isElement)) {
    const inner = element.key === key ? [] : pathTo(element.children, key);
    if (element.key === key || inner.length > 0) return [element, ...inner];
  }
  return [];
}

function find(nodes: readonly Node[], key: string): Element | undefined {
  return pathTo(nodes, key).at(-1);
}

/** Like `find`, for an element that goes somewhere else. */
function take(nodes: readonly Node[], key: string): Element | undefined {
  const path = pathTo(nodes, key);
  const found = path.pop();
  return found && takenOutOf(path, found);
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
