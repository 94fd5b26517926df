import { TemplateError } from '../../../errors.js';
import { closest } from '../../../options/did-you-mean.js';
import { declaredMethod, methodOf } from '../kinds.js';
import { getterNames } from './accessor-names.js';
import { declaredNames, memberNames } from './member-names.js';
import { nullReason } from './null-reads.js';
import { hasProperty } from './read-property.js';

/** A name that a template reads from the model, or from an object. */
export interface WrittenName {
  /** The name, and the other spellings that would do. */
  readonly spellings: readonly [string, ...string[]];
  /** What the template wrote before the dot. A variable has none. */
  readonly owner?: string;
  /** The locals that a variable could have been meant to be. */
  readonly locals?: () => readonly string[];
}

export interface Miss {
  readonly name: string;
  readonly nearest: string | undefined;
  readonly problem: string;
}

/** Any two names that are shorter are one edit apart. */
const SHORTEST_TYPO = 3;
const GLOBALS = /^(?:Math|Date|JSON|Object|Array|Number|String|Boolean|Intl|process|console|globalThis|window)$/;

/** Undefined if the name exists in its `holder`, the model or the object that gave null for it. */
export function missOf({ spellings, owner, locals }: WrittenName, holder: unknown): Miss | undefined {
  if (holder == null) return undefined;
  const [name] = spellings;
  const isVariable = owner === undefined;
  if (isVariable ? name in (holder as object) : spellings.some((one) => hasProperty(holder, one))) return undefined;
  const candidates = isVariable ? [...(locals?.() ?? []), ...declaredNames(holder)] : memberNames(holder);
  const nearest = name.length < SHORTEST_TYPO ? undefined : closest(name, candidates);
  const problem = isVariable ? `there is no variable "${name}"` : `"${owner}" has no property "${name}"`;
  return { name, nearest, problem };
}

/**
 * For a name that gave null in a rule. An expression reads a function as null, and a rule must not take that for a
 * "no". Getters have been called, and so has a class's method if the name `isWritten` in the template.
 */
export function refuseFunction(holder: unknown, name: string, isWritten: boolean): null {
  if (typeof holder !== 'object' || holder === null) return null;
  const { get, is } = getterNames(name);
  const isUncalled = (key: string): boolean => {
    const member: unknown = holder instanceof Map ? holder.get(key) : methodOf(holder, key);
    const isOfClass = isWritten && !Object.hasOwn(holder, key) && declaredMethod(holder, key) !== undefined;
    return typeof member === 'function' && (member.length > 0 || (key === name && !isOfClass));
  };
  const found = [name, get, is].find(isUncalled);
  if (found)
    throw new TemplateError(`"${found}" is a function, which a rule does not call by itself. Write ${found}(…)`);
  return null;
}

export function missMessage({ name, nearest, problem }: Miss): string {
  const otherwise = name === 'undefined' ? 'Write null' : "If it is optional, add ?: '' or test it with th:if";
  return `${problem.charAt(0).toUpperCase()}${problem.slice(1)}. ${suggestion(nearest) ?? otherwise}`;
}

/** A page that tests `error` beside `errors`, or `line2` beside `line1`, most likely means it. */
export function isSibling(name: string, nearest: string): boolean {
  const stemOf = (word: string): string => word.replace(/(?:\d+|s)$/, '');
  return stemOf(name) === stemOf(nearest);
}

/** The error for a `step` from `path`, which is null. */
export function refuseNull(path: string, step: string, miss: Miss | undefined): never {
  if (!miss) throw new TemplateError(nullReason(step, `"${path}" is null`));
  const ofGlobal = GLOBALS.test(path)
    ? 'Templates see no globals: use a #helper or a type such as T(Math), or put the value in the model'
    : undefined;
  throw new TemplateError(nullReason(step, miss.problem, ofGlobal ?? suggestion(miss.nearest)));
}

function suggestion(nearest: string | undefined): string | undefined {
  return nearest && `Did you mean "${nearest}"?`;
}
