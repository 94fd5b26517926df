// How values behave in expressions. Generated code calls these; failures are TemplateErrors without a place.
export { type Access, isForbiddenName, markHelper } from './access.js';
export { callMethod } from './call-method.js';
export { MapEntry, toItems } from './collections.js';
export { Decimal } from './decimal.js';
export { areEqual as spelEquals } from './equality.js';
export { asValue, Lazy, lazy, unwrapLazy } from './lazy.js';
export { toCssLiteral } from './literals/css-literal.js';
export { escapeScriptText, toScriptLiteral, toScriptLiteralIn } from './literals/script-literal.js';
export {
  escapeUriFragmentId,
  escapeUriPath,
  escapeUriPathSegment,
  escapeUriQueryParam,
} from './literals/uri-escapes.js';
export { standardNumber } from './numeric.js';
export * from './operators/spel-operators.js';
export * from './operators/standard-operators.js';
export { compareValues as spelCompare } from './ordering.js';
export { ParameterValues, toParameters } from './parameters.js';
export { matches } from './patterns.js';
export { readIndex, readMissingProperty, readProperty } from './read-property.js';
export { SafeHtml, safeHtml } from './safe-html.js';
export { selectFrom } from './selection.js';
export { toText, toTextIn } from './text.js';
export { isTrue } from './truth.js';
