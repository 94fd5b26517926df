import type { Trace } from '../../runtime/failures.js';
import type { FixedText } from '../../runtime/messages/messages.js';
import { escapeHtml, plainText, type Escape } from '../../runtime/output/escape-markup.js';
import { flatten } from '../../runtime/output/quick-strings.js';
import type { StepKind } from '../../runtime/parts/way.js';
import { toText } from '../../values/index.js';
import { call, jsOf } from './to-js.js';
import type { UnitTables } from './unit-tables.js';
import { code, concat, constant, heldUnescaped, isText, mapOutcomes, type Value } from './value.js';

export interface Branch {
  readonly kind: 'if';
  /** Has no side effect, and gives the same answer each time. */
  readonly test: string;
  readonly ifTrue: Op[];
  readonly ifFalse: Op[];
  /** What its test is to the way, where its element is only passed through. By default a condition. */
  readonly step?: { readonly kind: StepKind; readonly trace: Trace };
}

export interface Loop {
  readonly kind: 'loop';
  /** Counts the rounds, and is declared before the loop. */
  readonly index: string;
  readonly test: string;
  /** What is written between two rounds. */
  readonly between: string;
  readonly body: Op[];
  /** Whether each round's output must be complete when the round ends. */
  readonly streams: boolean;
}

/** A step of generated code. The output so far is in `o`, a string or a `ByteWriter`. */
export type Op =
  | Branch
  | Loop
  /** Output that is known before the render. */
  | { readonly kind: 'text'; readonly text: string | FixedText }
  | { readonly kind: 'write'; readonly js: string; readonly unescaped: string | undefined }
  /**
   * A statement that leaves the output alone, so that text can be moved past it. Where its element is only passed
   * through, it is dropped unless it `acts`, or `declares` a variable.
   */
  | { readonly kind: 'run'; readonly js: string; readonly inSilence?: 'declares' | 'acts' }
  /** A statement that needs all earlier output to be in `o`. */
  | { readonly kind: 'output'; readonly js: string }
  /** Steps in a function of their own, as V8 does not optimise a very large one. */
  | { readonly kind: 'chunk'; readonly body: Op[] };

/** A form feed is whitespace to JavaScript, and cannot be in a literal, so it marks the code that needs a generator. */
export const YIELD = 'yield\f';

/** Hands the output so far to the stream, and waits if its reader is behind. */
export const GATHER = `t0=r.output.gather(o);if(t0)${YIELD} t0;`;

/** Markup comes in pieces of a few characters. They are joined up to this length, so that few are kept. */
const LONGEST_JOINED = 4096;

export function waits(js: string): boolean {
  return js.includes('\f');
}

/** The value of `js`, awaited only if it is a promise. */
export function settled(js: string): string {
  return `((t0=${js}) instanceof Promise?(${YIELD} t0):t0)`;
}

export function addBranch(test: string, ops: Op[], step?: Branch['step']): Branch {
  const branch: Branch = { kind: 'if', test, ifTrue: [], ifFalse: [], step };
  ops.push(branch);
  return branch;
}

/** Adds a branch to `ops`, and gives the list that its steps go in. */
export function onlyIf(test: string, ops: Op[]): Op[] {
  if (test === 'true') return ops;
  return test === 'false' ? [] : addBranch(test, ops).ifTrue;
}

/** Writes a held text as it is. */
export function write(text: Value | string, ops: Op[], unit: UnitTables): void {
  if (typeof text === 'string') {
    if (text) addText(text, ops);
  } else if (text.kind === 'constant') {
    write(plainText(text.value), ops, unit);
  } else if (text.kind === 'fixed') {
    ops.push({ kind: 'text', text: text.text });
  } else if (text.kind === 'concat') {
    for (const part of text.parts) write(part, ops, unit);
  } else if (text.kind === 'choice') {
    const branch = addBranch(text.test, ops);
    write(text.ifTrue, branch.ifTrue, unit);
    write(text.ifFalse, branch.ifFalse, unit);
  } else {
    ops.push({ kind: 'write', js: jsOf(text, unit), unescaped: heldUnescaped(text) });
  }
}

function addText(text: string, ops: Op[]): void {
  const last = ops.at(-1);
  const before = last?.kind === 'text' && typeof last.text === 'string' ? last.text : undefined;
  if (before === undefined || before.length > LONGEST_JOINED) {
    flatten(before ?? '');
    ops.push({ kind: 'text', text });
  } else {
    ops[ops.length - 1] = { kind: 'text', text: before + text };
  }
}

/** The value as text, through an escape that works character by character and so can be given each part alone. */
export function escaped(value: Value, escape: Escape, unit: UnitTables, nullText = ''): Value {
  return mapOutcomes(value, (outcome) => {
    if (outcome.kind === 'constant') return constant(escape(outcome.value ?? nullText));
    if (outcome.kind === 'concat')
      return concat(outcome.parts.map((part) => escaped(part, escape, unit, toText(null))));
    if (outcome.kind === 'fixed') {
      return { kind: 'fixed', text: { ...outcome.text, escapes: [...outcome.text.escapes, escape] } };
    }
    if (escape === plainText && isText(outcome)) return outcome;
    const js = jsOf(outcome, unit);
    const input = nullText && !isText(outcome) ? `${js}??"null"` : js;
    const result = {
      ...code(call(escape, [input, 'r'], unit), 'string'),
      unescaped: escape === escapeHtml ? input : undefined,
    };
    const unfold = outcome.kind === 'code' && outcome.unfold;
    return unfold ? { ...result, unfold: (hold) => escaped(unfold(hold), escape, unit, nullText) } : result;
  });
}
