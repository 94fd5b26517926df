// V8 has many kinds of string, and two of its habits with them cost a render much.

/** For `charCodeAt.call(text, at)`. As a method it would be looked up anew for each character, at three times the cost. */
// oxlint-disable-next-line typescript/unbound-method -- It is called with each text as `this`.
export const { charCodeAt } = String.prototype;

const READS_ITS_INPUT = /^/;

/** Joins the pieces of a text that was made with `+`. The garbage collector would otherwise copy each, again and again. */
export function flatten(text: string): void {
  READS_ITS_INPUT.test(text);
}
