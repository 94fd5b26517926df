import type { Selection } from '../../parse/template.js';
import type { FixedText } from '../../runtime/messages/messages.js';
import { toText } from '../../values/index.js';

/** JavaScript that works a value out. */
export interface Code {
  readonly kind: 'code';
  readonly js: string;
  readonly type?: 'string' | 'number' | 'boolean';
  /** It has been worked out already, and reading it again is free. */
  readonly held?: boolean;
  /** The variable with the `Deferred` that it is read from. */
  readonly deferred?: string;
  /** It is a message whose arguments were escaped. */
  readonly isMarkup?: boolean;
  /** JavaScript for what `js` gives to `escapeHtml`. A `ByteWriter` escapes it as it writes, once it is held. */
  readonly unescaped?: string;
  /** It may be a fragment or the no-operation token. */
  readonly special?: boolean;
  /** The same value for a place that only tests it, where `strict` lets a name be missing. */
  readonly tested?: Value;
  /** The listed enum that the value, or each of its items, comes from. */
  readonly enumType?: object;
  /** For a helper: a call of one of its methods, if the compiler can make better of it than a call. */
  readonly inlineCall?: (method: string, args: readonly Value[]) => Value | undefined;
  /** The same value in a form that is faster to write, for when its inputs can be held in variables. */
  readonly unfold?: (hold: (input: Value) => Value) => Value;
}

export interface KnownFragment {
  readonly kind: 'fragment';
  readonly selection: Selection;
  readonly names: readonly string[] | undefined;
  readonly args: readonly Value[];
}

/** The status of a `th:each`, as JavaScript for each of its parts. */
export interface Status {
  readonly kind: 'status';
  readonly index: string;
  readonly size: string;
  readonly current: string;
  /** Asking for it makes a streamed loop read one item ahead. */
  readonly last: () => string;
}

/**
 * What the compiler knows of an expression's value. It keeps the structure of texts and conditions, so that their
 * constant parts can be escaped now and merged with the markup around them.
 */
export type Value =
  | Code
  | KnownFragment
  | Status
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'fixed'; readonly text: FixedText }
  | { readonly kind: 'concat'; readonly parts: readonly Value[] }
  | { readonly kind: 'choice'; readonly test: string; readonly ifTrue: Value; readonly ifFalse: Value };

/** Longer constants are not joined, or a template could double a text until the compiler runs out of memory. */
const LONGEST_FOLD = 4096;

export function constant(value: unknown): Value {
  return { kind: 'constant', value };
}

export const NULL = constant(null);
export const EMPTY = constant('');
export const LINK_ROOT: Value = { kind: 'fixed', text: { escapes: [] } };

export function code(js: string, type?: Code['type']): Code {
  return { kind: 'code', js, type };
}

export function variable(js: string, type?: Code['type'], special?: boolean): Code {
  return { kind: 'code', js, type, special, held: true };
}

export function constantText(value: Value | undefined): string | undefined {
  return value?.kind === 'constant' && typeof value.value === 'string' ? value.value : undefined;
}

export function heldUnescaped(value: Value): string | undefined {
  return value.kind === 'code' && value.held ? value.unescaped : undefined;
}

/** The parts as one text. Null is written `null`, as in Java. */
export function concat(values: readonly Value[]): Value {
  const parts: Value[] = [];
  for (const value of values) {
    if (value.kind !== 'concat') append(value, parts);
    else for (const part of value.parts) append(part, parts);
  }
  const [first = EMPTY] = parts;
  return parts.length <= 1 && isText(first) ? first : { kind: 'concat', parts };
}

function append(part: Value, parts: Value[]): void {
  if (part.kind !== 'constant') {
    parts.push(part);
    return;
  }
  const text = toText(part.value);
  const before = constantText(parts.at(-1));
  if (before !== undefined && before.length + text.length < LONGEST_FOLD)
    parts[parts.length - 1] = constant(before + text);
  else if (text) parts.push(constant(text));
}

export function choice(test: string, ifTrue: Value, ifFalse: Value): Value {
  if (test === 'true' || test === 'false') return test === 'true' ? ifTrue : ifFalse;
  return { kind: 'choice', test, ifTrue, ifFalse };
}

/** Applies `change` to each value that a choice can end in. */
export function mapOutcomes(value: Value, change: (outcome: Value) => Value): Value {
  if (value.kind !== 'choice') return change(value);
  return choice(value.test, mapOutcomes(value.ifTrue, change), mapOutcomes(value.ifFalse, change));
}

export function outcomesOf(value: Value): Value[] {
  return value.kind === 'choice' ? [...outcomesOf(value.ifTrue), ...outcomesOf(value.ifFalse)] : [value];
}

export function isText(value: Value): boolean {
  if (value.kind === 'choice') return isText(value.ifTrue) && isText(value.ifFalse);
  if (value.kind === 'code') return value.type === 'string';
  return value.kind === 'concat' || value.kind === 'fixed' || constantText(value) !== undefined;
}

/** Roughly how much code one use of the value takes. */
export function weightOf(value: Value): number {
  const sum = (values: readonly Value[]): number => values.reduce((total, inner) => total + weightOf(inner), 1);
  if (value.kind === 'choice') return sum([value.ifTrue, value.ifFalse]);
  if (value.kind === 'concat') return sum(value.parts);
  return value.kind === 'fragment' ? sum(value.args) : 1;
}
