import type TS from 'typescript';
import { contains, type Code } from './code.js';
import type { Flow } from './flow.js';
import type { Frame, Source, Value } from './value.js';

/** What is written to: a Map, a `ModelAndView`, a plain object, or any of them. */
export type Container = 'map' | 'answer' | 'object' | 'any';

type Change =
  | { readonly kind: 'set'; readonly name: Value | string; readonly value: Value }
  | { readonly kind: 'merge' | 'view'; readonly value: Value }
  /** It goes where it cannot be followed. */
  | { readonly kind: 'escape' };

export type Write = Change & {
  /** The write itself, then each call that leads to it. */
  readonly places: readonly TS.Node[];
};

/** A write that may have happened when the container is used. */
export type EarlierWrite = Write & {
  /** The `if` without an `else` that may skip it. */
  readonly condition: TS.Node | undefined;
};

const DEEPEST_CALL = 8;

/** The writes to a value on its way from where it is made. */
export function writesAlong(flow: Flow, source: Source, container: Container): EarlierWrite[] {
  const { ts } = flow.code;
  const search = new WriteSearch(flow);
  return [source, ...source.via.toReversed()].flatMap(({ node, frame, type }) => {
    if (type) return [];
    const declaration = ts.isIdentifier(node) ? flow.code.symbolOf(node)?.valueDeclaration : undefined;
    if (declaration) return before(flow.code, search.toVariable(declaration, frame, container, [], node), node);
    // A field is written to by whichever method ran before.
    if (ts.isPropertyAccessExpression(node) && container !== 'object')
      return before(flow.code, [{ kind: 'escape', places: [node] }]);
    return ts.isCallExpression(node) || ts.isNewExpression(node)
      ? before(flow.code, search.chained(node, frame, container))
      : [];
  });
}

/** Every write to a parameter, or to what an expression gives, also by the functions that are handed it. */
export function writesTo(flow: Flow, { node, frame }: Value, container: Container): Write[] {
  const search = new WriteSearch(flow);
  return flow.code.ts.isParameter(node)
    ? search.toVariable(node, frame, container, [])
    : search.at(node, frame, container, []);
}

/** Leaves out the writes that come after `use`, or in a branch that returns before it. */
export function before(code: Code, writes: readonly Write[], use?: TS.Node): EarlierWrite[] {
  const { ts } = code;
  const branchesOf = (place: TS.Node): TS.Node[] => {
    const branches = [];
    for (let node = place; node.parent && !ts.isFunctionLike(node) && !(use && contains(node, use)); node = node.parent)
      branches.push(node);
    return branches;
  };
  const isSkipped = (node: TS.Node): boolean => {
    const { parent } = node;
    if (ts.isIfStatement(parent)) return parent.thenStatement === node && !parent.elseStatement;
    return (
      ts.isBinaryExpression(parent) &&
      parent.right === node &&
      parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken
    );
  };
  const mayReach = (place: TS.Node): boolean => {
    if (!use || code.functionAround(place) !== code.functionAround(use)) return true;
    if (ts.findAncestor(place, (node) => ts.isIterationStatement(node, false) || ts.isTryStatement(node))) return true;
    const leaves = (node: TS.Node): boolean => {
      const last = ts.isBlock(node) || ts.isCaseClause(node) ? node.statements.at(-1) : node;
      return last !== undefined && (ts.isReturnStatement(last) || ts.isThrowStatement(last));
    };
    const statement = ts.findAncestor(use, ts.isStatement) ?? use;
    return place.pos < statement.end && !branchesOf(place).some((node) => !contains(statement, node) && leaves(node));
  };
  return writes
    .filter(({ places }) => mayReach(places.at(-1)!))
    .map((write) => ({ ...write, condition: write.places.flatMap(branchesOf).find(isSkipped) }));
}

class WriteSearch {
  private readonly seen = new Set<TS.Node>();

  constructor(private readonly flow: Flow) {}

  /** `use` is the reference whose way on is followed by the caller. */
  toVariable(
    declaration: TS.Declaration,
    frame: Frame,
    container: Container,
    calls: readonly TS.Node[],
    use?: TS.Node,
  ): Write[] {
    const { code } = this.flow;
    const { name } = declaration as TS.NamedDeclaration;
    if (name && code.ts.isObjectBindingPattern(name)) {
      const model = name.elements.find((element) => (element.propertyName ?? element.name).getText() === 'model');
      return model && container !== 'object' ? this.toVariable(model, frame, 'map', calls) : [];
    }
    if (calls.length === 0 && this.seen.has(declaration)) return [];
    if (calls.length === 0) this.seen.add(declaration);
    return code
      .referencesTo(declaration)
      .filter((reference) => reference !== use)
      .flatMap((reference) => this.at(reference, frame, container, calls));
  }

  /** The writes in `x.set(…).set(…)`. */
  chained(node: TS.Node, frame: Frame, container: Container): Write[] {
    return this.flow.code.ts.isPropertyAccessExpression(node.parent) ? this.at(node, frame, container, []) : [];
  }

