import type { Position } from '../finding.js';
import type { Members } from '../shapes/members.js';
import { isUnknown, nameOf, presentIn, union, type Type } from '../shapes/shape.js';
import type { TypedProject } from '../walk/typed-project.js';
import type { TemplateIndex } from './template-index.js';

export interface Member {
  readonly name: string;
  readonly kind: 'property' | 'method';
  /** Of a property. */
  readonly type?: string;
}

/** What is known of a name in a template, over all the renders and callers that reach it. */
export interface Description {
  /** The expression up to and including the name, such as `book.author`. */
  readonly expression: string;
  /** As TypeScript would write it, or `unknown`. */
  readonly type: string;
  /** What may follow a dot. */
  readonly members: readonly Member[];
  /** The variables that are visible there. */
  readonly variables: readonly string[];
}

/** Describes the value whose name is at a position. Undefined if no expression has one there. */
export function describePosition(
  index: TemplateIndex,
  project: TypedProject,
  position: Position,
): Description | undefined {
  const visits = index.visitsAt(position).filter(({ value }) => value);
  if (!visits[0]) return undefined;
  const type = union(...visits.map(({ value }) => value!.type).filter((one) => !isUnknown(one)));
  return {
    expression: visits[0].value!.text ?? visits[0].occurrence.name,
    type: nameOf(type),
    members: membersOf(type, project.members),
    variables: [...new Set(visits.flatMap(({ scope }) => project.variableNames(scope)))].sort(),
  };
}

function membersOf(type: Type, members: Members): Member[] {
  const shapes = presentIn(type);
  return [...new Set(shapes.flatMap((shape) => members.names(shape)))].map((name) => {
    const owners = shapes.filter((shape) => members.names(shape).includes(name));
    if (owners.some((shape) => members.isMethod(shape, name))) return { name, kind: 'method' };
    return {
      name,
      kind: 'property',
      type: nameOf(union(...owners.map((shape) => members.property(shape, name)?.type ?? []))),
    };
  });
}
