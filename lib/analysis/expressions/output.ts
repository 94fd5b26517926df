import { nameOf, presentIn, type Shape, type Typed } from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import { ANY_TEXT, patternsOf } from './operations.js';

/** The attributes that Alpine, Vue or Datastar run as JavaScript. */
const CODE_ATTRIBUTE =
  /^(?:[@:]|[xv]-(?:on|bind)\b|x-(?:data|init|effect|show|if|for|text|html)$|v-(?:if|else-if|show|for|text|html)$|data-(?:on:|on-(?:click|submit|input|change|load|key)|signals|computed|effect$|init$))/i;
const SCRIPT_TEXT = /(['"`])(?:\\.|(?!\1).)*\1/gs;

/** A value that is written to the page. */
export function judgePrinted(value: Typed, at: Context): void {
  for (const { type, span, text, origin } of value.data ?? [value]) {
    const shapes = presentIn(type);
    if (!span || shapes.length === 0 || !shapes.every(({ kind }) => kind === 'function')) continue;
    const message = `${text} is a function, which prints nothing unless it is called`;
    const fix = { title: 'Call it', span: { ...span, offset: span.end }, text: '()' };
    at.report(span, { code: 'uncalled-function', message, advice: `Write ${text}().`, fix, origin, when: 'caller' });
  }
}

/** An attribute's value is escaped as HTML, which does not keep data from becoming code where a library runs it. */
export function judgeAttribute(name: string, value: Typed, at: Context): void {
  judgePrinted(value, at);
  if (!CODE_ATTRIBUTE.test(name)) return;
  const isQuoted = patternsOf(value).some((code) => code.match(SCRIPT_TEXT)?.some((text) => text.includes(ANY_TEXT)));
  const isUnsafe = ({ kind, literal }: Shape): boolean => {
    if (kind === 'unknown') return isQuoted;
    // A whole text is taken for code that the application has written.
    if (kind === 'text') return literal === undefined && value.data !== undefined;
    return ['list', 'set', 'map', 'object', 'date'].includes(kind);
  };
  for (const { type, span = at.place, text = 'The value', origin } of value.data ?? [value]) {
    if (!type.some(isUnsafe)) continue;
    const what = type.some(({ kind }) => kind === 'unknown') ? '' : `, which is ${nameOf(presentIn(type))},`;
    const message = `${name} is run as JavaScript, and ${text}${what} is put into it as it is`;
    const advice = 'Write it as ${#json.stringify(…)}, without quotes around it.';
    at.report(span, { code: 'data-in-code', message, advice, origin, when: 'any' });
  }
}
