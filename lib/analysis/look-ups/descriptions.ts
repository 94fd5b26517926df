import { catalogue } from '../../engine/catalogue/index.js';
import { parameterNames } from '../../engine/compile/elements/signature.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import { nameSpanOf } from '../../engine/parse/written-value.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import type { ProjectCheck } from '../check-project.js';
import { messageArguments } from '../expressions/messages.js';
import { isWithinRange, printPosition, rangeOf, type Position, type Range } from '../finding.js';
import type { Origin } from '../program/program-facts.js';
import { entryOf } from '../project/message-catalogue.js';
import { isUnknown, nameOf, presentIn, union, type MemberDescription, type Type } from '../shapes/shape.js';
import { findLocal } from '../walk/scope.js';
import type { Visit } from '../walk/visit.js';
import { keysInModel, membersMeant } from './in-templates.js';
import { cursorAt, expressionStart } from './markup.js';
import { signaturesIn, type Mention } from './mention.js';
import { mentionsAt, type Checks } from './references.js';

export interface Description {
  readonly at: Range;
  /** Types and signatures. */
  readonly code?: readonly string[];
  /** To be shown as they are, such as messages. */
  readonly lines?: readonly string[];
  /** JSDoc, which is Markdown. */
  readonly comments?: readonly string[];
  readonly sentences?: readonly string[];
}

export interface CallHelp {
  readonly signatures: readonly (MemberDescription['signatures'][number] & { readonly description?: string })[];
  /** Of the argument that is being typed, from 0. */
  readonly argument: number;
}

const MOST_ORIGINS = 3;

export async function describeAt(checks: Checks, position: Position): Promise<Description | undefined> {
  const mentions = await mentionsAt(checks, position);
  const [first] = mentions;
  if (!first) {
    const check = checks.find((one) => one.templateAt(position.file));
    return check && describeMarkup(check, position);
  }
  const { kind, at, name, declarations, check } = first;
  const visits = mentions.flatMap((one) => one.visits ?? []);
  if (kind === 'key') return declarations.length > 0 ? { at, lines: translationsOf(first) } : undefined;
  if (kind === 'value' || kind === 'other')
    return visits.length > 0 ? { at, ...describeValue(visits, check) } : undefined;
  if (declarations.length === 0 || first.declares) return undefined;
  const code = kind === 'fragment' ? callsOf(first).map(({ text }) => text) : [];
  const places = declarations.map((range) => (kind === 'template' ? range.file : `${range.file}:${range.line}`));
  return { at, code, lines: places, sentences: kind === 'route' ? [`${name} is answered at:`] : [] };
}

/** The parameters of the method, helper, fragment or message whose arguments the position is in. */
export async function callHelpAt(checks: Checks, position: Position): Promise<CallHelp | undefined> {
  const check = checks.find((one) => one.templateAt(position.file));
  const cursor = check && (await cursorAt(check, position));
  const start = cursor && expressionStart(cursor);
  if (!cursor || start === undefined) return undefined;
  const open: { bracket: string; offset: number; commas: number; from: number }[] = [];
  const before = cursor.text.text.slice(start, cursor.offset);
  for (const { 0: token, index } of before.matchAll(/'(?:\\.|[^'\\])*'?|[()[\]{},]/g)) {
    if ('([{'.includes(token)) open.push({ bracket: token, offset: start + index, commas: 0, from: index + 1 });
    else if (')]}'.includes(token)) open.pop();
    else if (token === ',' && open.length > 0)
      Object.assign(open.at(-1)!, { commas: open.at(-1)!.commas + 1, from: index + 1 });
  }
  for (const { offset, commas, from } of open.filter(({ bracket }) => bracket === '(').reverse()) {
    const nameEnd = cursor.text.text.slice(0, offset).trimEnd().length;
    const [callee] = await mentionsAt(checks, { file: position.file, ...cursor.text.lineAndColumn(nameEnd) });
    const signatures = callee && !callee.declares ? callsOf(callee) : [];
    const named = callee?.kind === 'fragment' ? /^\s*(\w+)\s*=(?!=)/.exec(before.slice(from))?.[1] : undefined;
    if (signatures[0]) return { signatures, argument: named ? signatures[0].parameters.indexOf(named) : commas };
  }
  return undefined;
}

/** A message on one line. */
export function textOfEntry({ pattern, group }: BundleEntry): string {
  if (group?.kind === 'plural')
    return [...group.forms].map(([form, entry]) => `${form}: ${textOfEntry(entry)}`).join(' | ');
  return group ? `a list of ${group.items.length}` : pattern.replace(/\s*\n\s*/g, ' ');
}

/** What the visits know of a type. */
export function typeSeen(types: readonly (Type | undefined)[]): Type {
  return union(...types.filter((type) => type !== undefined).filter((type) => !isUnknown(type)));
}

