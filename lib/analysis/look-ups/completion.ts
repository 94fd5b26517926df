import { catalogue } from '../../engine/catalogue/index.js';
import type { Processor, Step } from '../../engine/compile/dialect-registry.js';
import { SELECTED_OBJECT } from '../../engine/compile/scope.js';
import { missingClosers } from '../../engine/parse/expressions/scanning.js';
import { isDialectAttribute, isElement } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import { Template } from '../../engine/parse/template.js';
import { WEB_VARIABLES } from '../../engine/runtime/reads.js';
import type { ProjectCheck } from '../check-project.js';
import { evaluateSource } from '../expressions/standard.js';
import { rangeOf, type Position, type Range } from '../finding.js';
import type { Page } from '../index/pages.js';
import type { TemplateIndex } from '../index/template-index.js';
import { filesServing } from '../messages/translations.js';
import { familiesSeenBy, spellingsOf } from '../project/message-catalogue.js';
import { linkTo } from '../routes.js';
import { nameOf, presentIn, type Shape } from '../shapes/shape.js';
import { Context } from '../walk/context.js';
import { attempt } from '../walk/engine-errors.js';
import { findLocal, NO_MODEL, pageScope } from '../walk/scope.js';
import { byOccurrence, type Occurrence, type OccurrenceKind, type Visit } from '../walk/visit.js';
import { scopeInside } from '../walk/walk-page.js';
import { textOfEntry, typeSeen } from './descriptions.js';
import { cursorAt, expressionStart, inFile, usesDataPrefix, type Cursor } from './markup.js';
import { signaturesIn } from './mention.js';
import { mentionsAt, visitsIn, type Checks } from './references.js';

export type ProposalKind =
  | 'attribute'
  | 'element'
  | 'variable'
  | 'property'
  | 'method'
  | 'helper'
  | 'type'
  | 'value'
  | 'key'
  | 'template'
  | 'fragment'
  | 'route';

interface Choice {
  readonly kind: ProposalKind;
  readonly name: string;
  readonly detail?: string | undefined;
  readonly description?: string | undefined;
  /** It comes after the application's own names. */
  readonly isBuiltIn?: boolean;
  /** An attribute that has no value yet, and needs one. */
  readonly opensValue?: boolean;
}

export interface Proposal extends Choice {
  /** What it takes the place of. */
  readonly at: Range;
}

const MOST_SCOPES = 20;
/** An opening tag, up to the name of an attribute that is being typed. */
const IN_TAG = /^<[^\s/<>!?]+(?:"[^"]*"|'[^']*'|[^<>"'])*(?<!=\s*)\s([\w:.-]*)$/;

export async function proposalsAt(checks: Checks, position: Position): Promise<Proposal[]> {
  const found: Proposal[] = [];
  for (const check of checks)
    found.push(...(await (check.templateAt(position.file) ? inTemplate : inCode)(check, position)));
  return [...new Map(found.toReversed().map((one) => [one.name, one])).values()].reverse();
}

async function inCode(check: ProjectCheck, position: Position): Promise<Proposal[]> {
  const mentions = (await mentionsAt([check], position)).filter(({ isWritten, declares }) => isWritten && !declares);
  return mentions.flatMap(({ kind, at, templates = [] }) => {
    const all = {
      key: () => keys(check, []),
      template: () => templateNames(check),
      route: () => routes(check),
      fragment: () => fragments(templates),
    };
    return kind === 'value' || kind === 'other' ? [] : all[kind]().map((choice) => ({ ...choice, at }));
  });
}

async function inTemplate(check: ProjectCheck, position: Position): Promise<Proposal[]> {
  const cursor = await cursorAt(check, position);
  const index = await check.indexAround(check.templateAt(position.file)!);
  const isNear = ({ source, offset, end, kind }: Occurrence): boolean => {
    const at = source.offsetOf(position.line, position.column);
    // A name that is missing is noted on either side of the spaces around it.
    const gap =
      at < offset ? source.text.slice(at, offset) : at > end && end === offset ? source.text.slice(end, at) : undefined;
    return kind in CHOICES && ((offset <= at && at <= end) || gap?.trim() === '');
  };
  const found = proposalsFor(visitsIn(index, position.file, isNear), position, check);
  if (found.length > 0 || !cursor) return found;
  const typed = visitsUpTo(cursor, index).filter(({ occurrence }) => isNear(occurrence));
  const aside = proposalsFor([...byOccurrence(typed).values()], position, check);
  return aside.length > 0 ? aside : inMarkup(cursor, index.pages[0], check);
}

