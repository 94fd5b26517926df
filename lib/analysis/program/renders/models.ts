import type TS from 'typescript';
import type { Flow } from '../code/flow.js';
import { textsOf } from '../code/literals.js';
import { argumentOf, valueOfProperty, type Source, type Value } from '../code/value.js';
import { writesAlong, type EarlierWrite } from '../code/writes.js';
import type { Origin } from '../program-facts.js';

export interface Member {
  /** None if nothing is known of it. */
  readonly values: readonly Value[];
  readonly optional?: boolean;
  readonly origin?: Origin;
  /** Where its name is written. */
  readonly keys?: readonly (TS.Node | undefined)[];
}

/** The properties of an object, or the entries of a Map. */
export interface Model {
  readonly members: ReadonlyMap<string, Member>;
  /** There may be more. */
  readonly open: boolean;
}

export const EMPTY: Model = { members: new Map(), open: false };
export const OPEN: Model = { members: new Map(), open: true };

const MOST_ALTERNATIVES = 16;
const DEEPEST = 12;

/** The members of all, of which the later replace the earlier. */
export function layered(...models: readonly Model[]): Model {
  const members = new Map<string, Member>();
  for (const model of models) {
    // What is not known of a layer may replace anything below it.
    if (model.open) for (const name of members.keys()) members.set(name, { values: [] });
    for (const [name, member] of model.members) {
      const below = member.optional ? members.get(name) : undefined;
      members.set(name, below ? either(below, member) : member);
    }
  }
  return { members, open: models.some(({ open }) => open) };
}

/** Like `layered`, but what is not known of the addition is taken to leave the rest alone, as in TypeScript's spread. */
export function withAdded(model: Model, added: Model): Model {
  return { ...layered(model, { ...added, open: false }), open: model.open || added.open };
}

/** One model for several, of which any may be the one. */
export function merged(models: readonly Model[]): Model {
  const members = new Map<string, Member>();
  for (const [name, member] of models.flatMap((model) => [...model.members])) {
    const earlier = members.get(name);
    members.set(name, earlier ? either(earlier, member) : member);
  }
  return { members, open: models.some(({ open }) => open) };
}

function either(first: Member, second: Member): Member {
  const isKnown = first.values.length > 0 && second.values.length > 0;
  return {
    ...first,
    values: isKnown ? [...first.values, ...second.values] : [],
    optional: first.optional && second.optional,
    keys: [...(first.keys ?? []), ...(second.keys ?? [])],
  };
}

/** Reads what objects and Maps hold. */
export class Models {
  private depth = 0;

  constructor(readonly flow: Flow) {}

  /** Each thing that a model may be. A declared type is believed, as TypeScript believes it. */
  of(value: Value | undefined): Model[] {
    return value ? this.read(value, (sources) => this.ofSources(sources)) : [EMPTY];
  }

  /** Each thing that an options object may be. Only what is written counts, whatever else its type allows. */
  written(value: Value | undefined): Model[] {
    return value ? this.read(value, (sources) => sources.flatMap((source) => this.made(source, 'written'))) : [EMPTY];
  }

  ofSources(sources: readonly Source[]): Model[] {
    const { flow } = this;
    const groups = new Map<Value, Source[]>();
    for (const source of sources)
      groups.set(source.declared ?? source, [...(groups.get(source.declared ?? source) ?? []), source]);
    return [...groups].flatMap(([holder, group]) => {
      const made = group.map((source) => this.made(source, 'of'));
      const types =
        holder === group[0] ? [] : flow.code.outcomesOf(flow.typeOf(holder)).filter((type) => this.isPlain(type));
      if (types.length === 0) return made.flat();
      const isOpaque = (source: Source): boolean =>
        flow.code.outcomesOf(flow.typeOf(source)).some((type) => flow.code.isUnknown(type));
      // A type drops what was spread from a Record, and what a subclass adds.
      const hidden = merged(made.filter((_, index) => !isOpaque(group[index]!)).flat());
      const writes = group.flatMap((source) => writesAlong(flow, source, 'object'));
      return types.map((type) => {
        const declared = this.ofType(type, holder);
        if (declared.open) return declared;
        const isElsewhere = (name: string): boolean => types.some((other) => other.getProperty(name));
        const more = [...hidden.members].filter(([name]) => !isElsewhere(name));
        return this.after({ members: new Map([...declared.members, ...more]), open: hidden.open }, writes);
      });
    });
  }

  /** A model with the writes to it. */
  after(model: Model, writes: readonly EarlierWrite[]): Model {
    const added = writes.map((write) => this.addedBy(write));
    const all = added.map(({ members, open }, index): Model => {
      const { condition } = writes[index]!;
      // A template may well test one of the values that come together, and then read the others.
      const isAlone = members.size === 1 && writes.every((other, at) => at === index || other.condition !== condition);
      const optional = condition !== undefined && isAlone;
      return {
        open,
        members: new Map(
          [...members].map(([name, member]) => [name, { ...member, optional: member.optional || optional }]),
        ),
      };
    });
    return withAdded(model, merged(all));
  }

  private addedBy(write: EarlierWrite): Model {
    if (write.kind === 'merge') return merged(this.of(write.value));
    if (write.kind !== 'set') return write.kind === 'escape' ? OPEN : EMPTY;
    return this.holding(write.name, write.value);
  }

