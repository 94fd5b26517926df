/** One alternative of a type, such as `text`, `list<T>`, `Locale` or `'FULL'`. */
export interface TypeTerm {
  readonly name: string;
  readonly args: readonly TypeUnion[];
}

export type TypeUnion = readonly TypeTerm[];

export interface Parameter {
  readonly name: string;
  /** As the signature has it, such as `from?: number`. */
  readonly text: string;
  /** Of each argument, if it takes the rest. */
  readonly type: TypeUnion;
}

/** One way to use a member, as in `(text: any | null, maxSize: number): text, null for null`. */
export interface Overload {
  readonly text: string;
  readonly parameters: readonly Parameter[];
  readonly required: number;
  readonly most: number;
  readonly result: TypeUnion;
  /** What it gives instead if its first argument is null. For a method of Optional, if its target is. */
  readonly forNull: TypeUnion | undefined;
}

/** The words of a signature that name no object. A capital letter alone is a type variable. */
export const TYPE_WORDS: Readonly<Record<string, string>> = {
  any: 'Any value but null.',
  unknown: 'A value of which nothing is known beforehand.',
  text: 'A text. Any other argument is converted to one.',
  number: 'A number. An argument may be a text that is one.',
  numeric: 'A number, or a text or an object that prints as one, such as a decimal from a database.',
  boolean: 'True or false.',
  date: 'A date. An argument may be ISO 8601 text, a Temporal value or milliseconds since 1970.',
  list: 'An array. An argument may be a Set or another iterable.',
  items: 'A list, a text that is split at its commas, or a single value that stands for a list of one.',
  set: 'A Set.',
  map: 'A Map. An argument may be a plain object.',
  Collator: 'An Intl.Collator from the model.',
  this: 'The value whose method it is.',
};

const OVERLOAD = /^(?:\((.*)\))?: (.+?)(?:, (\w+) for null)?$/;
const PARAMETER = /^(\.\.\.)?(\w+)(\?)?: (.+)$/;

/** Takes what follows the name. A semicolon stands between overloads, and a property has no parentheses. */
export function parseSignature(signature: string): Overload[] {
  return signature.split('; ').map((text) => {
    const [, list, result, forNull] = match(OVERLOAD, text);
    const parts = list ? splitAt(',', list).map((part) => match(PARAMETER, part)) : [];
    return {
      text,
      parameters: parts.map(([whole, , name, , type]) => ({ name: name!, text: whole, type: parseType(type!) })),
      required: parts.filter(([, rest, , optional]) => !rest && !optional).length,
      most: parts.at(-1)?.[1] ? Infinity : parts.length,
      result: parseType(result!),
      forNull: forNull === undefined ? undefined : parseType(forNull),
    };
  });
}

export function parseType(text: string): TypeUnion {
  return splitAt('|', text).map((term) => {
    const [, name, args] = match(/^(\w+|'\w+')(?:<(.+)>)?$/, term);
    return { name: name!, args: args ? splitAt(',', args).map(parseType) : [] };
  });
}

export function parameterAt({ parameters }: Overload, index: number): Parameter {
  return parameters[Math.min(index, parameters.length - 1)]!;
}

export function isVariable({ name }: TypeTerm): boolean {
  return name.length === 1;
}

export function allowsNull(type: TypeUnion): boolean {
  return type.some((term) => term.name === 'null' || isVariable(term));
}

/** The words as a type, such as `'SHORT' | 'LONG'`. */
export function wordsType(words: Iterable<string>): string {
  return Array.from(words, (word) => `'${word}'`).join(' | ');
}

function match(pattern: RegExp, text: string): RegExpExecArray {
  const found = pattern.exec(text);
  if (!found) throw new SyntaxError(`"${text}" is no part of a signature`);
  return found;
}

/** Not inside angle brackets. */
function splitAt(separator: string, text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += character === '<' ? 1 : character === '>' ? -1 : 0;
    if (character === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}
