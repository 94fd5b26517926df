import type { Compiler } from '../../engine/compile/compiler.js';
import { findAttribute } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import type { Template } from '../../engine/parse/template.js';
import type { TemplateLocation } from '../../errors.js';
import { closest, didYouMean } from '../did-you-mean.js';
import type { Callers } from './callers.js';
import { findingVia, positionOf, printPosition, type Finding, type FindingCode } from './finding.js';
import type { Inspection, Problem } from './inspection.js';
import { elementsIn } from './surroundings.js';
import type { TemplateLoader } from './template-loader.js';

export interface ProblemContext {
  readonly inspection: Inspection;
  readonly callers: Callers;
  readonly loader: TemplateLoader;
  readonly compiler: Compiler;
  /** Whether the app's providers were named at all. */
  readonly knowsProviders: boolean;
}

/** A kind of problem, known by the engine's words for it. `words` are the pattern's groups. */
interface Kind {
  readonly code: FindingCode;
  readonly reason: RegExp;
  readonly hint?: (words: readonly string[], context: ProblemContext, problem: Problem) => string | undefined;
}

const NOT_A_FRAGMENT =
  /^The (?:fragment's template name is null|fragment to insert is null|value to insert is not a fragment)/;

const KINDS: readonly Kind[] = [
  {
    code: 'unknown-helper',
    reason: /^There is no helper (#.*)/,
    hint: ([name = ''], { compiler: { dialects } }) =>
      didYouMean(
        name,
        [...dialects.helpers.keys(), ...dialects.scopedHelpers.keys()].map((known) => `#${known}`),
      ) ?? "If it is the app's own, name it with --helper or --config.",
  },
  {
    code: 'unknown-provider',
    reason: /^There is no provider (@[^.]*)/,
    hint: ([name = ''], { compiler }) =>
      didYouMean(
        name,
        [...compiler.exposed.keys()].map((known) => `@${known}`),
      ),
  },
  {
    code: 'missing-template',
    reason: /^There is no template "(.*)"/,
    hint([name = ''], { inspection }) {
      const names = [...inspection.pages.values()].flatMap((file) => file.names);
      const lastStep = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
      const meant = closest(name, names) ?? names.find((known) => lastStep(known) === lastStep(name));
      return meant && `Did you mean "${meant}"?`;
    },
  },
  {
    code: 'missing-fragment',
    reason: /^The template "(.*)" has no fragment "(.*)"/,
    hint([template = '', selector = ''], { loader }, { page, dependsOnCaller }) {
      const names = [loader.named(template), dependsOnCaller ? page : undefined].flatMap(fragmentNamesIn);
      const listed = [...new Set(names.filter((name) => !name.startsWith('#')))].slice(0, 10).join(', ');
      return didYouMean(selector, names) ?? (listed ? `Its fragments are: ${listed}.` : undefined);
    },
  },
  { code: 'missing-fragment', reason: NOT_A_FRAGMENT, hint: () => 'A ~{…} that matches nothing is null.' },
  { code: 'fragment-arguments', reason: /^The fragment.* (?:is given|declares no parameters)/s },
  {
    code: 'syntax',
    reason: /"(.*)".*The choices are: (.*)/,
    hint: ([word = '', choices = '']) => didYouMean(word, choices.split(', ')),
  },
  { code: 'unreadable', reason: /characterEncoding|failed to read|templateBytes/ },
];

/** The compiler's problems, without those that a caller or a condition may well prevent. */
export function compileFindings(context: ProblemContext): Finding[] {
  const reported = new Set<string>();
  return context.inspection.problems.flatMap((problem) => {
    const { reason, template = '', line = 1, column = 1, excerpt, fragmentChain } = problem.error;
    const location = { template, line, column };
    const kind = KINDS.find((known) => known.reason.test(reason));
    const code = kind?.code ?? 'syntax';
    const words = kind?.reason.exec(reason)?.slice(1) ?? [];
    // Each page that hands a layout a missing fragment has a mistake of its own.
    const message =
      NOT_A_FRAGMENT.test(reason) && fragmentChain[0]
        ? `${reason}. See the arguments at ${printPosition(positionOf(fragmentChain[0]))}`
        : reason;
    const identity = `${template}:${line}:${column} ${message}`;
    if (fragmentChain.length > 0 && reported.has(identity)) return [];
    if (mayNeverHappen(problem, code, words, location, context)) return [];
    reported.add(identity);
    const chain = [{ ...location, excerpt }, ...fragmentChain].map(positionOf);
    return [findingVia(code, chain, message, kind?.hint?.(words, context, problem))];
  });
}

function mayNeverHappen(
  { page, error, dependsOnCaller }: Problem,
  code: FindingCode,
  words: readonly string[],
  location: TemplateLocation,
  { callers, knowsProviders }: ProblemContext,
): boolean {
  if (!page) return false;
  if (code === 'unknown-provider') return !knowsProviders;
  const isCertain = (): boolean => callers.isCertain(page, [location, ...error.fragmentChain]);
  if (dependsOnCaller && !isCertain()) return true;
  const { conditions, attribute } = callers.around(location);
  if (code !== 'missing-template' && code !== 'missing-fragment') {
    // A caller's constant is pasted in where a fragment on its own has only a hole.
    return code === 'syntax' && /__[$*]\{/.test(attribute) && error.fragmentChain.length === 0 && !isCertain();
  }
  // The template asks first whether the fragment exists, or whether it was given one.
  const name = words.at(-1);
  const isWrittenHere = name !== undefined && attribute.includes(name);
  return conditions.some((condition) => !isWrittenHere || (condition.includes('~{') && condition.includes(name)));
}

function fragmentNamesIn(template: Template | undefined): string[] {
  return elementsIn(template?.whole.nodes ?? []).flatMap((element) => {
    const named = findAttribute(element, 'th', 'fragment') ?? findAttribute(element, 'th', 'ref');
    const id = element.attributes.find(({ key }) => key === 'id');
    return [...(named ? [fragmentNameOf(named.value)] : []), ...(id ? [`#${id.value}`] : [])];
  });
}
