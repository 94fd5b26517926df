import { closest, didYouMean } from '../../../options/did-you-mean.js';
import type { AttributeProcessor, Dialect, ElementProcessor } from '../../dialect.js';
import type { Attribute, Element } from '../../parse/nodes.js';
import { ruleMistake } from './parse-rule.js';

/** Makes a misspelt attribute or element of the dialect an error. Left alone, it would show its contents to all. */
export function refusingUnknownNames(dialect: Dialect): Dialect {
  const { prefix, attributes = {}, elements = {} } = dialect;
  const refuse = (kind: string, name: string, known: object): never => {
    const hint = didYouMean(name, Object.keys(known)) ?? `The attributes are: ${Object.keys(attributes).join(', ')}`;
    throw ruleMistake(`There is no ${kind} ${prefix}:${name}. ${hint}`);
  };
  // `data-sec-id` and `<sec-menu>` may be the page's own, and so may the prefix in XML.
  const isOurs = ({ key, source }: Attribute | Element): boolean =>
    (source.mode !== 'XML' && key.startsWith(`${prefix}:`)) ||
    isLike(key.replace(/^(?:data-)?\w+[:-]/, '').replaceAll('-', ''), Object.keys(attributes));
  const otherAttribute: AttributeProcessor = {
    guards: true,
    appliesTo: (_, attribute) => isOurs(attribute),
    process: (_, { name }) => refuse('attribute', name, attributes),
  };
  const otherElement: ElementProcessor = {
    guards: true,
    appliesTo: isOurs,
    process: ({ name }) => refuse('element', name.slice(prefix.length + 1), elements),
  };
  return {
    ...dialect,
    attributes: { ...attributes, '*': otherAttribute },
    elements: { ...elements, '*': otherElement },
  };
}

function isLike(name: string, known: readonly string[]): boolean {
  return known.includes(name) || closest(name, known) !== undefined;
}
