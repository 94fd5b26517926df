import { isWhitespace, textOf, type Element, type Node, type TextNode } from '../../parse/nodes.js';
import { itemsOf } from '../../runtime/loops/iteration.js';
import { asValue } from '../../values/index.js';
import { GATHER, settled, type Op } from '../code/ops.js';
import type { Status, Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';

const BLOCK_ELEMENTS: ReadonlySet<string> = new Set(
  [
    'address article aside audio blockquote canvas dd div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6',
    'header hgroup hr li main nav noscript ol option output p pre section table tbody td tfoot th thead tr ul video',
  ].flatMap((names) => names.split(' ')),
);

/** A loop whose body is being written. */
export interface Repetition {
  readonly status: Status;
  /** Adds the loop, now that it is known what the body asks of it. */
  close(between: string): void;
}

/** Starts a loop. Until it is closed, `at` writes its body. */
export function openLoop(items: Value, at: Emitter): Repetition {
  const { unit, scope, ops: outer } = at;
  const [source, index, current] = [unit.variable(), unit.variable(), unit.variable()];
  const given = at.js(at.hold(items));
  const blame = unit.blame(at.trace);
  const streams = scope.output === 'stream';
  let looksAhead = false;
  const body: Op[] = [];
  at.ops = body;
  at.run(`const ${current}=${at.call(asValue, streams ? `${source}.current` : `${source}[${index}]`)};`);
  at.run(at.checkpoint);
  return {
    status: {
      kind: 'status',
      index,
      current,
      size: streams ? `${source}.size` : `${source}.length`,
      last() {
        looksAhead = true;
        return streams ? `${source}.last` : `(${index}===${source}.length-1)`;
      },
    },
    close(between) {
      const start = streams ? `r.output.cursor(${given},${looksAhead})` : at.call(itemsOf, given);
      outer.push({ kind: 'run', js: `${blame}const ${source}=${start};let ${index}=0;` });
      if (streams) for (const ops of [outer, body]) ops.push({ kind: 'output', js: GATHER });
      const test = streams ? `(${blame.slice(0, -1)},${settled(`${source}.advance()`)})` : `${index}<${source}.length`;
      outer.push({ kind: 'loop', index, test, between, body, streams });
    },
  };
}

/** The indentation of a repeated block is repeated with it. */
export function indentationOf(element: Element, previous: Node | undefined): string {
  const isBlock = element.source.mode === 'XML' || (element.source.mode === 'HTML' && BLOCK_ELEMENTS.has(element.key));
  return isBlock && isWhitespace(previous) ? textOf(previous) : '';
}

/**
 * In the textual modes, the rest of the opening tag's line belongs to the first round, and the start of the closing
 * tag's line to the last. Gives those two and the nodes between them, or undefined if the tags share their lines.
 */
export function splitOuterLines(children: readonly Node[]): [head: string, body: Node[], tail: string] | undefined {
  const [first, last] = [children[0], children.at(-1)];
  if (first?.kind !== 'text' || last?.kind !== 'text') return undefined;
  const head = /^[^\S\n]*\n/.exec(textOf(first))?.[0];
  const tail = textOf(last).slice(textOf(last).lastIndexOf('\n') + 1);
  if (head === undefined || !textOf(last).includes('\n') || /\S/.test(tail)) return undefined;
  const body = [...children];
  body[0] = { ...first, offset: first.offset + head.length };
  body[body.length - 1] = { ...(body.at(-1) as TextNode), end: last.end - tail.length };
  return [head, body, tail];
}
