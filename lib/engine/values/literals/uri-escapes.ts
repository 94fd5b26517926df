/** Turns text into the bytes that are percent-encoded. */
export type Encoder = (text: string) => Uint8Array;

/** Escapes one part of a URI. */
type UriEscape = (text: string, encode: Encoder) => string;

const HEX = Array.from({ length: 256 }, (_, byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`);
/** A lone surrogate becomes U+FFFD. */
export const utf8: Encoder = (text) => Buffer.from(text, 'utf8');

/** What RFC 3986 allows in each part. A query parameter also escapes what separates parameters. */
export const URI_ESCAPES = {
  Path: escaper("!$&'()*+,;=:@/"),
  PathSegment: escaper("!$&'()*+,;=:@"),
  QueryParam: escaper("!$'()*,;:@/?"),
  FragmentId: escaper("!$&'()*+,;=:@/?"),
};

export function escapeUriPath(text: string): string {
  return URI_ESCAPES.Path(text, utf8);
}

export function escapeUriPathSegment(text: string): string {
  return URI_ESCAPES.PathSegment(text, utf8);
}

export function escapeUriQueryParam(text: string): string {
  return URI_ESCAPES.QueryParam(text, utf8);
}

function escaper(punctuation: string): UriEscape {
  const allowed = Uint8Array.from({ length: 128 }, (_, code) => {
    const character = String.fromCharCode(code);
    return Number(/[\w.~-]/.test(character) || punctuation.includes(character));
  });
  const isAllowed = (code: number): boolean => code < 128 && allowed[code] === 1;
  return (text, encode) => {
    let result = '';
    let copied = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (isAllowed(code)) continue;
      result += text.slice(copied, i);
      copied = i + 1;
      if (code < 128 && encode === utf8) result += HEX[code];
      else {
        while (copied < text.length && !isAllowed(text.charCodeAt(copied))) copied++;
        for (const byte of encode(text.slice(i, copied))) result += HEX[byte];
        i = copied - 1;
      }
    }
    return copied === 0 ? text : result + text.slice(copied);
  };
}
