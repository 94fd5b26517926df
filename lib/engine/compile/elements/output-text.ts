import { escapeHtml, escapeInPlainScript, escapeInPlainStyle, escapeXml } from '../../runtime/output/escape-markup.js';
import { toScriptLiteralInside, toUnsplittableLiteral } from '../../runtime/output/scripts.js';
import { toCssLiteral, toScriptLiteral } from '../../values/index.js';
import { escaped } from '../code/ops.js';
import { literal } from '../code/to-js.js';
import { code, concat, mapOutcomes, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';

/** What `th:text` and `[[…]]` write for a value in the place's mode. `quote` opened the script literal around it. */
export function outputText(value: Value, at: Emitter, quote?: string): Value {
  const { mode } = at.place.source;
  if (mode === 'CSS') return code(at.call(toCssLiteral, value), 'string');
  if (mode === 'JAVASCRIPT') {
    if (at.scope.code === 'split-script') return code(at.call(toUnsplittableLiteral, value, at.access), 'string');
    const { access } = at;
    const js = quote
      ? at.call(toScriptLiteralInside, value, literal(quote), access)
      : at.call(toScriptLiteral, value, access);
    return code(js, 'string');
  }
  if (at.scope.code) return escapedInCode(value, at);
  return escaped(value, mode === 'XML' ? escapeXml : escapeHtml, at.unit);
}

/** What the template itself wrote may be code; only data is kept from becoming any. */
function escapedInCode(value: Value, at: Emitter, nullText = ''): Value {
  return mapOutcomes(value, (outcome) => {
    if (outcome.kind === 'concat') return concat(outcome.parts.map((part) => escapedInCode(part, at, 'null')));
    const forData = at.scope.code === 'script' ? escapeInPlainScript : escapeInPlainStyle;
    return escaped(outcome, outcome.kind === 'constant' ? escapeHtml : forData, at.unit, nullText);
  });
}
