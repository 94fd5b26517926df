import { onlyIf } from '../code/ops.js';
import { code, constant, constantText } from '../code/value.js';
import type { Step } from '../dialect-registry.js';
import type { Emitter } from '../emitter.js';
import { findLocal, withLocal, type Scope } from '../scope.js';

/** The note of the locals that say who the user is, with `|` between their names. */
const ANSWERS = 'rule:answers';
const ASKS_USER = /#auth(?:entication|orization)\b|userInRole|userPrincipal|remoteUser/i;

/** Whether a step decides by who the user is. */
export function isRule({ processor, attribute }: Step, scope?: Scope): boolean {
  const value = attribute?.value ?? '';
  const answers = scope && constantText(findLocal(scope, ANSWERS))?.split('|');
  const readsAnswer = answers && value.match(/(?<![\w.#])\w+/g)?.some((word) => answers.includes(word));
  return processor.guards === true || ASKS_USER.test(value) || readsAnswer === true;
}

export function withAnswerOfRule(scope: Scope, name: string): Scope {
  const names = new Set([...(constantText(findLocal(scope, ANSWERS))?.split('|') ?? []), name]);
  return withLocal(scope, ANSWERS, constant([...names].join('|')));
}

// In a part, a variable may not be what it is on the whole page. That matters to a rule that reads it, or a local of it.

/** The note of what the locals of a part have relied on. A whole page has none. */
const DOUBTS = 'part:doubts';

export function startDoubts(at: Emitter): Scope {
  return withLocal(at.scope, DOUBTS, at.hold(code('[...r.witness.current.doubts]')));
}

/** Before an attribute is worked out. What has only been printed until then is forgotten. */
export function resumeDoubts(at: Emitter): void {
  const kept = doubtsAt(at);
  if (kept) at.run(`r.witness.resume(${at.js(kept)});`);
}

/** After a value is held that may become a local. */
export function keepDoubts(at: Emitter): void {
  if (doubtsAt(at)) at.scope = startDoubts(at);
}

export function goOnIfSure(at: Emitter): void {
  if (doubtsAt(at)) at.ops = onlyIf(at.holdTest(`r.witness.isSure(${at.unit.ref(at.place)})`), at.ops);
}

/** After an expression that may hold a rule is worked out, whatever is done with its value. */
export function goOnIfRuleIsSure(source: string | undefined, at: Emitter): void {
  if (source?.includes('#authorization')) goOnIfSure(at);
}

function doubtsAt({ scope }: Emitter) {
  return scope.silence ? undefined : findLocal(scope, DOUBTS);
}
