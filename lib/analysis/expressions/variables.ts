import { refuseVariable } from '../../engine/compile/expressions/refusals.js';
import { SELECTED_OBJECT } from '../../engine/compile/scope.js';
import type { Span } from '../../engine/parse/source-text.js';
import { templateAt } from '../../engine/parse/template.js';
import { WEB_VARIABLES } from '../../engine/runtime/reads.js';
import { isSibling } from '../../engine/values/access/missing-names.js';
import { closest, didYouMean } from '../../options/did-you-mean.js';
import { ABSENT, ANYTHING, isUnknown, presentIn, typed, union, type Typed } from '../shapes/shape.js';
import { identityOf, type Context } from '../walk/context.js';
import { problemOf } from '../walk/engine-errors.js';
import { findLocal, type Scope } from '../walk/scope.js';
import type { Problem } from '../walk/visit.js';
import { narrowed } from './narrowing.js';
import { settled } from './reads.js';

/** A local, else what a `@thymesVar` comment declares, else the model's variable. */
export function findVariable(name: string, at: Context): Typed | undefined {
  const { project } = at;
  const own = templateAt(at.place);
  const findIn = (scope: Scope): Typed | undefined => {
    const local = findLocal(scope, name)?.value;
    if (local && !isUnknown(local.type)) return local;
    let declared = project.declarationsIn(own).variables.get(name);
    for (const template of scope.stack) declared ??= project.declarationsIn(template).variables.get(name);
    if (declared) return { ...declared, path: local?.path ?? name };
    const given = local ?? scope.model.variables.get(name);
    // What a dialect tests, such as who is signed in, may well be why the variable is there.
    return given && !local && at.scope.isVouchedFor ? { ...given, type: union(presentIn(given.type)) } : given;
  };
  at.walk.dependOn(`${name} ${own.name} ${at.scope.isVouchedFor}`, (around) => identityOf(findIn(around)));
  return findIn(at.scope) ?? (WEB_VARIABLES.has(name) ? typed(at.members.webVariable(name)) : undefined);
}

export function readVariable(name: string, span: Span, at: Context): Typed {
  const { scope } = at;
  const [occurrence, found] = [at.occurrence('variable', name, span), findVariable(name, at)];
  const refusal = found ? undefined : refuseVariable(name);
  const isUnsure = name === '' || refusal !== undefined || scope.model.isOpen || scope.isOpen;
  const absent = (): Typed => typed(ABSENT, { path: name, origin: scope.model.origin, missingAt: occurrence });
  const value = { ...(found ? current(found, at) : isUnsure ? ANYTHING : absent()), text: name, span };
  const outcome = refusal ? problemOf(refusal, at) : found ? 'ok' : isUnsure ? 'unknown' : unknownVariable(name, at);
  at.visit(occurrence, outcome, { value, declaredAt: findLocal(scope, name)?.declaredAt });
  // Findings hold for each page whose local is alike, but a look-up must find each page's own.
  if (at.project.facts.keepsValues) at.walk.dependOn(`declared ${name}`, (around) => placeOfLocal(around, name));
  return settled(value, occurrence, at);
}

function placeOfLocal(scope: Scope, name: string): string | undefined {
  const span = findLocal(scope, name)?.declaredAt;
  return span && `${span.source.label} ${span.source.inFile(span.offset).offset}`;
}

/** A value that was kept, with what has been proved of it since. */
export function current(value: Typed, at: Context): Typed {
  const type = narrowed(value.type, value.path, at.scope.facts);
  return type === value.type ? value : { ...value, type };
}

function unknownVariable(name: string, at: Context): Problem | undefined {
  const { project, scope } = at;
  const meantIn = (around: Scope): string | undefined =>
    closest(
      name,
      project.variableNames(around).filter((other) => !isSibling(name, other)),
    );
  at.walk.dependOn(`near ${name}`, meantIn);
  const meant = meantIn(scope);
  // A layout or fragment may offer an option that no page takes yet.
  if (at.isTested && at.isInserted && !meant) return undefined;
  const isSelected = at.local(SELECTED_OBJECT)?.type.some((shape) => shape.declared?.property(name));
  return {
    code: 'unknown-variable',
    message: `There is no variable "${name}"`,
    meant,
    advice: isSelected
      ? `For the property of the selected object, write *{${name}}.`
      : didYouMean(name, project.variableNames(scope)),
    origin: scope.model.origin,
    when: 'all',
  };
}
