import type { Place, Span } from './source-text.js';

/** A string or regular expression in a script, with the character that opens it. */
export type ScriptLiteral = readonly [start: number, end: number, quote: string];

/** Anything that is not an element. A `stray` is a closing tag that closes nothing. */
export interface TextNode extends Span {
  readonly kind: 'text' | 'comment' | 'cdata' | 'doctype' | 'xmldecl' | 'procinstr' | 'stray';
  readonly literals?: readonly ScriptLiteral[];
}

export interface Attribute extends Span {
  /** The whitespace before the name. */
  readonly space: string;
  readonly name: string;
  /** The name to compare by: in lower case in HTML. */
  readonly key: string;
  /** `=` with any whitespace around it; empty for an attribute without a value. */
  readonly operator: string;
  readonly quote: string;
  /** As written, with its entities. */
  readonly value: string;
  readonly valueOffset: number;
}

export interface Element extends Place {
  readonly kind: 'element';
  readonly name: string;
  readonly key: string;
  readonly attributes: Attribute[];
  /** The whitespace after the last attribute. */
  readonly space: string;
  readonly form: 'open' | 'self-closed' | 'void';
  children: Node[];
  /** As written; empty when the element was never closed. */
  closeTag: string;
  end: number;
  /** The elements that it was taken out of, outermost first. Their rules go on guarding it. */
  readonly within?: readonly Element[];
  /** The elements of pages that a layout has merged into this one. */
  readonly standsFor?: readonly Element[];
}

export type Node = TextNode | Element;

export function textOf(node: Node): string {
  return node.source.text.slice(node.offset, node.end);
}

export function isWhitespace(node: Node | undefined): node is TextNode {
  return node?.kind === 'text' && !/\S/.test(textOf(node));
}

export function isElement(node: Node | undefined): node is Element {
  return node?.kind === 'element';
}

/** Whether an attribute is `prefix:name`, in either spelling. */
export function isDialectAttribute(attribute: Attribute, prefix: string, name: string): boolean {
  const { key } = attribute;
  return key.endsWith(name) && (key === `${prefix}:${name}` || key === `data-${prefix}-${name}`);
}

export function findAttribute(element: Element, prefix: string, name: string): Attribute | undefined {
  return element.attributes.find((attribute) => isDialectAttribute(attribute, prefix, name));
}

/** The element, as one that is taken out of `outer`. */
export function takenOutOf(outer: readonly Element[], element: Element): Element {
  return { ...element, within: [...outer.flatMap(withOrigins), ...(element.within ?? [])] };
}

/** An element, after those that it was taken out of. */
export function withOrigins(element: Element): Element[] {
  return [...(element.within ?? []), element];
}

/** A `th:block` around nodes, at the place of `origin`. */
export function blockOf({ source, offset, end }: Node, children: Node[]): Element {
  const tag = { name: 'th:block', key: 'th:block', attributes: [], space: '', form: 'open' as const, closeTag: '' };
  return { kind: 'element', source, offset, end, children, ...tag };
}

/** Every element, in the order of the document. */
export function elementsIn(nodes: readonly Node[], found: Element[] = []): Element[] {
  for (const element of nodes.filter(isElement)) {
    found.push(element);
    elementsIn(element.children, found);
  }
  return found;
}

/** The name of the standard dialect's attribute at a place, without its prefix. */
export function instructionAt(place: Place): string | undefined {
  return 'operator' in place ? /^(?:th:|data-th-)(.+)/.exec((place as Attribute).key)?.[1] : undefined;
}
