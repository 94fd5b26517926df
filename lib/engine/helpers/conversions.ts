import { declareObject } from '../catalogue/declarations.js';
import type { RenderContext } from '../dialect.js';
import { markHelper } from '../values/access/access.js';
import { ArgumentError, textArgument } from '../values/methods/arguments.js';
import { plainValue } from '../values/operators/equality.js';
import { NUMBER_CONVERSIONS } from '../values/types/built-in/number-types.js';

const TRUE_WORDS = /^(?:true|on|yes|1)$/i;
const FALSE_WORDS = /^(?:false|off|no|0)$/i;

const CONVERSIONS = new Map([...NUMBER_CONVERSIONS, ['Boolean', toBoolean]]);

export const CONVERSIONS_HELPER = declareObject('#conversions', 'Converts between texts, numbers and booleans.', {
  'convert(value: any | null, type: text): unknown':
    "The value as a String, by the option converters, or as a Boolean or one of Java's numbers.",
});

export function conversions(context: RenderContext): object {
  return markHelper({
    convert(given: unknown, type: unknown): unknown {
      const name = textArgument(type).replace(/^(?:class )?(?:java\.(?:lang|math)\.)?/, '');
      if (name === 'String') return context.convert(given);
      const convert = CONVERSIONS.get(name);
      if (!convert)
        throw new ArgumentError(`expected one of String, ${[...CONVERSIONS.keys()].join(', ')}, not ${name}`);
      const value = plainValue(given);
      const trimmed = typeof value === 'string' ? value.trim() : value;
      return trimmed == null || trimmed === '' ? null : convert(trimmed);
    },
  });
}

function toBoolean(value: unknown): unknown {
  const text = textArgument(value);
  if (TRUE_WORDS.test(text) || FALSE_WORDS.test(text)) return TRUE_WORDS.test(text);
  throw new ArgumentError('expected true, on, yes or 1, or false, off, no or 0');
}
