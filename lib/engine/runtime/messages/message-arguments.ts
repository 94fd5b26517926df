import { isDateObject } from '../../../i18n/dates/moment.js';
import { refuseHostObject } from '../../values/access/host-objects.js';
import { asValue, readProperty, SafeHtml, type Access } from '../../values/index.js';
import { isIterable } from '../../values/kinds.js';
import { isDecimalLike } from '../../values/numbers/numeric.js';
import type { Escape } from '../output/escape-markup.js';

/**
 * Makes a value fit to be the argument of a message that is markup: whatever the message prints of it is text.
 * What the message reads of it is read with the template's rights.
 */
export function escapeArgument(given: unknown, access: Access, escape: Escape): unknown {
  const value = asValue(given);
  access.budget?.checkInput(value);
  access.budget?.tick();
  if (typeof value === 'string') return escape(value);
  // Numbers and dates keep their type, so that the message can format them.
  if (typeof value !== 'object' || value === null || isDateObject(value) || isDecimalLike(value)) return value;
  if (!access.trusted) refuseHostObject(value);
  if (value instanceof SafeHtml) return value.html;
  return escapingView(value, access, escape);
}

/** An object's fields are named arguments. Each is read and escaped only if the message asks for it. */
function escapingView(source: object, access: Access, escape: Escape): object {
  const has = (name: string | symbol): name is string =>
    typeof name === 'string' &&
    (source instanceof Map ? source.has(name) : name in source && !(name in Object.prototype));
  return new Proxy(
    {},
    {
      has: (_, name) => has(name),
      get(_, name) {
        if (name === 'toString') return () => escape(source, access);
        if (name === Symbol.iterator && isIterable(source) && !(source instanceof Map)) {
          return () => Array.from(source, (item) => escapeArgument(item, access, escape)).values();
        }
        return has(name) ? escapeArgument(readProperty(source, name, access), access, escape) : undefined;
      },
      ownKeys: () => (source instanceof Map ? [...source.keys()].filter(has) : Object.keys(source)),
      // With a toString of its own, the view prints as its source does, and never as a map of an instance's fields.
      getOwnPropertyDescriptor: (_, name) =>
        name === 'toString' || has(name) ? { enumerable: has(name), configurable: true } : undefined,
    },
  );
}
