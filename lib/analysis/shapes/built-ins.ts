import type { Declaration, Entry, Member } from '../../engine/catalogue/declarations.js';
import { catalogue } from '../../engine/catalogue/index.js';
import {
  allowsNull,
  isVariable,
  parameterAt,
  type TypeTerm,
  type TypeUnion,
} from '../../engine/catalogue/signature.js';
import { momentOfText, renderZone } from '../../engine/values/dates/date-text.js';
import { decimalOf } from '../../engine/values/numbers/numeric.js';
import {
  BOOLEAN,
  DATE,
  entryTypesOf,
  idOf,
  isMapLike,
  isNullish,
  isOpaque,
  isUnknown,
  listOf,
  literalShape,
  mapOf,
  nameOf,
  NULL,
  NUMBER,
  presentIn,
  TEXT,
  union,
  UNKNOWN,
  type Answer,
  type Shape,
  type Type,
} from './shape.js';

/** What each type variable of a signature stands for, and `this`. */
type Variables = Record<string, Type>;

const SIMPLE: Readonly<Record<string, Type>> = {
  text: TEXT,
  number: NUMBER,
  boolean: BOOLEAN,
  true: [BOOLEAN[0]!],
  false: [BOOLEAN[1]!],
  date: DATE,
  null: NULL,
};

/** The shape of what an entry of the catalogue describes. */
export function builtInShape(builtIn: Entry, ...args: Type[]): Shape {
  const [own = '', ...names] = builtIn.name.split(/[<>, ]+/).filter(Boolean);
  const variables = Object.fromEntries(names.map((name, at) => [name, args[at] ?? UNKNOWN]));
  return {
    kind: catalogue().choices.has(own) ? 'text' : own === 'Calendar' ? 'date' : 'object',
    id: `${own}<${args.map(idOf).join()}>`,
    name: () => (args.length > 0 ? `${own}<${args.map(nameOf).join(', ')}>` : own),
    item: own === 'Iterator' ? () => variables.T! : undefined,
    builtIn,
    variables,
  };
}

export function entryNamed(name: string): Entry {
  return catalogue().values.get(name)!;
}

/** The entries that a shape has its built-in members from, in the order of the engine's `builtInMethod`. */
export function entriesOf(shape: Shape): Entry[] {
  const { kind, builtIn } = shape;
  if (builtIn && catalogue().types.get(builtIn.name) === builtIn) return [builtIn];
  const names = isMapLike(shape) ? ['map', 'any'] : [...(kind === 'object' ? [] : [kind]), 'any', 'object'];
  if (mayBeText(shape, isDateText)) names.push('date');
  if (mayBeText(shape, decimalOf)) names.push('number');
  if (typeof shape.literal === 'string' && ['Month', 'DayOfWeek'].some((name) => isChoice(name, shape)))
    names.push('Month');
  return [...(builtIn ? [builtIn] : []), ...names.flatMap((name) => catalogue().values.get(name) ?? [])];
}

export function builtInMember(shape: Shape, name: string): Member | undefined {
  return entriesOf(shape)
    .find(({ members }) => members.has(name))
    ?.members.get(name);
}

/** What a declared member gives. `subject` is what its null rule is about. */
export function callBuiltIn(declaration: Declaration, target: Shape, args: readonly Type[], subject = args[0]): Answer {
  const { length } = args;
  const overload = declaration.overloads.find(({ required, most }) => length >= required && length <= most);
  if (!overload) {
    const complaint = declaration.accepts(length)
      ? `no form of it has ${length} arguments`
      : declaration.wrongCount(length);
    return { type: UNKNOWN, complaint };
  }
  const parameters = args.map((_, at) => parameterAt(overload, at));
  const given: Variables = {};
  const argument = args.findIndex((type, at) => !bind(type, parameters[at]!.type, given));
  if (argument >= 0) {
    const complaint = `argument ${argument + 1} is ${nameOf(args[argument]!)}, which does not fit ${parameters[argument]!.text}`;
    return { type: UNKNOWN, complaint, argument };
  }
  const variables = { ...given, ...variablesOf(target) };
  const { result, forNull } = overload;
  const nulls = subject?.filter(isNullish) ?? [];
  const isOnlyNull = forNull && nulls.length === subject?.length;
  // The null that is handed on stays the same shape, so a test of the result is one of the argument.
  const ifNull =
    !forNull || !subject
      ? []
      : forNull[0]!.name === 'null'
        ? nulls
        : nulls.length > 0 || isUnknown(subject)
          ? typeOf(forNull, variables)
          : [];
  return {
    type: union(isOnlyNull ? [] : typeOf(result, variables), ifNull),
    refusesNull: parameters.flatMap(({ type }, at) => (allowsNull(type) ? [] : at)),
  };
}

