import { NeedsCallerError, TemplateError } from '../../../errors.js';
import type { BindingResult } from '../../binding/binding-result.js';
import { childPath, parseFieldPath, type PathSegment } from '../../binding/field-path.js';
import type { FormError } from '../../binding/form-error.js';
import { escapeHtml } from '../../runtime/output/escape-markup.js';
import { isDirectlyReadable } from '../../runtime/reads.js';

/** Joins the texts of nested `th:object` attributes, outermost first. */
export const OBJECT_SEPARATOR = '\0';

const EXPRESSION = /^([$*])\{(?:\{(.*)\}|(.*))\}$/s;
const BRACKETS = /\[(?:'[^']*'|"[^"]*"|[^[\]]*)\]/g;
const NAMES = /^[\p{L}\p{M}\p{N}_$.-]*\*?$/u;

/** What `*{lines[0].name}`, `${order.name}` or `*` points to. */
export class FieldReference {
  /** The `id` that Spring derives from the name. */
  readonly id: string;
  /** The name and the id for an attribute in double quotes. */
  readonly nameMarkup: string;
  readonly idMarkup: string;
  /** The name as errors are filed under it. */
  readonly path: string;
  /** How many steps the name has. */
  readonly depth: number;
  /** Trusted templates may follow the steps without asking whether each is allowed. */
  readonly isPlain: boolean;
  /** Ends in `*`. */
  readonly matchesMany: boolean;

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
    this.nameMarkup = escapeInDoubleQuotes(name);
    this.idMarkup = idFromName(this.nameMarkup);
    this.matchesMany = name.endsWith('*');
    const segments = parseFieldPath(name) ?? [];
    this.isPlain = steps.every((step) => typeof step === 'number' || isDirectlyReadable(step));
    this.depth = segments.length;
    this.path = this.matchesMany ? name : interned(segments.reduce<string>(childPath, ''));
  }

  errorsIn(result: BindingResult): readonly FormError[] {
    if (!this.matchesMany) return result.errorsAt(this.path);
    return this.path === '*' ? result.errors : result.errorsMatching(this.path);
  }
}

/** As in Thymeleaf, `map['key']` keeps its apostrophes. */
export function escapeInDoubleQuotes(value: unknown): string {
  const markup = escapeHtml(value);
  return markup === value ? markup : markup.replaceAll('&#39;', "'");
}

export function idFromName(name: string): string {
  return name.replace(/[[\]]/g, '');
}

const MAX_KEPT = 5000;
const MAX_PER_PLACE = 200;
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

/** For a path with one splice, such as an index. Finding it by the spliced text alone saves joining the whole path. */
export function splicedReferences(
  objects: string | null,
  before: string,
  after: string,
): (spliced: string) => FieldReference {
  const references = new Map<string, FieldReference>();
  return (spliced) => {
    let reference = references.get(spliced);
    if (!reference) {
      reference = referenceTo(objects, before + spliced + after);
      if (references.size < MAX_PER_PLACE && spliced.length <= MAX_KEPT_LENGTH) references.set(spliced, reference);
    }
    return reference;
  };
}

/** What the name or id of a path such as `lines[__${i}__].name` has on both sides of the splice, whatever that gives. */
export interface FixedEnds {
  readonly name: readonly [start: string, end: string];
  readonly id: readonly [start: string, end: string];
}

export function fixedEndsOf(objects: string | null, before: string, after: string): FixedEnds | undefined {
  if (!/^\s*\*\{[\w.]+\[$/.test(before) || !/^\][\w.]*\}\s*$/.test(after) || objects === null) return undefined;
  const { nameMarkup } = parseReference(objects, `${before}0${after}`);
  const at = nameMarkup.lastIndexOf('[0]') + 1;
  const [start, end] = [nameMarkup.slice(0, at), nameMarkup.slice(at + 1)];
  return { name: [start, end], id: [idFromName(start), idFromName(end)] };
}

/** For the `name` attribute of an input, which may be any text. */
export function isFieldPath(path: string): boolean {
  return NAMES.test(path.replace(BRACKETS, '')) && parseFieldPath(path) !== undefined;
}

/** Of the selected `order.address`, `order`. */
export function rootObjectOf(objects: string): string {
  return objectPathOf(objects).split(/[.[]/, 1)[0]!;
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
  if (objectName === '') throw new NeedsCallerError(`"${field}" needs a th:object around it that selects the form`);
  const steps = parseFieldPath(own)!.map((step) => (typeof step === 'string' ? interned(step) : step));
  return new FieldReference(interned(objectName), name, steps, converted);
}

/** V8 keeps one copy of each property name, so comparing and looking up such a string never reads its characters. */
function interned(name: string): string {
  return Object.keys({ [name]: true })[0]!;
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
