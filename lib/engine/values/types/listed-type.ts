import { Declaration, declareObject } from '../../catalogue/declarations.js';
import { type Access, isForbiddenName, refuseName, requireTrust } from '../access/access.js';
import { getterNames, propertyNames } from '../access/accessor-names.js';
import { declarationOf, ownersOf } from '../kinds.js';
import { ArgumentError, toArgument } from '../methods/arguments.js';
import { checkArity } from '../methods/method-table.js';
import { areEqual, plainValue } from '../operators/equality.js';
import { constantsOf, isNestedType } from './enums.js';
import { JavaType, type TypeDefinition, unknownMember } from './java-type.js';

/** What JavaScript gives each function, unless the class declares one of these itself. */
const FUNCTION_PROPERTIES = new Set(['name', 'length', 'arguments', 'caller']);

const GETTER = new Declaration('(): unknown', 'Reads a field.');

export const ENUM = declareObject('Enum<T>', 'A listed enum, or a listed class with static instances.', {
  'values(): list<T>': 'All its constants.',
  'valueOf(nameOrValue: any): T': 'The constant of a name or a value.',
});

/** A class, an enum, or an object of constants and functions, from the option `types`. */
export class ListedType implements TypeDefinition {
  readonly create: TypeDefinition['create'];

  constructor(
    readonly name: string,
    readonly listed: object,
  ) {
    if (typeof listed !== 'function') return;
    this.create = (args, access) => {
      this.allow(access);
      return Reflect.construct(listed, args.map(toArgument)) as unknown;
    };
  }

  memberNames(): string[] {
    return ownersOf(this.listed)
      .flatMap((owner) => Object.getOwnPropertyNames(owner))
      .filter((member) => hasStatic(this.listed, member));
  }

  read(member: string, access: Access): unknown {
    this.allow(access, member);
    if (!hasStatic(this.listed, member)) {
      const { get, is } = getterNames(member);
      const getter = [get, is].find((name) => hasStatic(this.listed, name));
      return this.call(getter ?? member, [], access);
    }
    const value: unknown = Reflect.get(this.listed, member);
    if (isNestedType(member, value)) return new JavaType(new ListedType(`${this.name}.${member}`, value));
    return value;
  }

  isBareMethod(member: string): boolean {
    const value: unknown = hasStatic(this.listed, member) && Reflect.get(this.listed, member);
    return typeof value === 'function' && value.length === 0;
  }

  call(member: string, args: readonly unknown[], access: Access): unknown {
    this.allow(access, member);
    const { listed } = this;
    const method: unknown = hasStatic(listed, member) ? Reflect.get(listed, member) : undefined;
    if (typeof method === 'function') return Reflect.apply(method, listed, args.map(toArgument));
    if (ENUM.members.has(member)) return this.enumMethod(member, args);
    const field = [member, ...propertyNames(member)].find((name) => hasStatic(listed, name));
    if (field === undefined) throw unknownMember(this, member);
    checkArity(GETTER, args);
    return Reflect.get(listed, field);
  }

  isInstance(value: unknown, access: Access): boolean {
    this.allow(access);
    const { listed } = this;
    return typeof listed === 'function'
      ? Object(value) instanceof listed
      : constantsOf(listed).some(([, one]) => one === value);
  }

  /** `valueOf` takes a constant's name as in Java, or its value, which is what a model or a form holds. */
  private enumMethod(member: string, args: readonly unknown[]): unknown {
    const constants = constantsOf(this.listed);
    if (constants.length === 0) throw unknownMember(this, member);
    checkArity(ENUM.members.get(member)!.declaration, args);
    if (member === 'values') return [...new Set(constants.map(([, value]) => value))];
    const wanted = plainValue(args[0]);
    const found = constants.find(([name]) => name === wanted) ?? constants.find(([, value]) => areEqual(value, wanted));
    if (!found) throw new ArgumentError(`expected one of ${constants.map(([name]) => name).join(', ')}`);
    return found[1];
  }

  /** A trusted template can pass a type on to an untrusted one. */
  private allow(access: Access, member = ''): void {
    requireTrust(access, `use the type ${this.name}`);
    if (isForbiddenName(member)) refuseName(member);
  }
}

export function hasStatic(type: object, member: string): boolean {
  const declaration = isForbiddenName(member) ? undefined : declarationOf(type, member);
  if (!declaration) return false;
  if (typeof type !== 'function' || !FUNCTION_PROPERTIES.has(member)) return true;
  return declaration.writable === true || declaration.get !== undefined;
}
