import { holdsRawText } from '../../parse/markup/html-elements.js';
import type { Element, Node } from '../../parse/nodes.js';
import { isMarkupMode } from '../../parse/template.js';
import type { Render } from '../../runtime/render.js';
import { not, or } from '../code/conditions.js';
import { addBranch, onlyIf, write, YIELD } from '../code/ops.js';
import { choice, constant, type Status, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import type { Scope } from '../scope.js';
import { Continuation } from '../units/continuation.js';
import { splitOuterLines } from './repetition.js';

/** Deeper elements go in a unit of their own, which keeps the stacks of this compiler and of V8's parser short. */
const DEEPEST_NESTING = 64;

/** A body that a processor gave, unless its value turns out to be the no-operation token. */
interface Body {
  readonly unless: string;
  readonly write: (at: Emitter) => void;
}

/** What an element's processors have decided about its tags and body. Strings of code are conditions. */
export class ElementOutput {
  name: string;
  readonly bodies: Body[] = [];
  readonly added: Record<'before' | 'start' | 'end' | 'after', Value[]> = { before: [], start: [], end: [], after: [] };
  withoutTags = 'false';
  withoutBody = 'false';
  firstChildOnly = 'false';
  round: Status | undefined;

  constructor(private readonly element: Element) {
    this.name = element.name;
  }

  write(at: Emitter, writeAttributes: (tag: Emitter) => void): void {
    const { element, name, added } = this;
    const { unit, ops } = at;
    const [open, close, closing] = isMarkupMode(element.source.mode) ? ['<', '>', '</'] : ['[#', ']', '[/'];
    const filled = added.start.length + added.end.length > 0 ? 'true' : 'false';
    const hasBody = this.bodies.map(({ unless }) => not(unless)).reduce(or, filled);
    const endTag = constant(closing + name + close);
    for (const markup of added.before) write(markup, ops, unit);
    const startTag = at.fork(onlyIf(not(this.withoutTags), ops));
    write(open + name, startTag.ops, unit);
    writeAttributes(startTag);
    write(element.space, startTag.ops, unit);
    write(
      element.form === 'self-closed' ? choice(hasBody, constant(close), constant(`/${close}`)) : close,
      startTag.ops,
      unit,
    );
    for (const markup of added.start) write(markup, ops, unit);
    if (this.withoutBody !== 'true')
      this.writeBody(at.fork(onlyIf(not(this.withoutBody), ops)), this.bodies.length - 1);
    for (const markup of added.end) write(markup, ops, unit);
    const writtenEnd = name === element.name || !element.closeTag ? constant(element.closeTag) : endTag;
    write(
      element.form === 'open' ? writtenEnd : choice(hasBody, endTag, writtenEnd),
      onlyIf(not(this.withoutTags), ops),
      unit,
    );
    for (const markup of added.after) write(markup, ops, unit);
    if (at.scope.output === 'stream' && element.key === 'head') at.run(`${YIELD} r.output.send(o);`, 'output');
  }

  private writeBody(at: Emitter, index: number): void {
    const body = this.bodies[index];
    if (!body) return this.writeChildren(at);
    if (body.unless === 'false') return body.write(at);
    const branch = addBranch(body.unless, at.ops, { kind: 'stays', trace: at.trace });
    this.writeBody(at.fork(branch.ifTrue), index - 1);
    body.write(at.fork(branch.ifFalse));
  }

  private writeChildren(at: Emitter): void {
    const { element, round, firstChildOnly } = this;
    const { unit, ops } = at;
    const isCode = element.source.mode === 'HTML' && holdsRawText(element);
    const scope: Scope = {
      ...at.scope,
      nesting: at.scope.nesting + 1,
      code: isCode ? (element.key as Scope['code']) : at.scope.code,
    };
    const lines = round && !isMarkupMode(element.source.mode) ? splitOuterLines(element.children) : undefined;
    const children = lines?.[1] ?? element.children;
    if (round && lines) write(lines[0], onlyIf(`(${round.index}===0)`, ops), unit);
    if (firstChildOnly !== 'false') {
      const first = children.find(({ kind }) => kind === 'element');
      const shows = (node: Node): string => (node.kind !== 'element' || node === first ? 'true' : not(firstChildOnly));
      unit.environment.compileNodes(children, scope, ops, unit, shows);
    } else if (scope.nesting > DEEPEST_NESTING && children.length > 0 && !unit.settings.inspector) {
      compileLater(children, at.fork(ops, scope), element);
    } else {
      unit.environment.compileNodes(children, scope, ops, unit);
    }
    if (round && lines?.[2]) write(lines[2], onlyIf(round.last(), ops), unit);
  }
}

function compileLater(children: readonly Node[], at: Emitter, parent: Element): void {
  at.place = parent;
  const continuation = new Continuation(at);
  const unitFor = (render: Render): unknown =>
    continuation.unit(render, 'children', [], ({ unit, scope, ops }) =>
      unit.environment.compileNodes(children, scope, ops, unit),
    );
  continuation.call(at, at.call(unitFor, 'r'), 'undefined', 0);
}
