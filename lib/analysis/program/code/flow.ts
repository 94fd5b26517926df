import type TS from 'typescript';
import { behindCall, behindNewPromise } from './calls.js';
import type { Code } from './code.js';
import { assignedTo, callsOf, declarationOf, membersNamed, superCallIn, withOverrides } from './declarations.js';
import { typeInSubclass } from './subclass-types.js';
import { NO_FRAME, valueOfProperty, withCall, type Frame, type Source, type Value } from './value.js';

/** Where a value comes from, one step back. */
interface Step {
  readonly values: readonly Value[];
  /** The expression's own type says no more than theirs. */
  readonly isTransparent?: boolean;
}

const LONGEST_WAY = 60;
const MOST_STEPS = 5_000;
const MOST_CALLERS_OUT = 4;

/** Follows a value back to where it is made. Promises and Observables stand for what they give. */
export class Flow {
  private depth = 0;
  private steps = 0;
  /** The functions whose parameters were needed, with no call to say what they hold. */
  private wanted = new Set<TS.SignatureDeclaration>();

  constructor(readonly code: Code) {}

  sourcesOf(start: Value): Source[] {
    const sources: Source[] = [];
    const visit = (value: Value, via: readonly Value[], declared: Value | undefined): void => {
      const isCircle = via.filter(({ node }) => node === value.node).length > 1;
      const givesUp = isCircle || via.length + this.depth > LONGEST_WAY || ++this.steps > MOST_STEPS;
      const step = value.type || givesUp ? undefined : this.stepBack(value);
      if (!step) sources.push({ ...value, via, declared });
      else
        for (const next of step.values)
          visit(next, [...via, value], declared ?? (step.isTransparent ? undefined : value));
    };
    if (this.depth++ === 0) this.steps = 0;
    try {
      visit(start, [], undefined);
    } finally {
      this.depth--;
    }
    return sources;
  }

  /** Does the work once for each caller, if it turns out to depend on the parameters of the function that it is in. */
  forEachCaller<T>(work: (frame: Frame) => T[], frame = NO_FRAME): T[] {
    const outer = this.wanted;
    const wanted = (this.wanted = new Set<TS.SignatureDeclaration>());
    const results = work(frame);
    this.wanted = outer;
    for (const callee of frame.calls.size < MOST_CALLERS_OUT ? wanted : []) {
      const calls = frame.calls.has(callee) ? [] : callsOf(this.code, callee);
      if (calls.length === 0) continue;
      return calls.flatMap((site) =>
        this.forEachCaller(work, { ...withCall(frame, callee, { nodes: site.arguments, frame: undefined }), site }),
      );
    }
    return results;
  }

  /** Makes `forEachCaller` go out to the callers of the function that a node is in. */
  askForCallers(node: TS.Node): void {
    const callee = this.code.functionAround(node);
    if (callee) this.wanted.add(callee);
  }

  /** Where a helper's parameter says little, its argument's type. */
  typeOf(value: Value): TS.Type {
    const { code } = this;
    const type = value.type ?? typeInSubclass(code, value) ?? code.checker.getTypeAtLocation(value.node);
    if (value.type || value.frame.calls.size === 0 || !code.ts.isIdentifier(value.node)) return type;
    const declaration = code.symbolOf(value.node)?.valueDeclaration;
    if (!declaration || !code.ts.isParameter(declaration)) return type;
    const step = code.isUnknown(type) || declaration.parent.typeParameters ? this.stepBack(value) : undefined;
    const [argument] = step?.isTransparent ? step.values : [];
    // Only a call that was entered has a frame of its own, so a recursive caller cannot lead in a circle.
    if (!argument) return type;
    return argument.frame === value.frame
      ? this.typeOf({ ...argument, frame: { ...argument.frame, calls: new Map() } })
      : this.typeOf(argument);
  }

  /** The name under which this package, Nest or RxJS exports what is called or constructed. */
  calleeName({ node, frame, type }: Value): string | undefined {
    const { code } = this;
    if (type || !(code.ts.isCallExpression(node) || code.ts.isNewExpression(node))) return undefined;
    const direct = code.exportName(code.symbolOf(node.expression));
    return direct ?? code.exportName(code.symbolOf(this.sourcesOf({ node: node.expression, frame })[0]?.node ?? node));
  }

