import { WEB_VARIABLES } from '../../../engine/runtime/reads.js';
import { isSibling } from '../../../engine/values/access/missing-names.js';
import { didYouMean } from '../../../options/did-you-mean.js';
import { ABSENT, ANYTHING, isUnknown, presentIn, typed, union, type Typed } from '../shapes/shape.js';
import type { Site } from '../sites.js';
import type { Spot } from '../walk/spot.js';
import { narrowed } from './narrowing.js';
import { settle } from './reads.js';

/** A local, else what a `@thymesVar` comment declares, else the model's variable. */
export function findVariable(name: string, at: Spot): Typed | undefined {
  const local = at.local(name);
  if (local && !isUnknown(local.type)) return local;
  const declared = at.declared(name);
  if (declared) return { ...declared, path: local?.path ?? name };
  if (local) return local;
  const given = at.model.variables.get(name);
  // What a dialect tests, such as who is signed in, may well be why the variable is there.
  if (given && at.scope.isVouchedFor) return { ...given, type: union(presentIn(given.type)) };
  return given ?? (WEB_VARIABLES.has(name) ? typed(at.members.webVariable(name)) : undefined);
}

export function readVariable(name: string, at: Spot, site = at.site(name, name)): Typed {
  const found = findVariable(name, at);
  if (found) {
    at.pass(site, 'ok');
    return settle({ ...current(found, at), text: name }, site, at);
  }
  if (at.model.isOpen || at.scope.isOpen) {
    at.giveUp(site);
    return settle({ ...ANYTHING, text: name }, site, at);
  }
  reportUnknown(name, site, at);
  return typed(ABSENT, { path: name, text: name, origin: at.model.origin, missingAt: site });
}

/** A value that was kept, with what has been proved of it since. */
export function current(value: Typed, at: Spot): Typed {
  const type = narrowed(value.type, value.path, at.scope.facts);
  return type === value.type ? value : { ...value, type };
}

function reportUnknown(name: string, site: Site, at: Spot): void {
  const suggestion = didYouMean(
    name,
    at.variableNames().filter((other) => !isSibling(name, other)),
  );
  // A layout or fragment may offer an option that no page takes yet.
  if (at.isTested && at.isInserted && !suggestion) return;
  const selected = at.local('th:object');
  const isSelected = selected?.type.some((shape) => shape.declared?.property(name));
  at.report(site, {
    code: 'unknown-variable',
    message: `There is no variable "${name}"`,
    suggestion,
    advice: isSelected
      ? `For the property of the selected object, write *{${name}}.`
      : didYouMean(name, at.variableNames()),
    origin: at.model.origin,
    scope: 'all',
  });
}
