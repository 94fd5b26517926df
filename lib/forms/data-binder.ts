import type { BindingResult } from '../engine/binding/binding-result.js';
import { canonicalPath, childPath, type PathSegment } from '../engine/binding/field-path.js';
import { isPlainObject } from '../engine/values/kinds.js';
import { convert, MISMATCH, type Conventions } from './conversion/convert.js';
import { ANY, dictionaryOf, listOf, scalar } from './shapes/shape.js';
import type { ListShape, ObjectShape, ScalarShape, ScalarType, Sent, Shape, Transform } from './shapes/shape.js';
import { RefusedFormError, SubmittedField } from './submission.js';
import type { Violation } from './validation/violations.js';
import type { WordingKey } from './wordings/wording-keys.js';

const MAX_INDEX = 1000;
/** `a[999].b[999]` is a few bytes, so the gaps that indexes leave are limited over the whole form. */
const MAX_GAPS = 10_000;
/** These gaps cost most, as each is filled with an object that is then validated and shown. */
const MAX_OBJECT_GAPS = 2000;

const EXPECTATIONS: Partial<Record<string, readonly [problem: string, WordingKey]>> = {
  Number: ['must be a number', 'number'],
  BigInt: ['must be a whole number', 'integer'],
  Boolean: ['must be true or false', 'boolean'],
  Date: ['must be a date', 'date'],
  File: ['must be a file', 'file'],
};

const SEVERAL_VALUES = ['must have one value', 'invalid'] as const;

/** Turns one submission into an object. What does not fit becomes a `typeMismatch` error, and leaves its field as it was. */
export class DataBinder {
  readonly mismatches: Violation[] = [];
  /** By path, the names that the form spells in another way, such as `sizes[s]`. */
  readonly spellings = new Map<string, string>();
  #gaps = 0;
  #objectGaps = 0;

  constructor(
    private readonly result: BindingResult,
    private readonly conventions: Conventions,
  ) {}

  bind(submission: SubmittedField, shape: ObjectShape): object {
    return this.#bindObject(submission, shape, undefined, '');
  }

  #bindField(field: SubmittedField, declared: Shape, initial: unknown, path: string, owner: Sent): unknown {
    const { given: values, name } = field;
    const texts = values.filter((value) => typeof value === 'string');
    if (texts.length > 0 || field.markers.length > 0) this.result.recordSubmitted(path, texts);
    if (name !== undefined && name !== path && canonicalPath(name) === path) this.spellings.set(path, name);

    const { transform } = declared;
    const shape = inferShape(field, declared);
    if (shape !== declared && shape.kind === 'scalar' && shape.type === 'Boolean') {
      this.result.recordGuessedBoolean(path);
    }
    if (transform && !transform.afterConversion && values.length > 0) {
      const value = this.#transform(transform, values.length === 1 ? values[0] : values, path, owner);
      const parts = [value].flat();
      const isText = parts.length > 0 && parts.every((part) => typeof part === 'string');
      return isText ? this.#bindValue(field, parts, shape, initial, path) : value;
    }
    const value = this.#bindValue(field, values, shape, initial, path);
    return transform && value !== MISMATCH && value != null ? this.#transform(transform, value, path, owner) : value;
  }

  #bindValue(field: SubmittedField, values: unknown[], shape: KnownShape, initial: unknown, path: string): unknown {
    if (shape.kind === 'list') return this.#bindList(field, values, shape, initial, path);
    if (shape.kind === 'object') {
      if (values.some((value) => value !== '' && value !== null)) return this.#mismatch(path, 'Object');
      const isSent = field.structured || field.children.size > 0;
      return isSent ? this.#bindObject(field, shape, initial, path) : emptyValue(shape);
    }
    if (field.structured) return this.#mismatch(path, shape.type);
    if (values.length === 0) return shape.type === 'Boolean' ? false : emptyValue(shape);
    if (values.some((value) => value !== values[0])) return this.#mismatch(path, shape.type, SEVERAL_VALUES);
    return this.#convert(values[0], shape, path);
  }

  /** Initial values are copied before they are changed: one may be a constant that every request shares. */
  #bindObject(field: SubmittedField, shape: ObjectShape, initial: unknown, path: string): object {
    const target = shape.create();
    const map = target instanceof Map ? (target as Map<unknown, unknown>) : undefined;
    if (map && initial instanceof Map) for (const [key, value] of initial) map.set(key, value);
    else if (isAkin(initial, target)) Object.assign(target, initial);

    for (const [segment, child] of field.children) {
      const declared = shape.field(String(segment));
      const own = declared && refined(declared, child, field);
      if (!own || !isMeantFor(own, child)) continue;
      const name = declared.property ?? String(segment);
      const current: unknown = map ? map.get(name) : Object.getOwnPropertyDescriptor(target, name)?.value;
      const value = this.#bindField(child, own, current, childPath(path, name), field);
      if (value === MISMATCH || (value === undefined && current === undefined)) continue;
      if (map) map.set(name, value);
      else Reflect.set(target, name, value);
    }
    for (const name of shape.computed?.() ?? []) {
      if (!field.children.has(name)) computeAbsent(target, name, shape.field(name)!, field);
    }
    return target;
  }

  #bindList(field: SubmittedField, values: unknown[], shape: ListShape, initial: unknown, path: string): unknown {
    const { item } = shape;
    const replaced = values.length > 0 || field.markers.length > 0;
    const items = !replaced && (Array.isArray(initial) || initial instanceof Set) ? [...(initial as unknown[])] : [];
    for (const value of values) {
      // A lone empty value is a select's "none" option, or an empty input.
      if (values.length === 1 && (value === '' || value === null)) break;
      if (item.kind === 'list' || item.kind === 'object') return this.#mismatch(path, 'Object');
      const converted = this.#convert(value, item.kind === 'any' ? scalar('Unknown') : item, path);
      if (converted === MISMATCH) return MISMATCH;
      items.push(converted);
    }

    if (field.structured && !field.isList) return this.#mismatch(path, 'Object');
    const indexed = [...field.children].filter(([segment]) => isIndex(segment));
    for (const [segment, child] of indexed.sort(([a], [b]) => Number(a) - Number(b))) {
      const index = Number(segment);
      const own = refined(item, child, field);
      if (!isMeantFor(own, child)) continue;
      this.#checkIndex(index, items.length, item);
      while (items.length < index) items.push(item.kind === 'object' ? item.create() : null);
      const value = this.#bindField(child, own, items[index], childPath(path, index), field);
      if (value !== MISMATCH) items[index] = value;
      else if (index === items.length) items.push(item.kind === 'object' ? item.create() : null);
    }
    return shape.container === 'Set' ? new Set(items) : items;
  }

  #checkIndex(index: number, length: number, item: Shape): void {
    if (index > MAX_INDEX) throw new RefusedFormError(`A form field has an index above ${MAX_INDEX}`);
    const gaps = Math.max(0, index - length);
    this.#gaps += gaps;
    if (item.kind === 'object') this.#objectGaps += gaps;
    if (this.#gaps > MAX_GAPS || this.#objectGaps > MAX_OBJECT_GAPS) {
      throw new RefusedFormError(
        `The indexes of a form skip more than ${MAX_GAPS} items or ${MAX_OBJECT_GAPS} objects`,
      );
    }
  }

  #convert(value: unknown, shape: ScalarShape, path: string): unknown {
    const converted = convert(value, shape.type, this.conventions);
    return converted === MISMATCH ? this.#mismatch(path, shape.type) : (converted ?? emptyValue(shape));
  }

  #transform(transform: Transform, value: unknown, path: string, owner: Sent): unknown {
    try {
      return transform.apply(value, owner);
    } catch {
      // Throwing is how a user's conversion refuses a text.
      return this.#mismatch(path, 'Unknown');
    }
  }

  #mismatch(path: string, expectedType: ScalarType | 'Object', expected = EXPECTATIONS[expectedType]): typeof MISMATCH {
    const [problem, key] = expected ?? ['is not valid', 'invalid'];
    const message = `${path} ${problem}`;
    this.mismatches.push({ path, code: 'typeMismatch', message, args: [path], expectedType, wording: [key] });
    return MISMATCH;
  }
}

