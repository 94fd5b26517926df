import type { Limits } from '../../limits.js';
import { matchAt } from '../tag.js';
import type { Operation, StandardForm, StandardNode } from './ast.js';
import { BracedParser } from './braced-expressions.js';
import { OperatorParser, type Parsing } from './operator-parser.js';
import { hasHoles, HOLE_RANGE } from './preprocessing.js';
import { bracesEnd, missingClosers, opensEmbeddedExpression, substitutionEnd, textLiteralEnd } from './scanning.js';
import { STANDARD_SLIPS } from './slips.js';
import { parseSpring } from './spring-parser.js';

/** Thymeleaf takes these from XML's names. They let in currency signs and the punctuation of Chinese and Japanese. */
const TOKEN_SYMBOLS = '\\u00B7\\u200C\\u200D\\u203F\\u2040\\u2070-\\u218F\\u3001-\\uD7FF\\uFDF0-\\uFFFD';
const TOKEN_PART = `[\\p{L}\\p{M}\\p{N}_.\\[\\]${TOKEN_SYMBOLS}${HOLE_RANGE}-]`;
const TOKEN = new RegExp(`${TOKEN_PART}+`, 'uy');
/** In a run of digits and dots with one hyphen, that is a minus; in any other token it is a letter. */
const ARITHMETIC_RUN = new RegExp(`(?:[\\d.]*-[\\d.]*|[\\d.]+)(?!${TOKEN_PART})`, 'uy');
const NUMBER = /^(?:\d+\.?\d*|\.\d+)$/;

const operators = (symbols: string, words: string): RegExp =>
  new RegExp(`${symbols && `${symbols}|`}(?:${words})(?!${TOKEN_PART})`, 'iuy');
const NOT = operators('!', 'not');
const LEVELS = [
  operators('', 'or'),
  operators('', 'and'),
  operators('[=!]=', 'eq|neq|ne'),
  operators('[<>]=?', 'lt|le|gt|ge'),
  /[+-]/y,
  operators('[/%]|\\*(?!\\{)', 'div|mod'),
];

/** Parses one of Thymeleaf's own expressions, after preprocessing. */
export function parseStandard(text: string, limits: Limits): StandardNode {
  return parsePart(text, { limits, depth: -1, start: 0, errors: undefined });
}

/** Like `parseStandard` for a text that may be half typed. A name that is missing is empty. */
export function parseWithRecovery(text: string, limits: Limits) {
  const errors: NonNullable<Parsing['errors']> = [];
  const node = parsePart(text, { limits, depth: -1, start: 0, errors });
  const closers = errors.length > 0 && missingClosers(text);
  return { errors, node: closers ? parsePart(text + closers, { limits, depth: -1, start: 0, errors: [] }) : node };
}

function parsePart(text: string, parsing: Parsing): StandardNode {
  return new StandardParser(text, parsing).parse();
}

class StandardParser extends OperatorParser<StandardForm> {
  protected readonly levels = LEVELS;

  protected readonly slips = STANDARD_SLIPS;

  protected missingAlternative(): StandardNode {
    return this.node(this.here, { kind: 'literal', value: null });
  }

  protected operation(operation: Operation<StandardNode>): StandardForm {
    if (operation.kind === 'binary' && '-*/%'.includes(operation.operator)) {
      // This is also what makes a path such as ${base}/edit text, and not a division.
      const word = [operation.left, operation.right].find((side) => side.kind === 'token' && !hasHoles(side.text));
      if (word) this.fail(`${operation.operator} needs numbers on both sides`);
    }
    return operation;
  }

  protected operand(): StandardNode {
    const start = this.here;
    if (this.take(NOT)) return this.prefixed(start, 'not');
    const sigil = this.take(/[$*#@~](?=\{)/y);
    if (sigil) return this.node(start, this.braced(sigil, this.upTo(bracesEnd, '}'), start + 2));
    const next = this.text[this.at];
    if (next === "'")
      return this.node(start, { kind: 'text', text: this.upTo(textLiteralEnd, "'").replace(/\\(['\\])/g, '$1') });
    if (next === '|') return this.substitution(this.upTo(substitutionEnd, '|'), start + 1);
    if (!this.take(/\(/y)) return this.token(start);
    const inner = this.expression();
    this.expect(')');
    return inner;
  }

  private token(start: number): StandardNode {
    const arithmetic = matchAt(ARITHMETIC_RUN, this.text, this.at) !== null;
    if (arithmetic && this.take(/-/y)) return this.prefixed(start, 'negate');
    const text = this.take(arithmetic ? /[\d.]+/y : TOKEN) ?? '';
    if (!text) this.unexpected('a value');
    if (NUMBER.test(text)) return this.node(start, { kind: 'number', digits: text });
    if (text === '_') return this.node(start, { kind: 'no-operation' });
    const word = text.toLowerCase();
    if (!/^(?:null|true|false)$/.test(word)) return this.node(start, { kind: 'token', text });
    return this.node(start, { kind: 'literal', value: word === 'null' ? null : word === 'true' });
  }

  private braced(sigil: string, body: string, start: number): StandardForm {
    const parsing = { ...this.parsing, depth: this.depth, start };
    if (sigil !== '~' && !body.trim()) {
      this.fail(`${sigil}{} is empty`);
      parsing.errors = [];
    }
    if (sigil === '~') return new BracedParser(body, parsing, parsePart).fragment();
    if (sigil === '#') return new BracedParser(body, parsing, parsePart).message();
    if (sigil === '@') return new BracedParser(body, parsing, parsePart).link();
    const convert = body.startsWith('{') && bracesEnd(`$${body}`, 1) === body.length + 1;
    const inner = { ...parsing, depth: this.depth - 1, start: start + Number(convert) };
    return {
      kind: 'variable',
      selection: sigil === '*',
      convert,
      body: parseSpring(convert ? body.slice(1, -1) : body, inner),
    };
  }

  private substitution(body: string, start: number): StandardNode {
    const parts: StandardNode[] = [];
    let from = 0;
    const add = (form: StandardForm, end: number): void => {
      if (end > from) parts.push({ ...form, start: start + from, end: start + end });
      from = end;
    };
    for (let at = 0; at < body.length; at++) {
      const end = opensEmbeddedExpression(body, at) ? bracesEnd(body, at + 1) : -1;
      if (end < 0) continue;
      add({ kind: 'text', text: body.slice(from, at) }, at);
      add(this.braced(body.charAt(at), body.slice(at + 2, end - 1), start + at + 2), end);
      at = end - 1;
    }
    add({ kind: 'text', text: body.slice(from) }, body.length);
    return parts.length === 1 && parts[0] ? parts[0] : this.node(start - 1, { kind: 'substitution', parts });
  }

  /** Takes what opens here, and gives what is between its delimiters. */
  private upTo(findEnd: (text: string, start: number) => number, closing: string): string {
    const { text, at: start } = this;
    const end = findEnd(text, start);
    if (end < 0) this.fail(`a closing ${closing} is missing`);
    this.goTo(end < 0 ? text.length : end);
    return end < 0 ? text.slice(start + 1) : text.slice(start + 1, end - 1);
  }
}
