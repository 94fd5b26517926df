import { elementsIn, findAttribute, isElement, type Attribute, type Node } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import { Template } from '../../engine/parse/template.js';
import { closest } from '../../options/did-you-mean.js';
import { finding, rangeOf, type Finding } from '../finding.js';
import { oncePerPage, type Page } from '../index/pages.js';
import { withMeant } from '../project/spelling.js';
import { fragmentNameSpan } from '../walk/insertion.js';

const fragmentsIn = oncePerPage(({ template }) => {
  const nodes = template instanceof Template ? template.whole.nodes : [];
  const offered = offeredIn(nodes, false);
  const all = elementsIn(nodes).flatMap((element) => findAttribute(element, 'layout', 'fragment') ?? []);
  return {
    offered,
    places: all.filter((attribute) => !offered.includes(attribute)).map(({ value }) => fragmentNameOf(value)),
  };
});

/**
 * A page's `layout:fragment` that no layout has a place for is left out without a word. As a layout may be computed or
 * come from elsewhere, only a name that is close to a known place is reported.
 */
export function layoutFindings(pages: readonly Page[]): Finding[] {
  const fragments = pages.map(fragmentsIn);
  const places = new Set(fragments.flatMap((page) => page.places));
  return fragments
    .flatMap((page) => page.offered)
    .flatMap((attribute) => {
      const name = fragmentNameOf(attribute.value);
      const meant = places.has(name) ? undefined : closest(name, places);
      if (meant === undefined) return [];
      const at = rangeOf(fragmentNameSpan(attribute));
      return withMeant(finding('unplaced-fragment', at, `No layout has a place for the fragment "${name}"`), meant, at);
    });
}

/** The outermost fragments below `layout:decorate`. Those inside them are places again. */
function offeredIn(nodes: readonly Node[], decorates: boolean): Attribute[] {
  return nodes.filter(isElement).flatMap((element) => {
    const has = (name: string): Attribute | undefined => findAttribute(element, 'layout', name);
    const isInPage = decorates || (has('decorate') ?? has('decorator')) !== undefined;
    const fragment = has('fragment');
    if (fragment) return isInPage ? [fragment] : [];
    return offeredIn(element.children, isInPage);
  });
}