function callsOf(callee: Mention): CallHelp['signatures'] {
  const { kind, name, check, visits = [], templates = [] } = callee;
  const call = (parameters: readonly string[], description?: string) => ({
    text: `${name}(${parameters.join(', ')})`,
    parameters,
    description,
  });
  if (kind === 'fragment') {
    const signatures = templates.flatMap(signaturesIn).filter(({ value }) => fragmentNameOf(value) === name);
    return signatures.slice(0, 1).map(({ value }) => call(parameterNames(value)));
  }
  if (kind === 'key' && callee.declarations.length > 0) {
    const all = [...messageArguments(check.catalogue, name, visits[0]?.scope.stack ?? [])];
    const parameters = all
      .sort(([one], [other]) => Number(one) - Number(other))
      .map(([own, { kind: type }]) => `{${own}}: ${type}`);
    return [call(parameters, translationsOf(callee)[0])];
  }
  const members = kind === 'value' && visits.length > 0 ? membersMeant(visits, check) : [];
  const calls = members.flatMap(({ signatures, description }) => signatures.map((one) => ({ ...one, description })));
  return [...new Map(calls.filter(({ text }) => /^[^:]*\(/.test(text)).map((one) => [one.text, one])).values()];
}

function translationsOf({ check, name, declarations }: Mention): string[] {
  const files = check.catalogue.families.flatMap((family) => family.files);
  return files
    .filter(({ shownPath }) => declarations.some(({ file }) => file === shownPath))
    .flatMap((file) => {
      const entry = entryOf(name, file);
      return entry ? `${file.locale?.tag ?? 'base'}: ${textOfEntry(entry)}` : [];
    });
}

function describeValue(visits: readonly Visit[], check: ProjectCheck): Omit<Description, 'at'> {
  const { kind, name } = visits[0]!.occurrence;
  const type = typeSeen(visits.map(({ value }) => value?.type));
  const members = membersMeant(visits, check);
  const calls = members
    .flatMap(({ signatures }) => signatures.map(({ text }) => text))
    .filter((text) => /^[^:]*\(/.test(text));
  const isBuiltIn = kind === 'helper' && check.typed.isBuiltInHelper(name.slice(1));
  const entry = isBuiltIn ? catalogue().helpers.get(name.slice(1)) : type[0]!.builtIn;
  const ofType = presentIn(type).flatMap(({ declared }) => declared?.describe() ?? []);
  const ofKeys = kind === 'variable' ? keysInModel(visits).flatMap((node) => (node ? commentOn(node, check) : [])) : [];
  const own = [...members, ...(members.some(({ description }) => description) ? [] : ofType)];
  const texts = (isOurs: boolean) =>
    own.filter(({ declarations }) => (declarations.length === 0) === isOurs).map(({ description }) => description);
  return {
    code: distinct(calls.length > 0 ? calls : [isBuiltIn ? name : `${name}: ${nameOf(type)}`]),
    comments: distinct([...ofKeys, ...texts(false)]),
    sentences: distinct([...texts(true), members.length === 0 ? (entry?.description ?? '') : '', originsOf(visits)]),
  };
}

function commentOn(node: NonNullable<ReturnType<typeof keysInModel>[number]>, { facts }: ProjectCheck): string {
  const { code, typescript: ts } = facts!;
  return ts.displayPartsToString(code.checker.getSymbolAtLocation(node)?.getDocumentationComment(code.checker));
}

function originsOf(visits: readonly Visit[]): string {
  const originOf = ({ scope, occurrence: { kind, name }, value }: Visit): Origin | undefined =>
    (kind === 'variable' && !findLocal(scope, name) ? scope.model.variables.get(name) : value)?.origin;
  const origins = new Map(visits.flatMap((visit) => originOf(visit) ?? []).map((one) => [printPosition(one), one]));
  const all = distinct([...origins.values()].map(({ name, file, line }) => `${name} (${file}:${line})`));
  const more = all.length > MOST_ORIGINS ? ', and others' : '';
  return all.length > 0 ? `From ${all.slice(0, MOST_ORIGINS).join(', ')}${more}.` : '';
}

async function describeMarkup(check: ProjectCheck, position: Position): Promise<Description | undefined> {
  const { element, attribute } = (await cursorAt(check, position)) ?? {};
  if (!element) return undefined;
  const { name, key } = attribute ?? element;
  const at = rangeOf(nameSpanOf(attribute ?? element));
  const steps = check.typed.stepsFor(element).filter((step) => step.attribute === attribute);
  const sentence = steps.find(({ processor }) => processor.description)?.processor.description;
  const isOurs = attribute !== undefined || /[:-]/.test(key);
  return sentence && isOurs && isWithinRange(position, at) ? { at, code: [name], sentences: [sentence] } : undefined;
}

function distinct(texts: readonly string[]): string[] {
  return [...new Set(texts)].filter(Boolean);
}
