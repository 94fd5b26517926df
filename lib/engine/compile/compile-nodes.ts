import type { Node } from '../parse/nodes.js';
import { onlyIf, write, type Op } from './code/ops.js';
import { compileText } from './compile-text.js';
import { ElementCompiler } from './elements/element-compiler.js';
import { ElementOutput } from './elements/element-output.js';
import { Emitter } from './emitter.js';
import type { Shows } from './environment.js';
import { keepRules, noteArrival } from './parts/parts.js';
import { PassingElement } from './parts/passing-element.js';
import { acts } from './parts/silence.js';
import type { Scope } from './scope.js';
import type { UnitBuilder } from './unit-builder.js';

/** About as many statements as V8 still optimises quickly in one function. */
const CHUNK_SIZE = 250;

/** Adds the code for a list of siblings to `ops`. */
export function compileNodes(nodes: readonly Node[], scope: Scope, ops: Op[], unit: UnitBuilder, shows?: Shows): void {
  let [chunkStart, sizeBefore] = [ops.length, unit.size];
  for (const [index, node] of nodes.entries()) {
    const shown = shows?.(node) ?? 'true';
    const start = ops.length;
    if (shown !== 'false') compileNode(node, nodes[index - 1], new Emitter(unit, scope, node, onlyIf(shown, ops)));
    if (scope.silence && !acts(ops.slice(start))) ops.length = start;
    if (unit.size - sizeBefore > CHUNK_SIZE) {
      ops.push({ kind: 'chunk', body: ops.splice(chunkStart) });
      [chunkStart, sizeBefore, unit.size] = [ops.length, sizeBefore + 1, sizeBefore + 1];
    }
  }
}

function compileNode(node: Node, previous: Node | undefined, at: Emitter): void {
  if (node.kind === 'element' && node.within) keepRules(node.within, at);
  if (at.scope.silence && (noteArrival(node, at) || node.kind !== 'element')) return;
  if (node.kind !== 'element') return compileText(node, at);
  const steps = at.unit.environment.dialects.stepsFor(node);
  if (steps.length > 0)
    return new (at.scope.silence ? PassingElement : ElementCompiler)(node, at).compile(steps, previous);
  new ElementOutput(node).write(at, ({ ops }) => {
    for (const { space, name, operator, quote, value } of node.attributes) {
      write(space + name + operator + quote + value + quote, ops, at.unit);
    }
  });
}
