import type { Trace } from '../../runtime/failures.js';
import type { StepKind } from '../../runtime/parts/way.js';
import { waits, YIELD, type Op } from '../code/ops.js';
import { literal } from '../code/to-js.js';
import type { UnitTables } from '../code/unit-tables.js';

/**
 * Code that passes through the steps of a page and writes nothing. Each branch is taken, and its test is added to the
 * way there. `start` is JavaScript for the way so far, and a step that `acts` knows its own as `w`.
 */
export function silence(ops: readonly Op[], start: string, trace: Trace, unit: UnitTables): string {
  const pass = (steps: readonly Op[], way: string): string => steps.map((op) => passOne(op, way)).join('');
  const passOne = (op: Op, way: string): string => {
    if (op.kind === 'chunk') return apart(pass(op.body, way));
    if (op.kind === 'run' && op.inSilence) return op.inSilence === 'acts' ? `{const w=${way};${op.js}}\n` : op.js;
    if (op.kind !== 'if') return '';
    const side = (steps: readonly Op[], test: string, kind: StepKind = 'condition'): string => {
      if (!acts(steps)) return '';
      const [inner, from] = [unit.variable(), unit.ref(op.step?.trace ?? trace)];
      return `const ${inner}=${way}.step(${literal(kind)},${from},(t0,t1)=>${test});\n${pass(steps, inner)}`;
    };
    return side(op.ifTrue, op.test, op.step?.kind) + side(op.ifFalse, `!${op.test}`);
  };
  const way = unit.variable();
  return `const ${way}=${start};${pass(ops, way)}`;
}

/** V8 takes quadratic time to compile one very long function, and no limit can interrupt it. */
function apart(js: string): string {
  return waits(js) ? `${YIELD}*(function*(){${js}})();` : `(function(){${js}})();`;
}

/** Whether anything would come of passing through the steps. */
export function acts(ops: readonly Op[]): boolean {
  return ops.some((op) => {
    if (op.kind === 'if') return acts(op.ifTrue) || acts(op.ifFalse);
    return op.kind === 'chunk' ? acts(op.body) : op.kind === 'run' && op.inSilence === 'acts';
  });
}
