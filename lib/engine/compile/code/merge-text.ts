import type { Branch, Loop, Op } from './ops.js';

/** Text up to this long is copied into both sides of a branch, where it joins the text that is there. */
const LONGEST_COPY = 400;
const FIXED_TEXT_LENGTH = 20;
/** Each branch that is copied into another doubles its outcomes. */
const MOST_COPIED_BRANCHES = 2;

type Known = ReadonlyMap<string, boolean>;

/**
 * Moves text next to other text, past statements and into branches and loops. Each piece of output costs a string
 * concatenation and its flattening, so the number of pieces is most of what a render costs.
 */
export function mergeText(ops: readonly Op[], known: Known = new Map()): Op[] {
  // Reversed, so that the next step can be taken and put back cheaply.
  const ahead = statementsFirst(withoutKnownBranches(ops, known)).reverse();
  const merged: Op[] = [];
  let waiting: Op[] = [];
  const flush = (): void => {
    for (const text of waiting) merged.push(text);
    waiting = [];
  };
  for (let op = ahead.pop(); op; op = ahead.pop()) {
    if (op.kind === 'text') {
      waiting.push(op);
    } else if (op.kind === 'run') {
      merged.push(op);
    } else if (op.kind === 'if') {
      if (lengthOf(waiting) > LONGEST_COPY) flush();
      merged.push(surround(op, waiting, takeFollowingText(ahead), known));
      waiting = [];
    } else if (op.kind === 'loop') {
      flush();
      const [loop, afterLastRound] = rotate(op, known);
      merged.push(loop);
      if (afterLastRound) ahead.push(afterLastRound);
    } else {
      flush();
      merged.push(op.kind === 'chunk' ? { ...op, body: mergeText(op.body, known) } : op);
    }
  }
  flush();
  return merged;
}

function withoutKnownBranches(ops: readonly Op[], known: Known, kept: Op[] = []): Op[] {
  for (const op of ops) {
    const answer = op.kind === 'if' ? known.get(op.test) : undefined;
    if (op.kind !== 'if' || answer === undefined) kept.push(op);
    else withoutKnownBranches(answer ? op.ifTrue : op.ifFalse, known, kept);
  }
  return kept;
}

/** Moves each statement before the steps that only write, so that those stand together. */
function statementsFirst(ops: readonly Op[]): Op[] {
  const sorted: Op[] = [];
  const writing: Op[] = [];
  const flush = (): void => {
    for (const op of writing) sorted.push(op);
    writing.length = 0;
  };
  for (const op of ops) {
    const passable = onlyWrites(op);
    if (!passable && op.kind !== 'run') flush();
    (passable ? writing : sorted).push(op);
  }
  flush();
  return sorted;
}

function onlyWrites(op: Op): boolean {
  if (op.kind === 'if') return op.ifTrue.every(onlyWrites) && op.ifFalse.every(onlyWrites);
  return op.kind === 'text' || op.kind === 'write';
}

/** Takes the text that comes next, and choices between texts whose tests are known by now. */
function takeFollowingText(ahead: Op[]): Op[] {
  const taken: Op[] = [];
  const passed: Op[] = [];
  let [length, branches] = [0, 0];
  for (let op = ahead.at(-1); op; op = ahead.at(-1)) {
    if (op.kind === 'if') {
      const sides = [...op.ifTrue, ...op.ifFalse];
      if (passed.length > 0 || ++branches > MOST_COPIED_BRANCHES || sides.some(({ kind }) => kind !== 'text')) break;
      length += lengthOf(sides);
    } else if (op.kind === 'text') {
      length += lengthOf([op]);
    } else if (op.kind !== 'run') {
      break;
    }
    if (length > LONGEST_COPY) break;
    (op.kind === 'run' ? passed : taken).push(op);
    ahead.pop();
  }
  for (const op of passed.reverse()) ahead.push(op);
  return taken;
}

function surround(branch: Branch, before: readonly Op[], after: readonly Op[], known: Known): Branch {
  const side = (ops: readonly Op[], answer: boolean): Op[] => {
    const all = [...before, ...ops, ...after];
    return all.every(({ kind }) => kind === 'text' || kind === 'write')
      ? all
      : mergeText(all, new Map(known).set(branch.test, answer));
  };
  return { ...branch, ifTrue: side(branch.ifTrue, true), ifFalse: side(branch.ifFalse, false) };
}

/** Writes the end of one round together with the start of the next. The last round's end follows the loop. */
function rotate(loop: Loop, known: Known): [Loop, Branch | undefined] {
  const trailing = loop.body.slice(loop.body.findLastIndex(({ kind }) => kind !== 'text') + 1);
  const end = loop.streams || lengthOf(trailing) > LONGEST_COPY ? [] : trailing;
  const again = (ifTrue: Op[]): Branch => ({ kind: 'if', test: `(${loop.index}>0)`, ifTrue, ifFalse: [] });
  const between: Op[] = loop.between ? [...end, { kind: 'text', text: loop.between }] : end;
  const body = loop.body.slice(0, loop.body.length - end.length);
  const round = mergeText(between.length > 0 ? [again(between), ...body] : body, known);
  return [{ ...loop, between: '', body: round }, end.length > 0 ? again(end) : undefined];
}

function lengthOf(texts: readonly Op[]): number {
  let length = 0;
  for (const op of texts)
    length += op.kind === 'text' && typeof op.text === 'string' ? op.text.length : FIXED_TEXT_LENGTH;
  return length;
}
