import { ConfigurationError, TemplateError } from '../../../errors.js';
import type { Selection, Template } from '../../parse/template.js';
import type { Target } from '../../runtime/render.js';
import type { Op } from '../code/ops.js';
import type { UnitPlan } from '../environment.js';
import { compileParts } from '../parts/parts.js';
import { pageScope } from '../scope.js';
import type { UnitBuilder } from '../unit-builder.js';
import { selectionKey } from './identity.js';

export function buildPage(selection: Selection, target: Target, ops: Op[], unit: UnitBuilder): void {
  const { template, nodes, whole } = selection;
  if (!template.trusted) ops.push({ kind: 'run', js: 'r.startClock();' });
  if (whole) unit.environment.compileNodes(nodes, pageScope(template, target), ops, unit);
  else compileParts(selection, pageScope(template, target), ops, unit);
}

export function pagePlan(
  template: Template,
  selectors: readonly string[],
  target: Target,
  rewritesLinks: boolean,
): UnitPlan {
  if (!Array.isArray(selectors) || selectors.some((selector) => typeof selector !== 'string'))
    throw new ConfigurationError('The option selectors must be an array of strings');
  const selection = template.select(selectors);
  if (!selection) {
    throw new TemplateError(`There is no fragment "${selectors.join('", "').slice(0, 200)}"`, {
      template: template.name,
    });
  }
  return {
    key: `page ${target} ${rewritesLinks} ${selectionKey(selection)}`,
    isPage: true,
    output: target,
    templates: [template],
    parameters: [],
    build: (ops, unit) => buildPage(selection, target, ops, unit),
  };
}
