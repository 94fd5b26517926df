import type { Access } from '../access.js';

/** A method that templates can call on a native value. */
export interface BuiltInMethod<T> {
  readonly minArguments: number;
  readonly maxArguments: number;
  /** It changes its target, so only trusted templates may call it. */
  readonly mutates: boolean;
  run(target: T, args: readonly unknown[], access: Access): unknown;
}

export type MethodTable<T> = ReadonlyMap<string, BuiltInMethod<T>>;

/** How many arguments a method takes: so many, or from the first number to the second. */
type Arity = number | readonly [number, number];

export type MethodDefinitions<T> = Readonly<Record<string, readonly [Arity, BuiltInMethod<T>['run']]>>;

/** A key may list several names for one method, with spaces between them. */
export function methodTable<T>(readers: MethodDefinitions<T>, mutators: MethodDefinitions<T> = {}): MethodTable<T> {
  const table = new Map<string, BuiltInMethod<T>>();
  for (const definitions of [readers, mutators]) {
    for (const [names, [arity, run]] of Object.entries(definitions)) {
      const [minArguments, maxArguments] = typeof arity === 'number' ? [arity, arity] : arity;
      const method = { minArguments, maxArguments, mutates: definitions === mutators, run };
      for (const name of names.split(' ')) table.set(name, method);
    }
  }
  return table;
}
