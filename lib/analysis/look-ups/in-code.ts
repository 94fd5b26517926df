import type TS from 'typescript';
import { Template } from '../../engine/parse/template.js';
import type { ProjectCheck } from '../check-project.js';
import { isWithinRange, rangeOf, type Position, type Range } from '../finding.js';
import { CodeService } from '../program/language-service.js';
import { partOf, textOfFile, type Spelling } from '../project/spelling.js';
import { linkTo } from '../routes.js';
import {
  filesNamed,
  fragmentMentions,
  keyMention,
  mention,
  routeMention,
  templateMention,
  type Mention,
  type MentionKind,
  type Named,
} from './mention.js';

/** The names of one kind that the code writes in strings, and its routes. */
export async function mentionsInCode(
  check: ProjectCheck,
  kind: MentionKind,
  isWanted = (_at: Range) => true,
): Promise<Mention[]> {
  const { facts, catalogue, loader } = check;
  if (!facts) return [];
  const wanted = <T extends { written: Spelling }>(all: readonly T[]): T[] =>
    all.filter(({ written }) => isWanted(written.at));
  const named = (name: string, whole: Spelling, start = whole.text.indexOf(name)): Named => {
    const isPart = start >= 0 && whole.text.startsWith(name, start) && whole.at.line === whole.at.endLine;
    return { check, name, written: isPart ? partOf(whole, start, name.length) : whole };
  };
  const templatesOf = async (views: readonly string[]): Promise<Template[]> => {
    const outcomes = await Promise.all(
      views.flatMap((view) => filesNamed(view, check)).map((file) => loader.open(file)),
    );
    return outcomes.filter((one) => one instanceof Template);
  };
  // A text that only contains the name, such as a constant's, is not where the name is written.
  const inView = (view: string, written: Spelling, name: string, start: number): Named =>
    written.text === view ? named(name, written, start) : { check, name, written };
  if (kind === 'template')
    return wanted(facts.namedViews).map(({ view, written }) =>
      templateMention(inView(view, written, view.replace(/\s*::.*/s, ''), 0)),
    );
  if (kind === 'fragment') {
    const found = wanted(facts.fragmentOptions).map(async ({ selector, views, written }) =>
      fragmentMentions({ check, name: selector, written }, await templatesOf(views)),
    );
    const inViews = wanted(facts.namedViews).map(async ({ view, written }) => {
      const [, before, selector = ''] = /^(.*?::\s*)([^(]*)/s.exec(view) ?? [];
      return before ? fragmentMentions(inView(view, written, selector, before.length), await templatesOf([view])) : [];
    });
    return (await Promise.all([...found, ...inViews])).flat();
  }
  if (kind === 'key') {
    const { code, typescript: ts } = facts;
    const strings = (test: (node: TS.StringLiteralLike) => boolean): Spelling[] =>
      code.strings
        .filter(test)
        .map((node) => code.spellingOf(node))
        .filter(({ at }) => isWanted(at));
    const braced = strings(({ text }) => /^\{[^\s{}]*\}$/.test(text));
    const ofTables = strings(
      ({ parent }) => ts.isPropertyAssignment(parent) && /^(?:header|sheet)Message$/.test(parent.name.getText()),
    );
    const families = catalogue.families.filter(({ owner }) => owner !== 'template');
    return [
      ...wanted(facts.messageKeys).map(({ key, written }) => keyMention({ check, name: key, written }, families)),
      ...ofTables.map((written) => keyMention({ check, name: written.text, written }, families)),
      // As a validator's message is written.
      ...braced.map((written) => keyMention(named(written.text.slice(1, -1), written, 1), families)),
    ];
  }
  if (kind === 'route') {
    const handlers = facts.routes.filter(({ at }) => isWanted(at));
    return [
      ...wanted(facts.namedUrls).map(({ url, written }) =>
        routeMention(named(url, written, written.text.lastIndexOf(url))),
      ),
      ...handlers.map((route): Mention => ({
        ...mention('route', { check, name: linkTo(route), written: { text: '', at: route.at } }, [route.at]),
        declares: true,
      })),
    ];
  }
  if (kind !== 'value') return [];
  return facts.namedFields
    .filter(({ at }) => isWanted(at))
    .flatMap(({ path, form, at }) => fieldMentions(path, form, at, check));
}

/** The property, or the name of a model's variable, that stands at a position in code. */
export function valueInCode(check: ProjectCheck, position: Position): Mention[] {
  const { facts, project } = check;
  const file = facts?.program.getSourceFile(project.files.resolve(position.file));
  if (!facts || !file) return [];
  const { code, typescript: ts } = facts;
  const offset = textOfFile(position.file, file.text).offsetOf(position.line, position.column);
  const node = nameAround(ts, file, offset);
  if (!node) return [];
  const isKey = facts.renders.some(({ variables }) => variables.get(node.text)?.keys?.includes(node));
  const symbol = ts.isStringLiteralLike(node) ? undefined : code.checker.getSymbolAtLocation(node);
  const isMember = symbol && symbol.flags & (ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember);
  const isParameter = ts.isParameterPropertyDeclaration(node.parent, node.parent.parent);
  const names = isKey || isParameter ? [node] : isMember ? symbol.declarations?.map(ts.getNameOfDeclaration) : [];
  const declarations = (names ?? []).flatMap((name) => (name ? code.rangeOf(name) : []));
  const named = { check, name: node.text, written: code.spellingOf(node) };
  return declarations.length > 0 ? [mention('value', named, declarations)] : [];
}

/** The name or the string that an offset is in. */
export function nameAround(
  ts: typeof TS,
  outer: TS.Node,
  offset: number,
): TS.Identifier | TS.StringLiteralLike | undefined {
  if (ts.isIdentifier(outer) || ts.isStringLiteralLike(outer)) return outer;
  return outer.forEachChild((child) =>
    child.end >= offset && child.pos <= offset && child.getStart(outer.getSourceFile()) <= offset
      ? nameAround(ts, child, offset)
      : undefined,
  );
}

/** Each place in the code that is to be renamed with a declaration, its tests included. */
export function placesInCode({ check, name }: Mention, declaration: Range, isForRename: boolean): Mention[] {
  const { facts, project } = check;
  const file = facts?.program.getSourceFile(project.files.resolve(declaration.file));
  if (!facts || !file) return [];
  const { typescript: ts } = facts;
  const offset = file.getPositionOfLineAndCharacter(declaration.line - 1, declaration.column - 1);
  const node = nameAround(ts, file, offset);
  const placeAt = (at: Range, { prefixText, suffixText }: Partial<TS.RenameLocation> = {}): Mention => ({
    ...mention('value', { check, name: node?.text ?? name, written: { text: node?.text ?? '', at } }, [
      declaration,
      at,
    ]),
    declares: isWithinRange(declaration, at),
    prefix: prefixText,
    suffix: suffixText,
  });
  // A layout's variable may have a thousand such keys, which code seldom reads.
  const isKey =
    node &&
    ts.isObjectLiteralExpression(node.parent.parent) &&
    !facts.code.checker.getContextualType(node.parent.parent);
  if (!node || !ts.isIdentifier(node) || (isKey && !isForRename)) return [placeAt(declaration)];
  const whole = CodeService.of(facts.code.loaded);
  const { service } = whole;
  const own = { fileName: file.fileName, textSpan: { start: offset, length: node.text.length } };
  // At `{ book }`, TypeScript would rename the variable, and not the property.
  const ofShorthand = (): TS.RenameLocation[] => {
    const groups = service.findReferences(file.fileName, offset) ?? [];
    const others = groups.filter(({ definition }) => definition.kind === ts.ScriptElementKind.memberVariableElement);
    return [own, ...others.flatMap(({ references }) => references)].map(({ fileName, textSpan }) => {
      const { parent } = nameAround(ts, whole.sourceOf(fileName), textSpan.start)!;
      const isBoth = ts.isShorthandPropertyAssignment(parent) || (ts.isBindingElement(parent) && !parent.propertyName);
      return { fileName, textSpan, ...(isBoth && { suffixText: `: ${node.text}` }) };
    });
  };
  const found = ts.isShorthandPropertyAssignment(node.parent)
    ? ofShorthand()
    : service.findRenameLocations(file.fileName, offset, false, false, { providePrefixAndSuffixTextForRename: true });
  return (found ?? [own]).map((location) => {
    const { start, length } = location.textSpan;
    const source = textOfFile(project.files.shown(location.fileName), whole.sourceOf(location.fileName).text);
    const place = placeAt(rangeOf({ source, offset: start, end: start + length }), location);
    // An interface and its class both declare it.
    const holder = nameAround(ts, whole.sourceOf(location.fileName), start)?.parent;
    const isMember =
      holder && (ts.isTypeElement(holder) || ts.isClassElement(holder)) && holder.name?.getStart() === start;
    return { ...place, declares: place.declares || isMember === true };
  });
}

function fieldMentions(path: string, form: TS.Type, at: Range, check: ProjectCheck): Mention[] {
  const { code, typescript: ts } = check.facts!;
  const written = { text: path, at };
  let owner: TS.Type | undefined = form;
  return [...path.matchAll(/\[\d+\]|[^.[]+/g)].flatMap(({ 0: name, index }) => {
    const symbol = name.startsWith('[') ? undefined : owner?.getProperty(name);
    owner = symbol ? code.checker.getTypeOfSymbol(symbol).getNonNullableType() : owner?.getNumberIndexType();
    const declarations = (symbol?.declarations ?? []).map((node) =>
      code.rangeOf(ts.getNameOfDeclaration(node) ?? node),
    );
    const isSpeltOut = at.endLine === at.line && at.endColumn - at.column === path.length;
    const part = isSpeltOut ? partOf(written, index, name.length) : { text: '', at };
    return symbol ? mention('value', { check, name, written: part }, declarations) : [];
  });
}
