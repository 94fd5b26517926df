import type { Emitter } from '../emitter.js';
import type { Op } from './ops.js';
import { invoke, printBody } from './print.js';
import { code, type Value } from './value.js';

/** What `emit` writes, as a value and not as output. */
export function capture(at: Emitter, emit: (inner: Emitter) => void): Value {
  const ops: Op[] = [];
  emit(at.fork(ops, { ...at.scope, output: 'value', silence: undefined, nesting: at.scope.nesting + 2 }));
  // `at` is set again afterwards, as the rest of the expression can still fail.
  return code(
    `(t0=${invoke(printBody(ops, at.unit, false), '""')},${at.unit.blame(at.trace).slice(0, -1)},t0)`,
    'string',
  );
}
