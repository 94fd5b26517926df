import { TemplateError } from '../../../errors.js';
import { didYouMean } from '../../../options/did-you-mean.js';
import type { Entry } from '../../catalogue/declarations.js';
import type { Access } from '../access/access.js';
import { kindOf } from '../kinds.js';
import { ArgumentError } from '../methods/arguments.js';
import { plainValue } from '../operators/equality.js';
import { asValue } from '../wrappers/lazy.js';

/** What a template can do with a type. A member that does not exist is an error. */
export interface TypeDefinition {
  readonly name: string;
  /** What the option `types` gave. A built-in type has none. */
  readonly listed?: object;
  /** What the catalogue says of a built-in type. */
  readonly entry?: Entry;
  memberNames(): string[];
  /** A field, or what its getter gives. The name may come from data, so it calls no other method. */
  read(member: string, access: Access): unknown;
  /** Whether the member is a method that a template may call without parentheses. */
  isBareMethod(member: string): boolean;
  call(member: string, args: readonly unknown[], access: Access): unknown;
  isInstance?(value: NonNullable<unknown>, access: Access): boolean;
  create?(args: readonly unknown[], access: Access): unknown;
}

/** The value of `T(…)`. It has no member of its own, so an expression never gets the class behind it. */
export class JavaType {
  readonly #definition: TypeDefinition;

  constructor(definition: TypeDefinition) {
    this.#definition = definition;
  }

  static definitionOf(type: JavaType): TypeDefinition {
    return type.#definition;
  }

  toString(): string {
    return `class ${this.#definition.name}`;
  }
}

export function isInstanceOf(given: unknown, type: unknown, access: Access): boolean {
  if (!(type instanceof JavaType)) {
    throw new TemplateError(`The operator instanceof needs a type such as T(String), not ${kindOf(type)}`);
  }
  const definition = JavaType.definitionOf(type);
  if (!definition.isInstance) throw new TemplateError(`Nothing here is an instance of ${definition.name}`);
  const value = plainValue(given);
  return value != null && definition.isInstance(value, access);
}

export function construct(type: JavaType, args: readonly unknown[], access: Access): unknown {
  const definition = JavaType.definitionOf(type);
  if (!definition.create) throw new TemplateError(`${definition.name} cannot be made with new`);
  try {
    return asValue(definition.create(args, access));
  } catch (error) {
    throw error instanceof ArgumentError
      ? new TemplateError(`Cannot make a new ${definition.name}: ${error.reason}`)
      : error;
  }
}

export function unknownMember(definition: TypeDefinition, member: string): TemplateError {
  const { name, listed } = definition;
  const otherwise = listed ? undefined : 'Only its common members are built in; the option types can replace it';
  const advice = didYouMean(member, definition.memberNames()) ?? otherwise;
  return new TemplateError(`The type ${name} has no member "${member}"${advice ? `. ${advice}` : ''}`);
}
