import type TS from 'typescript';
import type { Code } from './code/code.js';
import { textsOf } from './code/literals.js';
import { argumentOf, type Frame, type Value } from './code/value.js';
import type { WrittenKeys } from './program-facts.js';
import { merged, OPEN, type Model, type Models } from './renders/models.js';

/** What stands for all values of a type: the class, interface or object literal, or for a list its very type. */
type Owner = TS.Symbol | TS.Type;

const DEEPEST = 4;

/**
 * Finds the keys that code writes into values whose types lack them. They are noted by the value's type, since it may
 * reach a template by any way.
 */
export function findWrittenKeys(models: Models): (type: TS.Type) => WrittenKeys | undefined {
  const { flow } = models;
  const { code } = flow;
  const { ts, checker } = code;
  const written = new Map<Owner, Model[]>();
  const isLiteral = ({ symbol }: TS.Type): boolean => ((symbol?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0;
  const ownerOf = (type: TS.Type): Owner => (checker.isArrayType(type) ? type : (type.symbol ?? type));
  const partsOf = (type: TS.Type): TS.Type[] => (type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type]);

  const note = (target: TS.Node, read: (frame: Frame) => Model): void => {
    const writes = flow.forEachCaller((frame) =>
      typesBehind(models, { node: target, frame }, 0)
        .flatMap((type) => partsOf(type.getConstraint() ?? type).map((part) => ({ type, part })))
        .filter(({ type, part }) => part.flags & ts.TypeFlags.Object && !type.getStringIndexType())
        .map(({ type, part }) => ({ type, part, model: read(frame) })),
    );
    for (const { type, part, model } of writes) {
      const members = new Map([...model.members].filter(([name]) => !type.getProperty(name) && !/^\d+$/.test(name)));
      // A loop that copies fields into an entity must not make every name right for its class.
      const open = model.open && isLiteral(part);
      if (members.size > 0 || open)
        written.set(ownerOf(part), [...(written.get(ownerOf(part)) ?? []), { members, open }]);
    }
  };
  const holding = (key: Value | undefined, values: Value[]): Model => {
    const names = key ? textsOf(flow, key) : [];
    return names.some((name) => name.includes('*'))
      ? OPEN
      : { members: new Map(names.map((name) => [name, { values }])), open: false };
  };

  for (const { left, right } of code.assignments) {
    if (ts.isElementAccessExpression(left))
      note(left.expression, (frame) => holding({ node: left.argumentExpression, frame }, [{ node: right, frame }]));
    else if (ts.isPropertyAccessExpression(left) && left.expression.kind !== ts.SyntaxKind.ThisKeyword) {
      const name = left.name.text;
      note(left.expression, (frame) => ({
        members: new Map([[name, { values: [{ node: right, frame }] }]]),
        open: false,
      }));
    }
  }
  for (const { call } of ['assign', 'defineProperty', 'set'].flatMap((method) => code.methodCalls(method))) {
    const [target, ...others] = call.arguments;
    const callee = call.expression.getText();
    if (!target || ts.isObjectLiteralExpression(target)) continue;
    if (callee === 'Object.assign')
      note(target, (frame) => merged(others.flatMap((node) => models.of({ node, frame }))));
    else if (/^(?:Object|Reflect)\./.test(callee))
      note(target, (frame) => holding(argumentOf({ node: call, frame }, 1), []));
  }

  /** Also those of what the type extends, and of what is spread into it. */
  const writesTo = (type: TS.Type, depth: number): Model[] =>
    partsOf(type).flatMap((part) => {
      const declaration = part.symbol?.valueDeclaration;
      const spreads = declaration && ts.isObjectLiteralExpression(declaration) ? declaration.properties : [];
      const outer = [
        ...(((part as TS.TypeReference).target ?? part).getBaseTypes() ?? []),
        ...[...spreads].filter(ts.isSpreadAssignment).map(({ expression }) => checker.getTypeAtLocation(expression)),
      ];
      return [
        ...(written.get(ownerOf(part)) ?? []),
        ...(depth < DEEPEST ? outer : []).flatMap((one) => writesTo(one, depth + 1)),
      ];
    });
  let count = 0;
  return (type) => {
    const writes =
      written.size > 0 && type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? writesTo(type, 0) : [];
    if (writes.length === 0) return undefined;
    const { members, open } = merged(writes);
    const typeOf = (value: Value): TS.Type =>
      checker.getWidenedType(checker.getBaseTypeOfLiteralType(flow.typeOf(value)));
    // Of several writes, the one that may be null need not be the one that a template gets.
    const typesOf = (values: readonly Value[]): TS.Type[] =>
      values.length > 1 ? values.map((value) => typeOf(value).getNonNullableType()) : values.map(typeOf);
    const types = new Map([...members].map(([name, { values }]) => [name, typesOf(values)]));
    // `let bag = {}` may be given any other object later.
    const holder = isLiteral(type) ? type.symbol.valueDeclaration?.parent : undefined;
    const isFixed = holder && ts.getCombinedNodeFlags(holder) & ts.NodeFlags.Const;
    return { types, open, literal: isFixed ? ++count : undefined };
  };
}

/** A value's type, or where it is `any`, the types that it had before. */
function typesBehind(models: Models, value: Value, depth: number): TS.Type[] {
  const { flow } = models;
  const { code } = flow;
  const { ts, checker } = code;
  const own = flow.typeOf(value).getNonNullableType();
  const isCast = ts.isParenthesizedExpression(value.node) || ts.isAssertionExpression(value.node);
  const isVague = (type: TS.Type): boolean => code.isUnknown(type) || (depth > 0 && checker.isArrayType(type));
  if (depth > DEEPEST || !(isCast || isVague(own) || own.getStringIndexType())) return [own];
  return flow.sourcesOf(value).flatMap((source) => {
    const { node, frame } = source;
    const behind = (inner: TS.Node): TS.Type[] => typesBehind(models, { node: inner, frame }, depth + 1);
    const list = listAround(code, node);
    const properties = ts.isPropertyAccessExpression(node)
      ? behind(node.expression).flatMap((owner) => owner.getProperty(node.name.text) ?? [])
      : [];
    return [
      ...[...source.via, source].map((one) => flow.typeOf(one)),
      ...(list ? behind(list).flatMap((type) => type.getNumberIndexType() ?? []) : []),
      ...properties.map((property) => checker.getTypeOfSymbol(property)),
    ].map((type) => (checker.getAwaitedType(type) ?? type).getNonNullableType());
  });
}

/** The list that an expression is an item of: by an index, in a loop, or in a callback such as that of `forEach`. */
function listAround(code: Code, node: TS.Node): TS.Expression | undefined {
  const { ts } = code;
  if (ts.isElementAccessExpression(node)) return node.expression;
  const declaration = ts.isIdentifier(node) ? code.symbolOf(node)?.valueDeclaration : undefined;
  const user = declaration?.parent.parent;
  if (!user) return undefined;
  if (ts.isForOfStatement(user)) return user.expression;
  const isCallback = ts.isParameter(declaration) && ts.isCallExpression(user);
  return isCallback && ts.isPropertyAccessExpression(user.expression) ? user.expression.expression : undefined;
}
