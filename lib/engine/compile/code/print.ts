import { placeFailure } from '../../runtime/failures.js';
import { fillBytes, type FixedText } from '../../runtime/messages/messages.js';
import { mergeText } from './merge-text.js';
import { waits, YIELD, type Op } from './ops.js';
import { call, fixedRunJs, literal } from './to-js.js';
import type { UnitTables } from './unit-tables.js';

/** The body of a function that adds to `o` and gives it back. `at` says which trace a failure gets. */
export function printBody(ops: readonly Op[], unit: UnitTables, bytes: boolean): string {
  return guard(print(mergeText(ops), unit, bytes), unit);
}

/** JavaScript that runs a function's body on `output`, and gives the result. */
export function invoke(body: string, output: string): string {
  return waits(body)
    ? `(at=-1,${YIELD}*(function*(o){${body}})(${output}))`
    : `(at=-1,(function(o){${body}})(${output}))`;
}

function guard(statements: string, unit: UnitTables): string {
  const failure = call(placeFailure, ['e', `${unit.ref(unit.traces)}[at]`], unit);
  return `let at=-1,t0,t1;try{\n${statements}}catch(e){throw ${failure}}return o`;
}

function print(ops: readonly Op[], unit: UnitTables, bytes: boolean): string {
  let js = '';
  let run: (string | FixedText)[] = [];
  for (const [index, op] of ops.entries()) {
    if (op.kind !== 'text') {
      js += `${printStatement(op, unit, bytes)}\n`;
      continue;
    }
    run.push(op.text);
    if (ops[index + 1]?.kind === 'text') continue;
    js += `${printText(run, unit, bytes)}\n`;
    run = [];
  }
  return js;
}

function printText(run: readonly (string | FixedText)[], unit: UnitTables, bytes: boolean): string {
  if (run.every((text) => typeof text === 'string')) {
    const text = run.join('');
    if (!bytes) return `o+=${literal(text)};`;
    const encoded = unit.encoded(text);
    return encoded ? `o.copy(${encoded});` : `o.text(${literal(text)});`;
  }
  if (!bytes) return `o+=${fixedRunJs(run, unit)};`;
  const slot = unit.slot();
  return `if((t0=x[${slot}])!==undefined)o.copy(t0);else ${call(fillBytes, ['o', 'r', 'x', `${slot}`, unit.ref(run)], unit)};`;
}

function printStatement(op: Exclude<Op, { kind: 'text' }>, unit: UnitTables, bytes: boolean): string {
  const block = (ops: readonly Op[]): string => print(ops, unit, bytes);
  switch (op.kind) {
    case 'write':
      if (!bytes) return `o+=${op.js};`;
      return op.unescaped ? `o.html(${op.unescaped});` : `o.text(${op.js});`;
    case 'run':
    case 'output':
      return op.js;
    case 'if':
      return `if(${op.test}){${block(op.ifTrue)}}${op.ifFalse.length > 0 ? `else{${block(op.ifFalse)}}` : ''}`;
    case 'loop':
      return `for(;${op.test};${op.index}++){\n${block(op.body)}}`;
    case 'chunk':
      return `o=${invoke(guard(block(op.body), unit), 'o')};`;
  }
}
