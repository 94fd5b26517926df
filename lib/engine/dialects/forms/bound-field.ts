import { TemplateError } from '../../../errors.js';
import type { PathSegment } from '../../binding/field-path.js';
import type {
  AttributeProcessor,
  ElementBuilder,
  Expression,
  ExpressionBuilder,
  RenderContext,
} from '../../dialect.js';
import { readIndex, readProperty } from '../../values/index.js';
import { OBJECT_SEPARATOR, referenceTo, type FieldReference } from './field-reference.js';
import { fold } from './folding.js';

const OBJECTS = 'th:form-objects';

/** The field of the nearest `th:field` or `th:errors`, which `th:errorclass` asks about. */
export const FIELD = 'th:form-field';

const IDENTIFIER = /^[A-Za-z_]\w*$/;
const RESERVED = /^(?:and|or|not|div|mod|eq|ne|lt|le|gt|ge|true|false|null|new|t|matches|between|instanceof)$/i;

/** Runs after the standard `th:object`, and notes the way from the model to the selected object. */
export const objectProcessor: AttributeProcessor = {
  precedence: 501,
  process(element, { value }) {
    const source = element.local('th:object-source')!;
    const outer = value.trimStart().startsWith('*') ? element.local(OBJECTS) : undefined;
    element.define(OBJECTS, outer ? element.concat(outer, OBJECT_SEPARATOR, source) : source);
  },
};

/** The first argument of {@link referenceTo}. */
export function objectsAt(place: ExpressionBuilder): Expression {
  return place.local(OBJECTS) ?? place.constant(null);
}

/** The {@link FieldReference} that an attribute names. It becomes the element's field. */
export function bindField(element: ElementBuilder, source: string): Expression {
  const field = element.evaluate(fold(element, referenceTo, objectsAt(element), element.text(source)));
  element.define(FIELD, field);
  return field;
}

/** The field's value in the model. A path through null gives null, as the form of a new object needs. */
export function modelValue(element: ElementBuilder, field: Expression, source: string): Expression {
  const object = source.trimStart().startsWith('$') ? undefined : element.local('th:object');
  const walk = (start: Expression, skip: number): Expression =>
    element.compute(
      walkPath,
      start,
      field,
      element.constant(skip),
      element.constant(element.trusted),
      element.context(),
    );

  if (!object) {
    const variable = /^\s*(?:[$*]\{+\s*)?([A-Za-z]\w*)\s*(?:[.[?}]|$)/.exec(source)?.[1];
    if (variable && !variable.includes('__')) return walk(element.expression(`\${${variable}}`), 1);
    return element.expression(source);
  }
  // Generated code reads a property faster than a loop that every field shares.
  const steps = (element.peek(field) as FieldReference | undefined)?.steps ?? [];
  if (steps.length === 0 || !steps.every(isPlainName)) return walk(object, 0);
  return element.choose(object, element.expression(`*{${steps.join('?.')}}`), walk(object, 0));
}

function isPlainName(step: PathSegment): boolean {
  return typeof step === 'string' && IDENTIFIER.test(step) && !RESERVED.test(step) && !step.includes('__');
}

function walkPath(
  start: unknown,
  field: FieldReference,
  skip: number,
  trusted: boolean,
  context: RenderContext,
): unknown {
  const { steps } = field;
  if (start == null && (skip > 0 || steps.length === field.depth)) {
    throw new TemplateError(
      `The form object "${field.objectName}" is not in the model, so "${field.name}" has no value`,
    );
  }
  const access = { trusted, maxLength: context.maxLength };
  let value = start;
  for (let at = skip; at < steps.length && value != null; at++) {
    const step = steps[at]!;
    if (value instanceof Map) value = value.get(step) ?? value.get(String(step));
    else if (typeof step === 'string') value = readProperty(value, step, access);
    else if (Array.isArray(value) || value instanceof Set) value = itemOf(value, step);
    else value = readIndex(value, step, access);
  }
  return value;
}

function itemOf(collection: readonly unknown[] | ReadonlySet<unknown>, index: number): unknown {
  return (Array.isArray(collection) ? collection : [...collection])[index];
}