function variablesOf(target: Shape): Variables {
  if (!isMapLike(target)) return { this: [target], ...(target.item && { T: target.item() }), ...target.variables };
  const { key, value } = entryTypesOf(target);
  return { this: [target], K: key, V: value };
}

function typeOf(terms: TypeUnion, variables: Variables): Type {
  return terms.flatMap((term) => {
    const { name } = term;
    if (name === 'this' || isVariable(term)) return variables[name] ?? [];
    if (name.startsWith("'")) return literalShape(name.slice(1, -1));
    if (SIMPLE[name]) return SIMPLE[name];
    const args = term.args.map((arg) => union(typeOf(arg, variables)));
    if (name === 'list' || name === 'set') return listOf(args[0]!, name);
    if (name === 'map') return mapOf(args[0]!, args[1]!);
    const entry = catalogue().values.get(name);
    return entry ? builtInShape(entry, ...args) : catalogue().choices.has(name) ? TEXT : UNKNOWN;
  });
}

/** Whether some value of the type can be passed. It notes what the type variables then stand for. */
function bind(given: Type, wanted: TypeUnion, variables: Variables): boolean {
  const fitting = given.filter((shape) => {
    const terms = isNullish(shape) ? wanted.filter(({ name }) => name === 'null') : wanted;
    return (
      terms.some((term) => takes(term, shape, variables)) ||
      wanted.some((term) => isVariable(term) && takes(term, shape, variables))
    );
  });
  return presentIn(given).length === 0 || presentIn(fitting).length > 0;
}

function takes(term: TypeTerm, shape: Shape, variables: Variables): boolean {
  const {
    name,
    args: [items],
  } = term;
  const { kind, declared } = shape;
  const hasItems = (type: Type): boolean => !items || bind(type, items, variables);
  if (isVariable(term)) {
    variables[name] = [...(variables[name] ?? []), shape];
    return true;
  }
  if (name === 'null') return isNullish(shape);
  if (isOpaque(shape)) return hasItems(UNKNOWN);
  switch (name) {
    case 'any':
    case 'text':
      return true;
    case 'boolean':
      return kind === 'boolean';
    case 'numeric':
    case 'number':
      if (kind === 'object')
        return name === 'numeric' && (declared?.property('toString') !== undefined || shape.builtIn?.name === 'Year');
      return kind === 'number' || mayBeText(shape, (text) => !Number.isNaN(Number(text)));
    case 'date':
      return (
        kind === 'date' ||
        kind === 'number' ||
        (declared?.isTagged() === true && kind === 'object') ||
        mayBeText(shape, isDateText)
      );
    case 'map':
      return isMapLike(shape);
    case 'list':
    case 'items':
      if (kind === 'map' || (kind === 'object' && !shape.item)) return false;
      return shape.item ? hasItems(shape.item()) : name === 'items' && hasItems(kind === 'text' ? TEXT : [shape]);
    default:
      if (catalogue().choices.has(name)) return isChoice(name, shape);
      return name.startsWith("'")
        ? kind === 'text' && `'${shape.literal ?? name.slice(1, -1)}'` === name
        : shape.name() === name;
  }
}

function isChoice(name: string, { kind, literal }: Shape): boolean {
  return (
    kind === 'text' &&
    (literal === undefined ||
      catalogue()
        .choices.get(name)!
        .includes(literal as string))
  );
}

/** Text that is not known may pass any test, unless it is the name of a month or weekday. */
function mayBeText({ kind, literal, builtIn }: Shape, test: (text: string) => unknown): boolean {
  return kind === 'text' && !builtIn && (literal === undefined || Boolean(test(literal as string)));
}

function isDateText(text: string): boolean {
  return momentOfText(text, renderZone(undefined)) !== undefined;
}