function proposalsFor(near: readonly Visit[][], { line, column }: Position, check: ProjectCheck): Proposal[] {
  const sizeOf = ([visit]: Visit[]): number => visit!.occurrence.end - visit!.occurrence.offset;
  const innermost = near.filter((visits) => near.every((other) => sizeOf(visits) <= sizeOf(other)));
  return innermost.flatMap((visits) => {
    const { kind, source, offset, end } = visits[0]!.occurrence;
    const at = source.offsetOf(line, column);
    const written = source.text.slice(offset, end);
    const isQuoted = written.startsWith("'") && at > offset;
    const [start, stop] = isQuoted ? [offset + 1, Math.max(at, end - Number(written.endsWith("'")))] : [offset, end];
    if (/[$*]\{|[\r\n]/.test(source.text.slice(start, stop))) return [];
    const range = rangeOf(
      start <= at && at <= stop ? { source, offset: start, end: stop } : { source, offset: at, end: at },
    );
    const quote = kind === 'compared' && !isQuoted ? "'" : '';
    return CHOICES[kind]!(visits, check).map((choice) => ({ ...choice, name: quote + choice.name + quote, at: range }));
  });
}

/**
 * Walks the expression as if it ended in a name at the cursor. That serves where no name is missing yet, as after a
 * parenthesis, where what follows is in the way, and in markup that no page shows.
 */
function visitsUpTo(cursor: Cursor, index: TemplateIndex): Visit[] {
  const { template, text, offset, node, attribute } = cursor;
  const start = expressionStart(cursor);
  if (!node || start === undefined) return [];
  const { walk, models } = index.pages[0]!;
  const typed = `${text.text.slice(start, offset)}x`;
  const pieces = typed.split('__');
  const splice = pieces.length % 2 === 0 ? `${missingClosers(pieces.at(-1)!)}__` : '';
  const ending = `x${splice}${missingClosers(typed + splice)}`;
  const source = text.slice(start, offset).replaced([[offset - start, offset - start, ending]]);
  const aside = walk.aside();
  const around = [...template.ancestorsOf(node), ...(isElement(node) ? [node] : [])];
  const isScoping = (step: Step): boolean =>
    step.attribute !== attribute && /^(?:each|with|object|if|unless|switch)$/.test(step.name);
  const met = index.visits((one) => one.source === text && start <= one.offset && one.offset <= offset);
  const scopes =
    met.length > 0
      ? met.map(({ scope }) => scope)
      : (models.length > 0 ? models : [NO_MODEL]).map((model) =>
          scopeInside(around, pageScope(template, model), aside, isScoping),
        );
  const { mark } = aside;
  for (const scope of [...new Set(scopes)].slice(0, MOST_SCOPES)) {
    const at = new Context(aside, scope, node);
    const cut = attribute && { ...attribute, source, value: source.text, valueOffset: 0 };
    if (cut)
      scopeInside(
        [{ ...around.at(-1)!, attributes: [cut], children: [] }],
        scope,
        aside,
        (step) => step.attribute === cut,
      );
    else attempt(() => evaluateSource(source, undefined, at, true), node, at);
  }
  return aside.visits((one) => one.source === text, mark);
}

const CHOICES: Partial<Record<OccurrenceKind, (visits: readonly Visit[], check: ProjectCheck) => Choice[]>> = {
  variable: variables,
  property: members,
  method: members,
  field: (visits, check) => members(visits, check).filter(({ kind, isBuiltIn }) => kind === 'property' && !isBuiltIn),
  helper: (_, { typed }) => {
    const { helpers, scopedHelpers } = typed.compiler.dialects;
    return [...helpers.keys(), ...scopedHelpers.keys()]
      .filter((name) => /^\w+$/.test(name))
      .map((name) => {
        const isBuiltIn = typed.isBuiltInHelper(name);
        return {
          kind: 'helper',
          name: `#${name}`,
          isBuiltIn,
          description: isBuiltIn ? catalogue().helpers.get(name)?.description : undefined,
        };
      });
  },
  provider: (_, { typed, facts }) =>
    [...typed.compiler.exposed.keys()].map((name) => ({
      kind: 'helper',
      name: `@${name}`,
      detail: nameOf(typed.read(facts?.providers.get(name))),
    })),
  type: (_, { typed }) => [
    ...[...typed.compiler.types.keys()].map((name): Choice => ({ kind: 'type', name })),
    ...[...catalogue().types].map(([name, { description }]): Choice => ({
      kind: 'type',
      name,
      description,
      isBuiltIn: true,
    })),
  ],
  compared: (visits) =>
    ownersOf(visits).flatMap(({ literal, isWritten }) =>
      typeof literal === 'string' && !isWritten ? { kind: 'value', name: literal } : [],
    ),
  message: (visits, check) => keys(check, [...new Set(visits.flatMap(({ scope }) => scope.stack))]),
  template: (_, check) => templateNames(check),
  fragment: (visits) => fragments([...new Set(visits.flatMap(({ templates }) => templates ?? []))]),
  link: (_, check) => routes(check),
};

function variables(visits: readonly Visit[], { typed }: ProjectCheck): Choice[] {
  const scopes = visits.map(({ scope }) => scope);
  const own = [...new Set(scopes.flatMap((scope) => typed.variableNames(scope)))].map((name): Choice => {
    const values = scopes.map((scope) => findLocal(scope, name)?.value ?? scope.model.variables.get(name));
    return { kind: 'variable', name, detail: nameOf(typeSeen(values.map((value) => value?.type))) };
  });
  const fromWeb = [...WEB_VARIABLES].map((name): Choice => ({ kind: 'variable', name, isBuiltIn: true }));
  return [...own.filter(({ name }) => name !== SELECTED_OBJECT), ...fromWeb];
}

function members(visits: readonly Visit[], check: ProjectCheck): Choice[] {
  return membersOf(ownersOf(visits), check);
}

function membersOf(shapes: readonly Shape[], { typed }: ProjectCheck): Choice[] {
  // A layout's pages may each have a class of their own, and one of each name will do.
  const owners = new Map(shapes.flatMap((shape) => typed.members.names(shape).map((name) => [name, shape] as const)));
  return [...owners].map(([name, shape]) => {
    const { signatures = [], description, declarations = [] } = typed.members.describe(shape, name) ?? {};
    const isBuiltIn = declarations.length === 0 && !shape.declared?.property(name) && !shape.builtIn;
    const kind = typed.members.isMethod(shape, name) ? 'method' : 'property';
    return { kind, name, detail: signatures[0]?.text, description, isBuiltIn };
  });
}

function ownersOf(visits: readonly Visit[]): Shape[] {
  return [...new Set(visits.flatMap(({ owner }) => presentIn(owner?.type ?? [])))];
}

function keys({ catalogue: messages, project }: ProjectCheck, stack: readonly Template[]): Choice[] {
  const files = familiesSeenBy(stack, messages).flatMap((family) => [
    ...filesServing(family, project.defaultLocale),
    ...family.files,
  ]);
  return [
    ...[...new Set(files)].flatMap((file) =>
      [...file.byKey.values()].flatMap((entry): Choice[] =>
        entry.partOf
          ? []
          : spellingsOf(entry.key, file).map((name) => ({ kind: 'key', name, detail: textOfEntry(entry) })),
      ),
    ),
    ...[...messages.defaults].map(([name, detail]): Choice => ({ kind: 'key', name, detail })),
  ];
}

function templateNames({ folders }: ProjectCheck): Choice[] {
  return folders.templates.map(({ names, shownPath }) => ({ kind: 'template', name: names[0]!, detail: shownPath }));
}

function fragments(templates: readonly Template[]): Choice[] {
  return templates
    .flatMap(signaturesIn)
    .map(({ value }) => ({ kind: 'fragment', name: fragmentNameOf(value), detail: value }));
}

function routes({ facts }: ProjectCheck): Choice[] {
  return (facts?.routes ?? [])
    .map((route): Choice => ({ kind: 'route', name: linkTo(route), detail: `${route.at.file}:${route.at.line}` }))
    .filter(({ name }) => !name.includes('*'));
}

/** What no walk has met: the names of attributes and elements, and values that are no expressions yet. */
function inMarkup(cursor: Cursor, page: Page | undefined, check: ProjectCheck): Proposal[] {
  const { text, offset, node, element, attribute, template } = cursor;
  const rest = /^[\w:.-]*/.exec(text.text.slice(offset, offset + 100))![0];
  const propose = (typed: string, choices: Choice[]): Proposal[] => {
    const at = rangeOf({ source: text, offset: offset - typed.length, end: offset + rest.length });
    return choices.map((choice) => ({ ...choice, at }));
  };
  const start = expressionStart(cursor);
  if (start !== undefined) {
    const value = text.text.slice(start, offset);
    const steps = attribute ? check.typed.stepsFor(element!).filter((step) => step.attribute === attribute) : [];
    const takes = steps.find(({ processor }) => processor.takes)?.processor.takes;
    if (/~\{\s*$/.test(value) || (takes === 'fragment' && value === '')) return propose('', templateNames(check));
    if (takes === 'route' && value === '') return propose('', routes(check));
    const word = takes === 'rule' ? /(?<=^|[\s(!])\w*$/.exec(value)?.[0] : undefined;
    if (word !== undefined) return propose(word, membersOf(check.typed.members.ruleRoot(), check));
    if (!/^[\w-]*$/.test(value)) return [];
    if (typeof takes === 'object')
      return propose(
        value,
        takes.map((name) => ({ kind: 'value', name })),
      );
    const layouts = [...(page?.walk.templates.values() ?? [])].filter(
      (other) => other instanceof Template && other !== template,
    );
    return attribute && isDialectAttribute(attribute, 'layout', 'fragment')
      ? propose(value, fragments(layouts as Template[]))
      : [];
  }
  const { attributes, elements } = check.typed.compiler.dialects;
  const isOpenTag =
    node &&
    (isElement(node) || node.kind === 'text') &&
    !/^(?:script|style)$/.test(isElement(node) ? '' : (element?.key ?? ''));
  if (!isOpenTag) return [];
  // A tag that is not finished is text, or ends with its last attribute.
  const from = isElement(node) ? inFile(node).offset : text.text.lastIndexOf('<', offset - 1);
  const tag = from < 0 ? '' : text.text.slice(from, offset);
  if (/^<[\w:-]+$/.test(tag)) return propose(tag.slice(1), markupNames('element', elements));
  const typed = IN_TAG.exec(tag)?.[1];
  if (typed === undefined) return [];
  const isData = typed.startsWith('data-') || (usesDataPrefix(template) && !typed.includes(':'));
  const hasValue = /^\s*=/.test(text.text.slice(offset + rest.length, offset + rest.length + 20));
  const choices = markupNames('attribute', attributes).map((choice) => ({
    ...choice,
    name: isData && !choice.name.startsWith('hx:') ? `data-${choice.name.replace(':', '-')}` : choice.name,
    opensValue: choice.opensValue && !hasValue,
  }));
  return propose(typed, choices);
}

function markupNames(kind: ProposalKind, table: ReadonlyMap<string, readonly Processor[]>): Choice[] {
  const all = [...table].flatMap(([key, processors]) => {
    const { description, takes, names = [] } = processors.find((one) => one.description) ?? processors[0]!;
    const opensValue = kind === 'attribute' && takes !== 'nothing';
    const own = key.endsWith('*') ? names.map((name) => key.slice(0, -1) + name) : [key];
    return own.filter((name) => name.includes(':')).map((name) => ({ kind, name, description, opensValue }));
  });
  // A name with capitals is there in lower case too.
  const twins = new Set(all.flatMap(({ name }) => (/[A-Z]/.test(name) ? name.toLowerCase() : [])));
  return all.filter(({ name }) => !twins.has(name));
}
