import { unicodeEscape } from '../values/literals/script-literal.js';

const XML_ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** The characters that Java and JavaScript write as a backslash and a letter. */
const CONTROLS = new Map([
  ['b', '\b'],
  ['t', '\t'],
  ['n', '\n'],
  ['f', '\f'],
  ['r', '\r'],
]);
const LETTERS = new Map([...CONTROLS].map(([letter, control]) => [control, letter]));

const OCTAL = '[0-3][0-7]{0,2}|[4-7][0-7]?';
const JAVA_ESCAPE = new RegExp(`\\\\(?:u+([\\da-fA-F]{4})|(${OCTAL})|([btnfr"'\\\\]))`, 'g');
const SCRIPT_ESCAPE = new RegExp(`\\\\(?:(u[\\da-fA-F]{4}|x[\\da-fA-F]{2})|(${OCTAL})|([^ux\\r\\u2028\\u2029]))`, 'g');

export function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => XML_ESCAPES[character] ?? character);
}

export function escapeJava(text: string): string {
  return text.replace(/[^ -~]|["\\]/g, (character) => shortEscape(character) ?? unicodeEscape(character));
}

/** For the inside of a string in either kind of quotes. It can neither close a script nor open a comment in one. */
export function escapeJavaScript(text: string): string {
  return text.replace(/[^ -~]|["'\\&]|(?<=<)\/|<(?=!--)/g, (character) => {
    const escape = shortEscape(character) ?? unicodeEscape(character);
    return escape.startsWith('\\u00') ? `\\x${escape.slice(4)}` : escape;
  });
}

export function unescapeJava(text: string): string {
  return text.replace(JAVA_ESCAPE, unescape);
}

export function unescapeJavaScript(text: string): string {
  return text.replace(SCRIPT_ESCAPE, (escape, hex?: string, octal?: string, other?: string) => {
    if (other === 'v' || other === '\n') return other === 'v' ? '\v' : '';
    return unescape(escape, hex?.slice(1), octal, other);
  });
}

function shortEscape(character: string): string | undefined {
  const letter = `"'\\/`.includes(character) ? character : LETTERS.get(character);
  return letter && `\\${letter}`;
}

function unescape(_escape: string, hex?: string, octal?: string, other = ''): string {
  if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
  if (octal !== undefined) return String.fromCharCode(Number.parseInt(octal, 8));
  return CONTROLS.get(other) ?? other;
}
