import { SELECTED_OBJECT } from '../../engine/compile/scope.js';
import { STAND_INS } from '../../engine/dialects/security/principal.js';
import type { SourceText } from '../../engine/parse/source-text.js';
import { ANYTHING, constantText, typed, type Typed } from '../shapes/shape.js';
import { Context } from '../walk/context.js';
import { withLocal } from '../walk/scope.js';
import { evaluateSource } from './standard.js';

/** A rule in `*{…}`. Nobody may be signed in, and the principal's type is inferred, so little of it is certain. */
export function checkRule(rule: SourceText, at: Context, root = at.members.ruleRoot()): void {
  const { walk, scope, place } = at;
  const inner = withLocal(scope, SELECTED_OBJECT, typed(root, { text: 'The authentication' }));
  evaluateSource(rule, undefined, new Context(walk, inner, place, false, 'misspellings'), true);
}

/** The path in `sec:authentication`, each step of which may be null. */
export function checkUserProperty(path: Typed, at: Context): Typed {
  const known = constantText(path);
  if (!known || STAND_INS.has(known) || !/^[\w.?]+$/.test(known)) return ANYTHING;
  const written = at.textOf(path);
  checkRule(
    written.replaced([
      [0, 0, '*{'],
      [known.length, known.length, '}'],
    ]),
    at,
    at.members.helper('authentication'),
  );
  return ANYTHING;
}
