import { elementsIn, isElement, type Node } from '../../../engine/parse/nodes.js';
import { fragmentNameOf, namesFragment } from '../../../engine/parse/selectors/parse-selector.js';
import { isMarkupMode, Template } from '../../../engine/parse/template.js';
import { matchesPattern } from '../../../resources/name-pattern.js';
import { rangeOf } from '../../finding.js';
import { templateNameOf, type Page } from '../../index/pages.js';
import { filesNamed, type MentionKind } from '../../look-ups/mention.js';
import { entryOf } from '../../project/message-catalogue.js';
import { IDLE, isPlainExpression } from '../../templates/app-compiler.js';
import { obstaclesOfValue } from './of-values.js';
import {
  calleeOf,
  escaped,
  isCovered,
  place,
  stringsInCode,
  textsInTemplates,
  type Obstacles,
  type Renaming,
} from './renaming.js';

const BY_KIND: Partial<Record<MentionKind, (renaming: Renaming) => Obstacles>> = {
  value: obstaclesOfValue,
  key: ofKey,
  fragment: ofFragment,
  template: ofTemplate,
};
const TAKES_NAME = /^(?:RenderView|Render|ModelAndView|\w+View|render|process\w*|stream|setViewName|getMessage\w*)$/;

export function findObstacle(renaming: Renaming): string | undefined {
  for (const search of [ofAnyName, BY_KIND[renaming.target.kind]!])
    for (const obstacle of search(renaming)) return obstacle;
  return undefined;
}

function* ofAnyName(renaming: Renaming): Obstacles {
  const { check, index, target, related } = renaming;
  const { facts, project } = check;
  if (project.failure) yield project.failure;
  const isLocal = target.kind === 'value' && related.every(({ visits }) => visits);
  if (!facts && !isLocal) yield 'the code may use it, and TypeScript has not read the code';
  for (const { at, isWritten, isOpen } of related) {
    if (/(?:^|\/)node_modules\/|\.d\.[cm]?ts$/.test(at.file)) yield `it is declared in ${at.file}`;
    if (!isWritten) yield `${place(at)} asks for it without writing it out`;
    if (isOpen) yield `${place(at)} is also used with a model or a layout that is not known`;
  }
  const word = new RegExp(`(?<![\\w-])${escaped(target.name)}(?![\\w-])`);
  for (const { occurrence } of index.visits(
    (_, { outcome }) => typeof outcome === 'object' && outcome.code === 'syntax',
  )) {
    const { source, offset, end } = occurrence;
    const attribute =
      source.text.slice(source.text.lastIndexOf('"', offset) + 1, end) + source.text.slice(end).split('"', 1)[0];
    if (word.test(attribute)) yield `${place(rangeOf(occurrence))} has a syntax error`;
  }
  for (const page of index.pages)
    if (word.test(project.files.text(page.file.path))) yield* unreadIn(page, word, renaming);
  if (target.kind !== 'value') yield* sharedConstants(renaming);
}

/** What the walks cannot see into. */
function* unreadIn({ template, file }: Page, word: RegExp, { check: { typed }, related }: Renaming): Obstacles {
  if (!(template instanceof Template)) return yield `${file.shownPath} cannot be read: ${template.reason}`;
  if (template.mistakes![0]) yield `${place(rangeOf(template.mistakes![0].span))} has a syntax error`;
  for (const element of elementsIn(template.whole.nodes)) {
    for (const attribute of element.attributes.filter(({ key, value }) => key.includes(':') && word.test(value))) {
      const step = typed.stepsFor(element).find((one) => one.attribute === attribute);
      const isUnread = step
        ? step.processor === IDLE && !isPlainExpression(attribute.value)
        : typed.hasForeignDialect(element);
      const at = rangeOf(attribute);
      if (isUnread && !isCovered(at, related))
        yield `it is not known what ${attribute.name} at ${place(at)} does with it`;
    }
  }
}

/** A constant that holds the name may serve for something else too, such as a route's path. */
function* sharedConstants({ check: { facts }, target, related }: Renaming): Obstacles {
  if (!facts) return;
  const { code, typescript: ts } = facts;
  for (const node of code.strings.filter(
    (one) => one.text.includes(target.name) && isCovered(code.rangeOf(one), related),
  )) {
    const holder = ts.isAsExpression(node.parent) ? node.parent.parent : node.parent;
    const isConstant =
      ts.isVariableDeclaration(holder) ||
      ts.isPropertyDeclaration(holder) ||
      ts.isEnumMember(holder) ||
      ts.isPropertyAssignment(holder);
    for (const use of isConstant ? code.referencesTo(holder) : []) {
      const isAnswer = ts.isReturnStatement(use.parent) || ts.isConditionalExpression(use.parent);
      if (!isAnswer && !TAKES_NAME.test(calleeOf(use, ts)))
        yield `${place(code.rangeOf(use))} uses its constant for something else`;
    }
  }
}

