import { toText, toTextIn, unicodeEscape, type Access } from '../../values/index.js';
import { charCodeAt } from './quick-strings.js';

/** Gives a value as text for one kind of output. Null is empty. */
export type Escape = (value: unknown, access?: Access) => string;

export const HTML_SPECIAL = /["&'<>]/;
const XML_SPECIAL = /[^\t\n\r !#-%(-;=?-~]/gu;
const XML_ENTITIES: Readonly<Record<string, string>> = {
  '"': '&quot;',
  '&': '&amp;',
  "'": '&apos;',
  '<': '&lt;',
  '>': '&gt;',
};
const NOT_IN_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export function plainText(value: unknown, access?: Access): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return '';
  return access ? toTextIn(value, access) : toText(value);
}

export function escapeHtml(value: unknown, access?: Access): string {
  if (typeof value === 'number') return `${value}`;
  const text = typeof value === 'string' ? value : plainText(value, access);
  return HTML_SPECIAL.test(text) ? replaceHtmlSpecials(text) : text;
}

/** What `escapeHtml` escapes of a value. Only this step can fail, or run the application's code. */
export function textOrNumber(value: unknown, access?: Access): string | number {
  return typeof value === 'string' || typeof value === 'number' ? value : plainText(value, access);
}

export function htmlEntityOf(code: number): string | undefined {
  if (code > 62 || code < 34) return undefined;
  if (code === 38) return '&amp;';
  if (code === 60) return '&lt;';
  if (code === 62) return '&gt;';
  if (code === 34) return '&quot;';
  return code === 39 ? '&#39;' : undefined;
}

function replaceHtmlSpecials(text: string): string {
  let result = '';
  let from = 0;
  for (let at = 0, { length } = text; at < length; at++) {
    const entity = htmlEntityOf(charCodeAt.call(text, at));
    if (entity === undefined) continue;
    result += text.slice(from, at) + entity;
    from = at + 1;
  }
  return result + text.slice(from);
}

/** Characters that XML 1.0 cannot hold are left out, as a parser would refuse the whole document. */
export function escapeXml(value: unknown, access?: Access): string {
  return plainText(value, access).replace(
    XML_SPECIAL,
    (character) =>
      XML_ENTITIES[character] ?? (NOT_IN_XML.test(character) ? '' : `&#x${character.codePointAt(0)?.toString(16)};`),
  );
}

const ENDS_SCRIPT_STRING = /[\\`\n\r\u2028\u2029]|\$(?=\{|$)|^\{/g;

/** For `[[…]]` in a script without `th:inline`: HTML's escapes, and those that keep a value inside a string. */
export function escapeInPlainScript(value: unknown, access?: Access): string {
  return escapeHtml(value, access).replace(ENDS_SCRIPT_STRING, unicodeEscape);
}

/** For `[[…]]` in a style sheet without `th:inline`: HTML's escapes, and those that keep a value in its declaration. */
export function escapeInPlainStyle(value: unknown, access?: Access): string {
  return escapeHtml(plainText(value, access).replace(/[\\{};]/g, '\\$&'));
}