  /** What the code around an expression does to its value. */
  at(node: TS.Node, frame: Frame, container: Container, calls: readonly TS.Node[]): Write[] {
    const { ts } = this.flow.code;
    const { parent } = node;
    const escapes: Write[] =
      container === 'map' || container === 'answer' ? [{ kind: 'escape', places: [node, ...calls] }] : [];
    if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent))
      return parent.expression === node ? this.atMember(parent, frame, container, calls) : [];
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
      return this.atArgument(node, parent, frame, container, calls) ?? escapes;
    if (ts.isVariableDeclaration(parent)) return this.toVariable(parent, frame, container, calls);
    if (this.flow.code.isAssignment(parent) && parent.left === node) {
      const isField = ts.isPropertyAccessExpression(node);
      return isField ? [{ kind: 'merge', value: { node: parent.right, frame }, places: [parent, ...calls] }] : [];
    }
    if (this.flow.code.isAssignment(parent)) return escapes;
    const passesOn = [
      ts.isParenthesizedExpression,
      ts.isAssertionExpression,
      ts.isNonNullExpression,
      ts.isSatisfiesExpression,
      ts.isAwaitExpression,
      ts.isConditionalExpression,
      ts.isBinaryExpression,
    ];
    if (passesOn.some((test) => test(parent))) return this.at(parent, frame, container, calls);
    const isStored =
      ts.isPropertyAssignment(parent) ||
      ts.isShorthandPropertyAssignment(parent) ||
      ts.isArrayLiteralExpression(parent);
    return isStored ? escapes : [];
  }

  private atMember(
    access: TS.PropertyAccessExpression | TS.ElementAccessExpression,
    frame: Frame,
    container: Container,
    calls: readonly TS.Node[],
  ): Write[] {
    const { ts } = this.flow.code;
    const { parent } = access;
    const name = ts.isPropertyAccessExpression(access) ? access.name.text : { node: access.argumentExpression, frame };
    const places = [parent, ...calls];
    const may = (kind: Container): boolean => container === kind || container === 'any';
    if (this.flow.code.isAssignment(parent) && parent.left === access) {
      const value = { node: parent.right, frame };
      if (name === 'view' && may('answer')) return [{ kind: 'view', value, places }];
      return may('object') ? [{ kind: 'set', name, value, places }] : [];
    }
    if (name === 'model' && may('answer')) return this.at(access, frame, 'map', calls);
    if (!may('map') || typeof name !== 'string' || !/^set(?:All)?$/.test(name)) return [];
    if (!ts.isCallExpression(parent) || parent.expression !== access) return [{ kind: 'escape', places }];
    if (calls.length === 0 && this.seen.has(parent)) return [];
    if (calls.length === 0) this.seen.add(parent);
    const [first, second] = parent.arguments.map((node) => ({ node, frame }));
    let change: Change = { kind: 'escape' };
    if (first && name === 'setAll') change = { kind: 'merge', value: first };
    else if (first && second) change = { kind: 'set', name: first, value: second };
    return [{ ...change, places }, ...this.at(parent, frame, 'map', calls)];
  }

  /** Undefined if the function is not known. */
  private atArgument(
    node: TS.Node,
    call: TS.CallExpression | TS.NewExpression,
    frame: Frame,
    container: Container,
    calls: readonly TS.Node[],
  ): Write[] | undefined {
    const { flow } = this;
    const { code } = flow;
    const args: readonly TS.Node[] = call.arguments ?? [];
    const index = args.indexOf(node);
    const callee = call.expression.getText();
    const places = [call, ...calls];
    if (index === 0 && callee === 'Object.assign')
      return args.slice(1).map((other) => ({ kind: 'merge', value: { node: other, frame }, places }));
    if (index === 0 && /^(?:Object\.define|Reflect\.(?:set|define))/.test(callee)) return [{ kind: 'escape', places }];
    if (index < 0 || this.onlyReads(call, frame)) return [];
    const targets =
      calls.length < DEEPEST_CALL && !calls.includes(call) && code.ts.isCallExpression(call)
        ? flow.functionsOf({ node: call.expression, frame }, { node: call, frame })
        : undefined;
    const parameters = targets?.map((target) => (target.node as TS.SignatureDeclaration).parameters[index]);
    if (!targets || parameters!.some((parameter) => parameter?.dotDotDotToken)) return undefined;
    const inner = targets.flatMap((target, at) =>
      parameters![at] ? this.toVariable(parameters![at], target.frame, container, places) : [],
    );
    const givesItBack =
      container === 'map' &&
      code.outcomesOf(code.checker.getTypeAtLocation(call)).some((type) => code.isA(type, 'Map'));
    return [...inner, ...(givesItBack ? this.at(call, frame, container, calls) : [])];
  }

  /** This package, the console and a logger change nothing that they are given. */
  private onlyReads(call: TS.CallExpression | TS.NewExpression, frame: Frame): boolean {
    const { code } = this.flow;
    const { expression: callee } = call;
    if (
      this.flow.calleeName({ node: call, frame }) ||
      /^(?:Map$|(?:console|JSON|Object|Array|Promise)\.)/.test(callee.getText())
    )
      return true;
    const receiver = code.ts.isPropertyAccessExpression(callee) && code.checker.getTypeAtLocation(callee.expression);
    return (
      receiver && ['ModelMap', 'ViewRenderer', 'TemplateEngine', 'Logger'].some((name) => code.isA(receiver, name))
    );
  }
}
