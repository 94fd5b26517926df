import { TemplateError } from '../../../errors.js';
import type { AttributeProcessor, Dialect, ElementBuilder } from '../../dialect.js';
import { bracesEnd, splitArguments, splitOnce } from '../../parse/expressions/scanning.js';
import { findAttribute, isElement, takenOutOf, type Element, type Node } from '../../parse/nodes.js';
import { fragmentNameOf } from '../../parse/selectors/parse-selector.js';
import { templateAt } from '../../parse/template.js';
import { decorateDocument } from './decorate.js';
import { mergeElements, withoutPlacement } from './merge-attributes.js';
import { applyTitlePattern } from './titles.js';

const HAS_DOCTYPE = 'layout:doctype';

const noteFor = (name: string): string => `layout:fragment ${name}`;

/** The same for the same nodes, as a recursion ends only where it meets the same notes again. */
const SLOTS = new WeakMap<readonly Node[], Slot[]>();

type Slot = readonly [name: string, element: Element];

/** The outermost `layout:fragment` elements among the nodes, each as taken out of what is around it. */
function slotsIn(nodes: readonly Node[]): Slot[] {
  const search = (siblings: readonly Node[], outer: readonly Element[]): Slot[] =>
    siblings.filter(isElement).flatMap((element) => {
      const attribute = findAttribute(element, 'layout', 'fragment');
      if (attribute) return [[fragmentNameOf(attribute.value), takenOutOf(outer, element)] as const];
      return search(element.children, [...outer, element]);
    });
  if (!SLOTS.has(nodes)) SLOTS.set(nodes, search(nodes, []));
  return SLOTS.get(nodes) as Slot[];
}

/** The slots inside a slot, at any depth, each as taken out of what is between them. */
function slotsInside(slot: Element): Slot[] {
  return slotsIn(slot.children).flatMap(([name, inner]): Slot[] => [
    [name, inner],
    ...slotsInside(inner).map(([deeper, element]): Slot => [deeper, takenOutOf([inner], element)]),
  ]);
}

/** What is given for a slot takes the place of the slots inside it too. Their rules go to the given slots of their names. */
function overNestedSlots(slot: Element, given: Element): Element {
  const replaced = slotsInside(slot);
  const withRules = (element: Element): Element => {
    const attribute = findAttribute(element, 'layout', 'fragment');
    const same = attribute ? replaced.filter(([name]) => name === fragmentNameOf(attribute.value)) : [];
    const children = element.children.map((child) => (isElement(child) ? withRules(child) : child));
    const copy = children.some((child, index) => child !== element.children[index])
      ? { ...element, children }
      : element;
    return same.reduce((result, [, outer]) => takenOutOf([outer], result), copy);
  };
  return replaced.length > 0 ? withRules(given) : given;
}

function givenFor(element: ElementBuilder, name: string): Element | null | undefined {
  const note = element.local(noteFor(name));
  return note && (element.peek(note) as Element | null);
}

/** A layout is always a whole template: the Layout Dialect passes over the selector in `~{base :: body}`. */
function withoutSelector(source: string): string {
  const text = source.trim();
  const isBraced = text.startsWith('~{') && bracesEnd(text, 1) === text.length;
  const [reference, args] = splitArguments(isBraced ? text.slice(2, -1).trim() : text);
  const [template, selector] = splitOnce(reference, '::');
  return template && selector ? `~{${template}${args ? `(${args.join(',')})` : ''}}` : source;
}

const decorate: AttributeProcessor = {
  description: 'Puts this page into a layout.',
  takes: 'fragment',
  precedence: 0,
  process(element, { name, value }) {
    const content = element.node;
    const siblings = templateAt(content).whole.nodes;
    if (!siblings.some((node) => isElement(node) && node.offset === content.offset)) {
      throw new TemplateError(`layout:${name} must be on the root element of its template`);
    }
    const layout = element.evaluate(element.expression(withoutSelector(value), 'fragment'));
    const isSlot = findAttribute(content, 'layout', 'fragment') !== undefined;
    const slots = slotsIn(isSlot ? [content] : content.children);
    const fromPage = new Set(slots.map(([slotName]) => slotName).filter((one) => element.local(noteFor(one))));
    for (const [slotName, slot] of slots) {
      // A page's own fragments win over those of the layouts between it and the outermost one, whose rules stay.
      const given = fromPage.has(slotName) ? givenFor(element, slotName) : slot;
      const isSame = !given || (given.source === slot.source && given.offset === slot.offset);
      const kept = isSame ? given : takenOutOf([slot], overNestedSlots(slot, given));
      element.define(noteFor(slotName), element.constant(kept));
    }
    const hasDoctype = element.local(HAS_DOCTYPE) !== undefined || siblings.some(({ kind }) => kind === 'doctype');
    if (hasDoctype) element.define(HAS_DOCTYPE, element.constant(true));
    element.replace(layout, { arrange: (nodes) => decorateDocument(nodes, content, hasDoctype) });
  },
};

function inserter(place: 'insert' | 'replace', contentsOnly = false): AttributeProcessor {
  return {
    description: `Like th:${contentsOnly ? 'include' : place}, and passes on the layout:fragment elements inside it.`,
    takes: 'fragment',
    precedence: 0,
    process(element, { value }) {
      const inserted = element.evaluate(element.expression(value, 'fragment'));
      for (const [name, fragment] of slotsIn(element.node.children))
        element.define(noteFor(name), element.constant(fragment));
      element[place](inserted, { contentsOnly, arrange: (nodes) => nodes });
    },
  };
}

function fillFragment(element: ElementBuilder, name: string): void {
  const given = givenFor(element, name);
  if (!given) return;
  // Inside the given fragment, the same name must not insert it again.
  element.define(noteFor(name), element.constant(null));
  // A rule that has run is gone, and must not be judged again with the variables of what is given.
  const attributes = withoutPlacement(element.node.attributes).filter((left) => element.getAttribute(left.name));
  const slot = { ...element.node, attributes, within: undefined };
  const content = overNestedSlots(slot, given);
  element.substitute(mergeElements(slot, content, content));
}

/** The Thymeleaf Layout Dialect. Pages and layouts are merged when they are compiled. */
export const layoutDialect: Dialect = {
  prefix: 'layout',
  attributes: {
    decorate,
    decorator: decorate,
    insert: inserter('insert'),
    replace: inserter('replace'),
    include: inserter('insert', true),
    fragment: {
      description: 'Names a part of a layout, or what a page puts there.',
      takes: 'signature',
      precedence: 1,
      process: (element, { value }) => fillFragment(element, fragmentNameOf(value)),
    },
    'title-pattern': {
      description: 'Makes the title of $LAYOUT_TITLE and $CONTENT_TITLE.',
      takes: 'text',
      precedence: 1,
      process: (element, { value }) => applyTitlePattern(element, value),
    },
  },
};
