import type { ExpressionUse } from '../../dialect.js';
import { focusOf, type Extent } from '../../parse/expressions/ast.js';
import { splitAtHoles } from '../../parse/expressions/preprocessing.js';
import type { SourceText } from '../../parse/source-text.js';
import { escapeSpliceInHandler } from '../../runtime/output/scripts.js';
import { escaped } from '../code/ops.js';
import { concat, constant, EMPTY, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';

/** The surroundings of the expression that is being turned into code. */
export interface Translation {
  readonly at: Emitter;
  /** The text that the expression was parsed from. */
  readonly written: SourceText;
  /** What stands in each hole that `__…__` left. */
  readonly holes: readonly Value[];
  readonly use: ExpressionUse | undefined;
  /** A `#helper` that depends on its place, if there is one by that name. */
  readonly scopedHelper: (name: string, translation: Translation) => Value | undefined;
}

/** Text with its holes filled. */
export function fillHoles(text: string, { at, holes, use }: Translation): Value {
  return concat(
    splitAtHoles(text).map((piece) => {
      if (typeof piece === 'string') return constant(piece);
      const hole = holes[piece] ?? EMPTY;
      return use === 'handler' ? escaped(hole, escapeSpliceInHandler, at.unit) : hole;
    }),
  );
}

/** Compiles something whose mistakes point at a node's name. */
export function pointingAt<T>(node: Extent, { at, written }: Translation, compile: () => T): T {
  const outer = at.focus;
  at.focus = { source: written, offset: focusOf(node).start };
  try {
    return compile();
  } finally {
    at.focus = outer;
  }
}
