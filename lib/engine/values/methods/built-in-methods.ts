import { Locale } from '../../../i18n/locale.js';
import { declareObject } from '../../catalogue/declarations.js';
import { isMapLike } from '../collections/collections.js';
import { DateFormatter, formatterMethods } from '../dates/date-formatter.js';
import { monthOrWeekdayMethod } from '../dates/months-and-weekdays.js';
import { ChronoUnit, chronoUnitMethods } from '../dates/time-values.js';
import { classNameOf, isPlainObject } from '../kinds.js';
import { decimalOf, isNumeric } from '../numbers/numeric.js';
import { areEqual } from '../operators/equality.js';
import { compareValues } from '../operators/ordering.js';
import { toTextIn } from '../text/text.js';
import { listMethods, mapMethods, setMethods } from './collection-methods.js';
import { dateMethods, isoDateMethod } from './date-methods.js';
import { localeMethods } from './locale-methods.js';
import { type BuiltInMethod, isMethodName, methodTable, type MethodTable } from './method-table.js';
import { numberMethods } from './number-methods.js';
import { stringMethods } from './string-methods.js';

export const booleanMethods = methodTable<boolean>('boolean', 'True or false.', {
  'booleanValue valueOf(): this': ['The value itself.', (value) => value],
  'compareTo(other: boolean | null): number': [
    'Compares two, with false first.',
    (value, [other]) => compareValues(value, other),
  ],
});

export const objectMethods = methodTable<unknown>('any', 'Every value but null.', {
  'toString(): text': ['The value as it prints.', (value, _, access) => toTextIn(value, access)],
  'equals(other: any | null): boolean': [
    'Whether the two are equal, as by ==.',
    (value, [other], access) => areEqual(value, other, access),
  ],
});

/** Templates ask for a class only to tell kinds of values apart, so they get its name and never the class. */
export const classMethods = methodTable<unknown>('object', 'Every value but null and a map.', {
  'getClass(): Class': [
    'Names the kind of the value.',
    (value) => ({ name: javaClassOf(value), simpleName: javaClassOf(value).replace(/^java\..*\./, '') }),
  ],
});

export const CLASS = declareObject('Class', 'What getClass() gives.', {
  'name: text': "The name of the class, with Java's package for a native value.",
  'simpleName: text': 'The name without a package.',
});

/** The method of this name that the kind of the target has. */
export function builtInMethod(target: unknown, name: string): BuiltInMethod<unknown> | undefined {
  if (!isMethodName(name)) return undefined;
  const method =
    tableOf(target)?.members.get(name) ??
    objectMethods.members.get(name) ??
    (isMapLike(target) ? undefined : classMethods.members.get(name));
  if (method !== undefined || typeof target !== 'string') return method;
  return isoDateMethod(target, name) ?? decimalMethod(target, name) ?? monthOrWeekdayMethod(target, name);
}

/** Databases give decimals as text, which so has the methods of a number too. */
function decimalMethod(text: string, name: string): BuiltInMethod<unknown> | undefined {
  const method = numberMethods.members.get(name);
  const decimal = method && decimalOf(text);
  return decimal && { ...method, run: (_, args, access) => method.run(decimal, args, access) };
}

function tableOf(target: unknown): MethodTable<unknown> | undefined {
  if (typeof target === 'string') return stringMethods;
  if (Array.isArray(target)) return listMethods;
  if (isNumeric(target)) return numberMethods;
  if (typeof target === 'boolean') return booleanMethods;
  if (target instanceof Set) return setMethods;
  if (target instanceof Date) return dateMethods;
  if (target instanceof DateFormatter) return formatterMethods;
  if (target instanceof ChronoUnit) return chronoUnitMethods;
  if (target instanceof Locale) return localeMethods;
  return isMapLike(target) ? mapMethods : undefined;
}

function javaClassOf(value: unknown): string {
  if (typeof value === 'string') return 'java.lang.String';
  if (typeof value === 'boolean') return 'java.lang.Boolean';
  if (typeof value === 'number') return Number.isInteger(value) ? 'java.lang.Integer' : 'java.lang.Double';
  if (value instanceof Date) return 'java.util.Date';
  return Array.isArray(value) ? 'java.util.ArrayList' : classNameOf(Object(value) as object);
}

export function builtInMethodNames(target: unknown): Iterable<string> {
  return isPlainObject(target) ? [] : (tableOf(target)?.members.keys() ?? []);
}
