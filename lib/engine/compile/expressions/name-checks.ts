import { TemplateError } from '../../../errors.js';
import { WEB_VARIABLES } from '../../runtime/reads.js';
import {
  isSibling,
  missMessage,
  missOf,
  refuseFunction,
  refuseNull,
  type WrittenName,
} from '../../values/access/missing-names.js';
import { readIndex, toText, type Access } from '../../values/index.js';
import { type Code, code, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { findLocal, isNote, localsOf } from '../scope.js';
import { enumTypeOf } from './types.js';

// Each check stands behind `??`, so a name that has a value never meets it.

/** The note of a security rule, where `!principal.blokced` would hold if a misspelt name were null. */
export const REFUSES_TYPOS = 'names:exact';

/** A value, and if it was read by a name, what is needed to tell a missing name from a null one. */
export interface Read {
  readonly value: Value;
  readonly name?: WrittenName;
  /** JavaScript for the model or object that was read, right after the value is worked out. */
  readonly holder?: string;
}

export function variableRead(value: Value, name: string, { scope }: Emitter): Read {
  if (findLocal(scope, name) || WEB_VARIABLES.has(name)) return { value };
  const locals = (): string[] => [...localsOf(scope).keys()].filter((local) => !isNote(local));
  return { value, name: { spellings: [name], locals }, holder: scope.model };
}

/** The code of `value` must leave its target in `t0`. */
export function propertyRead(value: Value, [name, ...others]: readonly string[], owner: string): Read {
  return name === undefined ? { value } : { value, name: { spellings: [name, ...others], owner }, holder: 't0' };
}

/** Under `strict` a missing name fails, unless it is only tested. Development mode hears of those that look misspelt. */
export function checked({ value, name, holder = '' }: Read, at: Emitter): Value {
  const { options, onMissingName } = at.unit.environment;
  const { strict } = options;
  const refusesTypos = findLocal(at.scope, REFUSES_TYPOS) !== undefined;
  if (!name || (!strict && !onMissingName && !refusesTypos)) return value;
  const { source, offset } = at.focus ?? at.place;
  const withCheck = (isTested: boolean): Code => {
    const check = (held: unknown): null => {
      if (refusesTypos)
        refuseFunction(held, name.spellings[0], name.spellings.length === 1 && name.owner !== undefined);
      const miss = missOf(name, held);
      if (miss && ((strict && !isTested) || (refusesTypos && miss.nearest))) throw new TemplateError(missMessage(miss));
      if (miss?.nearest === undefined || (isTested && isSibling(miss.name, miss.nearest))) return null;
      const { template, line, column } = source.locate(offset);
      onMissingName?.({ name: miss.name, nearest: miss.nearest, message: missMessage(miss), template, line, column });
      return null;
    };
    return {
      ...code(`(${at.js(value)}??${at.pointed((last) => at.call(check, last), holder)})`),
      enumType: enumTypeOf(value),
    };
  };
  return { ...withCheck(false), tested: onMissingName || refusesTypos ? withCheck(true) : value };
}

/** `target[index]` in a rule. */
export function readIndexInRule(target: unknown, index: unknown, access: Access): unknown {
  return readIndex(target, index, access) ?? refuseFunction(target, toText(index), false);
}

/** The target of a `step`, which fails if it is null and says why. `path` is how the template wrote it. */
export function dereferenced({ value, name, holder = '' }: Read, path: string, step: string, at: Emitter): Value {
  if (!mayBeNull(value)) return value;
  const refuse = (held: unknown): never => refuseNull(path, step, name && missOf(name, held));
  return {
    ...code(`(${at.js(value)}??${at.pointed((last) => at.call(refuse, last), holder || 'null')})`),
    enumType: enumTypeOf(value),
  };
}

function mayBeNull(value: Value): boolean {
  if (value.kind === 'constant') return value.value === null;
  return value.kind === 'choice' || (value.kind === 'code' && !value.type);
}
