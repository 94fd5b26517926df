import {
  type Declaration,
  type Definitions,
  type Entry,
  type Member,
  membersOf,
} from '../../catalogue/declarations.js';
import type { Access } from '../access/access.js';
import { ArgumentError } from './arguments.js';

/** A method's parameters are bivariant, which lets each kind's table stand for a table of any value. */
export type MethodFunction<T> = { run(target: T, args: readonly unknown[], access: Access): unknown }['run'];
export type BuiltInMethod<T> = Member<MethodFunction<T>>;
export type MethodTable<T> = Entry<MethodFunction<T>>;
export type MethodDefinitions<T> = Definitions<MethodFunction<T>>;

const definedNames = new Set<string>();

/** Whether any table has the name. An optional property is missed on every row, and this is the quick way to know. */
export function isMethodName(name: string): boolean {
  return definedNames.has(name);
}

export function methodTable<T>(
  name: string,
  description: string,
  readers: MethodDefinitions<T>,
  mutators: MethodDefinitions<T> = {},
): MethodTable<T> {
  const members = membersOf(readers);
  for (const [method, member] of membersOf(mutators, true)) members.set(method, member);
  for (const method of members.keys()) definedNames.add(method);
  return { name, description, members };
}

export function checkArity(declaration: Declaration, args: readonly unknown[]): void {
  if (!declaration.accepts(args.length)) throw new ArgumentError(declaration.wrongCount(args.length));
}
