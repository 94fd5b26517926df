import { isBuiltin } from 'node:module';
import { basename, dirname } from 'node:path';
import type TS from 'typescript';
import type { Range } from '../../finding.js';
import { rangeIn, type Spelling } from '../../project/spelling.js';
import type { LoadedProgram } from '../load-program.js';
import type { Origin } from '../program-facts.js';

const OUR_PACKAGE = /^nestjs-thymelike(?:\/(?:engine|mail))?$/;
/** The packages whose exports mean something here. No name that is asked for is in two of them. */
const OTHER_PACKAGES = /^(?:@nestjs\/(?:common|core)|rxjs(?:\/operators)?)$/;

/** The application's own code: what is in it, what its names stand for, and where each is used. */
export class Code {
  readonly ts: typeof TS;
  readonly checker: TS.TypeChecker;
  readonly files: ReadonlySet<TS.SourceFile>;
  readonly classes: TS.ClassLikeDeclaration[] = [];
  readonly constructions: TS.NewExpression[] = [];
  /** Each `=`, `??=` and their kin. */
  readonly assignments: TS.BinaryExpression[] = [];
  readonly strings: TS.StringLiteralLike[] = [];
  readonly usesPackage: boolean;
  /** The imports for which the compiler finds no types. */
  readonly unresolved: readonly TS.StringLiteral[];
  /** Whether this package is among those. */
  readonly lacksOurTypes: boolean;
  private readonly exported = new Map<TS.Symbol, string>();
  private readonly words = new Map<string, TS.MemberName[]>();
  private readonly references = new Map<TS.Node, TS.Expression[]>();
  /** The names that an import or export gives to something that has another. */
  private readonly renamings: TS.Identifier[] = [];
  private otherNames: Map<TS.Node | undefined, string[]> | undefined;
  private readonly shownPaths = new Map<TS.SourceFile, string>();

