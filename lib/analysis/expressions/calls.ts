import { ABSENT, constantText, isNullish, NULL, presentIn, union, type Typed } from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import { equality, membership } from './comparisons.js';
import { checkField } from './fields.js';
import { optionalMessage, visitMessage } from './messages.js';
import { both, proved, testOf, truth, type Test } from './narrowing.js';

/** A call, and what the types of its method say of the result. */
interface Call {
  readonly target: Typed;
  readonly name: string;
  readonly args: readonly Typed[];
  readonly result: Typed;
}

/** What these give cannot end a script's string. */
const SAFE_IN_CODE = /^(?:(?:json|numbers|dates|calendars|temporals)\.|strings\.escapeJavaScript$)/;

/** What some built-in methods say about their arguments, besides their types. */
export function knownCall({ target, name, args, result }: Call, at: Context): Typed {
  const written = /^#(\w+)$/.exec(target.path ?? '')?.[1];
  if (written && !at.project.isBuiltInHelper(written)) return result;
  const [first, ...rest] = args;
  if (!first) return result;
  if (written === 'fields' && name !== 'idFromName' && constantText(first) !== undefined)
    checkField(at.in(at.textOf(first)), false);
  if (SAFE_IN_CODE.test(`${written}.${name}`)) return { ...result, data: [] };
  if (written === 'aggregates') return aggregate(first, result, at);
  if (written === 'bools' && name === 'isTrue') return truth(testOf(first));
  if (written === 'messages' && /msg/i.test(name)) {
    const isOptional = name.includes('OrNull');
    visitMessage(first, /^msg(?:OrNull)?$/.test(name) ? rest : undefined, at, isOptional ? 'optional' : undefined);
    return name === 'msgOrNull' ? optionalMessage(first, result) : result;
  }
  // A helper takes as its first argument what a value's own method is called on.
  const [subject, other, extra] = written ? args : [target, ...args];
  if (!subject || !other || extra) return result;
  if (/^(?:contains|includes|has)$/.test(name) && (!written || /^(?:lists|sets|arrays)$/.test(written)))
    return proving(result, both(membership(subject, other, at), hasKey(subject.path, other)));
  if (name === 'containsKey') return proving(result, hasKey(subject.path, other));
  const isEquality = written
    ? written === 'strings' && [subject, other].every(isText)
    : !presentIn(target.type).some(({ declared }) => declared);
  return name === 'equals' && isEquality ? truth(equality(subject, other, 'spring', at)) : result;
}

/** `map.a`, `map['a']` and `map.get('a')` have one path, so that a test of one holds for the others. */
export function pathOfKey({ constant: known, path }: Typed): string | undefined {
  return known ? `.${String(known.value)}` : path && `[${path}]`;
}

/** What holds inside a loop: the list has an item, and a map has each of its own keys. */
export function inLoop({ path }: Typed, item: Typed): Test['ifTrue'] {
  const map = /^(.*)\.(?:keySet|keys)$/.exec(path ?? '')?.[1];
  return map ? hasKey(map, item) : proved(path && `${path}[]`, NULL);
}

/** A sum is null for an empty list. Any condition, or a loop over that list, may be what rules this out. */
function aggregate({ path, from }: Typed, result: Typed, { scope }: Context): Typed {
  const list = path ?? from?.[0]?.target.path;
  const mayBeEmpty = list !== undefined && !scope.facts.has(`${list}[]`);
  return {
    ...result,
    type: union(presentIn(result.type), mayBeEmpty && result.type.some(isNullish) ? ABSENT : []),
    from: undefined,
  };
}

function hasKey(path: string | undefined, key: Typed): Test['ifTrue'] {
  const step = pathOfKey(key);
  return proved(path && step && path + step, [...NULL, ...ABSENT]);
}

function proving(result: Typed, facts: Test['ifTrue']): Typed {
  const { ifTrue, ifFalse } = testOf(result);
  return { ...result, test: { ifTrue: both(ifTrue, facts), ifFalse } };
}

function isText({ type }: Typed): boolean {
  return type.every((shape) => shape.kind === 'text' || isNullish(shape));
}
