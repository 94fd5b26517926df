import { type Definitions, type Member, membersOf } from '../../../catalogue/declarations.js';
import type { Access } from '../../access/access.js';
import { ArgumentError, checkingArguments, textArgument } from '../../methods/arguments.js';
import { checkArity } from '../../methods/method-table.js';
import { type TypeDefinition, unknownMember } from '../java-type.js';

export type StaticMethod = (args: readonly unknown[], access: Access) => unknown;
export type StaticMethods = Definitions<StaticMethod>;

interface Members {
  readonly constants?: Definitions<unknown>;
  /** The one named `new` makes a value of the type. */
  readonly methods?: StaticMethods;
  readonly isInstance?: TypeDefinition['isInstance'];
}

/** One of Java's types as a plain table. */
export function defineType(
  name: string,
  description: string,
  { constants = {}, methods = {}, isInstance }: Members,
): TypeDefinition {
  const [values, table] = [membersOf(constants), membersOf(methods)];
  const create = table.get('new');
  table.delete('new');
  const members = new Map<string, Member>([...values, ...table]);
  const definition: TypeDefinition = {
    name,
    entry: { name, description, members, create: create?.declaration },
    memberNames: () => [...members.keys()],
    read(member) {
      if (!members.has(member)) throw unknownMember(definition, member);
      return values.get(member)?.run;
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

/** Constants of one type that share a sentence. */
export function constantsOf(
  type: string,
  description: string,
  values: Iterable<readonly [string, unknown]>,
): Definitions<unknown> {
  return Object.fromEntries(Array.from(values, ([name, value]) => [`${name}: ${type}`, [description, value]]));
}

/** An enum whose constants are their names. */
export function defineEnum(
  name: string,
  description: string,
  names: readonly string[],
  methods: StaticMethods = {},
): TypeDefinition {
  const valueOf = ([given]: readonly unknown[]): string => {
    if (names.includes(textArgument(given))) return textArgument(given);
    throw new ArgumentError(`expected one of ${names.join(', ')}`);
  };
  const type = name.replace(/.*\./, '');
  return defineType(name, description, {
    constants: constantsOf(
      type,
      'A constant, which is its name as text.',
      names.map((one) => [one, one]),
    ),
    methods: {
      [`values(): list<${type}>`]: ['All its constants.', () => [...names]],
      [`valueOf(name: ${type}): ${type}`]: ['The constant of a name.', valueOf],
      ...methods,
    },
    isInstance: (value) => names.includes(value as string),
  });
}

function run(method: Member<StaticMethod>, args: readonly unknown[], access: Access): unknown {
  checkArity(method.declaration, args);
  return checkingArguments(() => method.run(args, access));
}
