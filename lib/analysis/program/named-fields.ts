import type TS from 'typescript';
import { textOf, textsOf } from './code/literals.js';
import { argumentOf, type Value } from './code/value.js';
import type { NamedField } from './program-facts.js';
import type { RequestModel } from './renders/handler-renders.js';
import type { Models } from './renders/models.js';

const METHODS = [
  'rejectValue',
  'hasFieldErrors',
  'getFieldErrors',
  'getFieldError',
  'clearFieldErrors',
  'getSubmittedValue',
];

/** The fields that code names to the `BindingResult` of a handler's form, in the handler or wherever it is passed. */
export function namedFields({ flow }: Models, requests: readonly RequestModel[]): NamedField[] {
  const { code } = flow;
  const forms = new Map<TS.Node | undefined, TS.Type>();
  for (const { parameters } of requests) {
    for (const [index, { value, decoration }] of parameters.entries()) {
      if (decoration?.name !== 'Errors') continue;
      const name = textOf(flow, argumentOf(decoration, 0));
      const isItsForm = ({ decoration: other }: (typeof parameters)[number]): boolean =>
        other?.name === 'Form' && (name === undefined || textOf(flow, argumentOf(other, 0)) === name);
      const form = parameters.slice(0, index).findLast(isItsForm) ?? parameters.find(isItsForm);
      if (form) forms.set(value.node, flow.typeOf(form.value));
    }
  }
  const formsOf = (errors: Value): TS.Type[] =>
    flow.sourcesOf(errors).flatMap(({ node }) => forms.get(code.symbolOf(node)?.valueDeclaration) ?? []);

  return METHODS.flatMap((method) => code.methodCalls(method)).flatMap(({ call, receiver }) => {
    const [field] = call.arguments;
    if (!field) return [];
    const uses = flow.forEachCaller((frame) => {
      const at = code.rangeOf(flow.sourcesOf({ node: field, frame })[0]?.node ?? field);
      // An index is the one part of a path that may be computed.
      const paths = textsOf(flow, { node: field, frame }).map((path) => path.replaceAll('[*]', '[0]'));
      const known = paths.filter((path) => path !== '' && !path.includes('*'));
      return formsOf({ node: receiver, frame }).flatMap((form) => known.map((path) => ({ path, form, at })));
    });
    // A helper that serves several forms may name the fields of each.
    return uses.filter((use) => uses.every(({ path, form }) => path !== use.path || form === use.form));
  });
}