type KnownShape = Exclude<Shape, { kind: 'any' }>;

function emptyValue(shape: Shape): null | undefined {
  return shape.absentWhenEmpty ? undefined : null;
}

function isIndex(segment: PathSegment): boolean {
  return /^\d+$/.test(String(segment));
}

function refined(shape: Shape, field: Sent, owner: Sent): Shape {
  return shape.refine ? refined(shape.refine(field, owner), field, owner) : shape;
}

/** A card's initial values are no part of the bank transfer that was chosen in its place. */
function isAkin(initial: unknown, target: object): initial is object {
  if (typeof initial !== 'object' || initial === null) return false;
  return isPlainObject(initial) || initial instanceof target.constructor || target instanceof initial.constructor;
}

/** A transform that cannot do without its value, or gives none, leaves the initial one. */
function computeAbsent(target: object, name: string, shape: Shape, owner: Sent): void {
  try {
    const value = refined(shape, new SubmittedField(), owner).transform?.apply(undefined, owner);
    if (value !== undefined) Reflect.set(target, shape.property ?? name, value);
  } catch {}
}

/** `name.length` is not the field `name`. And where nothing is declared, `_csrf` is not the marker of a checkbox. */
function isMeantFor(shape: Shape, field: SubmittedField): boolean {
  const { given, markers, children, structured } = field;
  if (given.length > 0 || structured) return true;
  if (shape.kind === 'any') {
    const isMarked = markers.some((marker) => marker === 'on' || marker === '1');
    return isMarked || [...children.values()].some((child) => isMeantFor(shape, child));
  }
  if (markers.length > 0 || shape.kind === 'object') return true;
  return shape.kind === 'list' && [...children.keys()].some(isIndex);
}

/** Where no type is declared, the names and markers that `th:field` wrote tell a list and a checkbox. */
function inferShape(field: SubmittedField, shape: Shape): KnownShape {
  const { values, markers } = field;
  if (shape.kind !== 'any' && (shape.kind !== 'scalar' || shape.type !== 'Unknown')) return shape;
  if (shape.kind === 'any' && (field.structured || field.children.size > 0)) {
    return field.isList ? listOf(ANY) : dictionaryOf(ANY);
  }
  if (markers.length > 1 || markers[0] === '1' || (shape.kind === 'any' && values.length > 1)) return listOf(ANY);
  const isCheckbox = markers.length === 1 && values.every((value) => value === 'true' || value === 'on');
  return scalar(isCheckbox ? 'Boolean' : 'Unknown');
}
