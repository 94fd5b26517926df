import { propertyNames } from '../../engine/values/access/accessor-names.js';
import {
  findMissingProperty,
  needsNoParentheses,
  type PropertyReader,
} from '../../engine/values/access/look-up-order.js';
import { isPresenceTest, takesNull } from '../../engine/values/methods/optional-methods.js';
import { builtInMember, callBuiltIn, entryNamed } from './built-ins.js';
import { callDeclared, prototypeOf } from './declared-calls.js';
import {
  BOOLEAN,
  isFunction,
  isMapLike,
  isNullish,
  presentIn,
  union,
  UNKNOWN,
  type Answer,
  type Shape,
  type Type,
} from './shape.js';

// Undefined is "no such member".

const READER: PropertyReader<Shape, Answer, undefined> = {
  present: { type: [BOOLEAN[0]!] },
  bareMethod(shape, name) {
    const method = builtInMember(shape, name);
    const on = isMapLike(shape) ? 'map' : shape.kind === 'object' ? 'object' : 'native';
    const isOfHelper = on === 'object' && shape.builtIn?.members.has(name);
    return method && (isOfHelper || needsNoParentheses(name, method, on)) ? lookUpMethod(shape, name, []) : undefined;
  },
  getter(shape, name) {
    const own = isNative(shape) ? undefined : shape.declared?.property(name);
    if (own?.some(isFunction) && !invoke(own, []).complaint) return { type: invoke(own, []).type };
    const field = fieldOf(shape, name);
    if (name.startsWith('is') && field?.some(({ kind }) => kind === 'boolean')) return { type: field };
    return builtInMember(shape, name)?.declaration.required === 0 ? lookUpMethod(shape, name, []) : undefined;
  },
  property: lookUpProperty,
  has: (shape, name) => name in prototypeOf(shape),
  isNative: ({ kind }) => kind !== 'object',
  isMap: ({ kind }) => kind === 'map',
  isBoolean: ({ type }) => type.some(({ kind }) => kind === 'boolean'),
};

/** `shape.name`. A function that the engine does not call stays a function. */
export function lookUpProperty(shape: Shape, name: string): Answer | undefined {
  if (isNullish(shape)) return isPresenceTest(name) ? lookUpMethod(shape, 'isPresent', []) : undefined;
  const { declared } = shape;
  const own = fieldOf(shape, name) ?? (isNative(shape) ? undefined : declared?.property(name));
  if (own) {
    const called = own.some(isFunction) && declared?.isMethod(name) ? invoke(own, []) : undefined;
    return { type: called && !called.complaint ? union(called.type, own.filter(isNullish)) : own };
  }
  const found = findMissingProperty(shape, name, READER, undefined);
  const indexed = shape.kind === 'object' ? declared?.indexed() : undefined;
  if (found) return indexed ? { type: union(found.type, indexed) } : found;
  const type =
    indexed ?? valueAt(shape, name) ?? (declared?.property(name) || shape.builtIn?.isOpen ? UNKNOWN : undefined);
  return type ? { type } : isPresenceTest(name) ? READER.present : undefined;
}

/** `shape.name(args)`, in the order of `callMethod`: on the program's objects their own methods win, else Java's. */
export function lookUpMethod(shape: Shape, name: string, args: readonly Type[]): Answer | undefined {
  const { declared, kind } = shape;
  const ofOptional = entryNamed('Optional').members.get(name)?.declaration;
  const optional = ofOptional?.accepts(args.length) ? callBuiltIn(ofOptional, shape, args, [shape]) : undefined;
  if (isNullish(shape)) return takesNull(name) ? optional : undefined;
  const member = declared?.property(name) ?? (kind === 'object' ? declared?.indexed() : undefined);
  const own = member?.some((one) => isFunction(one) || one.kind === 'unknown') ? invoke(member, args) : undefined;
  if (own && kind === 'object') return own;

  const found = builtInMember(shape, name)?.declaration;
  const builtIn = found?.isMethod ? found : undefined;
  // `getTitle()`, and a record's `title()`, read the property.
  const [property, ...spellings] = args.length === 0 ? propertyNames(name) : [];
  const names = args.length > 0 ? [] : property === undefined ? [name] : [name, property, ...spellings];
  const field = names.map((one) => fieldOf(shape, one)).find(Boolean);
  if (builtIn?.accepts(args.length) && !(field && name === 'isEmpty' && kind === 'object')) {
    const answer = callBuiltIn(builtIn, shape, args);
    if (!isMapLike(shape) || !entryNamed('map').members.has(name)) return answer;
    // As with an index, a plain object is taken to have the key. So is a map that the template wrote with it.
    const hasKey =
      name === 'get' && (kind === 'object' || args[0]!.every(({ literal }) => isWrittenKey(shape, literal)));
    const describesMap = kind === 'object' && args.length === 0 && !field && !declared?.indexed();
    return { ...answer, type: hasKey ? union(presentIn(answer.type)) : answer.type, describesMap };
  }
  const isJavaScripts = name in prototypeOf(shape) && !(name in Object.prototype) && !field;
  if ((own || isJavaScripts) && !(builtIn && (optional || kind === 'text'))) return own ?? { type: UNKNOWN };
  if (field) return { type: field };
  if (optional) return optional;
  if (builtIn) return callBuiltIn(builtIn, shape, args);
  const type = property === undefined ? undefined : (declared?.indexed() ?? valueAt(shape, property));
  return type ? { type } : shape.builtIn?.isOpen ? { type: UNKNOWN } : undefined;
}

export function invoke(type: Type, args: readonly Type[]): Answer {
  const signatures = type.flatMap(({ declared }) => declared?.signatures() ?? []);
  return signatures.length > 0 ? callDeclared(signatures, args) : { type: UNKNOWN };
}

/** A member that holds data. */
function fieldOf(shape: Shape, name: string): Type | undefined {
  const builtIn = shape.builtIn?.members.get(name)?.declaration;
  if (builtIn) return builtIn.isMethod ? undefined : callBuiltIn(builtIn, shape, []).type;
  if (isWrittenKey(shape, name)) return shape.item!();
  const own = shape.declared?.property(name);
  return own?.some(isFunction) ? undefined : own;
}

function isWrittenKey({ key }: Shape, name: unknown): boolean {
  return key?.().some(({ literal, isWritten }) => isWritten && literal === name) === true;
}

/** It is none of the program's objects. A number of decimal.js is one, and has a number's methods besides. */
function isNative({ kind, declared }: Shape): boolean {
  return !declared || (kind !== 'object' && kind !== 'number');
}

/** A Map's keys are its properties too. */
function valueAt({ key, item }: Shape, name: string): Type | undefined {
  const mayBeIt = ({ kind, literal }: Shape) => kind === 'unknown' || (kind === 'text' && (literal ?? name) === name);
  return key?.().some(mayBeIt) ? item?.() : undefined;
}
