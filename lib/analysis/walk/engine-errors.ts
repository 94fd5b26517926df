import { elementsIn, findAttribute } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import type { Span } from '../../engine/parse/source-text.js';
import type { Template } from '../../engine/parse/template.js';
import { messageOf, NeedsCallerError, TemplateError, type Diagnosis } from '../../errors.js';
import { closest } from '../../options/did-you-mean.js';
import type { Context } from './context.js';
import type { Problem } from './visit.js';

/** What the engine would throw, as a problem. */
export function problemOf(error: unknown, { project }: Context): Problem {
  if (!(error instanceof TemplateError)) return { code: 'syntax', message: messageOf(error), when: 'always' };
  const { diagnosis, reason: message } = error;
  const { dialects, exposed, types } = project.compiler;
  const near = (names: Iterable<string>): string | undefined => closest(nameIn(diagnosis), names);
  const problem = (code: Problem['code'], meant?: string, advice?: string): Problem => {
    return { code, message, meant, advice, when: error instanceof NeedsCallerError ? 'certain' : 'always' };
  };
  switch (diagnosis?.kind) {
    case undefined:
      return problem('syntax');
    case 'wrong-choice':
      return problem('syntax', near(diagnosis.choices));
    case 'unknown-helper': {
      const meant = near([...dialects.helpers.keys(), ...dialects.scopedHelpers.keys()]);
      return problem(
        diagnosis.kind,
        meant && `#${meant}`,
        "If it is the app's own, name it with --helper or --config.",
      );
    }
    case 'unknown-provider': {
      const meant = near(exposed.keys());
      return problem(diagnosis.kind, meant && `@${meant}`);
    }
    case 'unknown-type':
      return problem(diagnosis.kind, near(types.keys()), 'If the option lists it, name it with --type or --config.');
    case 'missing-template': {
      const names = project.facts.templateNames;
      const lastStep = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
      return problem(diagnosis.kind, near(names) ?? names.find((name) => lastStep(name) === lastStep(diagnosis.name)));
    }
    case 'not-a-fragment':
      return problem('missing-fragment', undefined, 'A ~{…} that matches nothing is null.');
    default:
      return problem(diagnosis!.kind);
  }
}

/** Runs one of the engine's own checks. Undefined if it fails, which is then reported at the span. */
export function attempt<T>(work: () => T, span: Span, at: Context): T | undefined {
  try {
    return work();
  } catch (error) {
    const name = nameIn(error instanceof TemplateError ? error.diagnosis : undefined);
    at.visit(at.occurrence('other', name, span), problemOf(error, at));
    return undefined;
  }
}

/** For a selector that picks nothing from the templates. */
export function fragmentHint(selector: string, templates: readonly Template[]): Pick<Problem, 'meant' | 'advice'> {
  const names = elementsIn(templates.flatMap(({ whole }) => whole.nodes)).flatMap((element) => {
    const named = findAttribute(element, 'th', 'fragment') ?? findAttribute(element, 'th', 'ref');
    const id = element.attributes.find(({ key }) => key === 'id');
    return [...(named ? [fragmentNameOf(named.value)] : []), ...(id ? [`#${id.value}`] : [])];
  });
  const listed = [...new Set(names.filter((name) => !name.startsWith('#')))].slice(0, 10).join(', ');
  return { meant: closest(selector, names), advice: listed ? `Its fragments are: ${listed}.` : undefined };
}

function nameIn(diagnosis: Diagnosis | undefined): string {
  return diagnosis && 'name' in diagnosis ? diagnosis.name : '';
}
