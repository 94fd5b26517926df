import { Fragment, isSpecial } from '../../runtime/fragment.js';
import { IterationStatus } from '../../runtime/loops/iteration.js';
import { fillText, type FixedText } from '../../runtime/messages/messages.js';
import { toTextIn } from '../../values/index.js';
import type { UnitTables } from './unit-tables.js';
import { isText, outcomesOf, type Code, type Value } from './value.js';

/** The only way by which a template's text enters generated code. */
export function literal(text: string): string {
  return JSON.stringify(text);
}

/** JavaScript for a value. It can stand as an operand without parentheses. */
export function jsOf(value: Value, unit: UnitTables): string {
  switch (value.kind) {
    case 'code':
      return value.js;
    case 'constant':
      return constantJs(value.value, unit);
    case 'fixed':
      return fixedRunJs([value.text], unit);
    case 'concat':
      return `(${value.parts.map((part) => (isText(part) ? jsOf(part, unit) : call(toTextIn, [part, 'r'], unit))).join('+')})`;
    case 'choice':
      return `(${value.test}?${jsOf(value.ifTrue, unit)}:${jsOf(value.ifFalse, unit)})`;
    case 'fragment': {
      const { selection, names, args } = value;
      const parts = `selection:${unit.ref(selection)},names:${unit.ref(names)},args:${argumentsJs(args, unit)}`;
      return `(new ${unit.ref(Fragment)}({${parts}}))`;
    }
    case 'status':
      return `(new ${unit.ref(IterationStatus)}(${value.index},${value.size},${value.current},${value.last()}))`;
  }
}

/** A call of a runtime function. An input that is a string is JavaScript already. */
export function call(
  target: (...inputs: never[]) => unknown,
  inputs: readonly (Value | string)[],
  unit: UnitTables,
): string {
  return `${unit.ref(target)}(${listJs(inputs, unit)})`;
}

export function listJs(inputs: readonly (Value | string)[], unit: UnitTables): string {
  return inputs.map((input) => (typeof input === 'string' ? input : jsOf(input, unit))).join(',');
}

/** A fragment's arguments as a list. One that is deferred stays so. */
export function argumentsJs(args: readonly Value[], unit: UnitTables): string {
  return `[${args.map((arg) => (arg.kind === 'code' && arg.deferred) || jsOf(arg, unit)).join(',')}]`;
}

/** Reads a run of markup and fixed texts from the unit's table. */
export function fixedRunJs(run: readonly (string | FixedText)[], unit: UnitTables): string {
  const slot = unit.slot();
  return `(x[${slot}]??${call(fillText, ['r', 'x', `${slot}`, unit.ref(run)], unit)})`;
}

export function mayBeSpecial(value: Value): boolean {
  return outcomesOf(value).some((outcome) => {
    if (outcome.kind === 'constant') return isSpecial(outcome.value);
    return outcome.kind === 'fragment' || (outcome.kind === 'code' && outcome.special === true);
  });
}

/** The most code that is copied into each side of a choice. Without a bound, nested choices would double it each. */
const LONGEST_REPEATED = 4000;

/** A choice stays one only if `repeated`, which each of its outcomes would need, is short. */
export function splittable(value: Value, repeated: () => string, unit: UnitTables): Value {
  return value.kind === 'choice' && repeated().length > LONGEST_REPEATED ? toCode(value, unit) : value;
}

/** The value as plain code, without its structure. */
export function toCode(value: Value, unit: UnitTables): Code {
  if (value.kind === 'code') return { ...value, unfold: undefined, unescaped: undefined };
  return {
    kind: 'code',
    js: jsOf(value, unit),
    type: isText(value) ? 'string' : undefined,
    special: mayBeSpecial(value),
  };
}

function constantJs(value: unknown, unit: UnitTables): string {
  if (typeof value === 'string' && value.length < 200) return literal(value);
  if (typeof value === 'number' && Number.isFinite(value)) return `(${value})`;
  return value === null || value === undefined || typeof value === 'boolean' ? String(value) : unit.ref(value);
}
