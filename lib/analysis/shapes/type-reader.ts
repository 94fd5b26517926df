import type ts from 'typescript';
import type { WrittenKeys } from '../program/program-facts.js';
import type { ProgramFacts } from '../program/program-facts.js';
import { union, UNKNOWN, type Declared, type Shape, type Type } from './shape.js';
import {
  BOOLEAN,
  DATE,
  literalShape,
  NULL,
  NUMBER,
  once,
  TEXT,
  type Kind,
  type MemberDescription,
  type Signature,
} from './shape.js';

type Contents = Pick<Shape, 'kind' | 'item' | 'key'>;

/** Turns TypeScript's types into shapes, each once, and only as deep as templates read them. */
export class TypeReader {
  private readonly ts: typeof ts;
  private readonly checker: ts.TypeChecker;
  private readonly known = new Map<ts.Type, Type>();
  private objects = 0;
  private readonly heirs = once(() => this.findHeirs());

  constructor(private readonly facts: ProgramFacts) {
    this.ts = facts.typescript;
    this.checker = facts.program.getTypeChecker();
  }

  read(type: ts.Type): Type {
    let found = this.known.get(type);
    if (!found) {
      this.known.set(type, UNKNOWN);
      const keys = this.facts.writtenKeys?.(type);
      this.known.set(type, (found = withWrittenKeys(this.convert(type), keys, (one) => this.read(one))));
    }
    return found;
  }

  /** A value at the top of a model, where promises are awaited. One constant of an enum stands for any of them. */
  readVariable(type: ts.Type): Type {
    const isConstant = type.flags & this.ts.TypeFlags.EnumLiteral && !type.isUnion();
    const shapes = this.read(isConstant ? this.checker.getBaseTypeOfLiteralType(type) : type);
    return union(...shapes.map((shape) => (shape.kind === 'promise' ? shape.item!() : [shape])));
  }

  private convert(type: ts.Type): Type {
    const { TypeFlags } = this.ts;
    if (type.isUnion()) return union(...type.types.map((member) => this.read(member)));
    if (type.flags & (TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void)) return NULL;
    if (type.flags & TypeFlags.BooleanLiteral) return [BOOLEAN[this.checker.typeToString(type) === 'true' ? 0 : 1]!];
    if (type.isStringLiteral() || type.isNumberLiteral()) return [literalShape(type.value)];
    if (type.flags & TypeFlags.StringLike) return TEXT;
    if (type.flags & (TypeFlags.NumberLike | TypeFlags.BigIntLike)) return NUMBER;
    if (type.isIntersection()) {
      // A brand, as in `string & { brand: 'Id' }`, does not exist at run time.
      const other = type.types.find(({ flags }) => !(flags & (TypeFlags.Object | TypeFlags.NonPrimitive)));
      if (other) return this.read(other);
    } else if (!(type.flags & TypeFlags.Object)) {
      return UNKNOWN;
    }
    return this.convertObject(type);
  }

  private convertObject(type: ts.Type): Type {
    const { checker } = this;
    const className = type.getSymbol()?.name;
    if (className === 'Lazy' && type.getProperty('toJSON')) return this.readResult(type, 'toJSON');
    if ((className === 'SafeHtml' && type.getProperty('html')) || className === 'String') return TEXT;
    if (className === 'Date' && type.getProperty('getTimezoneOffset')) return DATE;
    const [id, name] = [`declared${this.objects++}`, once(() => checker.typeToString(type))];
    // The engine knows an array's members, and TypeScript would take long to work them out for each type of item.
    if (checker.isArrayType(type)) {
      return [
        {
          kind: 'list',
          id,
          name,
          item: once(() => this.readOr(checker.getTypeArguments(type as ts.TypeReference)[0])),
        },
      ];
    }
    const { kind, item, key } = this.contentsOf(type);
    const isEmpty = () => type.getProperties().length + checker.getIndexInfosOfType(type).length === 0;
    // `{}` and `Object` are the types of any value.
    if (kind === 'object' && (className === 'Object' || (isEmpty() && !this.isClass(type)))) return UNKNOWN;
    return [{ kind, id, name, item, key, declared: this.declare(type) }];
  }

