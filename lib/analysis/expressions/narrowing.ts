import { isTrue } from '../../engine/values/index.js';
import {
  BOOLEAN,
  idOf,
  isNullish,
  isUnknown,
  NULL,
  typed,
  union,
  type Facts,
  type Shape,
  type Type,
  type Typed,
} from '../shapes/shape.js';

export type Test = NonNullable<Typed['test']>;

export const NO_FACTS: Facts = new Map();

/** Locals that are made from each other could be followed for ever. */
const DEEPEST_SOURCE = 10;

/** What follows if the value has one of the shapes that `keeps` accepts. Undefined if it cannot have. */
export function narrow(value: Typed, keeps: (shape: Shape) => boolean, depth = 0): Facts | undefined {
  const mayStay = (shape: Shape): boolean => shape.kind === 'unknown' || keeps(shape);
  let dropped = value.type.filter((shape) => !mayStay(shape));
  if (dropped.length === value.type.length) {
    if (value.constant || dropped.every(isNullish)) return undefined;
    // Types can be wrong about what cannot happen, so the code for that case is checked too.
    dropped = dropped.filter(isNullish);
  }
  let facts: Facts | undefined = proved(value.path, dropped);
  if (depth >= DEEPEST_SOURCE) return facts;
  for (const { target, step } of value.from ?? [])
    facts = both(
      facts,
      narrow(target, (shape) => step(shape).some(mayStay), depth + 1),
    );
  const sides = value.sides?.map(([ifChosen, side]) => both(ifChosen, narrow(side, keeps, depth + 1)));
  return sides ? both(facts, sides.reduce(either)) : facts;
}

/** That the value at a path has none of the shapes. */
export function proved(path: string | undefined, dropped: readonly Shape[]): Facts {
  return path !== undefined && dropped.length > 0 ? new Map([[path, new Set(dropped)]]) : NO_FACTS;
}

export function truth(test: Test): Typed {
  return typed(BOOLEAN, { test });
}

export function isPresent(value: Typed): Facts | undefined {
  return narrow(value, (shape) => !isNullish(shape));
}

/** By Thymeleaf's truth, in which an empty text or list is true. */
export function testOf(value: Typed): Test {
  const mayBe = (truth: boolean) => (shape: Shape) => {
    if (shape.literal !== undefined) return isTrue(shape.literal) === truth;
    return isNullish(shape) ? !truth : truth || shape.kind === 'text' || shape.kind === 'number';
  };
  return value.test ?? { ifTrue: narrow(value, mayBe(true)), ifFalse: narrow(value, mayBe(false)) };
}

/** That a value is of a type, as `instanceof` and TypeScript's type guards test it. */
export function typeTest(value: Typed, type: Type): Test {
  const isMember = value.type.some((shape) => type.includes(shape));
  // A type such as `this & { author: Author }` says which properties are set.
  const { declared } = type[0]!;
  const set = value.path === undefined ? [] : (declared?.requiredNames() ?? []);
  const present = set
    .filter((name) => !declared!.property(name)?.some(isNullish))
    .map((name) => [`${value.path}.${name}`, new Set(NULL)] as const);
  return {
    ifTrue: both(
      narrow(value, (shape) => (isMember ? type.includes(shape) : !isNullish(shape))),
      new Map(present),
    ),
    ifFalse: narrow(value, (shape) => isUnknown(type) || !type.includes(shape)),
  };
}

export function opposite({ ifTrue, ifFalse }: Test): Test {
  return { ifTrue: ifFalse, ifFalse: ifTrue };
}

export function both(first: Facts | undefined, second: Facts | undefined): Facts | undefined {
  if (!first || !second) return undefined;
  if (first.size === 0 || second.size === 0) return first.size === 0 ? second : first;
  const all = new Map(first);
  for (const [path, shapes] of second) all.set(path, new Set([...(first.get(path) ?? []), ...shapes]));
  return all;
}

export function either(first: Facts | undefined, second: Facts | undefined): Facts | undefined {
  if (!first || !second) return first ?? second;
  const shared = [...first].map(
    ([path, shapes]) => [path, new Set([...shapes].filter((shape) => second.get(path)?.has(shape)))] as const,
  );
  return new Map(shared);
}

/** The type without what the facts rule out. */
export function narrowed(type: Type, path: string | undefined, facts: Facts): Type {
  const dropped = path === undefined ? undefined : facts.get(path);
  return dropped ? union(type.filter((shape) => !dropped.has(shape))) : type;
}

/** A type that takes along what is known of its properties, for a value that will go by other paths. */
export function refined(type: Type, path: string, facts: Facts = NO_FACTS): Type {
  const below = [...facts].filter(([other]) => other.startsWith(`${path}.`));
  const id = below.map(([other, shapes]) => `${other.slice(path.length)}-${idOf([...shapes])}`).join();
  return narrowed(type, path, facts).map((shape) => {
    const { declared } = shape;
    if (!declared || below.length === 0) return shape;
    const property = (name: string): Type | undefined => {
      const found = declared.property(name);
      return found && refined(found, `${path}.${name}`, facts);
    };
    return { ...shape, id: `${shape.id}(${id})`, declared: { ...declared, property } };
  });
}
