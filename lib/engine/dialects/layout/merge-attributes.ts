import { isDialectAttribute, type Attribute, type Element } from '../../parse/nodes.js';

/**
 * The layout's attributes, with the content's added or in their place. Both `th:with` stay, the content's last.
 * The content's `layout:` attributes that are `done` are left out; so is the layout's `layout:fragment` if that is one.
 */
export function mergeAttributes(layout: Element, content: Element, ...done: string[]): Attribute[] {
  const isDone = (attribute: Attribute): boolean => done.some((name) => isDialectAttribute(attribute, 'layout', name));
  const merged = layout.attributes.filter((attribute) => !done.includes('fragment') || !isDone(attribute));
  for (const attribute of content.attributes.filter((given) => !isDone(given))) {
    const index = isDialectAttribute(attribute, 'th', 'with')
      ? -1
      : merged.findIndex(({ key }) => key === attribute.key);
    merged[index < 0 ? merged.length : index] = { ...attribute, space: merged[index]?.space ?? ' ' };
  }
  return merged;
}
