import type { PathSegment } from '../../engine/binding/field-path.js';
import { SELECTED_OBJECT } from '../../engine/compile/scope.js';
import { referenceTo } from '../../engine/dialects/forms/field-reference.js';
import { withoutHoles } from '../../engine/parse/expressions/preprocessing.js';
import { PieceFinder } from '../../engine/parse/expressions/scanning.js';
import type { Span } from '../../engine/parse/source-text.js';
import { closest } from '../../options/did-you-mean.js';
import type { Members } from '../shapes/members.js';
import { isUnknown, nameOf, presentIn, typed, union, UNKNOWN, type Shape, type Type } from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import type { Problem } from '../walk/visit.js';
import { reportNull } from './reads.js';
import { current, readVariable } from './variables.js';

/** Stands for a spliced value, in a letter that a path may have. */
const SPLICE = 'ǀ';
const GAP = 'ǁ';

/** One step of a field's path. Without a type it leads nowhere. */
interface FieldStep {
  readonly name: string;
  readonly owner: Type;
  readonly type: Type | undefined;
}

/** The field that `at.written` names, as `th:field`, `th:errors` and `#fields` do. Only the first reads its value. */
export function checkField(at: Context, readsValue: boolean): void {
  const { text } = at.written;
  const pieces = new PieceFinder(text);
  /** Where a name is still to be typed. */
  const gap = text.search(/(?<=^|[{.])\s*\}?\s*$/);
  const spanOf = (name: string): Span => {
    const start = name === '' ? gap : pieces.find(name);
    return at.spanOf(start < 0 ? { start: 0, end: text.length } : { start, end: start + name.length });
  };
  const selected = text.trimStart().startsWith('$') ? undefined : at.local(SELECTED_OBJECT);
  const whole = gap < 0 ? text : `${text.slice(0, gap)}${GAP}`;
  const closer = whole.includes('{') && !whole.trimEnd().endsWith('}') ? '}' : '';
  const steps = stepsOf(withoutHoles(whole, SPLICE) + closer, selected !== undefined).map((step) =>
    step === GAP ? '' : step,
  );
  const [first] = steps;
  if (!selected && (typeof first !== 'string' || first.includes(SPLICE))) return;
  at.counting(at.spanOf({ start: 0, end: text.length }), () => {
    const form = selected ? current(selected, at) : readVariable(String(first), spanOf(String(first)), at);
    if (readsValue && form.missingAt) {
      const advice = 'Each handler that renders the form must give it.';
      reportNull({ ...form, span: at.place }, withoutHoles(text.trim()), at, advice);
    }
    // What a handler gives for a blank form may be a mere sketch of what it binds.
    const isSketch = form.type.every(({ declared }) => !declared?.isClass);
    const bound = isSketch ? at.project.formsNamed(form.path) : [];
    const type =
      bound.length > 0 ? [...presentIn(form.type).filter(({ kind }) => kind !== 'unknown'), ...bound] : form.type;
    for (const step of followField(type, selected ? steps : steps.slice(1), at.members)) {
      const when = at.scope.isGuardedHere ? 'all' : 'caller';
      const outcome =
        step.name === ''
          ? undefined
          : !step.type
            ? ({ ...missingField(step), origin: form.origin, when } as const)
            : isUnknown(step.owner)
              ? 'unknown'
              : 'ok';
      const details = { owner: typed(step.owner), value: typed(step.type ?? UNKNOWN) };
      at.visit(at.occurrence('field', step.name, spanOf(step.name)), outcome, details);
    }
  });
}

/** Follows a path as binding does: through nulls, and into any index of a list or key of a map. */
export function followField(form: Type, path: readonly PathSegment[], members: Members): FieldStep[] {
  const steps: FieldStep[] = [];
  let owner = union(presentIn(form));
  for (const step of path) {
    if (typeof step === 'string' && step.endsWith('*')) break;
    const isIndex = typeof step === 'number' || step.includes(SPLICE);
    const fieldOf = (shape: Shape): Type | undefined => {
      if (shape.kind === 'unknown') return UNKNOWN;
      if (isIndex) return shape.item || shape.declared?.indexed() ? members.anyIndex(shape) : UNKNOWN;
      const isHolder = shape.kind === 'object' || shape.kind === 'map' || shape.kind === 'promise';
      return isHolder ? members.property(shape, step)?.type : undefined;
    };
    const found = owner.flatMap((shape) => [shape, ...(fieldOf(shape) ? [] : (shape.declared?.subtypes() ?? []))]);
    const types = found.flatMap((shape) => fieldOf(shape) ?? []);
    if (!isIndex) steps.push({ name: step, owner, type: types.length > 0 ? union(types) : undefined });
    if (types.length === 0) break;
    owner = union(presentIn(types));
  }
  return steps;
}

export function missingField({ name, owner }: FieldStep): Pick<Problem, 'code' | 'message' | 'meant'> {
  const meant = closest(
    name,
    owner.flatMap(({ declared }) => declared?.names() ?? []),
  );
  return { code: 'unknown-field', message: `${nameOf(owner)} has no field "${name}"`, meant };
}

/** None for what is no path, which its processor reports. */
function stepsOf(source: string, isSelected: boolean): readonly PathSegment[] {
  try {
    return referenceTo(isSelected ? '${form}' : null, source).steps;
  } catch {
    return [];
  }
}
