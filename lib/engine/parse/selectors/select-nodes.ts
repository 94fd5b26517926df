import type { TemplateMode } from '../../../resources/template-mode.js';
import type { Node } from '../nodes.js';
import { parseSelector, type Step } from './parse-selector.js';

/** A step that is waiting for its node, and the steps after it. */
interface Path {
  readonly step: Step;
  readonly rest: Path | undefined;
}

/** The nodes that any selector matches, in one pass. `outermost` does not look inside a match for more. */
export function selectNodes(
  roots: readonly Node[],
  selectors: readonly string[],
  mode: TemplateMode,
  reach: 'outermost' | 'all',
): Node[] {
  const selected: Node[] = [];
  const visit = (siblings: readonly Node[], paths: readonly Path[]): void => {
    const positions = paths.map(() => 0);
    const inherited = paths.filter(({ step }) => step.anyDepth);
    for (const node of siblings) {
      let matched = false;
      let inner = inherited;
      paths.forEach(({ step, rest }, index) => {
        if (!step.matches(node)) return;
        const position = positions[index] ?? 0;
        positions[index] = position + 1;
        if (step.atPosition && !step.atPosition(position)) return;
        if (!rest) matched = true;
        else if (!inner.includes(rest)) inner = [...inner, rest];
      });
      if (matched) selected.push(node);
      if (node.kind === 'element' && inner.length > 0 && (!matched || reach === 'all')) visit(node.children, inner);
    }
  };
  visit(
    roots,
    selectors.flatMap(
      (selector) =>
        parseSelector(selector, mode === 'HTML').reduceRight<Path | undefined>(
          (rest, step) => ({ step, rest }),
          undefined,
        ) ?? [],
    ),
  );
  return selected;
}
