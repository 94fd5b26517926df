import { TemplateError } from '../../../errors.js';
import type { ElementBuilder, Expression } from '../../dialect.js';
import { splitAssignment } from '../../parse/expressions/braced-expressions.js';
import { splitOutside } from '../../parse/expressions/scanning.js';

/** Splits `a=${x}, b=${y}` into its names and the sources of their values. */
export function splitAssignments(source: string): [name: string, value: string][] {
  return splitOutside(source, ',').map((assignment) => {
    const [name, value] = splitAssignment(assignment);
    if (!name || !value) throw new TemplateError(`Expected name=value, but found "${assignment}"`);
    return [name, value];
  });
}

/** A name is taken as it is written, unless it is an expression. */
export function nameOf(source: string, element: ElementBuilder): Expression {
  return /^(?:[$*#]\{|['|(])/.test(source) ? element.expression(source, 'restricted') : element.text(source);
}
