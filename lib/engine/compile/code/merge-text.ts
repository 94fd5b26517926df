import type { Branch, Loop, Op } from './ops.js';

/** Text up to this long is copied into both sides of a branch, where it joins the text that is there. */
const LONGEST_COPY = 400;
const FIXED_TEXT_LENGTH = 20;

type Known = ReadonlyMap<string, boolean>;

/**
 * Moves text next to other text, past statements and into branches and loops. Each piece of output costs a string
 * concatenation and its flattening, so the number of pieces is most of what a render costs.
 */
export function mergeText(ops: readonly Op[], known: Known = new Map()): Op[] {
  const steps = withoutKnownBranches(ops, known);
  const merged: Op[] = [];
  let waiting: Op[] = [];
  const flush = (): void => {
    for (const text of waiting) merged.push(text);
    waiting = [];
  };
  for (let at = 0; at < steps.length; at++) {
    const op = steps[at] as Op;
    if (op.kind === 'text') {
      waiting.push(op);
    } else if (op.kind === 'run') {
      merged.push(op);
    } else if (op.kind === 'if') {
      if (!isShort(waiting)) flush();
      let end = at + 1;
      while (steps[end]?.kind === 'text') end++;
      const after = isShort(steps.slice(at + 1, end)) ? steps.slice(at + 1, end) : [];
      merged.push(surround(op, waiting, after, known));
      waiting = [];
      at += after.length;
    } else if (op.kind === 'loop') {
      flush();
      const [loop, afterLastRound] = rotate(op, known);
      merged.push(loop);
      if (afterLastRound) steps[at--] = afterLastRound;
    } else {
      flush();
      merged.push(op.kind === 'chunk' ? { ...op, body: mergeText(op.body, known) } : op);
    }
  }
  flush();
  return merged;
}

function withoutKnownBranches(ops: readonly Op[], known: Known): Op[] {
  return ops.flatMap((op) => {
    const answer = op.kind === 'if' ? known.get(op.test) : undefined;
    return op.kind !== 'if' || answer === undefined
      ? [op]
      : withoutKnownBranches(answer ? op.ifTrue : op.ifFalse, known);
  });
}

function surround(branch: Branch, before: readonly Op[], after: readonly Op[], known: Known): Branch {
  const side = (ops: readonly Op[], answer: boolean): Op[] =>
    mergeText([...before, ...ops, ...after], new Map(known).set(branch.test, answer));
  return { ...branch, ifTrue: side(branch.ifTrue, true), ifFalse: side(branch.ifFalse, false) };
}

/** Writes the end of one round together with the start of the next. The last round's end follows the loop. */
function rotate(loop: Loop, known: Known): [Loop, Branch | undefined] {
  const start = loop.body.findLastIndex(({ kind }) => kind !== 'text') + 1;
  const end = loop.streams || !isShort(loop.body.slice(start)) ? [] : loop.body.slice(start);
  const again = (ifTrue: Op[]): Branch => ({ kind: 'if', test: `(${loop.index}>0)`, ifTrue, ifFalse: [] });
  const between: Op[] = loop.between ? [...end, { kind: 'text', text: loop.between }] : end;
  const body = loop.body.slice(0, loop.body.length - end.length);
  const firstOutput = body.findIndex(({ kind }) => kind !== 'run');
  if (between.length > 0) body.splice(firstOutput < 0 ? body.length : firstOutput, 0, again(between));
  return [{ ...loop, between: '', body: mergeText(body, known) }, end.length > 0 ? again(end) : undefined];
}

function isShort(texts: readonly Op[]): boolean {
  let length = 0;
  for (const op of texts)
    length += op.kind === 'text' && typeof op.text === 'string' ? op.text.length : FIXED_TEXT_LENGTH;
  return length <= LONGEST_COPY;
}