  /** By members and not by name, so that subclasses and read-only views count too. */
  private contentsOf(type: ts.Type): Contents {
    const has = (...names: string[]): boolean => names.every((name) => this.signaturesOf(type, name).length > 0);
    const plain = (kind: Kind): Contents => ({ kind });

    if (type.getCallSignatures().length > 0) return plain('function');
    if (has('then')) return { kind: 'promise', item: once(() => this.readOr(this.checker.getAwaitedType(type))) };
    if (has('toFixed')) return plain('number');
    if (has('getTimezoneOffset', 'toISOString')) return plain('date');
    const iterator = type
      .getProperties()
      .find(({ escapedName }) => /^__@(?:asyncI|i)terator@/.test(String(escapedName)));
    if (!iterator) return plain('object');
    if (has('concat', 'lastIndexOf')) {
      return { kind: 'list', item: once(() => this.readOr(type.getNumberIndexType())) };
    }
    const yielded = once(() => this.yieldedBy(iterator));
    if (!has('has', 'entries', 'forEach')) return { kind: 'object', item: once(() => this.readOr(yielded())) };
    if (!has('get')) return { kind: 'set', item: once(() => this.readOr(yielded())) };
    const part = (index: string) => once(() => this.propertyOf(yielded(), index) ?? UNKNOWN);
    return { kind: 'map', key: part('0'), item: part('1') };
  }

  private yieldedBy(iterator: ts.Symbol): ts.Type | undefined {
    const made = this.checker.getTypeOfSymbol(iterator).getCallSignatures()[0]?.getReturnType();
    const step = made && this.signaturesOf(made, 'next')[0]?.getReturnType();
    const result = step && this.checker.getAwaitedType(step);
    const yields = result?.isUnion() && result.types.find((one) => one.getSymbol()?.name === 'IteratorYieldResult');
    return yields ? this.checker.getTypeOfSymbol(yields.getProperty('value')!) : undefined;
  }

  private declare(type: ts.Type): Declared {
    const { SymbolFlags, ModifierFlags, getCombinedModifierFlags } = this.ts;
    const namesOf = (symbols: ts.Symbol[]) =>
      symbols.map(({ name }) => name).filter((name) => !/^(?:#|__@)/.test(name));
    const declaration = type.getSymbol()?.valueDeclaration;
    return {
      isClass: this.isClass(type),
      isAbstract: declaration !== undefined && (getCombinedModifierFlags(declaration) & ModifierFlags.Abstract) !== 0,
      isTagged: () => type.getProperties().some(({ name }) => name.startsWith('__@toStringTag@')),
      property: (name) => this.propertyOf(type, name),
      isMethod: (name) => memberOf(type, name)?.declarations?.some((node) => this.isMethod(node)) === true,
      describe: (name) =>
        this.describe(name === undefined ? (type.aliasSymbol ?? type.getSymbol()) : memberOf(type, name)),
      names: once(() => namesOf(type.getProperties())),
      requiredNames: once(() => namesOf(type.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Optional)))),
      indexed: once(() => {
        const infos = this.checker.getIndexInfosOfType(type);
        const isEnum = (type.getSymbol()?.flags ?? 0) & SymbolFlags.Enum;
        return infos.length > 0 && !isEnum ? union(...infos.map((info) => this.read(info.type))) : undefined;
      }),
      signatures: once(() => type.getCallSignatures().map((signature) => this.readSignature(signature))),
      subtypes: once(() => [...this.descendantsOf(type.getSymbol())].flatMap((heir) => this.readDeclared(heir))),
    };
  }

  /** A class may stand behind an interface, but a literal's method is its own field. */
  private isMethod(node: ts.Declaration): boolean {
    const { isMethodSignature, isMethodDeclaration, isClassLike } = this.ts;
    return isMethodSignature(node) || (isMethodDeclaration(node) && isClassLike(node.parent));
  }

  private describe(symbol: ts.Symbol | undefined): MemberDescription | undefined {
    if (!symbol) return undefined;
    const { checker } = this;
    const type = checker.getTypeOfSymbol(symbol);
    const calls = type
      .getNonNullableType()
      .getCallSignatures()
      .map((signature) => {
        const parameters = signature.parameters.map((parameter) => {
          const node =
            parameter.valueDeclaration && this.ts.isParameter(parameter.valueDeclaration)
              ? parameter.valueDeclaration
              : undefined;
          const name = `${node?.dotDotDotToken ? '...' : ''}${parameter.name}${(node?.questionToken ?? node?.initializer) ? '?' : ''}`;
          return `${name}: ${checker.typeToString(checker.getTypeOfSymbol(parameter))}`;
        });
        return {
          text: `${symbol.name}(${parameters.join(', ')}): ${checker.typeToString(signature.getReturnType())}`,
          parameters,
        };
      });
    return {
      signatures:
        calls.length > 0 ? calls : [{ text: `${symbol.name}: ${checker.typeToString(type)}`, parameters: [] }],
      description: this.ts.displayPartsToString(symbol.getDocumentationComment(checker)),
      declarations: symbol.declarations ?? [],
    };
  }

