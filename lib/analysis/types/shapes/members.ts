import { standardDialect } from '../../../engine/dialects/standard/index.js';
import { formatHelpers } from '../../../engine/helpers/formats/index.js';
import { valueHelpers } from '../../../engine/helpers/value-helpers.js';
import { IterationStatus } from '../../../engine/runtime/iteration.js';
import { declaredNames } from '../../../engine/values/access/member-names.js';
import { markHelper, spelCompare, standardCompare } from '../../../engine/values/index.js';
import { builtInMethodNames } from '../../../engine/values/methods/built-in-methods.js';
import { Locale } from '../../../i18n/locale.js';
import type { Answer } from './built-in-calls.js';
import { prototypeOf } from './declared-calls.js';
import { isFunction, isMapLike, lookUpMethod, lookUpProperty } from './look-up.js';
import { engineObject, markerOf, entryOf, entryTypesOf, samplesOf } from './samples.js';
import { idOf, isOpaque, literalShape, NUMBER, TEXT, UNKNOWN, type Shape, type Type } from './shape.js';

const CSRF = [engineObject({ token: '', parameterName: '', headerName: '' }, 'CsrfToken')];

/** What reading from a shape gives, worked out once for each. Undefined stands for "no such member". */
export class Members {
  private readonly answers = new Map<string, Answer | undefined>();

  /** `listed` are the values of the option `types`. */
  constructor(private readonly listed: Type) {}

  property(shape: Shape, name: string): Answer | undefined {
    if (isOpaque(shape)) return { type: UNKNOWN };
    if (isEnumMember(shape, name)) {
      // The engine lets any text pass for an enum's constant. But whoever reads `tag.name` takes the text for an object.
      return (shape.literal ?? shape.example) === undefined ? undefined : this.call(shape, name, []);
    }
    return this.remember(`${shape.id}.${name}`, () => {
      const type = lookUpProperty(shape, name);
      return type && { type };
    });
  }

  call(shape: Shape, name: string, args: readonly Type[]): Answer | undefined {
    if (isOpaque(shape)) return { type: UNKNOWN };
    return this.remember(`${shape.id}.${name}(${args.map(idOf).join()})`, () => {
      const isOfEnum = isEnumMember(shape, name) && args.length === 0;
      return isOfEnum ? { type: this.enumMember(shape, name) } : lookUpMethod(shape, name, args);
    });
  }

  /** A built-in `#helper`. */
  helper(name: string): Type {
    const make =
      name in valueHelpers || name in formatHelpers || name === 'locale' ? standardDialect.helpers?.[name] : undefined;
    const locale = Locale.of('en-US');
    const helper = make?.({
      locale,
      timeZone: 'UTC',
      web: { locales: [locale], urlInLocale: () => '/' },
      maxLength: 10_000,
    });
    return helper ? [engineObject(markHelper(helper as object), name === 'locale' ? 'Locale' : 'a helper')] : UNKNOWN;
  }

  /** `T(name)`, if it is built in. */
  builtInType(_name: string): Type {
    return UNKNOWN;
  }

  /** What `new name(args)` gives for a built-in type. */
  construct(_name: string, _args: readonly Type[]): Answer {
    return { type: UNKNOWN };
  }

  /** `param`, `session`, `application` or `_csrf`. */
  webVariable(name: string): Type {
    return name === '_csrf' ? CSRF : UNKNOWN;
  }

  /** The status variable of a loop over such items. */
  statusOf(item: Type): Shape {
    const status = (): Answer => ({ type: [engineObject(new IterationStatus(0, 1, markerOf(item), true))] });
    return this.remember(`${idOf(item)} status`, status)!.type[0]!;
  }

  /** `shape[key]`, for a key that is not known. */
  anyIndex(shape: Shape): Type {
    if (shape.kind === 'text') return TEXT;
    if (isOpaque(shape)) return UNKNOWN;
    return shape.item?.() ?? (isMapLike(shape) ? entryTypesOf(shape).value : (shape.declared?.indexed() ?? UNKNOWN));
  }

  /** What `th:each` goes through. A single value is its own only item. */
  items(shape: Shape): Type {
    if (isOpaque(shape)) return UNKNOWN;
    if (!isMapLike(shape)) return shape.item?.() ?? [shape];
    return this.remember(`${shape.id} entries`, () => ({ type: [entryOf(shape)] }))!.type;
  }

  /** The names that a template may write after the dot. */
  names(shape: Shape): string[] {
    const own = shape.sample ? declaredNames(shape.sample) : (shape.declared?.names() ?? []);
    const keys = shape.key?.().flatMap(({ literal }) => (typeof literal === 'string' ? [literal] : [])) ?? [];
    const all = [...own, ...keys, ...javaMethodsOf(shape), ...Object.getOwnPropertyNames(prototypeOf(shape))];
    return [...new Set(all)].filter((name) => !(name in Object.prototype));
  }

  isMethod(shape: Shape, name: string): boolean {
    const own = shape.declared?.property(name);
    if (own) return own.some(isFunction);
    const sample = Object(samplesOf([shape])[0]) as object;
    return name in sample ? typeof Reflect.get(sample, name) === 'function' : javaMethodsOf(shape).includes(name);
  }

  /** A constant's name is its key in a listed enum, and else its value. */
  private enumMember(shape: Shape, name: string): Type {
    if (name === 'ordinal') return NUMBER;
    if (shape.literal === undefined) return TEXT;
    const keys = this.listed.flatMap(({ declared }) =>
      (declared?.names() ?? []).filter((key) => declared!.property(key)?.[0]?.literal === shape.literal),
    );
    if (keys.length > 0) return keys.map((key) => literalShape(key, shape.isWritten));
    return shape.kind === 'text' ? [shape] : TEXT;
  }

  private remember(key: string, find: () => Answer | undefined): Answer | undefined {
    const known = this.answers.get(key);
    if (known || this.answers.has(key)) return known;
    return this.answers.set(key, find()).get(key);
  }
}

function javaMethodsOf(shape: Shape): string[] {
  return shape.kind === 'object' && !shape.sample ? [] : [...builtInMethodNames(samplesOf([shape])[0])];
}

function isEnumMember({ kind, declared }: Shape, name: string): boolean {
  return (name === 'name' || name === 'ordinal') && (kind === 'text' || kind === 'number') && !declared;
}

const COMPARE = { spring: spelCompare, standard: standardCompare };

/** Instances of one class may have an order of their own. For the rest, the engine is asked. */
export function mayOrder(one: Shape, other: Shape, language: keyof typeof COMPARE): boolean {
  if (isOpaque(one) || isOpaque(other) || (one.kind === other.kind && !['list', 'set', 'map'].includes(one.kind)))
    return true;
  const compares = (first: unknown, second: unknown): boolean => {
    try {
      return typeof COMPARE[language](first, second) === 'number';
    } catch {
      return false;
    }
  };
  return samplesOf([one]).some((first) => samplesOf([other]).some((second) => compares(first, second)));
}
