import { TemplateError } from '../../../errors.js';
import type { BindingResult } from '../../binding/binding-result.js';
import { childPath, parseFieldPath, type PathSegment } from '../../binding/field-path.js';
import type { FormError } from '../../binding/form-error.js';
import type { RenderContext } from '../../dialect.js';

/** Joins the texts of nested `th:object` attributes, outermost first. */
export const OBJECT_SEPARATOR = '\0';

const EXPRESSION = /^([$*])\{(?:\{(.*)\}|(.*))\}$/s;
const BRACKETS = /\[(?:'[^']*'|"[^"]*"|[^[\]]*)\]/g;
const NAMES = /^[\p{L}\p{M}\p{N}_$.-]*\*?$/u;
const NO_ERRORS: readonly FormError[] = [];

/** What `*{lines[0].name}`, `${order.name}` or `*` points to. */
export class FieldReference {
  /** The `id` that Spring derives from the name. */
  readonly id: string;
  /** The name as errors are filed under it. */
  readonly path: string;
  /** How many steps the name has. */
  readonly depth: number;
  readonly #matchesMany: boolean;

  constructor(
    /** The model variable, which names the binding result. */
    readonly objectName: string,
    /** The path from that variable, as it is written. */
    readonly name: string,
    /** The steps to the value from the selected object or, without one, from the variables. */
    readonly steps: readonly PathSegment[],
    /** Written with double braces. */
    readonly converted: boolean,
  ) {
    this.id = idFromName(name);
    this.#matchesMany = name.endsWith('*');
    const segments = parseFieldPath(name) ?? [];
    this.depth = segments.length;
    this.path = this.#matchesMany ? name : segments.reduce<string>(childPath, '');
  }

  /** The last result of that name, as a forward may have bound the form again. */
  resultIn({ bindingResults }: RenderContext): BindingResult | undefined {
    for (let at = bindingResults.length - 1; at >= 0; at--) {
      if (bindingResults[at]!.objectName === this.objectName) return bindingResults[at];
    }
    return undefined;
  }

  errorsIn(context: RenderContext): readonly FormError[] {
    const result = this.resultIn(context);
    if (!result) return NO_ERRORS;
    if (!this.#matchesMany) return result.errorsAt(this.path);
    return this.path === '*' ? result.getAllErrors() : result.getFieldErrors(this.path);
  }

  /** What the visitor sent, if the field was rejected. */
  rejectedTextIn(context: RenderContext): string | readonly string[] | undefined {
    const result = this.resultIn(context);
    return result && result.errorsAt(this.path).length > 0 ? result.submittedAt(this.path) : undefined;
  }
}

export function idFromName(name: string): string {
  return name.replace(/[[\]]/g, '');
}

const MAX_KEPT = 5000;
const MAX_KEPT_LENGTH = 300;
const kept = new Map<string | null, Map<string, FieldReference>>();
let keptCount = 0;

/** Paths with a spliced index are known only at render time, and are then the same again and again. */
export function referenceTo(objects: string | null, field: string): FieldReference {
  let reference = kept.get(objects)?.get(field);
  if (reference) return reference;
  reference = parseReference(objects, String(field));
  if ((objects?.length ?? 0) + field.length <= MAX_KEPT_LENGTH) {
    if (++keptCount > MAX_KEPT) {
      kept.clear();
      keptCount = 1;
    }
    kept.set(objects, (kept.get(objects) ?? new Map<string, FieldReference>()).set(field, reference));
  }
  return reference;
}

/** For the `name` attribute of an input, which may be any text. */
export function isFieldPath(path: string): boolean {
  return NAMES.test(path.replace(BRACKETS, '')) && parseFieldPath(path) !== undefined;
}

function parseReference(objects: string | null, field: string): FieldReference {
  const { selection, converted, body } = unwrap(field);
  const selected = selection && objects !== null;
  const own = !selection ? body : body === 'all' ? '*' : body === 'global' ? '' : body;
  if (!isFieldPath(own)) {
    throw new TemplateError(`"${field}" is not the path of a form field, such as *{name} or *{lines[0].name}`);
  }
  const whole = selected ? join(objectPathOf(objects), own) : own;
  const [, objectName = '', name = ''] = /^([^.[*]*)\.?(.*)$/s.exec(whole) ?? [];
  if (objectName === '') throw new TemplateError(`"${field}" needs a th:object around it that selects the form`);
  return new FieldReference(objectName, name, parseFieldPath(own)!, converted);
}

/** A bare path is short for `*{path}`. */
function unwrap(source: string): { selection: boolean; converted: boolean; body: string } {
  const text = source.trim();
  const [, sign, converted, plain = text] = EXPRESSION.exec(text) ?? [];
  const body = (converted ?? plain).trim().replaceAll('?.', '.');
  return { selection: sign !== '$', converted: converted !== undefined, body };
}

/** An object that is not reached by a path has no binding result, but its fields can still be shown. */
function objectPathOf(objects: string): string {
  const path = objects.split(OBJECT_SEPARATOR).reduce((outer, source) => join(outer, unwrap(source).body), '');
  return isFieldPath(path) ? path : '?';
}

function join(outer: string, inner: string): string {
  return outer === '' || inner === '' || inner.startsWith('[') ? outer + inner : `${outer}.${inner}`;
}
