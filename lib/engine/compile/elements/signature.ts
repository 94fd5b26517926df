import { TemplateError } from '../../../errors.js';
import { findAttribute, isElement, type Attribute, type Node } from '../../parse/nodes.js';
import type { Selection } from '../../parse/template.js';
import { checkLocalName } from '../scope.js';

const WRONG_ARGUMENTS = { diagnosis: { kind: 'fragment-arguments' } } as const;

/** The attribute that names a fragment and declares its parameters. */
export function signatureOf(node: Node | undefined): Attribute | undefined {
  if (!isElement(node)) return undefined;
  return findAttribute(node, 'th', 'fragment') ?? findAttribute(node, 'layout', 'fragment');
}

/** The names in a signature such as `card(title, body)`. */
export function parameterNames(signature = ''): string[] {
  const list = /^[^(]*\((.*)\)/s.exec(signature)?.[1] ?? '';
  return list.split(',').flatMap((name) => name.trim() || []);
}

/** The local that each argument becomes. Unless it is `lenient`, every declared parameter needs an argument. */
export function argumentNames(
  { nodes: [first] }: Selection,
  given: readonly string[] | undefined,
  count: number,
  lenient: boolean,
): readonly string[] {
  const signature = signatureOf(first)?.value.trim();
  const declared = parameterNames(signature);
  if (given) {
    const missing = lenient ? undefined : declared.find((name) => !given.includes(name));
    if (missing)
      throw new TemplateError(`The fragment ${signature} is given no argument "${missing}"`, WRONG_ARGUMENTS);
    return given.map(checkLocalName);
  }
  if (count === declared.length || (lenient && count < declared.length))
    return declared.slice(0, count).map(checkLocalName);
  throw new TemplateError(
    declared.length > 0
      ? `The fragment ${signature} takes ${declared.length} argument${declared.length > 1 ? 's' : ''}, but is given ${count}`
      : `The fragment${signature ? ` ${signature}` : ''} declares no parameters, so its arguments need names: (name=value)`,
    WRONG_ARGUMENTS,
  );
}
