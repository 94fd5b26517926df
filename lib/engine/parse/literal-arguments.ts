import { shorten, TemplateError } from '../../errors.js';
import { resolveLimits } from '../limits.js';
import type { StandardNode } from './expressions/ast.js';
import { splitArguments } from './expressions/scanning.js';
import { parseStandard } from './expressions/standard-parser.js';

/**
 * Takes the arguments off a selector of a view's name, as in `note(kind='warning', count=2)`. They must be named
 * literals: a name is often put together from data, so nothing in it is evaluated.
 */
export function splitLiteralArguments(text: string): [selector: string, variables: [string, unknown][]] {
  const [selector, written] = splitArguments(text);
  if (!written) return [text, []];
  const call = parseStandard(`~{view :: ${text}}`, resolveLimits());
  if (call.kind !== 'fragment') return [text, []];
  if (call.selector?.kind === 'text' && call.selector.text === text) return [text, []];
  const variables = call.args.map((argument, index): [string, unknown] => {
    const [name, value] = [call.names?.[index], literalValue(argument)];
    if (name !== undefined && value !== undefined) return [name, value];
    throw new TemplateError(
      `The arguments in a view's name must be named literals, as in note(kind='warning'), unlike those of ` +
        `${shorten(text)}. Put other values in the model`,
    );
  });
  return [selector, variables];
}

function literalValue(node: StandardNode): unknown {
  if (node.kind === 'literal') return node.value;
  if (node.kind === 'text' || node.kind === 'token') return node.text;
  if (node.kind === 'negate' && node.operand.kind === 'number') return -Number(node.operand.digits);
  if (node.kind !== 'number') return undefined;
  return /^\d{16,}$/.test(node.digits) ? BigInt(node.digits) : Number(node.digits);
}
