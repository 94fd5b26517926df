import type { Node } from '../../engine/parse/nodes.js';
import type { Span } from '../../engine/parse/source-text.js';
import type { Template } from '../../engine/parse/template.js';
import type { Trace } from '../../engine/runtime/failures.js';
import type { TemplateMode } from '../../resources/template-mode.js';
import { both, NO_FACTS, type Test } from '../expressions/narrowing.js';
import type { Origin, Render } from '../program/program-facts.js';
import type { Conditions, Typed } from '../shapes/shape.js';

/** The variables of one render. */
export interface Model {
  readonly variables: ReadonlyMap<string, Typed>;
  readonly isOpen: boolean;
  readonly origin: Origin | undefined;
  readonly render?: Render;
}

export const NO_MODEL: Model = { variables: new Map(), isOpen: true, origin: undefined };

export interface Local {
  readonly name: string;
  readonly value: Typed;
  readonly declaredAt: Span | undefined;
  readonly outer: Local | undefined;
}

/** What holds at one point of a walk. */
export interface Scope extends Conditions {
  readonly model: Model;
  readonly locals: Local | undefined;
  /** There may be locals that were not seen. */
  readonly isOpen: boolean;
  /** A condition inside this fragment may be false. */
  readonly isGuardedHere: boolean;
  /** A condition in something that the page inserts may be false. */
  readonly isGuardedInside: boolean;
  /** The way here leads through a `th:fragment` of the page, which may be meant for callers only. */
  readonly isInFragment: boolean;
  /** A dialect has tested something of its own, which types know nothing of. */
  readonly isVouchedFor: boolean;
  /** The page, then each template on the way here. */
  readonly stack: readonly Template[];
  /** The nodes of each fragment on the way here. */
  readonly fragments: readonly (readonly Node[])[];
  readonly via: Trace | undefined;
  readonly inline: TemplateMode | 'NONE' | undefined;
}

export function pageScope(page: Template, model: Model): Scope {
  return {
    model,
    facts: NO_FACTS,
    isGuarded: false,
    isDead: false,
    locals: undefined,
    isOpen: false,
    isGuardedHere: false,
    isGuardedInside: false,
    isInFragment: false,
    isVouchedFor: false,
    stack: [page],
    fragments: [],
    via: undefined,
    inline: undefined,
  };
}

export function withLocal(scope: Scope, name: string, value: Typed, declaredAt?: Span): Scope {
  return { ...scope, locals: { name, value, declaredAt, outer: scope.locals } };
}

export function findLocal({ locals }: Scope, name: string): Local | undefined {
  while (locals && locals.name !== name) locals = locals.outer;
  return locals;
}

/** The names of the locals, or of those that were defined since another scope. */
export function localNames(scope: Scope, since?: Scope): string[] {
  const names: string[] = [];
  for (let local = scope.locals; local && local !== since?.locals; local = local.outer) names.push(local.name);
  return names;
}

/** The scope behind one more test, taken as true. */
export function behind(scope: Scope, { ifTrue, ifFalse }: Test): Scope {
  const mayFail = ifFalse !== undefined;
  return {
    ...scope,
    facts: both(scope.facts, ifTrue) ?? scope.facts,
    isGuarded: scope.isGuarded || mayFail,
    isGuardedHere: scope.isGuardedHere || mayFail,
    isGuardedInside: scope.isGuardedInside || (mayFail && scope.via !== undefined),
    isDead: scope.isDead || ifTrue === undefined,
  };
}

/** A scope with the conditions under which a value was chosen. */
export function under(conditions: Conditions | undefined, scope: Scope): Scope {
  if (!conditions) return scope;
  return {
    ...scope,
    facts: both(scope.facts, conditions.facts) ?? scope.facts,
    isGuarded: scope.isGuarded || conditions.isGuarded,
    isDead: scope.isDead || conditions.isDead,
  };
}
