import { splitAssignment } from '../../parse/expressions/braced-expressions.js';
import { PieceFinder, splitOutside } from '../../parse/expressions/scanning.js';
import { isDialectAttribute, withOrigins, type Attribute, type Element } from '../../parse/nodes.js';
import { valueText } from '../../parse/written-value.js';

const DONE = ['decorate', 'decorator', 'fragment'];

const isWith = (attribute: Attribute): boolean => isDialectAttribute(attribute, 'th', 'with');

/** One element of two, with the tag and body of `kept`. The rules of both hold, also one whose attribute is replaced. */
export function mergeElements(layout: Element, content: Element, kept: Element): Element {
  const keys = new Set(withoutPlacement(content.attributes).map(({ key }) => key));
  const losesAttribute = layout.attributes.some((attribute) => keys.has(attribute.key) && !isWith(attribute));
  const within = [...(losesAttribute ? withOrigins(layout) : (layout.within ?? [])), ...(content.within ?? [])];
  return { ...kept, attributes: mergeAttributes(layout.attributes, content.attributes), within };
}

/**
 * The layout's attributes, with the content's added or in their place. The content's `th:with` comes first, so that
 * the layout's can build on it, and a variable that both define is the content's.
 */
function mergeAttributes(layout: readonly Attribute[], content: readonly Attribute[]): Attribute[] {
  const given = withoutPlacement(content).flatMap(oneVariableEach);
  const variables = given.filter(isWith).map((attribute) => ({ ...attribute, space: ' ' }));
  const defined = new Set(variables.map(variableOf));
  const merged = layout.flatMap(oneVariableEach).filter((kept) => !isWith(kept) || !defined.has(variableOf(kept)));
  const places = new Map(merged.map(({ key }, index) => [key, index]));
  for (const attribute of given.filter((other) => !isWith(other))) {
    const index = places.get(attribute.key) ?? merged.length;
    places.delete(attribute.key);
    merged[index] = { ...attribute, space: merged[index]?.space ?? ' ' };
  }
  const first = merged.findIndex(isWith);
  return merged.toSpliced(first < 0 ? merged.length : first, 0, ...variables);
}

/** The values cannot be joined into one, as each keeps the place and the rights of its own file. */
function oneVariableEach(attribute: Attribute): Attribute[] {
  if (!isWith(attribute)) return [attribute];
  const text = valueText(attribute);
  const pieces = new PieceFinder(text.text);
  return splitOutside(text.text, ',').map((assignment) => {
    const start = pieces.find(assignment);
    const { offset, end } = text.within(attribute.source, start, start + assignment.length);
    return { ...attribute, value: attribute.source.text.slice(offset, end), valueOffset: offset };
  });
}

function variableOf({ value }: Attribute): string {
  return splitAssignment(value)[0];
}

/** Leaves out the attributes that said where an element goes, now that it is there. */
export function withoutPlacement(attributes: readonly Attribute[]): Attribute[] {
  return attributes.filter((attribute) => !DONE.some((name) => isDialectAttribute(attribute, 'layout', name)));
}
