import { TemplateError } from '../../../errors.js';
import { overLimit, type Limits } from '../../limits.js';
import { matchAt } from '../tag.js';
import type { BinaryOperator, Extent, Operation } from './ast.js';
import { adviceFor, type Slip } from './slips.js';

/** Text that is not an expression. A link's base or a message key is then taken as it is written. */
export class ExpressionSyntaxError extends TemplateError {}

/** The surroundings of a text that is parsed. */
export interface Parsing {
  readonly limits: Limits;
  readonly depth: number;
  /** Where the text starts in the whole expression. */
  readonly start: number;
  /** Given a list, the parser goes on after an error and notes it there. */
  readonly errors: (Extent & { readonly reason: string })[] | undefined;
}

/** Throws the error, unless the parse recovers. */
export function noteError({ errors }: Parsing, error: TemplateError, { start, end }: Extent): void {
  if (!errors) throw error;
  errors.push({ start, end, reason: error.reason });
}

const SPELLINGS: Readonly<Record<string, BinaryOperator>> = {
  '||': 'or',
  '&&': 'and',
  eq: '==',
  ne: '!=',
  neq: '!=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
  div: '/',
  mod: '%',
};

/** A chain such as `a + b + c` nests on the left; this many links count as one level of depth. */
const LINKS_PER_LEVEL = 5;

/** What the two expression languages share: conditionals and binary operators by precedence, within a depth limit. */
export abstract class OperatorParser<Form> {
  protected at = 0;
  protected depth: number;
  /** The end of what was taken last. */
  private taken = 0;
  private hasFailed = false;
  /** The binary operators, loosest first. */
  protected abstract readonly levels: readonly RegExp[];
  protected abstract readonly slips: readonly Slip[];

  constructor(
    protected readonly text: string,
    protected readonly parsing: Parsing,
  ) {
    this.depth = parsing.depth;
  }

  parse(): Form & Extent {
    const node = this.expression();
    this.skipSpace();
    if (this.at < this.text.length) this.unexpected('an operator');
    return node;
  }

  protected abstract operand(): Form & Extent;
  protected abstract operation(operation: Operation<Form & Extent>): Form;
  /** What a conditional without `:` gives when its test fails. */
  protected abstract missingAlternative(): Form & Extent;

  /** Where the next thing starts. */
  protected get here(): number {
    this.skipSpace();
    return this.parsing.start + this.at;
  }

  /** Makes a node of what has been read since `start`. */
  protected node<F extends Form>(start: number, form: F): F & Extent {
    const node = form as F & { start: number; end: number };
    node.start = start;
    node.end = Math.max(start, this.parsing.start + this.taken);
    return node;
  }

  protected expression(): Form & Extent {
    return this.nested(() => {
      const start = this.here;
      const first = this.binary(0);
      if (this.take(/\?\s*:/y))
        return this.node(start, this.operation({ kind: 'default', value: first, fallback: this.expression() }));
      if (!this.take(/\?/y)) return first;
      const ifTrue = this.expression();
      const ifFalse = this.take(/:/y) ? this.expression() : this.missingAlternative();
      return this.node(start, this.operation({ kind: 'conditional', test: first, ifTrue, ifFalse }));
    });
  }

  protected prefixed(start: number, kind: 'not' | 'negate'): Form & Extent {
    return this.node(start, this.operation({ kind, operand: this.nested(() => this.operand()) }));
  }

  protected nested(parse: () => Form & Extent): Form & Extent {
    const { depth } = this;
    this.descend(1);
    const node = parse();
    this.depth = depth;
    return node;
  }

  protected addLink(): void {
    this.descend(1 / LINKS_PER_LEVEL);
  }

  protected take(pattern: RegExp): string | undefined {
    this.skipSpace();
    const match = matchAt(pattern, this.text, this.at)?.[0];
    if (match !== undefined) this.goTo(this.at + match.length);
    return match;
  }

  protected goTo(end: number): void {
    this.at = this.taken = end;
  }

  protected expect(character: string): void {
    this.skipSpace();
    if (this.text[this.at] === character) this.goTo(this.at + 1);
    else this.unexpected(`"${character}"`);
  }

  protected skipSpace(): void {
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
  }

  protected unexpected(wanted: string): void {
    const rest = this.text.slice(this.at, this.at + 20);
    this.fail(`expected ${wanted}, but found ${rest ? `"${rest}"` : 'the end'}`);
  }

  /** Only the first error counts, as the others mostly follow from it. */
  protected fail(problem: string): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    const { text, at, parsing } = this;
    const shown = text.length > 200 ? `${text.slice(0, 200)}...` : text;
    const reason = `Cannot parse the expression "${shown.trim()}": ${adviceFor(text, at, this.slips) ?? problem}`;
    const start = parsing.start + Math.max(0, Math.min(at, text.trimEnd().length - 1));
    const end = start + (matchAt(/[\p{L}\p{N}_]+|[^]/uy, text, start - parsing.start)?.[0].length ?? 0);
    noteError(parsing, new ExpressionSyntaxError(reason), { start, end });
  }

  private binary(level: number): Form & Extent {
    const operators = this.levels[level];
    if (!operators) return this.operand();
    const start = this.here;
    let left = this.binary(level + 1);
    for (let spelling; (spelling = this.take(operators)?.toLowerCase());) {
      this.addLink();
      const operator = SPELLINGS[spelling] ?? (spelling as BinaryOperator);
      left = this.node(start, this.operation({ kind: 'binary', operator, left, right: this.binary(level + 1) }));
    }
    return left;
  }

  private descend(levels: number): void {
    this.depth += levels;
    if (Math.floor(this.depth) > this.parsing.limits.expressionDepth) {
      throw new TemplateError(overLimit('expressionDepth', this.parsing.limits));
    }
  }
}
