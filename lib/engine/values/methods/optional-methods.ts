import { type BuiltInMethod, methodTable } from './method-table.js';

export const optionalMethods = methodTable<unknown>(
  'Optional',
  'Any value stands for a full Optional, and null for an empty one.',
  {
    'isPresent(): true, false for null': ['Whether there is a value.', (value) => value !== null],
    'orElse(other: U): this, U for null': ['The value, or else the other.', (value, [other]) => value ?? other],
    'get orElseThrow(): this': ['The value, which there must be.', (value) => value],
  },
);

export function optionalMethod(name: string, args: readonly unknown[]): BuiltInMethod<unknown> | undefined {
  const method = optionalMethods.members.get(name);
  return method?.declaration.accepts(args.length) ? method : undefined;
}

/** Whether the method of this name is one that asks whether there is a value. */
export function takesNull(name: string): boolean {
  return name === 'isPresent' || name === 'orElse';
}

/** Whether the property of this name is `isPresent()`. */
export function isPresenceTest(name: string): boolean {
  return name === 'present' || name === 'isPresent';
}
