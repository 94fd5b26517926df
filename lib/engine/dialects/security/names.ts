import type { Access } from '../../values/access/access.js';
import { checkLength, maxTextLength } from '../../values/bounds.js';
import { listOf } from '../../values/collections/collections.js';
import { toTextIn } from '../../values/index.js';

/** The roles or permissions that a rule asks for. Undefined if there are none or one is missing, which is no answer. */
export function namesIn(values: readonly unknown[], splitsAtCommas: boolean, access: Access): string[] | undefined {
  const options = { maxLength: maxTextLength(access) };
  const names = new Set<string>();
  let length = 0;
  for (const value of values.flatMap((given) => listOf(given) ?? [given])) {
    const text = value === null || value === undefined ? '' : toTextIn(value, options);
    checkLength((length += text.length), options.maxLength);
    for (const name of splitsAtCommas ? text.split(',') : [text]) names.add(splitsAtCommas ? name.trim() : name);
  }
  return names.size > 0 && !names.has('') ? [...names] : undefined;
}
