import { elementsIn } from '../../engine/parse/nodes.js';
import { fragmentNameOf, namesFragment } from '../../engine/parse/selectors/parse-selector.js';
import { isMarkupMode, Template } from '../../engine/parse/template.js';
import { matchesPattern } from '../../resources/name-pattern.js';
import type { ProjectCheck } from '../check-project.js';
import { messageArguments } from '../expressions/messages.js';
import { isWithinRange, printPosition, rangeOf, type Position, type Range } from '../finding.js';
import { templateNameOf, type Page } from '../index/pages.js';
import type { TemplateIndex } from '../index/template-index.js';
import { stringsInCode } from '../look-ups/in-code.js';
import { keysInModel } from '../look-ups/in-templates.js';
import { filesNamed, type Mention } from '../look-ups/mention.js';
import type { Checks } from '../look-ups/references.js';
import { entryOf } from '../project/message-catalogue.js';
import { presentIn } from '../shapes/shape.js';
import { IDLE } from '../templates/app-compiler.js';
import { findLocal } from '../walk/scope.js';

export interface Renaming {
  readonly checks: Checks;
  readonly target: Mention;
  readonly related: readonly Mention[];
  /** The mentions of its kind that are not known to be of it. */
  readonly others: readonly Mention[];
  /** The name that a mention is to have. */
  readonly spell: (mention: Mention) => string;
}

type Search = (renaming: Renaming, check: ProjectCheck, index: TemplateIndex) => Iterable<string>;

/** Why a rename would leave something behind, or change what a name means. */
export async function findObstacle(renaming: Renaming): Promise<string | undefined> {
  const own = { value: ofValue, key: ofKey, fragment: ofFragment, template: ofTemplate }[
    renaming.target.kind as string
  ]!;
  for (const check of renaming.checks) {
    const index = await check.index();
    for (const search of [ofAnyName, own]) for (const obstacle of search(renaming, check, index)) return obstacle;
  }
  return undefined;
}

const ofAnyName: Search = function* ({ target, related }, check, index) {
  const { facts, project } = check;
  if (project.failure) yield project.failure;
  const isLocal = target.kind === 'value' && related.every(({ visits }) => visits);
  if (!facts && !isLocal) yield 'the code may use it, and TypeScript has not read the code';
  for (const { at, isWritten, isOpen } of related) {
    if (/(?:^|\/)node_modules\/|\.d\.[cm]?ts$/.test(at.file)) yield `it is declared in ${at.file}`;
    if (!isWritten) yield `${place(at)} asks for it without writing it out`;
    if (isOpen) yield `${place(at)} may mean something else too, which is not known`;
  }
  const word = new RegExp(`(?<![\\w-])${target.name.replace(/\W/g, '\\$&')}(?![\\w-])`);
  const broken = index.visits((_, { outcome }) => typeof outcome === 'object' && outcome.code === 'syntax');
  for (const { scope, occurrence } of broken)
    if (scope.stack.length > 0 && word.test(occurrence.source.text))
      yield `${place(rangeOf(occurrence))} has a syntax error`;
  for (const page of index.pages)
    if (word.test(project.files.text(page.file.path))) yield* unreadIn(page, word, related, check);
};

/** What the walks cannot see into. */
function* unreadIn(
  { template, file }: Page,
  word: RegExp,
  related: readonly Mention[],
  { typed }: ProjectCheck,
): Iterable<string> {
  if (!(template instanceof Template) || template.mistakes!.length > 0)
    return yield `${file.shownPath} has a syntax error`;
  for (const element of elementsIn(template.whole.nodes)) {
    const steps = typed.stepsFor(element);
    for (const attribute of element.attributes.filter(({ key, value }) => key.includes(':') && word.test(value))) {
      const step = steps.find((one) => one.attribute === attribute);
      const isForeign = step ? step.processor === IDLE : typed.hasForeignDialect(element);
      const at = rangeOf(attribute);
      if (isForeign && !related.some((one) => isWithinRange(one.at, at)))
        yield `it is not known what ${attribute.name} at ${place(at)} does with it`;
    }
  }
}

