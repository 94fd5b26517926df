import { WEB_VARIABLES } from '../../../engine/runtime/reads.js';
import { messageArguments } from '../../expressions/messages.js';
import { isWithinRange, printPosition, rangeOf, type Range } from '../../finding.js';
import { keysInModel } from '../../look-ups/in-templates.js';
import type { Mention } from '../../look-ups/mention.js';
import { CodeService } from '../../program/language-service.js';
import { presentIn, type Shape } from '../../shapes/shape.js';
import { findLocal } from '../../walk/scope.js';
import {
  escaped,
  isCovered,
  place,
  stringsInCode,
  textsInTemplates,
  type Obstacles,
  type Renaming,
} from './renaming.js';

const isVariable = ({ visits }: Mention): boolean => ['variable', 'local'].includes(visits?.[0]!.occurrence.kind ?? '');
const isMember = (one: Mention): boolean => one.visits !== undefined && !isVariable(one);
const isDeclaredInCode = ({ declares, visits }: Mention): boolean => declares === true && !visits;

export function* obstaclesOfValue(renaming: Renaming): Obstacles {
  const { check, target, related, spell, edits } = renaming;
  const declared = related.filter(isDeclaredInCode);
  if (spell(target) in Object.prototype) yield `every object has a "${spell(target)}"`;
  if (related.some(isVariable)) yield* ofVariable(renaming, declared);
  for (const name of related.some(isMember) ? new Set(declared.map((one) => one.name)) : [])
    yield* ofMember(renaming, name, declared);
  // As in `#vars['name']` and `map.get('name')`.
  const isNear = (file: string): boolean => declared.length > 0 || related.some(({ at }) => at.file === file);
  for (const at of textsInTemplates(renaming, `(?<=\\w)[[(]\\s*'${escaped(target.name)}'`, isNear))
    yield `${place(at)} has it in a string, which may mean it`;
  // TypeScript's rename does not follow a value that only happens to have the right shape.
  const error = declared.length > 0 && CodeService.of(check.facts!.code.loaded).newErrorAfter(edits);
  if (error) yield error;
}

function* ofVariable(renaming: Renaming, declared: readonly Mention[]): Obstacles {
  const { check, index, related, spell } = renaming;
  const { facts, typed } = check;
  const variables = related.filter((one) => isVariable(one) && one.check === check);
  if (!variables[0]) return;
  const [{ name }, newName] = [variables[0], spell(variables[0])];
  if (WEB_VARIABLES.has(newName)) yield `"${newName}" is built in`;
  for (const { at, visits = [], suffix = '', declarations } of variables) {
    if (visits.some(({ scope }) => typed.variableNames(scope).includes(newName + suffix)))
      yield `${place(at)} sees another "${newName + suffix}"`;
    if (visits.some(({ scope }) => !findLocal(scope, name) && scope.model.render?.forms?.has(name)))
      yield "it is a form's name, which its messages have too";
    // The key in `model.set(KEY, value)` is a constant's name.
    const isWritten = keysInModel(visits).every(
      (key) => key && (facts!.typescript.isStringLiteralLike(key) || Reflect.get(key.parent, 'name') === key),
    );
    if (!isWritten) yield `a handler gives it to ${at.file} without writing its name`;
    const comment = declarations.find((range) => !related.some((one) => isWithinRange(range, one.at)));
    if (comment) yield `${place(comment)} declares it too`;
  }
  const places = new Set(variables.flatMap(({ declarations }) => declarations.map(printPosition)));
  const renders = new Set(
    declared.length > 0
      ? variables.flatMap(({ visits }) => visits!.flatMap(({ scope }) => scope.model.render ?? []))
      : [],
  );
  for (const { scope, occurrence } of index.visits((one) => one.kind === 'variable' && one.name === newName)) {
    const local = findLocal(scope, name)?.declaredAt;
    if ((local && places.has(printPosition(rangeOf(local)))) || renders.has(scope.model.render!))
      yield `${place(rangeOf(occurrence))} reads another "${newName}"`;
  }
  for (const { view, written } of facts?.namedViews ?? [])
    if (new RegExp(`[(,]\\s*${escaped(name)}\\s*=`).test(view)) yield `${place(written.at)} passes it by name`;
  for (const { url, written } of declared.length > 0 ? facts!.namedUrls : [])
    if (url.includes(`{${name}}`)) yield `${place(written.at)} may put it into a URL`;
  yield* stringsInCode(renaming, name, (at) => declared.some((one) => one.at.file === at.file));
}

function* ofMember(renaming: Renaming, name: string, declared: readonly Mention[]): Obstacles {
  const { check, index, related, others, spell } = renaming;
  const { code, typescript: ts, renders } = check.facts!;
  const isOurs = (at: Range): boolean => isCovered(at, declared);
  const hasIt = (shape: Shape): boolean =>
    shape.declared?.describe(name)?.declarations.some((node) => isOurs(code.rangeOf(node))) === true;
  for (const one of others.filter((other) => other.isOpen && isMember(other)))
    yield `${place(one.at)} reads "${one.name}" from a value whose type is not known`;
  for (const one of related.filter(isMember)) {
    const owners = one.visits!.flatMap(({ owner }) => presentIn(owner?.type ?? []));
    const taken = owners.find((shape) =>
      [one, ...declared].some((mention) => shape.declared?.property(spell(mention))),
    );
    if (taken) yield `${taken.name()} has such a member already`;
  }
  for (const { occurrence, owner, scope } of index.visits(
    ({ kind }, visit) => kind === 'message' && visit.owner !== undefined,
  )) {
    if (messageArguments(check.catalogue, occurrence.name, scope.stack).has(name) && owner!.type.some(hasIt))
      yield `the message "${occurrence.name}" reads {${name}}`;
  }
  const isField = related.some(({ visits }) => visits?.[0]!.occurrence.kind === 'field');
  if (isField || renders.some(({ forms = [] }) => [...forms].some((form) => check.typed.formsNamed(form).some(hasIt))))
    yield* ofField(renaming, name);
  yield* stringsInCode(renaming, name);
  // Where it is optional, a value that keeps the old name still compiles.
  const words = code.named(name);
  if (!words.some((word) => Reflect.get(word.parent, 'questionToken') && isOurs(code.rangeOf(word)))) return;
  for (const word of words) {
    const { parent } = word;
    const isKey =
      ts.isObjectLiteralElement(parent) && parent.name === word && ts.isObjectLiteralExpression(parent.parent);
    const isLoose = isKey && !code.checker.getContextualType(parent.parent) && !isCovered(code.rangeOf(word), related);
    if (isLoose && !renders.some(({ variables }) => variables.get(name)?.keys?.includes(word)))
      yield `it is optional, and the object at ${place(code.rangeOf(word))} may give it`;
  }
}

function* ofField(renaming: Renaming, name: string): Obstacles {
  const { check, index } = renaming;
  const keys = check.catalogue.families.flatMap(({ files }) => files).flatMap(({ byKey }) => [...byKey.keys()]);
  const label = keys.find((key) => `.${key}`.endsWith(`.${name}`) && check.messages.isImplied(key, index));
  if (label) yield `it is a form's field, and the message "${label}" is found by its name`;
  const path = `(?:[\\w.[\\]]*\\.)?${escaped(name)}(?![\\w-])`;
  for (const at of textsInTemplates(renaming, `(?:\\bname=["']|@\\{[^"]*[(,]\\s*(?=${path}\\s*=))${path}`))
    yield `it is a form's field, which ${place(at)} may send`;
}
