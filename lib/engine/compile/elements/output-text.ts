import { escapeHtml, escapeInPlainScript, escapeInPlainStyle, escapeXml } from '../../runtime/escape-markup.js';
import { toScriptLiteralInside } from '../../runtime/scripts.js';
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
    return code(
      quote ? at.call(toScriptLiteralInside, value, literal(quote), 'r') : at.call(toScriptLiteral, value, 'r'),
      'string',
    );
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
