import { TemplateError } from '../../../errors.js';
import type { SourceText } from '../source-text.js';
import type { Assignment, FragmentNode, LinkNode, StandardForm, StandardNode } from './ast.js';
import { ExpressionSyntaxError, noteError, type Parsing } from './operator-parser.js';
import { PieceFinder, scanOutside, splitArguments, splitOnce } from './scanning.js';

/** IDEs complete a name so. In Spring Boot it leaves the folder `templates` and comes straight back. */
const OUT_AND_BACK = /^\/?\.\.\/templates\//;

/** Parses what stands inside `#{…}`, `@{…}` or `~{…}`. Its pieces must be taken in their order. */
export class BracedParser {
  private readonly body: string;
  private readonly pieces: PieceFinder;

  constructor(
    written: string,
    private readonly parsing: Parsing,
    private readonly parsePart: (text: string, parsing: Parsing) => StandardNode,
  ) {
    this.body = written.trim();
    this.pieces = new PieceFinder(written);
  }

  message(): StandardForm {
    const [key, args = []] = splitArguments(this.body);
    return { kind: 'message', key: this.expressionOrText(key), args: args.map((arg) => this.expression(arg)) };
  }

  link(): LinkNode {
    const [base, parameters = []] = splitArguments(this.body);
    return {
      kind: 'link',
      base: base.toLowerCase() === 'null' ? this.expression(base) : this.expressionOrText(base),
      parameters: parameters.map((parameter): Assignment => {
        const [name, value] = splitAssignment(parameter);
        return { name: this.expressionOrText(name), value: value ? this.expression(value) : undefined };
      }),
    };
  }

  fragment(): FragmentNode {
    const { body } = this;
    const [reference, written] = splitFragmentArguments(body);
    const [name, selected] = splitOnce(reference, '::');
    if (selected === '') this.fail(`The fragment "${body}" has no selector after ::`);
    const assignments = written.map(splitAssignment);
    const named = assignments.filter(([, value]) => value !== undefined).length;
    if (named > 0 && named < written.length)
      this.fail(`The fragment "${body}" mixes arguments by name and by position`);
    const template =
      body === '_' ? this.expression(body) : name ? this.expressionOrText(name.replace(OUT_AND_BACK, '')) : undefined;
    // An empty selector stands where it would be typed.
    if (selected === '') this.pieces.find(/::\s*$/.exec(body)?.[0] ?? '::');
    const selector = selected === undefined ? undefined : this.expressionOrText(selected);
    const nameStarts: number[] = [];
    const args = assignments.map(([first, value]) => {
      if (value !== undefined) nameStarts.push(this.startOf(first) + Number(first.startsWith("'")));
      return this.expression(value ?? first);
    });
    const names = named > 0 ? assignments.map(([first]) => first.replace(/^'(.*)'$/, '$1')) : undefined;
    return { kind: 'fragment', template, selector, names, nameStarts, args };
  }

  private startOf(piece: string): number {
    return this.parsing.start + this.pieces.find(piece);
  }

  private expression(text: string): StandardNode {
    return this.parsePart(text, { ...this.parsing, start: this.startOf(text) });
  }

  /** A path, key or name needs no quotes: it is an expression only if it looks and parses like one. */
  private expressionOrText(text: string): StandardNode {
    const start = this.startOf(text);
    // A mistake inside a leading ${…} is a mistake, not a path.
    if (/^[$*]\{[^}]*\}$/.test(text)) return this.parsePart(text, { ...this.parsing, start });
    try {
      if (/[$*#@~]\{|^['|(]/.test(text)) return this.parsePart(text, { ...this.parsing, start, errors: undefined });
    } catch (error) {
      if (!(error instanceof ExpressionSyntaxError)) throw error;
    }
    return { kind: 'text', text, start, end: start + text.length };
  }

  private fail(reason: string): void {
    const { start } = this.parsing;
    noteError(this.parsing, new TemplateError(reason), { start, end: start + this.body.length });
  }
}

function splitFragmentArguments(body: string): [string, string[]] {
  const [reference, args] = splitArguments(body);
  // The parentheses belong to the selector in `a :: p/text()` and in `a :: (${b} ? 'c' : 'd')`.
  const partOfSelector = /(?:[/:\s](?:text|comment|cdata|doctype|xmldecl|procinstr|content)\(\))$/.test(body);
  return !args || partOfSelector || reference.endsWith('::') ? [body, []] : [reference, args];
}

/** Splits `name=value`; a comparison is no assignment. */
export function splitAssignment(text: string): [name: string, value: string | undefined] {
  const [name, value] = splitOnce(text, '=');
  return value?.startsWith('=') || /[!<>]$/.test(name) ? [text, undefined] : [name, value];
}

/** Puts the `~{…}` around the older spelling, as in `th:replace="a :: b"`. */
export function asFragment(written: SourceText): SourceText {
  const { text } = written;
  let verdict: boolean | undefined;
  scanOutside(text, (at, depth) => {
    if (text.startsWith('~{', at)) verdict ??= false;
    else if (text.startsWith('::', at) || (depth === 1 && /^[^=!<>]=[^=]/.test(text.slice(at, at + 3))))
      verdict ??= true;
  });
  if (verdict === false) return written;
  return written.replaced([
    [0, 0, '~{'],
    [text.length, text.length, '}'],
  ]);
}
