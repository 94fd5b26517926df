import type { Entry } from '../../engine/catalogue/declarations.js';
import { catalogue } from '../../engine/catalogue/index.js';
import { RULE } from '../../engine/dialects/security/rule-root.js';
import { AUTHENTICATION } from '../../engine/runtime/visitor.js';
import { getterNames, propertyNames } from '../../engine/values/access/accessor-names.js';
import { builtInMember, builtInShape, callBuiltIn, entriesOf, entryNamed } from './built-ins.js';
import { prototypeOf } from './declared-calls.js';
import { lookUpMethod, lookUpProperty } from './look-up.js';
import {
  entryTypesOf,
  idOf,
  isFunction,
  isMapLike,
  isOpaque,
  literalShape,
  NUMBER,
  TEXT,
  union,
  UNKNOWN,
  type Answer,
  type MemberDescription,
  type Shape,
  type Type,
} from './shape.js';

const MOST_ANSWERS = 2000;

/** What reading from a shape gives, worked out once for each. Undefined stands for "no such member". */
export class Members {
  private readonly answers = new Map<string, Answer | undefined>();

  /** `listed` are the values of the option `types`. */
  constructor(
    private readonly listed: Type,
    private readonly principal = UNKNOWN,
  ) {}

  /** Each name that is typed in an editor leaves an answer. Call it between walks, which tell shapes by identity. */
  trim(): void {
    if (this.answers.size > MOST_ANSWERS) this.answers.clear();
  }

  property(shape: Shape, name: string): Answer | undefined {
    if (isOpaque(shape)) return { type: UNKNOWN };
    if (isPrincipal(shape, name)) return { type: this.principal };
    if (isEnumMember(shape, name)) {
      // The engine lets any text pass for an enum's constant. But whoever reads `tag.name` takes the text for an object.
      return (shape.literal ?? shape.builtIn) === undefined ? undefined : this.call(shape, name, []);
    }
    return this.remember(`${shape.id}.${name}`, () => this.enumMethod(shape, name, []) ?? lookUpProperty(shape, name));
  }

  call(shape: Shape, name: string, args: readonly Type[]): Answer | undefined {
    if (isOpaque(shape)) return { type: UNKNOWN };
    if (isPrincipal(shape, name)) return { type: this.principal };
    return this.remember(`${shape.id}.${name}(${args.map(idOf).join()})`, () => {
      const isOfEnum = isEnumMember(shape, name) && args.length === 0;
      return isOfEnum
        ? { type: this.enumMember(shape, name) }
        : (this.enumMethod(shape, name, args) ?? lookUpMethod(shape, name, args));
    });
  }

  /** A built-in `#helper`. */
  helper(name: string): Type {
    const entry = catalogue().helpers.get(name);
    return entry?.members.size ? this.shapeOf(entry) : UNKNOWN;
  }

  /** `T(name)`, if it is built in. */
  builtInType(name: string): Type {
    const entry = catalogue().types.get(name);
    return entry ? this.shapeOf(entry) : UNKNOWN;
  }

  /** What `new name(args)` gives for a built-in type. */
  construct(name: string, args: readonly Type[]): Answer {
    const entry = catalogue().types.get(name);
    if (entry?.create) return callBuiltIn(entry.create, this.shapeOf(entry)[0]!, args);
    return { type: UNKNOWN, complaint: entry && `${entry.name} cannot be made with new` };
  }

  /** What the bare names in a security rule are read from. */
  ruleRoot(): Type {
    return this.shapeOf(catalogue().rule);
  }

  /** `param`, `session`, `application` or `_csrf`. */
  webVariable(name: string): Type {
    return name === '_csrf' ? this.shapeOf(entryNamed('CsrfToken')) : UNKNOWN;
  }

  /** The status variable of a loop over such items. */
  statusOf(item: Type): Shape {
    return this.shapeOf(entryNamed('IterationStatus'), item)[0]!;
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
    const { key, value } = entryTypesOf(shape);
    return this.shapeOf(entryNamed('Entry'), key, value);
  }

  /** The names that a template may write after the dot. */
  names(shape: Shape): string[] {
    const own = shape.declared?.names() ?? [];
    const entries = shape.kind === 'object' && !shape.builtIn ? [] : entriesOf(shape);
    const builtIn = entries
      .slice(0, shape.builtIn && shape.kind !== 'object' ? 2 : 1)
      .flatMap(({ members }) => [...members.keys()]);
    const keys = shape.key?.().flatMap(({ literal }) => (typeof literal === 'string' ? [literal] : [])) ?? [];
    const all = [...own, ...keys, ...builtIn, ...Object.getOwnPropertyNames(prototypeOf(shape))];
    return [...new Set(all)].filter((name) => !(name in Object.prototype));
  }

  isMethod(shape: Shape, name: string): boolean {
    const own = shape.declared?.property(name);
    if (own) return own.some(isFunction);
    const inherited = Object.getOwnPropertyDescriptor(prototypeOf(shape), name);
    return inherited
      ? typeof inherited.value === 'function'
      : builtInMember(shape, name)?.declaration.isMethod === true;
  }

  /** The member that a template means by the name, which may be a getter's or a property's other spelling. */
  describe(shape: Shape, name: string): MemberDescription | undefined {
    for (const spelling of spellingsOfMember(name)) {
      const own = shape.declared?.describe(spelling);
      const ofKind = this.isListed(shape) && entryNamed('Enum').members.has(spelling) ? 'Enum' : 'Optional';
      const member =
        (ofKind === 'Enum' ? undefined : builtInMember(shape, spelling)) ?? entryNamed(ofKind).members.get(spelling);
      if (own && (shape.kind === 'object' || !member)) return own;
      if (!member) continue;
      const { overloads, description } = member.declaration;
      const signatures = overloads.map(({ text, parameters }) => ({
        text: spelling + text,
        parameters: parameters.map((parameter) => parameter.text),
      }));
      return { signatures, description, declarations: [] };
    }
    return undefined;
  }

  private shapeOf(entry: Entry, ...args: Type[]): Type {
    return this.remember(`${entry.name} of ${args.map(idOf).join()}`, () => ({ type: [builtInShape(entry, ...args)] }))!
      .type;
  }

  private isListed({ id }: Shape): boolean {
    return this.listed.some((one) => one.id === id);
  }

  /** The methods of a Java enum, which a listed type has unless it brings its own. */
  private enumMethod(shape: Shape, name: string, args: readonly Type[]): Answer | undefined {
    const entry = entryNamed('Enum');
    const method = entry.members.get(name);
    if (!method || !this.isListed(shape) || !shape.declared || shape.declared.property(name)) return undefined;
    const constants = shape.declared.isClass ? UNKNOWN : entryTypesOf(shape).value.filter((one) => !isFunction(one));
    return callBuiltIn(method.declaration, builtInShape(entry, union(constants)), args);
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

function isEnumMember({ kind, declared }: Shape, name: string): boolean {
  return (name === 'name' || name === 'ordinal') && (kind === 'text' || kind === 'number') && !declared;
}

function isPrincipal({ builtIn }: Shape, name: string): boolean {
  return (name === 'principal' || name === 'getPrincipal') && (builtIn === RULE || builtIn === AUTHENTICATION);
}

/** The names that a member may have which a template reads by this one. */
export function spellingsOfMember(name: string): string[] {
  const { get, is, uncapitalized = name } = getterNames(name);
  return [name, get, is, uncapitalized, ...propertyNames(name)];
}
