import { enumIndexOf, enumMember } from '../../values/types/enums.js';
import { findType } from '../../values/types/find-type.js';
import { construct, isInstanceOf, JavaType, unknownMember } from '../../values/types/java-type.js';
import { literal } from '../code/to-js.js';
import { code, variable, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { unknownType } from './refusals.js';

const NO_TYPES: ReadonlyMap<string, object> = new Map();

/** `T(name)` */
export function compileType(name: string, at: Emitter): Value {
  const type = typeAt(name, at);
  if (type) return { ...variable(at.unit.ref(type)), enumType: JavaType.definitionOf(type).listed };
  return at.failure(unknownType(name, at.unit.environment.types, at.trusted), at.trusted);
}

export function compileNew(name: string, argumentsJs: string, at: Emitter): Value {
  return code(at.call(construct, compileType(name, at), `[${argumentsJs}]`, at.access));
}

export function compileInstanceOf(value: Value, type: Value, at: Emitter): Value {
  return code(at.call(isInstanceOf, value, type, at.access), 'boolean');
}

/** The failure for a member that a built-in type lacks. The compiler knows of it, so a check does too. */
export function missingMember(typeName: string, member: string, at: Emitter): Value | undefined {
  const type = typeAt(typeName, at);
  const definition = type && JavaType.definitionOf(type);
  if (!definition || definition.listed || definition.memberNames().includes(member)) return undefined;
  return at.failure(unknownMember(definition, member), true);
}

/** `name` and `ordinal` of an enum's constant, which in JavaScript is a bare string or number. */
export function compileEnumStep(
  target: Value,
  name: string,
  ordinary: (target: Value) => Value,
  at: Emitter,
): Value | undefined {
  if ((name !== 'name' && name !== 'ordinal') || !at.trusted || target.kind === 'status') return undefined;
  const index = enumIndexOf(at.unit.environment.types);
  if (index.size === 0) return undefined;
  const member = at.call(
    enumMember,
    `t0=${at.js(target)}`,
    literal(name),
    at.unit.ref(index),
    at.unit.ref(enumTypeOf(target)),
  );
  return code(`(${member}??${at.js(ordinary(code('t0')))})`);
}

export function enumTypeOf(value: Value): object | undefined {
  return value.kind === 'code' ? value.enumType : undefined;
}

export function withEnumType(value: Value, enumType: object | undefined): Value {
  return enumType && value.kind === 'code' ? { ...value, enumType } : value;
}

function typeAt(name: string, at: Emitter): JavaType | undefined {
  return findType(name, at.trusted ? at.unit.environment.types : NO_TYPES);
}