function* ofKey(renaming: Renaming): Obstacles {
  const { check, index, target, related, others, spell } = renaming;
  const files = check.catalogue.families.flatMap((family) => family.files);
  for (const file of files) {
    if (file.failure) yield `${file.shownPath} cannot be read`;
    const { partOf } = entryOf(target.name, file) ?? {};
    if (partOf) yield `it is a part of "${partOf}"`;
    for (const newName of new Set(related.map(spell)))
      if (entryOf(newName, file)) yield `${file.shownPath} has "${newName}" already`;
  }
  const isGroup = files.some((file) => entryOf(target.name, file)?.group);
  for (const name of new Set(related.map((one) => one.name))) {
    yield* computedUses(renaming, name);
    for (const other of isGroup ? others : [])
      if (!other.declares && other.name.startsWith(`${name}.`)) yield `${place(other.at)} asks for a part of it`;
    if (check.catalogue.defaults.has(name)) yield 'the option defaultMessages has it too';
    if (check.messages.isImplied(name, index))
      yield 'a form or the code may find it by its name, as a label, an error or a key that is put together';
    yield* stringsInCode(renaming, name);
  }
}

function* ofFragment({ target, related, others, spell }: Renaming): Obstacles {
  const templates = new Set(related.flatMap(({ templates: own = [] }) => own));
  for (const { name, isOpen, at, templates: own = [] } of others) {
    const isNear = own.length === 0 || own.some((one) => templates.has(one));
    if (isOpen && isNear && matchesPattern(target.name, name)) yield `${place(at)} may ask for it`;
  }
  const isOther = (node: Node): boolean =>
    !isElement(node) || !node.attributes.some((one) => namesFragment(one) && fragmentNameOf(one.value) === target.name);
  // A selector picks the elements of that tag name too.
  for (const template of [...templates].filter(({ mode }) => isMarkupMode(mode))) {
    const taken = template.select([spell(target)])?.nodes.find(isOther);
    if (taken) yield `the new name picks ${place(rangeOf(taken))} already`;
    const isSelected = related.some(({ visits, templates: own }) => visits && own?.includes(template));
    const also = isSelected ? template.select([target.name])?.nodes.find(isOther) : undefined;
    if (also) yield `it also picks ${place(rangeOf(also))}`;
  }
}

function* ofTemplate(renaming: Renaming): Obstacles {
  const { check, target, others, spell } = renaming;
  const [taken] = filesNamed(spell(target), check);
  if (taken) yield `${taken.shownPath} has that name`;
  for (const { names, shownPath } of filesNamed(target.name, check)) {
    for (const name of target.declarations.some(({ file }) => file === shownPath) ? names : []) {
      if (!shownPath.includes(name)) yield `a resolver knows it as "${name}"`;
      if (/^error(?:\/(?:\d\w\w|htmx))?$/.test(name)) yield 'an error finds this page by its name';
      yield* computedUses(renaming, name);
      for (const { view, origin, isNamed } of check.facts?.renders ?? [])
        if (!isNamed && templateNameOf(view) === name)
          yield `${origin.name} shows it because of its route. Give that its view's name first`;
      // A word alone is more often something else.
      if (name.includes('/') || others.some((other) => other.name === '*')) yield* stringsInCode(renaming, name);
    }
  }
}

/** A name of which nothing is written may be any. It must then stand in a string somewhere. */
function* computedUses(renaming: Renaming, name: string): Obstacles {
  const computed = renaming.others.filter((one) => one.name.includes('*') && matchesPattern(name, one.name));
  for (const one of computed) if (/[^*.]/.test(one.name)) yield `${place(one.at)} may ask for it, as "${one.name}"`;
  const elsewhere = { ...renaming, others: renaming.others.filter((one) => !computed.includes(one)) };
  for (const at of computed.length > 0 ? textsInTemplates(elsewhere, `'${escaped(name)}'`) : [])
    yield `${place(at)} has it in a string, which may mean it`;
}
