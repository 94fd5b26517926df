import {
  isDirectlyReadable,
  readWrittenProperty,
  settleProperty,
  Variables,
  WEB_VARIABLES,
  webVariable,
  type Rights,
} from '../../runtime/reads.js';
import { asNamedValue, asValue } from '../../values/index.js';
import { literal } from '../code/to-js.js';
import { code, variable, type Status, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { findLocal, isNote, localsOf, SELECTED_OBJECT } from '../scope.js';
import { refuseVariable } from './refusals.js';
import type { Translation } from './translation.js';

/** A local, else the model's variable, else one of the web's. */
export function readVariable(name: string, translation: Translation): Value {
  const { at } = translation;
  const local = isNote(name) ? undefined : findLocal(at.scope, name);
  if (local) return local;
  const refusal = refuseVariable(name);
  if (refusal) return at.failure(refusal);
  const read = at.call(asNamedValue, `${at.scope.model}[${literal(name)}]`, literal(name));
  if (!WEB_VARIABLES.has(name)) return code(read);
  return code(`(${read}??${at.call(webVariable, 'r', literal(name), at.unit.ref(rightsOf(translation)))})`);
}

/** What `th:object` selected. A part does not see that of an element around it, and its model notes the attempt. */
export function selectedObject(at: Emitter): Value | undefined {
  const selected = findLocal(at.scope, SELECTED_OBJECT);
  if (!selected) at.run(`if(r.parts)${at.call(asValue, `${at.scope.model}[${literal(SELECTED_OBJECT)}]`)};`);
  return selected;
}

/** The target is left in `t0`, unless the result is a known part of a status. */
export function readMember(target: Value, name: string, { at }: Translation): Value {
  const ofStatus = target.kind === 'status' ? statusMember(target, name) : undefined;
  if (ofStatus) return ofStatus;
  if (!at.trusted || !isDirectlyReadable(name)) {
    return code(at.pointed((access) => at.call(readWrittenProperty, `t0=${at.js(target)}`, literal(name), access)));
  }
  // Each read has a site of its own in the code, so that V8 sees one shape of object there.
  const rest = at.pointed((access) => at.call(settleProperty, 't0', 't1', literal(name), access));
  return code(
    `(typeof(t1=(t0=${at.js(target)})?.[${literal(name)}])==="string"||typeof t1==="number"||typeof t1==="boolean"?t1:${rest})`,
  );
}

function statusMember({ index, size, current, last }: Status, name: string): Value | undefined {
  switch (name) {
    case 'index':
      return variable(index, 'number');
    case 'count':
      return variable(`(${index}+1)`, 'number');
    case 'size':
      return variable(size);
    case 'current':
      return variable(current);
    case 'first':
      return variable(`(${index}===0)`, 'boolean');
    case 'last':
      return variable(last(), 'boolean');
    case 'odd':
    case 'even':
      return variable(`((${index}&1)===${name === 'odd' ? 0 : 1})`, 'boolean');
    default:
      return undefined;
  }
}

/** All that is visible here, for reading by a computed name. */
export function allVariables(translation: Translation): Value {
  const { at } = translation;
  const locals = [...localsOf(at.scope)]
    .filter(([name]) => !isNote(name))
    .map(([name, value]) => `[${literal(name)},${at.js(value)}]`);
  const rights = at.unit.ref(rightsOf(translation));
  return code(`(new ${at.unit.ref(Variables)}(r,${at.scope.model},new Map([${locals.join(',')}]),${rights}))`);
}

function rightsOf({ at, use }: Translation): Rights {
  return { trusted: at.trusted, restricted: use !== undefined };
}
