import { decodeValue } from '../../parse/decode-value.js';
import { splitAssignment } from '../../parse/expressions/braced-expressions.js';
import { splitOutside } from '../../parse/expressions/scanning.js';
import { isDialectAttribute, type Attribute } from '../../parse/nodes.js';

const DONE = ['decorate', 'decorator', 'fragment'];

const isWith = (attribute: Attribute): boolean => isDialectAttribute(attribute, 'th', 'with');

/** The layout's attributes, with the content's added or in their place. So too for each variable of `th:with`. */
export function mergeAttributes(layout: readonly Attribute[], content: readonly Attribute[]): Attribute[] {
  const merged = layout.flatMap(oneVariableEach);
  const places = new Map(merged.map((attribute, index) => [subjectOf(attribute), index]));
  for (const attribute of withoutPlacement(content).flatMap(oneVariableEach)) {
    const subject = subjectOf(attribute);
    const index = places.get(subject) ?? merged.length;
    places.delete(subject);
    merged[index] = { ...attribute, space: merged[index]?.space ?? ' ' };
  }
  return merged;
}

/** The values cannot be joined into one, as each keeps the place and the rights of its own file. */
function oneVariableEach(attribute: Attribute): Attribute[] {
  if (!isWith(attribute)) return [attribute];
  return splitOutside(decodeValue(attribute.value, attribute.source.mode), ',').map((assignment) => ({
    ...attribute,
    value: assignment.replaceAll('&', '&amp;'),
  }));
}

function subjectOf(attribute: Attribute): string {
  return isWith(attribute) ? `variable ${splitAssignment(attribute.value)[0]}` : attribute.key;
}

/** Leaves out the attributes that said where an element goes, now that it is there. */
export function withoutPlacement(attributes: readonly Attribute[]): Attribute[] {
  return attributes.filter((attribute) => !DONE.some((name) => isDialectAttribute(attribute, 'layout', name)));
}
