import { TemplateError, TemplateNotFoundError } from '../../../errors.js';
import type { ExpressionUse } from '../../dialect.js';
import type { FragmentNode, StandardNode } from '../../parse/expressions/ast.js';
import { hasHoles } from '../../parse/expressions/preprocessing.js';
import type { Place } from '../../parse/source-text.js';
import { templateAt, type Selection, type Template } from '../../parse/template.js';
import { EMPTY_FRAGMENT, Fragment, isSpecial, partsOf } from '../../runtime/fragment.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import type { Render } from '../../runtime/render.js';
import type { TemplateCache } from '../../template-cache.js';
import { settled } from '../code/ops.js';
import { argumentsJs, listJs, splittable, toCode } from '../code/to-js.js';
import { constant, constantText, mapOutcomes, NULL, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';

/** What the template wrote of one `~{…}`. */
interface Reference {
  readonly place: Place;
  readonly nearby: readonly Template[];
  readonly names: readonly string[] | undefined;
  readonly required: boolean;
  /** The name was spliced in, and may bring a selector with it. */
  readonly spliced: boolean;
  readonly templates: TemplateCache;
}

const THIS = constant('this');

/** Whether a fragment that is the result of a whole expression must exist. Elsewhere one that does not is null. */
export function mustExist(node: StandardNode, use: ExpressionUse | undefined): boolean {
  return use === 'fragment' || (node.kind === 'fragment' && use !== 'lookup' && use !== 'restricted');
}

/** Where a fragment without a template's name is looked for: its own template, then outward. */
export function templatesNear(place: Place, stack: readonly Template[]): Template[] {
  return [...new Set([templateAt(place), ...stack.toReversed()])];
}

export function nullFragmentName(): TemplateError {
  const reason = "The fragment to insert is null, or its template's name is. Add ?: ~{} if it is optional";
  return new TemplateError(reason, { diagnosis: { kind: 'not-a-fragment' } });
}

/** Turns `~{…}` into a fragment that is known now, or into code that finds it. */
export function compileFragment(
  node: FragmentNode,
  compile: (node: StandardNode, use: ExpressionUse) => Value,
  required: boolean,
  at: Emitter,
): Value {
  if (!node.template && !node.selector) return constant(EMPTY_FRAGMENT);
  const reference: Reference = {
    place: at.place,
    nearby: templatesNear(at.place, at.scope.stack),
    names: node.names,
    required,
    spliced: node.template?.kind === 'text' && hasHoles(node.template.text) && !node.selector,
    templates: at.unit.environment.templates,
  };
  const args = node.args.map((arg) => compileArgument(compile(arg, 'restricted'), at));
  const part = (written: StandardNode): Value =>
    splittable(compile(written, 'fragment'), () => listJs(args, at.unit), at.unit);
  const name = node.template ? part(node.template) : THIS;
  const selector = node.selector ? part(node.selector) : NULL;
  const resolve = (oneName: Value, oneSelector: Value): Value => {
    const bare = !node.selector && args.length === 0;
    const isGiven = bare && (oneName.kind === 'fragment' || (oneName.kind === 'constant' && isSpecial(oneName.value)));
    if (isGiven) return oneName;
    if (required && oneName.kind === 'constant' && oneName.value === null) at.report(nullFragmentName(), true);
    const known = findNow(reference, constantText(oneName), oneSelector, args, at);
    const found = (list: string): string =>
      settled(at.call(findLater, at.unit.ref(reference), 'r', oneName, oneSelector, list));
    return known ?? { kind: 'code', js: at.pointed(found, argumentsJs(args, at.unit)), special: true };
  };
  return selector.kind === 'constant'
    ? mapOutcomes(name, (outcome) => resolve(outcome, selector))
    : mapOutcomes(
        splittable(selector, () => at.js(name), at.unit),
        (outcome) => resolve(name, outcome),
      );
}

/** A fragment that is only passed through must be found even if its arguments cannot be worked out. */
function compileArgument(value: Value, at: Emitter): Value {
  if (!at.scope.silence || value.kind === 'constant' || value.kind === 'fragment') return value;
  return at.hold({ ...toCode(value, at.unit), held: false });
}

function findNow(
  reference: Reference,
  name: string | undefined,
  selector: Value,
  args: readonly Value[],
  at: Emitter,
): Value | undefined {
  if (name === undefined || selector.kind !== 'constant') return undefined;
  const { unit } = at;
  if (at.scope.timed) unit.checkClock();
  const isNearby = name === 'this' || name === '';
  const template = isNearby ? undefined : unit.settings.template(name);
  if (!isNearby && !template) {
    unit.wanted.add(name);
    return undefined;
  }
  const candidates = isNearby ? reference.nearby : [template as Template];
  for (const candidate of candidates) unit.templates.add(candidate);
  try {
    const selection = select(candidates, plainText(selector.value), reference);
    return selection ? { kind: 'fragment', selection, names: reference.names, args } : NULL;
  } catch (error) {
    return at.failure(error, isNearby);
  }
}

function findLater(
  reference: Reference,
  render: Render,
  given: unknown,
  givenSelector: unknown,
  args: unknown[],
): unknown {
  const { names, required } = reference;
  if (isSpecial(given) && givenSelector === null) {
    return given instanceof Fragment && args.length > 0 ? new Fragment({ ...partsOf(given), names, args }) : given;
  }
  if (given === null || given === undefined) {
    if (required) throw nullFragmentName();
    return null;
  }
  const text = plainText(given, render);
  const splitAt = reference.spliced ? text.indexOf('::') : -1;
  const name = (splitAt < 0 ? text : text.slice(0, splitAt)).trim();
  const selector = splitAt < 0 ? plainText(givenSelector, render) : text.slice(splitAt + 2);
  const from = (candidates: readonly Template[]): Fragment | null => {
    const selection = select(candidates, selector, reference);
    return selection ? new Fragment({ selection, names, args }) : null;
  };
  if (name === 'this' || (name === '' && selector)) return from(reference.nearby);
  const template = reference.templates.forRender(name, render);
  if (!(template instanceof Promise)) return from([template]);
  return template.then(
    (loaded) => from([loaded]),
    (failure: unknown) => {
      if (required || !(failure instanceof TemplateNotFoundError)) throw failure;
      return null;
    },
  );
}

/** What the selector picks from the first template in which it picks anything. */
export function select(
  candidates: readonly Template[],
  written: string,
  { required, nearby, place }: Pick<Reference, 'required' | 'nearby' | 'place'>,
): Selection | undefined {
  // Thymeleaf 2 wrote a selector in square brackets.
  const selector = written
    .trim()
    .replace(/^\[(.*[^'])\]$/s, '$1')
    .trim();
  for (const candidate of candidates) {
    // A template that is being rendered may have been loaded once more, if it is not cached or has another name.
    const { resourceName, source } = candidate.loaded;
    const template =
      nearby.find(({ loaded }) => loaded.resourceName === resourceName && loaded.source === source) ?? candidate;
    const selection = template.select(selector ? [selector] : []);
    if (!selection || (!required && selection.nodes.length === 0)) continue;
    return selection.whole || !nearby.includes(template) ? selection : { ...selection, takenBy: place };
  }
  if (!required) return undefined;
  throw new TemplateError(
    `The template "${candidates[0]?.name.slice(0, 120)}" has no fragment "${selector.slice(0, 120)}"`,
    { diagnosis: { kind: 'missing-fragment', name: selector, template: candidates[0]?.name ?? '' } },
  );
}
