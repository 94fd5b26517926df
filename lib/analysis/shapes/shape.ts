import type ts from 'typescript';
import type { Entry } from '../../engine/catalogue/declarations.js';
import type { Span } from '../../engine/parse/source-text.js';
import type { Selection } from '../../engine/parse/template.js';
import type { Origin } from '../program/program-facts.js';

/**
 * The kinds of value that the engine tells apart. `null` is what TypeScript declares. `absent` is a null that depends
 * on who renders or inserts the template, which a condition that says nothing of it may well rule out.
 */
export type Kind =
  | 'unknown'
  | 'null'
  | 'absent'
  | 'text'
  | 'number'
  | 'boolean'
  | 'date'
  | 'list'
  | 'set'
  | 'map'
  | 'object'
  | 'function'
  | 'promise'
  | 'fragment'
  | 'no-operation';

export type Literal = string | number | bigint | boolean;

/** One alternative of a type. */
export interface Shape {
  readonly kind: Kind;
  /** Equal for shapes that behave alike. */
  readonly id: string;
  readonly name: () => string;
  readonly literal?: Literal;
  /** The template wrote this literal, so it says nothing of what other callers may pass. */
  readonly isWritten?: boolean;
  /** The items of an iterable, the values of a map, or what a promise gives. */
  readonly item?: () => Type;
  readonly key?: () => Type;
  readonly declared?: Declared;
  /** What the catalogue says of one of the engine's own objects, or of a month's name. */
  readonly builtIn?: Entry;
  /** What the type variables of that entry stand for. */
  readonly variables?: Readonly<Record<string, Type>>;
  readonly fragment?: FragmentCall;
  /** For a fragment or `_`: what held where it was written. */
  readonly chosenIf?: Conditions;
}

/** A union. It is never empty. */
export type Type = readonly Shape[];

/** What TypeScript says of a shape. */
export interface Declared {
  /** An instance of a class is neither iterated nor asked for keys as a plain object is. */
  readonly isClass: boolean;
  readonly isAbstract: boolean;
  /** It has a `Symbol.toStringTag`, as the values of Temporal have. */
  isTagged(): boolean;
  property(name: string): Type | undefined;
  /** Whether the member is a method of a class, or may be. A function in a field is not. */
  isMethod(name: string): boolean;
  /** Without a name, the class or interface itself. */
  describe(name?: string): MemberDescription | undefined;
  names(): readonly string[];
  requiredNames(): readonly string[];
  /** The values of its index signature. */
  indexed(): Type | undefined;
  signatures(): readonly Signature[];
  /** The project's classes and interfaces that extend or implement it. */
  subtypes(): Type;
}

/** What reading or calling a member gives. */
export interface Answer {
  readonly type: Type;
  /** Why the arguments do not fit. */
  readonly complaint?: string;
  /** The argument that the complaint is about, from 0. */
  readonly argument?: number;
  /** The arguments for which null is an error. */
  readonly refusesNull?: readonly number[];
  /** A plain object lacks the name, so a method of maps answers, as `size` counts its keys. */
  readonly describesMap?: boolean;
  readonly guard?: Guard | undefined;
}

/** What an editor shows of a member. */
export interface MemberDescription {
  /** One for a property, and one for each overload of a method. Each parameter is a part of the text. */
  readonly signatures: readonly { readonly text: string; readonly parameters: readonly string[] }[];
  /** Its sentence or JSDoc. May be empty. */
  readonly description: string;
  /** None for what is built in. */
  readonly declarations: readonly ts.Declaration[];
}

export interface Signature {
  readonly required: number;
  readonly most: number;
  parameter(index: number): Type;
  result(): Type;
  readonly guard: Guard | undefined;
}

/** What a function such as `isPaid(): this is PaidOrder` proves, of its object or of one argument. */
export interface Guard {
  readonly subject: 'this' | number;
  readonly type: Type;
}

export interface FragmentCall {
  /** Undefined for `~{}`. */
  readonly selection: Selection | undefined;
  readonly names: readonly string[] | undefined;
  readonly args: readonly Typed[];
  /** Where the fragment is named, and where the name of each argument stands. */
  readonly span: Span;
  readonly nameSpans: readonly Span[];
}

/** For each path, such as `book.author`, the shapes that it cannot have. */
export type Facts = ReadonlyMap<string, ReadonlySet<Shape>>;

/** What the conditions around a place amount to. */
export interface Conditions {
  readonly facts: Facts;
  /** Some condition may be false. */
  readonly isGuarded: boolean;
  /** Some condition is false for this render and caller. */
  readonly isDead: boolean;
}

/** What is known of an expression's value. */
export interface Typed {
  readonly kind: 'typed';
  readonly type: Type;
  /** Set if the template wrote the value. */
  readonly constant?: { readonly value: unknown };
  /** The same for expressions that read the same value. */
  readonly path?: string;
  /** The values that it was worked out from, and what each shape of one gives. */
  readonly from?: readonly { readonly target: Typed; readonly step: (shape: Shape) => Type }[];
  /** If it is one of two values: each, and what holds if it is chosen. */
  readonly sides?: readonly (readonly [facts: Facts | undefined, value: Typed])[];
  /** Each text that it may be, with a hole for what is computed. */
  readonly patterns?: readonly string[];
  /** If it is a text that was put together: the values in it that the template did not write. */
  readonly data?: readonly Typed[];
  /** What its being true or false proves. Undefined for what cannot be. */
  readonly test?: { readonly ifTrue: Facts | undefined; readonly ifFalse: Facts | undefined };
  readonly origin?: Origin;
  /** How the template wrote it. */
  readonly text?: string;
  readonly span?: Span;
  /** Where it was read, if it is a variable that the model lacks. */
  readonly missingAt?: object;
}

