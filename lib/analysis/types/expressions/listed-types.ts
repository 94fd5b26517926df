import { UNKNOWN, type Type } from '../shapes/shape.js';
import type { Spot } from '../walk/spot.js';

/** `T(name)`: what the option `types` has under the full name, or else under the simple one. */
export function listedType(name: string, { project }: Spot): Type {
  const { types } = project.facts;
  const type = types.get(name) ?? types.get(name.replace(/^.*[.$]/, ''));
  return type ? project.reader.read(type) : UNKNOWN;
}
