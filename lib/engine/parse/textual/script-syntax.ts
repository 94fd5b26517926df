import { matchAt } from '../tag.js';

/** Where the string or regular expression that opens at `start` ends. Only a template literal outlasts its line. */
export function literalEnd(text: string, start: number): number {
  const quote = text[start];
  let inClass = false;
  for (let at = start + 1; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (quote === '/' && (character === '[' || character === ']')) inClass = character === '[';
    else if (character === quote && !inClass) return at + 1;
    else if (character === '\n' && quote !== '`') return at;
  }
  return text.length;
}

const EXPECTS_OPERAND = /(?:[(=,:?!&|;{[]|=>|\b(?:return|case))$/;

/** Whether the slash at `offset` opens a regular expression rather than divides. */
export function opensRegularExpression(text: string, offset: number): boolean {
  let before = offset - 1;
  while (before >= 0 && /\s/.test(text.charAt(before))) before--;
  return EXPECTS_OPERAND.test(text.slice(Math.max(0, before - 'return'.length), before + 1));
}

const PROTOTYPE_END = /[\r\n;,)\]}]|\/[/*]/y;

/** Where the stand-in value ends that follows a natural expression, as `'Ada'` does in `/*[[${name}]]*\/ 'Ada';`. */
export function prototypeValueEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if (depth === 0 && matchAt(PROTOTYPE_END, text, at)) return at;
    if ('"\'`'.includes(character)) at = literalEnd(text, at) - 1;
    else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
  }
  return text.length;
}
