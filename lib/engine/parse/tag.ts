import { bracesEnd } from './expressions/scanning.js';
import type { Attribute, Element } from './nodes.js';
import type { SourceText } from './source-text.js';

/** The sticky patterns that differ between `<a b="c">` and `[#a b="c"]`. */
interface TagSyntax {
  readonly attribute: RegExp;
  readonly end: RegExp;
}

// A quote that is never closed must not match as an unquoted value, or the rest would be scanned again for each tag.
export const MARKUP_TAG: TagSyntax = {
  attribute: /(\s*)((?:[^\s=/>]|\/(?!>)|(?<=\s)=)+)(?:(\s*=\s*)("[^"]*"|'[^']*'|(?!["'])(?:[^\s/>]|\/(?!>))*))?/y,
  end: /(\s*)(\/?)>/y,
};

export const TEXTUAL_TAG: TagSyntax = {
  attribute: /(\s*)([^\s=/[\]"']+)(?:(\s*=\s*)("[^"]*"|'[^']*'|(?!["'])(?:[^\s/\]]|\/(?!\]))*))?/y,
  end: /(\s*)(\/?)\]/y,
};

/** A value whose closing quote is missing goes to the end of its line, or to what looks like the end of its tag. */
const UNFINISHED = /(\s*=\s*)(["'])(.*?)(?=\s*(?:$|(?<![ =-])\/?>|\s[\w:-]+=["']))/my;

export function keyOf(name: string, source: SourceText): string {
  return source.mode === 'HTML' ? name.toLowerCase() : name;
}

/** Reads an opening tag from the end of its name. If it is not a whole tag, gives the offset where reading stopped. */
export function readOpenTag(
  source: SourceText,
  offset: number,
  name: string,
  nameEnd: number,
  syntax: TagSyntax,
  recovers = false,
): Element | number {
  const { text } = source;
  const attributes: Attribute[] = [];
  const element = (end: number, space = '', slash = ''): Element => {
    const [key, form] = [keyOf(name, source), slash ? ('self-closed' as const) : ('open' as const)];
    const all = attributes.slice();
    return {
      kind: 'element',
      source,
      offset,
      name,
      key,
      form,
      attributes: all,
      space,
      children: [],
      closeTag: '',
      end,
    };
  };
  for (let at = nameEnd; ;) {
    const ending = matchAt(syntax.end, text, at);
    if (ending) return element(at + ending[0].length, ending[1], ending[2]);
    const match = matchAt(syntax.attribute, text, at);
    if (!match || (recovers && match[2]!.startsWith('<'))) return recovers ? element(at) : at;
    const [whole, space = '', attributeName = ''] = match;
    const start = at + space.length;
    const quoted = match[4] ?? '';
    let operator = match[3] ?? '';
    let quote = quoted[0] === '"' || quoted[0] === "'" ? quoted[0] : '';
    let value = quote ? quoted.slice(1, -1) : quoted;
    at += whole.length;
    const unquoted =
      recovers && (!operator || lacksQuote(value)) && matchAt(UNFINISHED, text, start + attributeName.length);
    if (unquoted) [[, operator = '', quote = '', value = ''], at] = [unquoted, UNFINISHED.lastIndex];
    const valueOffset = start + attributeName.length + operator.length + quote.length;
    const key = keyOf(attributeName, source);
    attributes.push({
      source,
      offset: start,
      end: at,
      space,
      name: attributeName,
      key,
      operator,
      quote,
      value,
      valueOffset,
    });
  }
}

/** Whether a value with an unfinished expression runs on to the quote that opens another attribute's. */
export function lacksQuote(value: string): boolean {
  return value.endsWith('=') && [...value.matchAll(/[$*#@~]\{/g)].some(({ index }) => bracesEnd(value, index + 1) < 0);
}

export function matchAt(sticky: RegExp, text: string, at: number): RegExpExecArray | null {
  sticky.lastIndex = at;
  return sticky.exec(text);
}
