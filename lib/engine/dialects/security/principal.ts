import { shorten, TemplateError } from '../../../errors.js';
import type { ElementBuilder, Expression, RenderContext } from '../../dialect.js';
import { readSplicedPath } from '../../runtime/reads.js';
import { isIterable, methodOf } from '../../values/kinds.js';

/** What Spring's `UserDetails` has, and an application's user may lack. */
export const STAND_INS: ReadonlyMap<string, string> = new Map([
  ['principal.username', 'name'],
  ['principal.authorities', 'authorities'],
]);

/** Makes a property of the authentication, such as `principal.email`, the element's text. */
export function showProperty(element: ElementBuilder, path: Expression): void {
  if (!element.trusted) throw new TemplateError('An untrusted template may not read who is signed in');
  const written = element.peek(path);
  if (typeof written === 'string' && (written === '' || /\((?![^[]*\])/.test(written)))
    throw new TemplateError(`Expected a property's path such as principal.email, but found "${shorten(written)}"`);
  element.setText(element.compute(propertyOf, element.context(), path));
}

export function propertyOf({ visitor, maxLength, timeZone }: RenderContext, path: string | null): unknown {
  if (path === null) return null;
  const access = { trusted: true, maxLength, timeZone };
  const read = (steps: string): unknown =>
    readSplicedPath(visitor.shownTo(access), steps.replace(/\??\.(?![^[]*\])/g, '?.'), access);
  const standIn = visitor.isAnonymous ? undefined : STAND_INS.get(path);
  const value = read(path) ?? (standIn && read(standIn));
  // A user that has no text of its own would print all its fields, the password's hash among them.
  const isTextless = typeof value === 'object' && value !== null && !isIterable(value) && !methodOf(value, 'toString');
  return path === 'principal' && isTextless ? visitor.name : value;
}
