import { TemplateError } from '../../../errors.js';
import { Decimal, toScriptLiteral, unicodeEscape, type Access } from '../../values/index.js';
import { plainText } from './escape-markup.js';

const STRING_TOKEN = /"((?:[^"\\]|\\.)*)"/gs;

/**
 * `[[…]]` that stands inside a string or regular expression of a script. Thymeleaf writes the usual literal there,
 * whose own quotes can end the string; so nothing that could then be code is left unescaped.
 */
export function toScriptLiteralInside(value: unknown, quote: string, access: Access): string {
  const unsafe = quote === "'" || quote === '`' ? /\\(?:u....|.)|['`$]/gs : /\\(?:u....|.)|\W/gs;
  return toScriptLiteral(value, access).replace(STRING_TOKEN, (_, content: string) => {
    return `"${content.replace(unsafe, (found) => (found.length > 1 ? found : unicodeEscape(found)))}"`;
  });
}

/** `[[…]]` in a script that htmx cuts at brackets, commas or arrows, whether or not they are inside a string. */
export function toUnsplittableLiteral(value: unknown, access: Access): string {
  return toScriptLiteralInside(value, '"', access).replace(/\\./g, (escape) => (escape === '\\"' ? '\\u0022' : escape));
}

/** A variable in an event handler. Text could be code there, however it is escaped. */
export function handlerValue(value: unknown): unknown {
  const harmless = value == null || ['number', 'bigint', 'boolean'].includes(typeof value) || value instanceof Decimal;
  if (harmless) return value;
  throw new TemplateError(
    'An event handler can use only numbers and booleans as variables. ' +
      'Write th:onclick="f([[${text}]])", or put the text in a data-* attribute',
  );
}

export function escapeSpliceInHandler(value: unknown, access?: Access): string {
  return plainText(value, access).replace(/[^\w .\u00A0-\u2027\u202A-\uFFFF-]/g, unicodeEscape);
}

export function escapeLinkInHandler(value: unknown, access?: Access): string {
  return plainText(value, access).replace(/['"`\\{\s]/g, (found) =>
    found === "'" ? '%27' : encodeURIComponent(found),
  );
}
