import type { Access } from '../../access/access.js';
import { ArgumentError, checkingArguments, textArgument } from '../../methods/arguments.js';
import { type Arity, arityRange, checkArity } from '../../methods/method-table.js';
import { type TypeDefinition, unknownMember } from '../java-type.js';

export type StaticMethod = readonly [Arity, (args: readonly unknown[], access: Access) => unknown];

/** A key may list several names for one method, with spaces between them. */
export type StaticMethods = Readonly<Record<string, StaticMethod>>;

interface Members {
  readonly constants?: Readonly<Record<string, unknown>>;
  readonly methods?: StaticMethods;
  readonly isInstance?: TypeDefinition['isInstance'];
  readonly create?: StaticMethod;
}

/** One of Java's types as a plain table. */
export function defineType(
  name: string,
  { constants = {}, methods = {}, isInstance, create }: Members,
): TypeDefinition {
  const values = new Map(Object.entries(constants));
  const table = new Map(
    Object.entries(methods).flatMap(([names, method]) => names.split(' ').map((one) => [one, method] as const)),
  );
  const definition: TypeDefinition = {
    name,
    memberNames: () => [...values.keys(), ...table.keys()],
    read(member) {
      if (!values.has(member) && !table.has(member)) throw unknownMember(definition, member);
      return values.get(member);
    },
    isBareMethod: (member) => table.has(member),
    call(member, args, access) {
      const method = table.get(member);
      if (!method) throw unknownMember(definition, member);
      return run(method, args, access);
    },
    isInstance,
    create: create && ((args, access) => run(create, args, access)),
  };
  return definition;
}

/** An enum whose constants are their names. */
export function defineEnum(name: string, names: readonly string[], methods: StaticMethods = {}): TypeDefinition {
  const valueOf = ([given]: readonly unknown[]): string => {
    if (names.includes(textArgument(given))) return textArgument(given);
    throw new ArgumentError(`expected one of ${names.join(', ')}`);
  };
  return defineType(name, {
    constants: Object.fromEntries(names.map((constant) => [constant, constant])),
    methods: { values: [0, () => [...names]], valueOf: [1, valueOf] as const, ...methods },
    isInstance: (value) => names.includes(value as string),
  });
}

function run([arity, method]: StaticMethod, args: readonly unknown[], access: Access): unknown {
  checkArity(arityRange(arity), args);
  return checkingArguments(() => method(args, access));
}