  /** What a function returns. A way out without a value is there as `undefined`. */
  resultsOf({ node, frame }: Value): Value[] {
    const { ts, checker } = this.code;
    const callee = node as TS.FunctionLikeDeclaration;
    const body = callee.body!;
    if (!ts.isBlock(body)) return [{ node: body, frame }];
    const results = this.code
      .below(body, ts.isReturnStatement, false)
      .map((exit) => (exit.expression ? { node: exit.expression, frame } : this.nothing({ node: exit, frame })));
    const mayGiveNothing = (): boolean => {
      const result = checker.getSignatureFromDeclaration(callee)?.getReturnType();
      return result !== undefined && this.code.outcomesOf(result).some((type) => this.code.isNothing(type));
    };
    const fallsThrough = callee.flags & ts.NodeFlags.HasImplicitReturn && (results.length === 0 || mayGiveNothing());
    return fallsThrough ? [...results, this.nothing({ node: body, frame })] : results;
  }

  /** What a function gives, whichever of the application's it is. Undefined if it may be another. */
  resultsOfCalling(callee: Value, call?: Value): Value[] | undefined {
    return this.functionsOf(callee, call)?.flatMap((target) => this.resultsOf(target));
  }

  /** The application's functions that an expression may stand for, each with the arguments of `call`. */
  functionsOf(callee: Value, call?: Value): Value[] | undefined {
    const targets = this.sourcesOf(callee);
    const hasBody = ({ node, type }: Value) =>
      !type && this.code.ts.isFunctionLike(node) && 'body' in node && node.body && !node.asteriskToken;
    if (targets.length === 0 || !targets.every(hasBody)) return undefined;
    const args = call && { nodes: (call.node as TS.CallExpression).arguments, frame: call.frame };
    return targets.map(({ node, frame }) => ({ node, frame: args ? withCall(frame, node, args) : frame }));
  }

  /** The frame in which the members of a class run, with what it hands to its superclasses. */
  classFrame({ node, frame: start }: Value): Frame {
    const { ts } = this.code;
    const self: TS.ClassLikeDeclaration[] = [];
    let frame = start;
    let handed: readonly TS.Expression[] | undefined = ts.isNewExpression(node) ? node.arguments : undefined;
    let next: TS.Node | undefined = ts.isNewExpression(node) ? node.expression : node;
    while (next) {
      const [found]: Source[] = this.sourcesOf({ node: next, frame });
      if (!found || found.type || !ts.isClassLike(found.node) || self.includes(found.node)) break;
      self.push(found.node);
      frame = found.frame;
      const constructor = found.node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
      if (constructor) {
        if (handed) frame = withCall(frame, constructor, { nodes: handed, frame });
        handed = superCallIn(this.code, constructor)?.arguments;
      }
      next = found.node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
        ?.expression;
    }
    return { ...frame, self };
  }

  /** What a property of an object, of an instance or of a class's instances holds. Undefined if that cannot be told. */
  memberOf(owner: Value, name: string): Value[] | undefined {
    const { ts } = this.code;
    const members = this.sourcesOf(owner).map((source) => {
      const { node, frame, type } = source;
      if (type) return this.code.isNothing(type) ? [] : undefined;
      if (ts.isObjectLiteralExpression(node)) return this.inLiteral(node, frame, name);
      if (node.kind === ts.SyntaxKind.ThisKeyword && frame.self?.includes(ts.findAncestor(node, ts.isClassLike)!))
        return this.inClasses(frame.self, frame, name);
      if (!ts.isNewExpression(node) && !ts.isClassLike(node)) return undefined;
      const own = this.classFrame(source);
      return own.self!.length > 0 ? this.inClasses(own.self!, own, name) : undefined;
    });
    return members.includes(undefined) ? undefined : (members as Value[][]).flat();
  }

  nothing({ node, frame }: Value): Value {
    return { node, frame, type: this.code.checker.getUndefinedType() };
  }

