import type { ElementBuilder, Expression } from '../../dialect.js';
import { findAttribute, takenOutOf, withOrigins, type Attribute, type Element } from '../../parse/nodes.js';
import { mergeElements, withoutPlacement } from './merge-attributes.js';

/** The two titles that a merged title's pattern joins. */
const JOINED = new WeakMap<Attribute, { readonly layout: Element; readonly content: Element }>();

const patternOf = (title: Element): Attribute | undefined => findAttribute(title, 'layout', 'title-pattern');

/** The content's title; or, if either has a `layout:title-pattern`, one that joins both. Titles are joined only once. */
export function mergeTitles(layout: Element | undefined, content: Element | undefined): Element | undefined {
  if (!layout || !content) return content ?? layout;
  const own = patternOf(content);
  if (own && JOINED.has(own)) return takenOutOf([layout], content);
  const written = own ?? patternOf(layout);
  if (!written) return mergeElements(layout, content, content);
  const pattern = { ...written, space: ' ' };
  JOINED.set(pattern, { layout, content });
  const within = withOrigins(layout);
  return { ...layout, attributes: [pattern], children: [], form: 'open', closeTag: `</${layout.name}>`, within };
}

export function applyTitlePattern(element: ElementBuilder, pattern: string): void {
  const attribute = patternOf(element.node);
  const titles = attribute && JOINED.get(attribute);
  if (!titles) return;
  const textOf = (title: Element): Expression =>
    element.evaluate(
      element.capture(() => [{ ...title, key: 'th:block', attributes: withoutPlacement(title.attributes) }]),
    );
  const [layout, content] = [textOf(titles.layout), textOf(titles.content)];
  const joined = pattern.split(/\$(LAYOUT|DECORATOR|CONTENT)_TITLE/).map((piece, index) => {
    if (index % 2 === 0) return element.escape(element.constant(piece));
    return piece === 'CONTENT' ? content : layout;
  });
  const hasBoth = element.compute(bothHaveText, layout, content);
  element.setMarkup(element.choose(hasBoth, element.concat(...joined), element.concat(layout, content)));
}

function bothHaveText(layout: string, content: string): boolean {
  return layout !== '' && content !== '';
}
