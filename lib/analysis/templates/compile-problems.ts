import type { Compiler } from '../../engine/compile/compiler.js';
import { findAttribute } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import type { Template } from '../../engine/parse/template.js';
import type { TemplateLocation } from '../../errors.js';
import { closest, didYouMean } from '../../options/did-you-mean.js';
import { findingVia, positionOf, printPosition, type Finding, type FindingCode } from '../finding.js';
import { isTypeKnown } from './app-compiler.js';
import type { Callers } from './callers.js';
import type { Inspection, Problem } from './inspection.js';
import { elementsIn } from './surroundings.js';
import type { TemplateLoader } from './template-loader.js';

interface ProblemContext {
  readonly inspection: Inspection;
  readonly callers: Callers;
  readonly loader: TemplateLoader;
  readonly compiler: Compiler;
  /** Whether the app's providers were named at all. */
  readonly knowsProviders: boolean;
  /** False if the code gives the option `types` entries that cannot be seen. */
  readonly knowsTypes: boolean;
}

const CODES: Readonly<Partial<Record<string, FindingCode>>> = {
  'unknown-helper': 'unknown-helper',
  'unknown-provider': 'unknown-provider',
  'missing-template': 'missing-template',
  'missing-fragment': 'missing-fragment',
  'not-a-fragment': 'missing-fragment',
  'fragment-arguments': 'fragment-arguments',
  'unknown-type': 'unknown-type',
  'security-rule': 'security-rule',
  unreadable: 'unreadable',
};

/** The compiler's problems, without those that a caller or a condition may well prevent. */
export function compileFindings(context: ProblemContext): Finding[] {
  const reported = new Set<string>();
  return context.inspection.all('problems').flatMap((problem) => {
    const { reason, diagnosis, template = '', line = 1, column = 1, excerpt, fragmentChain } = problem.error;
    const location = { template, line, column };
    const code = (diagnosis && CODES[diagnosis.kind]) ?? 'syntax';
    // Each page that hands a layout a missing fragment has a mistake of its own.
    const message =
      diagnosis?.kind === 'not-a-fragment' && fragmentChain[0]
        ? `${reason}. See the arguments at ${printPosition(positionOf(fragmentChain[0]))}`
        : reason;
    const identity = `${template}:${line}:${column} ${message}`;
    if (fragmentChain.length > 0 && reported.has(identity)) return [];
    if (mayNeverHappen(problem, code, location, context)) return [];
    reported.add(identity);
    const chain = [{ ...location, excerpt }, ...fragmentChain].map(positionOf);
    return [findingVia(code, chain, message, hintFor(problem, context))];
  });
}

function mayNeverHappen(
  { page, error, dependsOnCaller }: Problem,
  code: FindingCode,
  location: TemplateLocation,
  { callers, compiler, knowsProviders, knowsTypes }: ProblemContext,
): boolean {
  if (!page) return false;
  if (code === 'unknown-provider') return !knowsProviders;
  if (error.diagnosis?.kind === 'unknown-type') return !knowsTypes || isTypeKnown(error.diagnosis.name, compiler);
  const isCertain = (): boolean => callers.isCertain(page, [location, ...error.fragmentChain]);
  if (dependsOnCaller && !isCertain()) return true;
  const { conditions, attribute } = callers.around(location);
  if (code !== 'missing-template' && code !== 'missing-fragment') {
    // A caller's constant is pasted in where a fragment on its own has only a hole.
    return code === 'syntax' && /__[$*]\{/.test(attribute) && error.fragmentChain.length === 0 && !isCertain();
  }
  // The template asks first whether the fragment exists, or whether it was given one.
  const name = error.diagnosis && 'name' in error.diagnosis ? error.diagnosis.name : undefined;
  const isWrittenHere = name !== undefined && attribute.includes(name);
  return conditions.some((condition) => !isWrittenHere || asksFor(name, condition));
}

/** A `?` among a fragment's arguments leaves its `~{` open, and so is no test of that fragment. */
function asksFor(name: string, condition: string): boolean {
  const starts: number[] = [];
  for (const { 0: brace, index } of condition.matchAll(/[{}]/g)) {
    const start = brace === '{' ? void starts.push(index) : starts.pop();
    if (start !== undefined && condition[start - 1] === '~' && condition.slice(start, index).includes(name))
      return true;
  }
  return false;
}

function hintFor(
  { error: { diagnosis }, page, dependsOnCaller }: Problem,
  { compiler: { dialects, exposed, types }, inspection, loader }: ProblemContext,
): string | undefined {
  switch (diagnosis?.kind) {
    case 'unknown-helper': {
      const known = [...dialects.helpers.keys(), ...dialects.scopedHelpers.keys()].map((name) => `#${name}`);
      return didYouMean(`#${diagnosis.name}`, known) ?? "If it is the app's own, name it with --helper or --config.";
    }
    case 'unknown-provider': {
      const known = [...exposed.keys()].map((name) => `@${name}`);
      return didYouMean(`@${diagnosis.name}`, known);
    }
    case 'unknown-type':
      return didYouMean(diagnosis.name, types.keys()) ?? 'If the option lists it, name it with --type or --config.';
    case 'missing-template': {
      const names = [...inspection.pages.values()].flatMap((file) => file.names);
      const lastStep = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
      const meant = closest(diagnosis.name, names) ?? names.find((name) => lastStep(name) === lastStep(diagnosis.name));
      return meant && `Did you mean "${meant}"?`;
    }
    case 'missing-fragment':
      return fragmentHint(diagnosis.name, [loader.named(diagnosis.template), dependsOnCaller ? page : undefined]);
    case 'not-a-fragment':
      return 'A ~{…} that matches nothing is null.';
    case 'wrong-choice':
      return didYouMean(diagnosis.name, diagnosis.choices);
    default:
      return undefined;
  }
}

export function fragmentHint(selector: string, templates: readonly (Template | undefined)[]): string | undefined {
  const names = templates.flatMap(fragmentNamesIn);
  const listed = [...new Set(names.filter((name) => !name.startsWith('#')))].slice(0, 10).join(', ');
  return didYouMean(selector, names) ?? (listed ? `Its fragments are: ${listed}.` : undefined);
}

export function fragmentNamesIn(template: Template | undefined): string[] {
  return elementsIn(template?.whole.nodes ?? []).flatMap((element) => {
    const named = findAttribute(element, 'th', 'fragment') ?? findAttribute(element, 'th', 'ref');
    const id = element.attributes.find(({ key }) => key === 'id');
    return [...(named ? [fragmentNameOf(named.value)] : []), ...(id ? [`#${id.value}`] : [])];
  });
}