const ofValue: Search = function* ({ target, related, others, spell }, check, index) {
  const { facts, typed, catalogue } = check;
  const isVariable = ({ visits }: Mention): boolean =>
    ['variable', 'local'].includes(visits?.[0]!.occurrence.kind ?? '');
  const declared = related.filter(({ declares, visits }) => declares && !visits);
  const isProperty = related.some((one) => one.visits && !isVariable(one));
  for (const one of isProperty ? others : [])
    if (one.isOpen && !isVariable(one))
      yield `${place(one.at)} reads "${one.name}" from a value whose type is not known`;
  for (const one of related.filter((mention) => mention.check === check)) {
    const newName = spell(one);
    if (!one.visits) continue;
    if (!isVariable(one)) {
      const owners = one.visits.flatMap(({ owner }) => presentIn(owner?.type ?? []));
      const taken = owners.find((shape) =>
        [newName, ...declared.map(spell)].some((name) => shape.declared?.property(name)),
      );
      if (taken) yield `${taken.name()} has such a member already`;
      continue;
    }
    for (const { scope } of one.visits) {
      if (typed.variableNames(scope).includes(newName)) yield `${place(one.at)} sees another "${newName}"`;
      if (!findLocal(scope, one.name) && scope.model.render?.forms?.has(one.name))
        yield "it is a form's name, which its messages have too";
    }
    if (keysInModel(one.visits).includes(undefined))
      yield `a handler gives it to ${one.at.file} without writing its name`;
    const comment = one.declarations.find((range) => !related.some(({ at }) => isWithinRange(range, at)));
    if (comment) yield `${place(comment)} declares it too`;
  }
  const variables = related.filter(isVariable);
  if (variables[0]) {
    const [newName, places] = [
      spell(variables[0]),
      new Set(variables.flatMap(({ declarations }) => declarations.map(printPosition))),
    ];
    const renders = new Set(
      variables.flatMap(({ visits }) => (declared.length > 0 ? visits!.map(({ scope }) => scope.model.render) : [])),
    );
    for (const { scope, occurrence } of index.visits(({ kind, name }) => kind === 'variable' && name === newName)) {
      const local = findLocal(scope, variables[0].name)?.declaredAt;
      const isCaught =
        (local && places.has(printPosition(rangeOf(local)))) || (scope.model.render && renders.has(scope.model.render));
      if (isCaught) yield `${place(rangeOf(occurrence))} reads another "${newName}"`;
    }
    const given = new RegExp(`[(,]\\s*${target.name}\\s*=`);
    for (const { view, written } of facts?.namedViews ?? [])
      if (given.test(view)) yield `${place(written.at)} passes it by name`;
    for (const { url, written } of declared.length > 0 ? (facts?.namedUrls ?? []) : [])
      if (url.includes(`{${target.name}}`)) yield `${place(written.at)} may put it into a URL`;
    yield* strayStrings(check, related, target.name, (at) => declared.some((one) => one.at.file === at.file));
  }
  const names = new Set(declared.map(({ name }) => name));
  const hasIt = ({ declared: type }: ReturnType<typeof presentIn>[number], name: string): boolean =>
    type
      ?.describe(name)
      ?.declarations.some((node) => declared.some(({ at }) => isWithinRange(at, facts!.code.rangeOf(node)))) === true;
  for (const name of names) {
    for (const { occurrence, owner, scope } of index.visits(
      ({ kind }, visit) => kind === 'message' && visit.owner !== undefined,
    )) {
      const isRead = messageArguments(catalogue, occurrence.name, scope.stack).has(name);
      if (isRead && owner!.type.some((shape) => hasIt(shape, name)))
        yield `the message "${occurrence.name}" reads {${name}}`;
    }
    const forms = facts?.renders.flatMap((render) => [...(render.forms ?? [])]) ?? [];
    const isField = related.some(({ visits }) => visits?.[0]!.occurrence.kind === 'field');
    if (!isField && !forms.some((form) => typed.formsNamed(form).some((shape) => hasIt(shape, name)))) continue;
    const keys = catalogue.families.flatMap(({ files }) => files).flatMap(({ byKey }) => [...byKey.keys()]);
    const label = keys.find((key) => `.${key}`.endsWith(`.${name}`) && check.messages.isImplied(key, index));
    if (label) yield `it is a form's field, and the message "${label}" is found by its name`;
    for (const { template } of index.pages)
      for (const { attributes } of template instanceof Template ? elementsIn(template.whole.nodes) : []) {
        const plain = attributes.find(({ key, value }) => key === 'name' && value.split(/[.[]/).includes(name));
        if (plain && !attributes.some(({ key }) => /th[:-]field$/.test(key)))
          yield `it is a form's field, which ${place(rangeOf(plain))} may send`;
      }
  }
};

const ofKey: Search = function* ({ target, related, others, spell }, check, index) {
  const files = check.catalogue.families.flatMap((family) => family.files);
  const [names, newNames] = [new Set(related.map(({ name }) => name)), new Set(related.map(spell))];
  for (const file of files) {
    if (file.failure) yield `${file.shownPath} cannot be read`;
    const { partOf } = entryOf(target.name, file) ?? {};
    if (partOf) yield `it is a part of "${partOf}"`;
    for (const newName of newNames) if (entryOf(newName, file)) yield `${file.shownPath} has "${newName}" already`;
  }
  const isGroup = files.some((file) => entryOf(target.name, file)?.group);
  for (const name of names) {
    for (const other of others) {
      if (mayMean(other, name)) yield `${place(other.at)} may ask for it, as "${other.name}"`;
      if (isGroup && !other.declares && other.name.startsWith(`${name}.`))
        yield `${place(other.at)} asks for a part of it`;
    }
    if (check.catalogue.defaults.has(name)) yield 'the option defaultMessages has it too';
    if (check.messages.isImplied(name, index))
      yield 'a form or the code may find it by its name, as a label, an error or a key that is put together';
    yield* strayStrings(check, related, name);
  }
};

const ofFragment: Search = function* ({ target, related, others, spell }) {
  const templates = new Set(related.flatMap(({ templates: own = [] }) => own));
  for (const { name, isOpen, at, templates: own = [] } of others) {
    const isNear = own.length === 0 || own.some((one) => templates.has(one));
    if (isOpen && isNear && matchesPattern(target.name, name)) yield `${place(at)} may ask for it`;
  }
  for (const template of [...templates].filter(({ mode }) => isMarkupMode(mode))) {
    const [taken] = template.select([spell(target)])?.nodes ?? [];
    const isNamed = (node: object): boolean =>
      elementsIn([node as never])[0]!.attributes.some(
        (one) => namesFragment(one) && fragmentNameOf(one.value) === target.name,
      );
    // A selector picks the elements of that tag name too.
    if (taken && !isNamed(taken)) yield `the new name picks ${place(rangeOf(taken))} already`;
    const isSelected = related.some(
      ({ declares, visits, templates: own }) => !declares && visits && own?.includes(template),
    );
    const also = isSelected ? template.select([target.name])?.nodes.find((node) => !isNamed(node)) : undefined;
    if (also) yield `it also picks ${place(rangeOf(also))}`;
  }
};

const ofTemplate: Search = function* ({ target, related, others, spell }, check) {
  const files = filesNamed(target.name, check).filter(({ shownPath }) =>
    target.declarations.some(({ file }) => file === shownPath),
  );
  const [taken] = filesNamed(spell(target), check);
  if (taken) yield `${taken.shownPath} has that name`;
  for (const { names, shownPath } of files) {
    const alias = names.find((name) => !shownPath.includes(name));
    if (alias) yield `a resolver knows it as "${alias}"`;
    for (const name of names) {
      for (const other of others)
        if (mayMean(other, name)) yield `${place(other.at)} may ask for it, as "${other.name}"`;
      for (const { view, origin, isNamed } of check.facts?.renders ?? [])
        if (!isNamed && templateNameOf(view) === name)
          yield `${origin.name} shows it because of its route. Give that its view's name first`;
      // A word alone is more often something else.
      const isAskedFor = name.includes('/') || others.some((other) => other.name === '*');
      if (isAskedFor) yield* strayStrings(check, related, name, (at) => !isPathOfRoute(at));
    }
  }
};

function isPathOfRoute({ excerpt = '' }: Range): boolean {
  return /@(?:Controller|Get|Post|Put|Patch|Delete|All)\(['"`]$/.test(
    excerpt.slice(0, excerpt.split('\n')[1]?.indexOf('^')),
  );
}

/** A name of which nothing is written may be any. It gets it from a string, which `strayStrings` finds. */
function mayMean({ name: pattern }: Mention, name: string): boolean {
  return pattern.includes('*') && /[^*.]/.test(pattern) && matchesPattern(name, pattern);
}

function* strayStrings(
  check: ProjectCheck,
  related: readonly Mention[],
  name: string,
  matters = (_at: Range) => true,
): Iterable<string> {
  for (const { at } of stringsInCode(check, (text) => text === name))
    if (matters(at) && !related.some((one) => isWithinRange(one.at, at)))
      yield `${place(at)} has it in a string, which may mean it`;
}

function place({ file, line }: Position): string {
  return `${file}:${line}`;
}
