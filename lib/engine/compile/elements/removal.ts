import { TemplateError } from '../../../errors.js';
import { NO_OPERATION } from '../../runtime/fragment.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import { literal } from '../code/to-js.js';
import { code, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';

const REMOVALS = ['all', 'body', 'tag', 'all-but-first', 'none'] as const;

type Removal = (typeof REMOVALS)[number];

/** Works out what `th:remove` asks for, and gives the condition for each answer. */
export function compileRemoval(what: Value, at: Emitter): (removal: Removal) => string {
  if (what.kind === 'constant') {
    const known = toRemoval(what.value);
    return (removal) => String(removal === known);
  }
  const held = at.js(at.hold(code(at.call(toRemoval, what))));
  return (removal) => `(${held}===${literal(removal)})`;
}

export function toRemoval(value: unknown): Removal {
  if (value === null || value === undefined || value === NO_OPERATION) return 'none';
  const word = plainText(value).toLowerCase();
  const removal = word === 'tags' ? 'tag' : REMOVALS.find((known) => known === word);
  if (!removal)
    throw new TemplateError(`Cannot remove "${word}". The choices are: ${REMOVALS.join(', ')}`, {
      diagnosis: { kind: 'wrong-choice', name: word, choices: REMOVALS },
    });
  return removal;
}
