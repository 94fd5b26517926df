import type ts from 'typescript';
import type { WrittenKeys } from './program-facts.js';
import { union, UNKNOWN, type Declared, type Shape, type Type } from './shapes/shape.js';

const NO_MEMBERS: Declared = {
  isClass: false,
  isAbstract: false,
  isTagged: () => false,
  property: () => undefined,
  isMethod: () => false,
  describe: () => undefined,
  names: () => [],
  requiredNames: () => [],
  indexed: () => undefined,
  signatures: () => [],
  subtypes: () => [],
};

/** A type with the keys that code writes into its values. */
export function withWrittenKeys(type: Type, keys: WrittenKeys | undefined, read: (type: ts.Type) => Type): Type {
  if (!keys) return type;
  if (keys.open) return UNKNOWN;
  const names = [...keys.types.keys()];
  const written = (name: string): Type | undefined => {
    const types = keys.types.get(name);
    return types && union(...types.map(read));
  };
  // An object that starts as `{}` has no shape of its own.
  const filled: Shape = { kind: 'object', id: `filled${keys.literal}`, name: () => `{ ${names.join(', ')} }` };
  return type.map((given) => {
    const shape = given.kind === 'unknown' && keys.literal ? filled : given;
    if (shape.kind !== 'object' && shape.kind !== 'list') return shape;
    const { declared = NO_MEMBERS } = shape;
    return {
      ...shape,
      declared: {
        ...declared,
        property: (name) => declared.property(name) ?? written(name),
        names: () => [...new Set([...declared.names(), ...names])],
      },
    };
  });
}
