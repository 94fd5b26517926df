import type { CollectionOperator, Operation, SpringForm, SpringNode } from './ast.js';
import { OperatorParser, type Parsing } from './operator-parser.js';
import { hasHoles, HOLE_RANGE } from './preprocessing.js';
import { SPRING_SLIPS } from './slips.js';

const NAME_PART = `[\\p{L}\\p{N}_$${HOLE_RANGE}]`;
const NAME = new RegExp(`[\\p{L}_$${HOLE_RANGE}]${NAME_PART}*`, 'uy');
const TYPE_NAME = new RegExp(`${NAME.source}(?:\\.${NAME.source})*`, 'uy');
const NEW = new RegExp(`new\\s+(?=${TYPE_NAME.source}\\s*[([])`, 'iuy');
const NEW_ARRAY = new RegExp(`new\\s+${TYPE_NAME.source}\\s*\\[\\s*\\]\\s*\\{`, 'iuy');
const NUMBER = /0x[\da-f]+l?|\d+(?:\.\d+)?(?:e[+-]?\d+)?[ldf]?/iy;
const STRING = /'(?:[^']|'')*'|"(?:[^"]|"")*"/y;
const COLLECTION_OPERATOR = /[?^$!]\[/y;
const KEYWORD_VALUES = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

const operators = (symbols: string, words: string): RegExp =>
  new RegExp(`${symbols}|(?:${words})(?!${NAME_PART})`, 'iuy');
const NOT = operators('!(?!\\[)', 'not');
const LEVELS = [
  operators('\\|\\|', 'or'),
  operators('&&', 'and'),
  operators('[=!]=|[<>]=?', 'eq|ne|lt|le|gt|ge|matches|between|instanceof'),
  /[+-]/y,
  operators('[*/%]', 'div|mod'),
  /\^/y,
];

/** Parses what stands inside `${…}`. */
export function parseSpring(text: string, parsing: Parsing): SpringNode {
  return new SpringParser(text, parsing).parse();
}

class SpringParser extends OperatorParser<SpringForm> {
  protected readonly levels = LEVELS;
  protected readonly slips = SPRING_SLIPS;

  protected operation(operation: Operation<SpringNode>): SpringForm {
    return operation;
  }

  protected missingAlternative(): SpringNode {
    this.unexpected('":"');
    return this.node(this.here, { kind: 'literal', value: null });
  }

  protected operand(): SpringNode {
    const start = this.here;
    if (this.take(NOT)) return this.prefixed(start, 'not');
    if (this.take(/-/y)) return this.prefixed(start, 'negate');
    this.take(/\+/y);
    const { depth } = this;
    let target = this.take(/\(/y) ? this.until(')') : this.node(this.here, this.first());
    for (let step; (step = this.take(/\??\.|\[/y)); this.addLink()) {
      const safe = step === '?.';
      const isIndex = step === '[' || (safe && this.take(/\[/y));
      target = this.node(start, isIndex ? this.index(target, safe) : this.member(target, safe));
    }
    this.depth = depth;
    if (this.take(/=(?!=)/y)) this.fail('an expression cannot assign; to compare, write ==');
    return target;
  }

  private first(): SpringForm {
    const number = this.take(NUMBER);
    if (number) return { kind: 'literal', value: numberOf(number) };
    const string = this.take(STRING);
    if (string)
      return { kind: 'text', text: string.slice(1, -1).replaceAll(string.charAt(0).repeat(2), string.charAt(0)) };
    const sign = this.take(/[{[#@]/y);
    if (sign === '[') return this.index(undefined, false);
    if (sign === '{') return this.inlineCollection();
    if (sign) return { kind: sign === '#' ? 'helper' : 'provider', nameStart: this.here, name: this.fixedName(sign) };
    if (this.take(/T\s*\(/y)) return { kind: 'type', nameStart: this.here, name: this.typeName(')') };
    if (this.take(NEW_ARRAY)) return this.inlineCollection();
    if (this.take(NEW)) return { kind: 'new', nameStart: this.here, name: this.typeName('('), args: this.args() };
    const node = this.member(undefined, false);
    const value = node.kind === 'property' ? KEYWORD_VALUES.get(node.name.toLowerCase()) : undefined;
    return value === undefined ? node : { kind: 'literal', value };
  }

  private member(target: SpringNode | undefined, safe: boolean): SpringForm {
    const operator = this.take(COLLECTION_OPERATOR)?.[0] as CollectionOperator | undefined;
    if (operator) return { kind: 'collection', target, safe, operator, body: this.until(']') };
    const nameStart = this.here;
    const name = this.take(NAME) ?? '';
    if (!name) this.unexpected(target ? 'a name' : 'a value');
    if (!name || !this.take(/\(/y)) return { kind: 'property', target, safe, name, nameStart };
    if (hasHoles(name)) this.fail('a value spliced in by __…__ cannot name a method');
    return { kind: 'call', target, safe, name, nameStart, args: this.args() };
  }

  private args(): SpringNode[] {
    return this.take(/\)/y) ? [] : this.list(this.expression(), ')');
  }

  private typeName(closing: string): string {
    const name = this.take(TYPE_NAME) ?? '';
    if (!name) this.unexpected('the name of a type');
    if (hasHoles(name)) this.fail('a value spliced in by __…__ cannot name a type');
    this.expect(closing);
    return name;
  }

  private fixedName(sign: string): string {
    const name = this.take(NAME) ?? (sign === '@' ? this.take(STRING)?.slice(1, -1) : undefined) ?? '';
    if (!name) this.unexpected(`a name after ${sign}`);
    if (hasHoles(name)) this.fail(`a value spliced in by __…__ cannot follow ${sign}`);
    return name;
  }

  private index(target: SpringNode | undefined, safe: boolean): SpringForm {
    return { kind: 'index', target, safe, index: this.until(']') };
  }

  private inlineCollection(): SpringForm {
    if (this.take(/\}/y)) return { kind: 'list', items: [] };
    if (this.take(/:\s*\}/y)) return { kind: 'map', entries: [] };
    const first = this.expression();
    if (!this.take(/:/y)) return { kind: 'list', items: this.list(first, '}') };
    const entries = [[asKey(first), this.expression()] as const];
    while (this.take(/,/y)) entries.push([asKey(this.until(':')), this.expression()]);
    this.expect('}');
    return { kind: 'map', entries };
  }

  private list(first: SpringNode, closing: string): SpringNode[] {
    const items = [first];
    while (this.take(/,/y)) items.push(this.expression());
    this.expect(closing);
    return items;
  }

  private until(closing: string): SpringNode {
    const node = this.expression();
    this.expect(closing);
    return node;
  }
}

/** In an inline map, a bare name is the key itself. */
function asKey(node: SpringNode): SpringNode {
  return node.kind === 'property' && !node.target
    ? { kind: 'text', text: node.name, start: node.start, end: node.end }
    : node;
}

function numberOf(literal: string): number | bigint {
  const digits = literal.replace(/^0x/i.test(literal) ? /l$/i : /[ldf]$/i, '');
  const value = Number(digits);
  return Number.isSafeInteger(value) || !/^\d+$/.test(digits) ? value : BigInt(digits);
}
