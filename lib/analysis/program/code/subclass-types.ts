import type TS from 'typescript';
import type { Code } from './code.js';
import type { Value } from './value.js';

const LONGEST_WAY = 20;

/**
 * The type that an expression in a generic base class has for the subclass that runs it. TypeScript has no call that
 * fills in type arguments, so the expression is followed from `this`. Undefined if it does not start there.
 */
export function typeInSubclass(code: Code, { node: start, frame: { self } }: Value): TS.Type | undefined {
  const { ts, checker } = code;
  const home = self && self.length > 1 ? ts.findAncestor(start, ts.isClassLike) : undefined;
  // A mixin's class has the type parameters of its function.
  const isGeneric = home && (home.typeParameters ?? code.functionAround(home)?.typeParameters);
  if (!isGeneric || self!.indexOf(home) < 1) return undefined;
  let steps = 0;

  const memberOf = (owner: TS.Node | undefined, name: string): TS.Type | undefined => {
    const type = owner && typeOf(owner)?.getNonNullableType();
    const property = type?.getProperty(name);
    return property ? checker.getTypeOfSymbol(property) : undefined;
  };
  const heldBy = (declaration: TS.Node): TS.Type | undefined => {
    if (ts.isVariableDeclaration(declaration)) return declaration.initializer && typeOf(declaration.initializer);
    if (!ts.isBindingElement(declaration) || declaration.dotDotDotToken || declaration.initializer) return undefined;
    const { parent, propertyName = declaration.name } = declaration;
    const name = ts.isArrayBindingPattern(parent)
      ? String(parent.elements.indexOf(declaration))
      : propertyName.getText();
    return memberOf((parent.parent as TS.VariableDeclaration).initializer, name);
  };
  const resultOf = (call: TS.CallExpression): TS.Type | undefined => {
    const signatures = typeOf(call.expression)?.getCallSignatures() ?? [];
    const chosen = signatures.length > 1 && checker.getResolvedSignature(call)?.declaration;
    const signature = signatures.find(({ declaration }) => !chosen || declaration === chosen);
    return signature?.typeParameters ? undefined : signature?.getReturnType();
  };
  const followed = (node: TS.Node): TS.Type | undefined => {
    if (node.kind === ts.SyntaxKind.ThisKeyword) return checker.getTypeAtLocation(self![0]!);
    if (ts.isPropertyAccessExpression(node)) return memberOf(node.expression, node.name.text);
    if (ts.isElementAccessExpression(node))
      return (
        memberOf(node.expression, node.argumentExpression.getText()) ?? typeOf(node.expression)?.getNumberIndexType()
      );
    if (ts.isCallExpression(node)) return resultOf(node);
    if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) return typeOf(node.expression);
    if (ts.isAwaitExpression(node)) {
      const promise = typeOf(node.expression);
      return promise && checker.getAwaitedType(promise);
    }
    if (!ts.isIdentifier(node)) return undefined;
    const declaration = code.symbolOf(node)?.valueDeclaration;
    return declaration && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ? heldBy(declaration) : undefined;
  };
  const typeOf = (node: TS.Node): TS.Type | undefined => {
    const type = steps++ < LONGEST_WAY ? followed(node) : undefined;
    if (!type?.isUnion()) return type;
    // A test in the base class may have ruled null out.
    const own = checker.getTypeAtLocation(node);
    const isNullable =
      own.isUnion() && own.types.some(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
    return isNullable ? type : type.getNonNullableType();
  };
  return typeOf(start);
}
