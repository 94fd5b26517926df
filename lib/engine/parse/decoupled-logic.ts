import { messageOf } from '../../errors.js';
import type { TemplateMode } from '../../resources/template-mode.js';
import { isElement, type Attribute, type Element, type Node } from './nodes.js';
import { selectNodes } from './selectors/select-nodes.js';
import { errorAt } from './source-text.js';
import { decodeValue } from './written-value.js';

/** Adds the attributes of each `<attr sel="…">` in a `.th.xml` file to the elements that it selects. */
export function applyDecoupledLogic(logic: readonly Node[], nodes: readonly Node[], mode: TemplateMode): void {
  const additions: [Element, Attribute[]][] = [];
  const visit = (rules: readonly Node[], outerSelector: string): void => {
    for (const rule of rules.filter(isElement)) {
      if (rule.name !== 'attr') {
        visit(rule.children, outerSelector);
        continue;
      }
      const selector = outerSelector + selectorOf(rule);
      const attributes = rule.attributes
        .filter(({ name }) => name !== 'sel')
        .map((added) => ({ ...added, space: ' ', key: mode === 'HTML' ? added.name.toLowerCase() : added.name }));
      try {
        for (const target of selectNodes(nodes, [selector], mode, 'all').filter(isElement)) {
          additions.push([target, attributes]);
        }
      } catch (error) {
        throw errorAt(rule, messageOf(error));
      }
      visit(rule.children, selector);
    }
  };
  visit(logic, '');
  // Selectors see the designer's markup, not what earlier rules added to it.
  for (const [target, attributes] of additions) target.attributes.push(...attributes);
}

function selectorOf(rule: Element): string {
  const selector = decodeValue(rule.attributes.find(({ name }) => name === 'sel')?.value ?? '', 'XML').trim();
  if (!selector) throw errorAt(rule, '<attr> needs a selector in its "sel" attribute');
  return selector.startsWith('/') ? selector : `//${selector}`;
}
