import { isDialectAttribute, type Attribute } from '../../parse/nodes.js';

const DONE = ['decorate', 'decorator', 'fragment'];

/** The layout's attributes, with the content's added or in their place. Both `th:with` stay, the content's last. */
export function mergeAttributes(layout: readonly Attribute[], content: readonly Attribute[]): Attribute[] {
  const merged = [...layout];
  for (const attribute of withoutPlacement(content)) {
    const index = isDialectAttribute(attribute, 'th', 'with')
      ? -1
      : merged.findIndex(({ key }) => key === attribute.key);
    merged[index < 0 ? merged.length : index] = { ...attribute, space: merged[index]?.space ?? ' ' };
  }
  return merged;
}

/** Leaves out the attributes that said where an element goes, now that it is there. */
export function withoutPlacement(attributes: readonly Attribute[]): Attribute[] {
  return attributes.filter((attribute) => !DONE.some((name) => isDialectAttribute(attribute, 'layout', name)));
}
