import { decodeHTMLAttribute, decodeXML } from 'entities/decode';
import type { TemplateMode } from '../../resources/template-mode.js';

const SCRIPT_ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Undoes the escapes of a template's mode in an attribute value or inlined expression. */
export function decodeValue(value: string, mode: TemplateMode): string {
  if (mode === 'JAVASCRIPT') {
    return value.replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gis, (_, long?: string, short?: string, plain = '') => {
      const hex = long ?? short;
      return hex ? String.fromCharCode(parseInt(hex, 16)) : (SCRIPT_ESCAPES[plain] ?? plain);
    });
  }
  if (mode === 'CSS') {
    return value.replace(/\\(?:([\da-f]{1,6}) ?|(.))/gis, (_, hex?: string, plain = '') =>
      hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : plain,
    );
  }
  if (!value.includes('&')) return value;
  return mode === 'XML' ? decodeXML(value) : decodeHTMLAttribute(value);
}
