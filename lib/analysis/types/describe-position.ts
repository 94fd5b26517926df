import type { Position } from '../finding.js';
import { locationOf } from '../templates/surroundings.js';
import { projectOf, walkPages, type TypeCheckInput } from './pages.js';
import type { Members } from './shapes/members.js';
import { isUnknown, nameOf, presentIn, union, type Type } from './shapes/shape.js';
import { placesOfSite } from './sites.js';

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

/** Describes the variable, property or method whose name is at a position. Undefined if no expression has one there. */
export async function describePosition(input: TypeCheckInput, position: Position): Promise<Description | undefined> {
  const file = input.loader.files.shown(position.file);
  const types: Type[] = [];
  const variables = new Set<string>();
  let expression: string | undefined;
  await walkPages(input, (site, value, at) => {
    if (site.place.source.template.name !== file) return;
    const isThere = placesOfSite(site)
      .map(locationOf)
      .some(
        ({ line, column }) =>
          line === position.line && column <= position.column && position.column <= column + site.word!.length,
      );
    if (!isThere || (expression ??= site.text) !== site.text) return;
    if (!isUnknown(value.type)) types.push(value.type);
    for (const name of at.variableNames()) variables.add(name);
  });
  if (expression === undefined) return undefined;
  const type = union(...types);
  return {
    expression,
    type: nameOf(type),
    members: membersOf(type, projectOf(input).members),
    variables: [...variables].sort(),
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
