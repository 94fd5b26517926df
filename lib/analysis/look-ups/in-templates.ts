import type ts from 'typescript';
import { isDialectAttribute, type Attribute } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import { Template } from '../../engine/parse/template.js';
import type { ProjectCheck } from '../check-project.js';
import { rangeOf, type Range } from '../finding.js';
import type { Page } from '../index/pages.js';
import { entryOf, familiesSeenBy } from '../project/message-catalogue.js';
import { presentIn, type MemberDescription } from '../shapes/shape.js';
import { findLocal, type Local } from '../walk/scope.js';
import type { OccurrenceKind, Visit } from '../walk/visit.js';
import {
  fragmentMentions,
  keyMention,
  mention,
  nameRangeOf,
  routeMention,
  signaturesIn,
  templateMention,
  type Mention,
  type MentionKind,
  type Named,
} from './mention.js';

export const MENTIONED: Partial<Record<OccurrenceKind, MentionKind>> = {
  variable: 'value',
  local: 'value',
  property: 'value',
  method: 'value',
  field: 'value',
  message: 'key',
  fragment: 'fragment',
  template: 'template',
  link: 'route',
  helper: 'other',
  provider: 'other',
  type: 'other',
};

/** What the visits to one occurrence say that it means. */
export function mentionsOfVisits(visits: readonly Visit[], check: ProjectCheck): Mention[] {
  const { occurrence } = visits[0]!;
  const { kind, name, source, offset, end } = occurrence;
  const named = { check, name, visits, written: { text: source.text.slice(offset, end), at: rangeOf(occurrence) } };
  const declared = [...new Set(visits.flatMap(({ declaredAt }) => declaredAt ?? []))].map(rangeOf);
  if (kind === 'link') return [routeMention(named)];
  if (kind === 'template') return [templateMention(named)];
  if (kind === 'message') {
    const hasKey = ({ files }: ReturnType<typeof familiesSeenBy>[number]) => files.some((file) => entryOf(name, file));
    // The application's message still serves the languages that a template's own bundle lacks.
    const families = visits.flatMap(({ scope }) => familiesSeenBy(scope.stack, check.catalogue).filter(hasKey));
    return [keyMention(named, [...new Set(families)])];
  }
  if (kind === 'fragment') {
    const found = fragmentMentions(named, [...new Set(visits.flatMap(({ templates }) => templates ?? []))], declared);
    return visits.every(({ templates }) => templates) ? found : found.map((one) => ({ ...one, isOpen: true }));
  }
  if (MENTIONED[kind] === 'other') {
    const types = visits.flatMap(({ value }) => value?.type ?? []).flatMap((shape) => shape.declared?.describe() ?? []);
    return [mention('other', named, rangesOf(types, check))];
  }
  const value = kind === 'variable' || kind === 'local' ? variableMention(named, declared) : memberMention(named);
  return [{ ...value, isOpen: visits.some(({ outcome }) => outcome === 'unknown') }];
}

/** The names that a page gives to its elements. A slot is one with those of its name in the page's layouts. */
export function signatureMentions({ template, walk }: Page, check: ProjectCheck): Mention[] {
  if (!(template instanceof Template)) return [];
  const isSlot = (attribute: Attribute): boolean => isDialectAttribute(attribute, 'layout', 'fragment');
  const all = signaturesIn(template);
  const others = all.some(isSlot) ? [...walk.templates.values()].filter((one) => one instanceof Template) : [];
  const slots = others
    .filter((other) => other !== template)
    .flatMap(signaturesIn)
    .filter(isSlot);
  return all.map((signature) => {
    const [name, at] = [fragmentNameOf(signature.value), nameRangeOf(signature)];
    const same = (list: Attribute[]): Range[] =>
      list.filter(({ value }) => fragmentNameOf(value) === name).map(nameRangeOf);
    const filled = isSlot(signature) ? same(slots) : [];
    return {
      ...mention('fragment', { check, name, written: { text: name, at } }, [...filled, ...same(all)]),
      templates: [template],
      declares: filled.length === 0,
      isOpen: isSlot(signature) && /layout[:-]decorat\w+="[^"(]*[$*]\{/.test(template.loaded.source),
    };
  });
}

/** What each type that is read from has under the name. A subclass may have it in its stead. */
export function membersMeant(visits: readonly Visit[], { typed: { members } }: ProjectCheck): MemberDescription[] {
  const { name } = visits[0]!.occurrence;
  return [...new Set(visits.flatMap(({ owner }) => presentIn(owner?.type ?? [])))].flatMap((shape) => {
    const own = members.describe(shape, name);
    return own ?? (shape.declared?.subtypes() ?? []).flatMap((subtype) => members.describe(subtype, name) ?? []);
  });
}

/** Where the handlers put a variable into the model. One that is undefined is not written anywhere. */
export function keysInModel(visits: readonly Visit[]): (ts.Node | undefined)[] {
  const keys = visits.flatMap(({ scope, occurrence: { name } }) => {
    const variable = findLocal(scope, name) ? undefined : scope.model.render?.variables.get(name);
    return variable ? (variable.keys ?? [undefined]) : [];
  });
  return [...new Set(keys)];
}

function memberMention(named: Named): Mention {
  return mention('value', named, rangesOf(membersMeant(named.visits!, named.check), named.check));
}

function variableMention(named: Named, declared: readonly Range[]): Mention {
  const { check, name, written, visits = [] } = named;
  const item = declared.length === 0 ? itemOfStatus(visits[0]!) : undefined;
  if (item?.declaredAt) {
    const own = mention('value', named, [rangeOf(item.declaredAt)]);
    return { ...own, name: item.name, suffix: name.slice(item.name.length) };
  }
  const keys = keysInModel(visits).flatMap((node) => (node ? check.facts!.code.rangeOf(node) : []));
  const comments = visits.flatMap(({ value }) =>
    value?.origin?.name === '@thymesVar' && value.path === name ? (value.origin as Range) : [],
  );
  const found = mention('value', named, [...declared, ...keys, ...comments]);
  const isHere = ({ file, line, column }: Range) =>
    file === written.at.file && line === written.at.line && column === written.at.column;
  return { ...found, declares: declared.some(isHere) };
}

/** The item of the loop whose status this is, if the template has not given that a name of its own. */
function itemOfStatus({ scope, occurrence: { name } }: Visit): Local | undefined {
  const status = findLocal(scope, name);
  let local = status && scope.locals;
  while (local && local.outer !== status) local = local.outer;
  return local && name === `${local.name}Stat` ? local : undefined;
}

function rangesOf(described: readonly MemberDescription[], { facts }: ProjectCheck): Range[] {
  const nodes = new Set(described.flatMap(({ declarations }) => declarations));
  return [...nodes].map((node) => facts!.code.rangeOf(facts!.typescript.getNameOfDeclaration(node) ?? node));
}