  private stepBack(value: Value): Step | undefined {
    const { ts } = this.code;
    const { node, frame } = value;
    const to = (...nodes: TS.Node[]): Step => ({
      values: nodes.map((inner) => ({ node: inner, frame })),
      isTransparent: true,
    });
    if (ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node) || ts.isSatisfiesExpression(node))
      return to(node.expression);
    if (ts.isAssertionExpression(node) || ts.isNonNullExpression(node)) return { values: to(node.expression).values };
    if (ts.isConditionalExpression(node)) return to(node.whenTrue, node.whenFalse);
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      if (kind === ts.SyntaxKind.BarBarToken || kind === ts.SyntaxKind.QuestionQuestionToken)
        return to(node.left, node.right);
      if (kind !== ts.SyntaxKind.AmpersandAmpersandToken) return undefined;
      return { values: [this.nothing(value), { node: node.right, frame }], isTransparent: true };
    }
    if (ts.isIdentifier(node)) return this.behindName(node, frame);
    let values: readonly Value[] | undefined;
    if (ts.isPropertyAccessExpression(node)) values = this.behindProperty(node, frame);
    else if (ts.isElementAccessExpression(node)) values = this.behindIndex(node, frame);
    else if (ts.isCallExpression(node)) values = behindCall(this, node, frame);
    else if (ts.isNewExpression(node)) values = behindNewPromise(this, node, frame);
    return values && { values, isTransparent: this.isPartOfArgument(node, frame) };
  }

  /** In `send(options)`, the type of `options.model` says less than what the caller wrote there. */
  private isPartOfArgument(node: TS.Node, { calls }: Frame): boolean {
    const { ts, checker } = this.code;
    const owner = ts.isPropertyAccessExpression(node)
      ? this.code.symbolOf(node.expression)?.valueDeclaration
      : undefined;
    if (!owner || !ts.isParameter(owner) || !calls.has(owner.parent)) return false;
    const type = checker.getTypeAtLocation(node).getNonNullableType();
    return this.code.isUnknown(type) || type.getStringIndexType() !== undefined;
  }

  private behindName(name: TS.Identifier, frame: Frame): Step | undefined {
    const { ts, checker } = this.code;
    const symbol = this.code.symbolOf(name);
    const declaration = declarationOf(this.code, symbol);
    const values = declaration && this.heldBy(declaration, frame);
    if (!values) return undefined;
    const isArgument = ts.isParameter(declaration) || (ts.isBindingElement(declaration) && !declaration.dotDotDotToken);
    return {
      values,
      isTransparent: isArgument && checker.getTypeAtLocation(name) === checker.getTypeOfSymbol(symbol!),
    };
  }

  private behindProperty(access: TS.PropertyAccessExpression, frame: Frame): readonly Value[] | undefined {
    const { ts } = this.code;
    const { expression: owner, name } = access;
    const isThis = owner.kind === ts.SyntaxKind.ThisKeyword;
    const level = frame.self?.indexOf(ts.findAncestor(access, ts.isClassLike)!) ?? -1;
    if (level >= 0 && (isThis || owner.kind === ts.SyntaxKind.SuperKeyword)) {
      const found = this.inClasses(frame.self!.slice(isThis ? 0 : level + 1), frame, name.text);
      if (found?.length !== 0) return found;
    }
    const declaration = declarationOf(this.code, this.code.symbolOf(access));
    const isOfClass = declaration && (ts.isClassElement(declaration) || ts.isParameter(declaration));
    if (declaration && isOfClass && !ts.isObjectLiteralExpression(declaration.parent)) {
      // Another object's field may be filled from anywhere, a database included.
      const isFixed = ts.getCombinedModifierFlags(declaration) & (ts.ModifierFlags.Readonly | ts.ModifierFlags.Static);
      if (!isThis && !isFixed && ts.isPropertyDeclaration(declaration)) return undefined;
      // An instance that is seen being made, as a builder is, has its constructor's arguments.
      const isMethod = !isThis && ts.isMethodDeclaration(declaration);
      const ofInstance = isMethod ? this.memberOf({ node: owner, frame }, name.text) : undefined;
      if (ofInstance?.length) return ofInstance;
      const held = withOverrides(this.code, declaration, name.text).map((member) => this.heldBy(member, frame));
      return held.length === 0 || held.includes(undefined) ? undefined : (held as Value[][]).flat();
    }
    if (
      declaration &&
      (ts.isVariableDeclaration(declaration) || ts.isEnumMember(declaration) || ts.isFunctionDeclaration(declaration))
    )
      return this.heldBy(declaration, frame);
    if (declaration && assignedTo(this.code, declaration).length > 0) return undefined;
    const members = this.memberOf({ node: owner, frame }, name.text);
    return members?.length ? members : undefined;
  }

  /** `VIEWS[kind]` may be any of a table's entries. */
  private behindIndex(
    { expression, argumentExpression }: TS.ElementAccessExpression,
    frame: Frame,
  ): Value[] | undefined {
    const { ts } = this.code;
    const [key, ...otherKeys] = this.sourcesOf({ node: argumentExpression, frame });
    const [table, ...otherTables] = this.sourcesOf({ node: expression, frame });
    if (!table || table.type || otherTables.length > 0 || !ts.isObjectLiteralExpression(table.node)) return undefined;
    const properties = table.node.properties.filter(ts.isPropertyAssignment);
    if (properties.length === 0 || properties.length < table.node.properties.length) return undefined;
    const chosen =
      key && otherKeys.length === 0 && ts.isStringLiteralLike(key.node) && this.memberOf(table, key.node.text);
    return chosen && chosen.length > 0
      ? chosen
      : properties.map(({ initializer }) => ({ node: initializer, frame: table.frame }));
  }

  private inLiteral({ properties }: TS.ObjectLiteralExpression, frame: Frame, name: string): Value[] | undefined {
    const { ts, checker } = this.code;
    const found: Value[] = [];
    for (const property of properties.toReversed()) {
      if (ts.isSpreadAssignment(property)) {
        const spread = this.memberOf({ node: property.expression, frame }, name);
        if (!spread) return undefined;
        found.push(...spread);
      } else if ((checker.getSymbolAtLocation(property.name)?.name ?? name) === name) {
        return [...found, valueOfProperty(ts, property, frame)];
      }
    }
    return found;
  }

  private inClasses(classes: readonly TS.ClassLikeDeclaration[], frame: Frame, name: string): Value[] | undefined {
    const member = classes.flatMap((holder) => membersNamed(this.code, holder, name))[0];
    return member ? this.heldBy(member, frame) : [];
  }

  private heldBy(declaration: TS.Declaration, frame: Frame): Value[] | undefined {
    const { ts } = this.code;
    if (ts.isGetAccessor(declaration)) return declaration.body && this.resultsOf({ node: declaration, frame });
    if (ts.isFunctionLike(declaration) || ts.isClassLike(declaration)) return [{ node: declaration, frame }];
    if (ts.isExportAssignment(declaration)) return [{ node: declaration.expression, frame }];
    const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    const assigned = isConstant ? [] : assignedTo(this.code, declaration);
    const first = this.firstValueOf(declaration, frame);
    if (!first || assigned.includes(undefined) || first.length + assigned.length === 0) return undefined;
    return [...first, ...assigned.map((node) => ({ node: node!, frame }))];
  }

  private firstValueOf(declaration: TS.Declaration, frame: Frame): Value[] | undefined {
    const { ts } = this.code;
    const { initializer } = declaration as { initializer?: TS.Expression };
    const initial = initializer ? [{ node: initializer, frame }] : [];
    if (ts.isBindingElement(declaration)) {
      const name = declaration.propertyName ?? declaration.name;
      if (!ts.isObjectBindingPattern(declaration.parent) || !ts.isIdentifier(name)) return undefined;
      if (declaration.dotDotDotToken) return this.firstValueOf(declaration.parent.parent, frame);
      const members = this.firstValueOf(declaration.parent.parent, frame)?.map((whole) =>
        this.memberOf(whole, name.text),
      );
      if (!members?.length || members.includes(undefined)) return undefined;
      return members.flatMap((member) =>
        member!.length > 0 ? member! : initializer ? initial : this.nothing({ node: name, frame }),
      );
    }
    if (!ts.isParameter(declaration)) return initial;
    const args = frame.calls.get(declaration.parent);
    if (!args) this.wanted.add(declaration.parent);
    const index = declaration.parent.parameters.filter(({ name }) => name.getText() !== 'this').indexOf(declaration);
    if (!args || declaration.dotDotDotToken || args.nodes.slice(0, index + 1).some(ts.isSpreadElement))
      return undefined;
    const node = args.nodes[index];
    if (node) return [{ node, frame: args.frame ?? frame }];
    return initializer ? initial : [this.nothing({ node: declaration, frame })];
  }
}