  private holding(name: Value | string, value: Value): Model {
    const names = typeof name === 'string' ? [name] : textsOf(this.flow, name);
    if (names.length === 0 || names.some((text) => text.includes('*'))) return OPEN;
    const { ts } = this.flow.code;
    const { node } = value;
    const holder = ts.isFunctionLike(node) && node.name ? node : node.parent;
    const key =
      typeof name === 'string'
        ? ((ts.isBinaryExpression(holder) ? holder.left : holder) as TS.NamedDeclaration).name
        : name.node;
    // With several names, which value goes with which is not known.
    return {
      members: new Map(names.map((text) => [text, { values: names.length === 1 ? [value] : [], keys: [key] }])),
      open: false,
    };
  }

  private read(value: Value, work: (sources: Source[]) => Model[]): Model[] {
    if (this.depth > DEEPEST) return [OPEN];
    this.depth++;
    try {
      return few(work(this.flow.sourcesOf(value)));
    } finally {
      this.depth--;
    }
  }

  private made(source: Source, reading: 'of' | 'written'): Model[] {
    const { flow } = this;
    const { code } = flow;
    const { node } = source;
    if (!source.type && code.ts.isObjectLiteralExpression(node)) {
      const writes = writesAlong(flow, source, 'object');
      return this.ofLiteral(node, source, reading).map((model) => this.after(model, writes));
    }
    const all = code.outcomesOf(flow.typeOf(source));
    if (all.some((type) => code.isA(type, 'Map') || code.isA(type, 'ReadonlyMap'))) {
      const writes = writesAlong(flow, source, 'map');
      return this.ofNewMap(source).map((model) => this.after(model, writes));
    }
    const types = all.filter((type) => this.isPlain(type));
    if (types.length === 0) return [EMPTY];
    return types.map((type) => this.after(this.ofType(type, source), writesAlong(flow, source, 'object')));
  }

  private ofLiteral({ properties }: TS.ObjectLiteralExpression, { frame }: Value, reading: 'of' | 'written'): Model[] {
    const { ts } = this.flow.code;
    const layers = properties.map((property): Model[] => {
      if (ts.isSpreadAssignment(property)) return this[reading]({ node: property.expression, frame });
      const { name } = property;
      const model = this.holding(
        ts.isComputedPropertyName(name) ? { node: name.expression, frame } : name.text,
        valueOfProperty(ts, property, frame),
      );
      return [model];
    });
    return layers.reduce(
      (models, layer) => few(models.flatMap((below) => layer.map((above) => withAdded(below, above)))),
      [EMPTY],
    );
  }

  private ofNewMap(source: Source): Model[] {
    const { code } = this.flow;
    const { ts } = code;
    const { node, frame } = source;
    const declaration = ts.isIdentifier(node) ? code.symbolOf(node)?.valueDeclaration : undefined;
    // The request's own map, whose other writers are known to the handler's render.
    if (declaration && ts.isParameter(declaration) && ts.getDecorators(declaration)) return [EMPTY];
    if (source.type || !ts.isNewExpression(node)) return [OPEN];
    const first = argumentOf(source, 0);
    if (this.flow.calleeName(source) === 'ModelMap') return this.of(first);
    if (node.expression.getText() !== 'Map' || (first && !ts.isArrayLiteralExpression(first.node))) return [OPEN];
    const entries = ((first?.node as TS.ArrayLiteralExpression | undefined)?.elements ?? []).map((entry) => {
      const [name, value] = ts.isArrayLiteralExpression(entry) ? entry.elements : [];
      return name && value ? this.holding({ node: name, frame }, { node: value, frame }) : OPEN;
    });
    return [merged(entries)];
  }

  private ofType(type: TS.Type, { node, frame }: Value): Model {
    const { code } = this.flow;
    const { ts, checker } = code;
    const members = new Map<string, Member>();
    const parts = type.isIntersection() ? type.types : [type];
    for (const property of code.isUnknown(type) ? [] : checker.getPropertiesOfType(type)) {
      const own = checker.getTypeOfSymbol(property);
      const optional = (property.flags & ts.SymbolFlags.Optional) !== 0;
      // In a union of literals, TypeScript gives each the others' properties as `?: undefined`.
      if (/^(?:#|__[@#])/.test(property.name) || (optional && own.flags & ts.TypeFlags.Undefined)) continue;
      const key = ts.getNameOfDeclaration(property.declarations?.[0]);
      members.set(property.name, { values: [{ node, frame, type: own }], optional, keys: [key] });
    }
    const declaration = type.getSymbol()?.valueDeclaration;
    const isAbstract =
      declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract) !== 0;
    const saysNothing =
      members.size === 0 &&
      !(declaration && (ts.isObjectLiteralExpression(declaration) || ts.isClassLike(declaration)));
    const isWide = parts.some((part) => code.isUnknown(part) || checker.getIndexInfosOfType(part).length > 0);
    return { members, open: isAbstract || saysNothing || isWide };
  }

  /** Whether a value of this type may be a model whose variables are its properties. */
  isPlain(type: TS.Type): boolean {
    const { code } = this.flow;
    const { Object: anObject, Intersection } = code.ts.TypeFlags;
    if (code.isUnknown(type)) return true;
    const others = ['ModelAndView', 'View', 'Map', 'ReadonlyMap', 'Array', 'ReadonlyArray', 'String', 'StreamableFile'];
    return (type.flags & (anObject | Intersection)) !== 0 && !others.some((name) => code.isA(type, name));
  }
}

function few(models: Model[]): Model[] {
  return models.length > MOST_ALTERNATIVES ? [merged(models)] : models;
}
