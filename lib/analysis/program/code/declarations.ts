import type TS from 'typescript';
import type { Code } from './code.js';

/** The declaration in the application's own code, and of a function's several, the one with the body. */
export function declarationOf(code: Code, symbol: TS.Symbol | undefined): TS.Declaration | undefined {
  const declaration = symbol?.declarations?.find((one) => 'body' in one && one.body) ?? symbol?.valueDeclaration;
  return declaration && code.isOwn(declaration) ? declaration : undefined;
}

/** Those that have a value or a body, parameter properties included. */
export function membersNamed(code: Code, { members }: TS.ClassLikeDeclaration, name: string): TS.NamedDeclaration[] {
  const { ts } = code;
  return members
    .flatMap((member): readonly TS.NamedDeclaration[] =>
      ts.isConstructorDeclaration(member)
        ? member.parameters.filter((one) => ts.isParameterPropertyDeclaration(one, member))
        : [member],
    )
    .filter((member) => member.name && ts.isMemberName(member.name) && member.name.text === name)
    .filter((member) => !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Abstract))
    .filter((member) => !ts.isSetAccessor(member) && !(ts.isMethodDeclaration(member) && !member.body));
}

export function withOverrides(code: Code, member: TS.Declaration, name: string): TS.Declaration[] {
  const { ts, checker } = code;
  const home = ts.findAncestor(member, ts.isClassLike)!;
  const descends = (type: TS.Type): boolean =>
    type.symbol?.valueDeclaration === home ||
    (type.symbol && checker.getDeclaredTypeOfSymbol(type.symbol).getBaseTypes()?.some(descends)) === true;
  const heirs = code.classes.filter(
    (other) => other.heritageClauses && other !== home && membersNamed(code, other, name).length > 0,
  );
  return [home, ...heirs.filter((heir) => descends(checker.getTypeAtLocation(heir)))].flatMap((holder) =>
    membersNamed(code, holder, name),
  );
}

export function superCallIn(code: Code, node: TS.Node): TS.CallExpression | undefined {
  const { ts } = code;
  return code.below(node, ts.isCallExpression).find((call) => call.expression.kind === ts.SyntaxKind.SuperKeyword);
}

/** The right side of each `x = …`, and undefined for each `x += …`. */
export function assignedTo(code: Code, declaration: TS.Declaration): readonly (TS.Expression | undefined)[] {
  return code.referencesTo(declaration).flatMap((reference) => {
    const { parent } = reference;
    if (!code.isAssignment(parent) || parent.left !== reference) return [];
    return [parent.operatorToken.kind === code.ts.SyntaxKind.PlusEqualsToken ? undefined : parent.right];
  });
}

/** None if the function may also be called from where we cannot see: it has a decorator, or is passed on. */
export function callsOf(code: Code, callee: TS.SignatureDeclaration): TS.CallExpression[] {
  const { ts } = code;
  const named =
    ts.isVariableDeclaration(callee.parent) || ts.isPropertyDeclaration(callee.parent) ? callee.parent : callee;
  if (ts.canHaveDecorators(named) && ts.getDecorators(named)) return [];
  const references = code.referencesTo(named);
  const isCalled = (node: TS.Node) => ts.isCallExpression(node.parent) && node.parent.expression === node;
  return references.every(isCalled) ? references.map(({ parent }) => parent as TS.CallExpression) : [];
}
