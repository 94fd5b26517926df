import { TemplateError } from '../../../errors.js';
import type { ElementBuilder, Expression } from '../../dialect.js';
import { splitAssignment } from '../../parse/expressions/braced-expressions.js';
import { splitOutside } from '../../parse/expressions/scanning.js';

/** Splits `a=${x}, b=${y}` into its names and the sources of their values. */
export function assignmentsOf(source: string, element: ElementBuilder): [name: string, value: string][] {
  const assignments = splitOutside(source, ',').flatMap((piece) => splicedAssignments(piece, element) ?? piece);
  return assignments.map((assignment) => {
    const [name, value] = splitAssignment(assignment);
    if (!name || !value) throw new TemplateError(`Expected name=value, but found "${assignment}"`);
    return [name, value];
  });
}

/** In `th:attr="__${attributes}__"`, a fragment's caller writes the assignments. */
function splicedAssignments(piece: string, element: ElementBuilder): string[] | undefined {
  if (!/^__.*__$/s.test(piece) || splitAssignment(piece)[1] !== undefined) return undefined;
  const written = element.peek(element.text(piece));
  if (typeof written === 'string') return written.trim() ? splitOutside(written, ',') : [];
  throw new TemplateError(`${piece} is data here, and data cannot be a list of assignments. Write name=value`);
}

/** A name is taken as it is written, unless it is an expression. */
export function nameOf(source: string, element: ElementBuilder): Expression {
  return /^(?:[$*#]\{|['|(])/.test(source) ? element.expression(source, 'restricted') : element.text(source);
}