  constructor(readonly loaded: LoadedProgram) {
    const { typescript: ts, program } = loaded;
    this.ts = ts;
    this.checker = program.getTypeChecker();
    const all = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('/node_modules/'));
    const imports = all.flatMap(({ statements }) => statements.flatMap((statement) => this.specifierOf(statement)));
    const ours = imports.filter(({ text }) => OUR_PACKAGE.test(text));
    const modules = this.modulesOf(ours);
    this.usesPackage = ours.length > 0;
    this.lacksOurTypes = this.usesPackage && modules.length === 0;
    for (const module of [...modules, ...this.modulesOf(imports.filter(({ text }) => OTHER_PACKAGES.test(text)))]) {
      for (const symbol of this.checker.getExportsOfModule(module)) this.exported.set(this.target(symbol), symbol.name);
    }
    // A linked copy of this package may come as sources.
    const homes = modules.map(({ valueDeclaration }) => dirname(valueDeclaration?.getSourceFile().fileName ?? ''));
    const isOurs = (file: string): boolean => homes.some((home) => file.startsWith(home.replace(/(?:\/mail)?$/, '/')));
    this.files = new Set(all.filter((file) => !file.isDeclarationFile && !isOurs(file.fileName)));
    for (const file of this.files) this.index(file);
    const isForEffect = ({ parent }: TS.Node) => ts.isImportDeclaration(parent) && !parent.importClause;
    this.unresolved = imports.filter(
      (one) => this.isOwn(one) && !isForEffect(one) && !isBuiltin(one.text) && !this.checker.getSymbolAtLocation(one),
    );
  }

  isOwn(node: TS.Node): boolean {
    return this.files.has(node.getSourceFile());
  }

  /** What a name stands for, behind imports and re-exports. */
  symbolOf(node: TS.Node): TS.Symbol | undefined {
    const { ts, checker } = this;
    const symbol =
      node.parent && ts.isShorthandPropertyAssignment(node.parent)
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node);
    return symbol && this.target(symbol);
  }

  /** The name under which this package, Nest or RxJS exports the symbol. */
  exportName(symbol: TS.Symbol | undefined): string | undefined {
    return symbol && this.exported.get(symbol);
  }

  /** Whether the type is, or extends, the class of that name in this package, Nest, RxJS or JavaScript itself. */
  isA(type: TS.Type, name: string): boolean {
    if (type.isIntersection()) return type.types.some((part) => this.isA(part, name));
    const symbol = this.checker.getApparentType(type).getSymbol();
    const [declaration] = symbol?.declarations ?? [];
    if (!symbol || !declaration) return false;
    if ((this.exportName(symbol) ?? (this.isOwn(declaration) ? undefined : symbol.name)) === name) return true;
    const declared = this.checker.getDeclaredTypeOfSymbol(symbol);
    return (declared.getBaseTypes() ?? []).some((base) => this.isA(base, name));
  }

  /** The members of a union, after waiting for each promise and Observable in it. */
  outcomesOf(type: TS.Type, depth = 0): TS.Type[] {
    const { checker } = this;
    const awaited = checker.getAwaitedType(type) ?? type;
    return (awaited.isUnion() ? awaited.types : [awaited]).flatMap((member) => {
      if (depth > 2 || !this.isA(member, 'Observable')) return member;
      return this.outcomesOf(
        checker.getTypeArguments(member as TS.TypeReference)[0] ?? checker.getAnyType(),
        depth + 1,
      );
    });
  }

  isAssignment(node: TS.Node): node is TS.AssignmentExpression<TS.AssignmentOperatorToken> {
    const { isBinaryExpression, SyntaxKind } = this.ts;
    if (!isBinaryExpression(node)) return false;
    return (
      node.operatorToken.kind >= SyntaxKind.FirstAssignment && node.operatorToken.kind <= SyntaxKind.LastAssignment
    );
  }

  isNothing({ flags }: TS.Type): boolean {
    const { Void, Undefined, Null } = this.ts.TypeFlags;
    return (flags & (Void | Undefined | Null)) !== 0;
  }

  isUnknown({ flags }: TS.Type): boolean {
    const { Any, Unknown, NonPrimitive, Instantiable, StringLike } = this.ts.TypeFlags;
    return (flags & (Any | Unknown | NonPrimitive | Instantiable)) !== 0 && !(flags & StringLike);
  }

  /** Each place where the word stands as a name. */
  named(word: string): readonly TS.MemberName[] {
    return this.words.get(word) ?? [];
  }

  /** Each `x.name(…)`. */
  methodCalls(name: string): { call: TS.CallExpression; receiver: TS.Expression }[] {
    const { ts } = this;
    return this.named(name).flatMap((word) => {
      const { parent } = word;
      if (!ts.isPropertyAccessExpression(parent) || parent.name !== word) return [];
      const call = parent.parent;
      return ts.isCallExpression(call) && call.expression === parent ? { call, receiver: parent.expression } : [];
    });
  }

  /** The expressions that name what is declared here, under whatever name it was imported. */
  referencesTo(declaration: TS.NamedDeclaration): readonly TS.Expression[] {
    if (!this.references.has(declaration)) this.references.set(declaration, this.findReferences(declaration));
    return this.references.get(declaration)!;
  }

  private findReferences(declaration: TS.NamedDeclaration): TS.Expression[] {
    const { ts } = this;
    const own = declaration.name && ts.isMemberName(declaration.name) ? [declaration.name.text] : [];
    const scope = ts.isParameter(declaration) ? declaration.parent : this.functionAround(declaration);
    const isLocal =
      scope &&
      (ts.isParameter(declaration)
        ? !ts.isParameterPropertyDeclaration(declaration, scope)
        : ts.isVariableDeclaration(declaration));
    const words = [...new Set([...own, ...(this.otherNamesOf().get(declaration) ?? [])])];
    const places = isLocal
      ? this.below(scope, ts.isMemberName).filter(({ text }) => text === own[0])
      : words.flatMap((word) => this.named(word));
    return places
      .flatMap((word) => {
        const { parent } = word;
        if (ts.isPropertyAccessExpression(parent)) return parent.name === word ? parent : word;
        const isName = (parent as TS.NamedDeclaration).name === word && !ts.isShorthandPropertyAssignment(parent);
        const isMention =
          ts.isImportOrExportSpecifier(parent) || ts.isExportAssignment(parent) || ts.isTypeNode(parent);
        return isName || (isMention && !ts.isExpressionWithTypeArguments(parent)) ? [] : word;
      })
      .filter((reference) => this.symbolOf(reference)?.declarations?.includes(declaration));
  }

  functionAround(node: TS.Node): TS.SignatureDeclaration | undefined {
    return this.ts.findAncestor(node.parent, this.ts.isFunctionLike);
  }

  /** All below a node that passes the test. */
  below<T extends TS.Node>(node: TS.Node, test: (node: TS.Node) => node is T, entersFunctions = true): T[] {
    const found: T[] = [];
    const visit = (child: TS.Node): void => {
      if (test(child)) found.push(child);
      if (entersFunctions || !this.ts.isFunctionLike(child)) child.forEachChild(visit);
    };
    node.forEachChild(visit);
    return found;
  }

  rangeOf(node: TS.Node): Range {
    return this.spellingOf(node).at;
  }

  /** A string is taken without its quotes. */
  spellingOf(node: TS.Node): Spelling {
    const file = node.getSourceFile();
    if (!this.shownPaths.has(file)) this.shownPaths.set(file, this.loaded.files.shown(file.fileName));
    const quote = Number(this.ts.isStringLiteralLike(node));
    const [start, end] = [node.getStart(file) + quote, node.end - quote];
    const [first, last] = [file.getLineAndCharacterOfPosition(start), file.getLineAndCharacterOfPosition(end)];
    const lineText = file.text.slice(start - first.character, file.getLineEndOfPosition(start));
    const at = rangeIn(this.shownPaths.get(file)!, first.line + 1, lineText, first.character + 1, 0);
    return { text: file.text.slice(start, end), at: { ...at, endLine: last.line + 1, endColumn: last.character + 1 } };
  }

  /** A place, named after the method or function that it is in. */
  originOf(node: TS.Node): Origin {
    const { ts } = this;
    const { file, line, column } = this.rangeOf(node);
    const nameOf = (test: (node: TS.Node) => boolean): string[] => {
      const holder = ts.findAncestor(node, (outer) => test(outer) && 'name' in outer && outer.name !== undefined);
      return holder ? [(holder as TS.NamedDeclaration).name!.getText()] : [];
    };
    const isMember = (outer: TS.Node) => ts.isFunctionDeclaration(outer) || ts.isClassLike(outer.parent ?? outer);
    const names = new Set([...nameOf(ts.isClassLike), ...nameOf(isMember)]);
    return { file, line, column, name: [...names].join('.') || basename(file) };
  }

  private target(symbol: TS.Symbol): TS.Symbol {
    return symbol.flags & this.ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private specifierOf(statement: TS.Statement): TS.StringLiteral[] {
    const { ts } = this;
    const isImport = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    return isImport && statement.moduleSpecifier ? [statement.moduleSpecifier as TS.StringLiteral] : [];
  }

  private modulesOf(specifiers: readonly TS.StringLiteral[]): TS.Symbol[] {
    return [...new Set(specifiers.flatMap((specifier) => this.checker.getSymbolAtLocation(specifier) ?? []))];
  }

  private otherNamesOf(): ReadonlyMap<TS.Node | undefined, string[]> {
    if (this.otherNames) return this.otherNames;
    const names = new Map<TS.Node | undefined, string[]>();
    for (const name of this.renamings) {
      for (const declaration of this.symbolOf(name)?.declarations ?? [])
        names.set(declaration, [...(names.get(declaration) ?? []), name.text]);
    }
    return (this.otherNames = names);
  }

  private index(file: TS.SourceFile): void {
    const { ts } = this;
    const visit = (node: TS.Node): void => {
      if (ts.isMemberName(node)) {
        const places = this.words.get(node.text);
        if (places) places.push(node);
        else this.words.set(node.text, [node]);
        return;
      }
      if (ts.isStringLiteralLike(node)) this.strings.push(node);
      else if (ts.isClassLike(node)) this.classes.push(node);
      else if (ts.isNewExpression(node)) this.constructions.push(node);
      else if (this.isAssignment(node)) this.assignments.push(node);
      else if (ts.isImportClause(node) || (ts.isImportOrExportSpecifier(node) && node.propertyName)) {
        if (node.name && ts.isIdentifier(node.name)) this.renamings.push(node.name);
      }
      node.forEachChild(visit);
    };
    visit(file);
  }
}

export function contains(outer: TS.Node, inner: TS.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}