  private readSignature(signature: ts.Signature): Signature {
    const { checker } = this;
    const { parameters } = signature;
    const predicate = checker.getTypePredicateOfSignature(signature);
    const types = parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
    const declarations = parameters.map(({ valueDeclaration: node }) =>
      node && this.ts.isParameter(node) ? node : undefined,
    );
    const hasRest = declarations.length > 0 && (declarations.at(-1)?.dotDotDotToken ?? !declarations.at(-1));
    const isRequired = (node: ts.ParameterDeclaration | undefined, index: number): boolean =>
      node !== undefined &&
      !(node.dotDotDotToken ?? node.initializer ?? node.questionToken) &&
      !(types[index]!.flags & this.ts.TypeFlags.Void);
    return {
      required: declarations.findLastIndex(isRequired) + 1,
      most: hasRest ? Infinity : parameters.length,
      parameter: (index) =>
        this.readOr(hasRest && index >= types.length - 1 ? types.at(-1)!.getNumberIndexType() : types[index]),
      result: once(() => this.read(signature.getReturnType())),
      guard: predicate?.type && { subject: predicate.parameterIndex ?? 'this', type: this.read(predicate.type) },
    };
  }

  private propertyOf(type: ts.Type | undefined, name: string): Type | undefined {
    const symbol = memberOf(type, name);
    return symbol && this.read(this.checker.getTypeOfSymbol(symbol));
  }

  private signaturesOf(type: ts.Type, name: string): readonly ts.Signature[] {
    const symbol = type.getProperty(name);
    return symbol ? this.checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
  }

  private readResult(type: ts.Type, method: string): Type {
    return this.readOr(this.signaturesOf(type, method)[0]?.getReturnType());
  }

  private readOr(type: ts.Type | undefined): Type {
    return type ? this.read(type) : UNKNOWN;
  }

  readDeclared(symbol: ts.Symbol): Type {
    return this.read(this.checker.getDeclaredTypeOfSymbol(symbol));
  }

  private isClass(type: ts.Type): boolean {
    if (type.isIntersection()) return type.types.some((part) => this.isClass(part));
    return ((type.getSymbol()?.flags ?? 0) & this.ts.SymbolFlags.Class) !== 0;
  }

  private descendantsOf(base: ts.Symbol | undefined): Set<ts.Symbol> {
    const found = new Set(base && this.heirs().get(base));
    for (const heir of found) for (const next of this.heirs().get(heir) ?? []) found.add(next);
    return found;
  }

  private findHeirs(): Map<ts.Symbol, ts.Symbol[]> {
    const { checker } = this;
    const heirs = new Map<ts.Symbol, ts.Symbol[]>();
    const files = this.facts.program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
    for (const node of files.flatMap(({ statements }) => statements)) {
      if (!this.ts.isClassDeclaration(node) && !this.ts.isInterfaceDeclaration(node)) continue;
      const heir = node.name && node.heritageClauses && checker.getSymbolAtLocation(node.name);
      for (const written of heir ? node.heritageClauses!.flatMap(({ types }) => types) : []) {
        const base = checker.getTypeAtLocation(written).getSymbol();
        if (base) heirs.set(base, [...(heirs.get(base) ?? []), heir!]);
      }
    }
    return heirs;
  }
}

/** `getProperty` also finds what every object inherits, which templates cannot reach. */
function memberOf(type: ts.Type | undefined, name: string): ts.Symbol | undefined {
  return name in Object.prototype
    ? type?.getProperties().find((symbol) => symbol.name === name)
    : type?.getProperty(name);
}

const NO_MEMBERS: Declared = {
  isClass: false,
  isAbstract: false,
  isTagged: () => false,
  property: () => undefined,
  isMethod: () => false,
  describe: () => undefined,
  names: () => [],
  requiredNames: () => [],
  indexed: () => undefined,
  signatures: () => [],
  subtypes: () => [],
};

/** A type with the keys that code writes into its values. */
function withWrittenKeys(type: Type, keys: WrittenKeys | undefined, read: (type: ts.Type) => Type): Type {
  if (!keys) return type;
  if (keys.open) return UNKNOWN;
  const names = [...keys.types.keys()];
  const written = (name: string): Type | undefined => {
    const types = keys.types.get(name);
    return types && union(...types.map(read));
  };
  // An object that starts as `{}` has no shape of its own.
  const filled: Shape = { kind: 'object', id: `filled${keys.literal}`, name: () => `{ ${names.join(', ')} }` };
  return type.map((given) => {
    const shape = given.kind === 'unknown' && keys.literal ? filled : given;
    if (shape.kind !== 'object' && shape.kind !== 'list') return shape;
    const { declared = NO_MEMBERS } = shape;
    return {
      ...shape,
      declared: {
        ...declared,
        property: (name) => declared.property(name) ?? written(name),
        names: () => [...new Set([...declared.names(), ...names])],
      },
    };
  });
}