function simple(kind: Kind, name: string = kind): Shape {
  return { kind, id: kind, name: () => name };
}

export const UNKNOWN: Type = [simple('unknown')];
export const NULL: Type = [simple('null')];
export const ABSENT: Type = [simple('absent', 'null')];
export const TEXT: Type = [simple('text', 'string')];
export const NUMBER: Type = [simple('number')];
export const DATE: Type = [simple('date', 'Date')];
export const BOOLEAN: Type = [literalShape(true), literalShape(false)];

export function literalShape(literal: Literal, isWritten = false): Shape {
  const kind = typeof literal === 'string' ? 'text' : typeof literal === 'boolean' ? 'boolean' : 'number';
  const name = kind === 'text' ? `'${literal}'` : String(literal);
  return {
    kind,
    id: `${isWritten ? 'written' : 'literal'}${name.length} ${name}`,
    name: () => name,
    literal,
    isWritten,
  };
}

export function listOf(item: Type, kind: 'list' | 'set' = 'list'): Shape {
  const name = (): string =>
    kind === 'set' ? `Set<${nameOf(item)}>` : `${nameOf(item).replace(/^.* \| .*$/, '($&)')}[]`;
  return { kind, id: `${kind}<${idOf(item)}>`, name, item: () => item };
}

export function mapOf(key: Type, value: Type): Shape {
  const name = (): string => `Map<${nameOf(key)}, ${nameOf(value)}>`;
  return { kind: 'map', id: `map<${idOf(key)},${idOf(value)}>`, name, key: () => key, item: () => value };
}

export function union(...types: Type[]): Type {
  const shapes = types.length === 1 ? types[0]! : [...new Set(([] as Shape[]).concat(...types))];
  return shapes.length === 0 || shapes.some(({ kind }) => kind === 'unknown') ? UNKNOWN : shapes;
}

export function isUnknown(type: Type): boolean {
  return type[0]!.kind === 'unknown';
}

export function isNullish({ kind }: Shape): boolean {
  return kind === 'null' || kind === 'absent';
}

/** Nothing is said of its members. */
export function isOpaque({ kind }: Shape): boolean {
  return (
    kind === 'unknown' || kind === 'function' || kind === 'promise' || kind === 'fragment' || kind === 'no-operation'
  );
}

export function isFunction({ kind }: Shape): boolean {
  return kind === 'function';
}

export function isMapLike({ kind, declared, item }: Shape): boolean {
  return kind === 'map' || (kind === 'object' && declared?.isClass === false && !item);
}

/** An iterable, or a value of Temporal, is taken where a plain object is not. */
export function mayBeAnything({ item, declared }: Shape): boolean {
  return item !== undefined || declared?.isTagged() === true;
}

/** The keys and values of a Map, or of a plain object that is used as one. */
export function entryTypesOf({ key, item, declared }: Shape): { key: Type; value: Type } {
  if (key && item) return { key: key(), value: item() };
  const own = declared?.names().map((name) => declared.property(name) ?? UNKNOWN) ?? [];
  return { key: TEXT, value: union(presentIn(union(...own, declared?.indexed() ?? []))) };
}

/** May be empty. */
export function presentIn(type: Type): readonly Shape[] {
  return type.some(isNullish) ? type.filter((shape) => !isNullish(shape)) : type;
}

export function idOf(type: Type): string {
  return type.length === 1 ? type[0]!.id : type.map(({ id }) => id).join('|');
}

export function nameOf(type: Type): string {
  const names = new Set([...presentIn(type), ...type.filter(isNullish)].map((shape) => shape.name()));
  const text = [...names].join(' | ').replace(/\b(?:true \| false|false \| true)\b/, 'boolean');
  return text.length > 120 ? `${text.slice(0, 119)}…` : text;
}

/** Each has all the fields, in one order, which keeps the code that reads and copies them fast. */
export function typed(type: Type, details: Omit<Typed, 'kind' | 'type'> = {}): Typed {
  const { constant: known, path, from, sides, patterns, data, test, origin, text, span, missingAt } = details;
  return {
    kind: 'typed',
    type,
    constant: known,
    path,
    from,
    sides,
    patterns,
    data,
    test,
    origin,
    text,
    span,
    missingAt,
  };
}

export const ANYTHING = typed(UNKNOWN);

/** A value that a template or a dialect wrote. */
export function constant(value: unknown, text?: string): Typed {
  const isLiteral = ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
  const type = isLiteral ? [literalShape(value as Literal, true)] : value == null ? ABSENT : UNKNOWN;
  return typed(type, { constant: { value: value ?? null }, text });
}

export function constantText(value: Typed | undefined): string | undefined {
  const known = value?.constant?.value;
  return typeof known === 'string' ? known : undefined;
}

export function once<T>(make: () => T): () => T {
  let made: { readonly value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
