import { TemplateError } from '../../../errors.js';
import { errorText } from '../../binding/error-text.js';
import type { FormError } from '../../binding/form-error.js';
import type { AttributeProcessor, ElementBuilder, Expression, RenderContext } from '../../dialect.js';
import { escapeHtml } from '../../runtime/output/escape-markup.js';
import { bindField, FIELD, objectsAt, scopeAt } from './bound-field.js';
import { isFieldPath, referenceTo, rootObjectOf, type FieldReference } from './field-reference.js';
import { fold } from './folding.js';
import type { FormScope } from './form-scope.js';

/** `th:errors`, `th:uerrors` and `th:firsterror`. Without errors the element is left out. */
export function errorsProcessor({ asMarkup = false, firstOnly = false }): AttributeProcessor {
  const join = (context: RenderContext, scope: FormScope, field: FieldReference): string => {
    const textOf = (error: FormError): string =>
      asMarkup ? errorText(error, context, true) : escapeHtml(errorText(error, context));
    const errors = scope.errorsOf(field);
    return firstOnly || errors.length === 1 ? textOf(errors[0]!) : errors.map(textOf).join('<br />');
  };
  return {
    description: `Shows the ${firstOnly ? 'first error' : 'errors'} of a field${asMarkup ? ' as markup' : ''}, or else leaves the element out.`,
    takes: 'field',
    precedence: 1700,
    process(element, { value }) {
      const field = bindField(element, value);
      element.when(element.compute(hasErrors, scopeAt(element), field));
      element.setMarkup(element.compute(join, element.context(), scopeAt(element), field));
    },
  };
}

export const errorClassProcessor: AttributeProcessor = {
  description: "Adds a class if the element's field has errors.",
  takes: 'option',
  precedence: 1800,
  process(element, { value }) {
    const rejected = element.compute(hasErrors, scopeAt(element), element.local(FIELD) ?? namedField(element));
    const className = element.choose(rejected, element.expression(value), element.constant(null));
    element.extendAttribute('class', className, 'end', ' ');
  },
};

function namedField(element: ElementBuilder): Expression {
  const name = element.getAttribute('name');
  if (!name) throw new TemplateError('th:errorclass needs th:field or a name attribute on its element');
  return fold(element, referenceByName, objectsAt(element), name);
}

/** A name is what the browser sends, so it starts at the form object, whichever part of it is selected. */
function referenceByName(objects: string | null, name: unknown): FieldReference | null {
  const path = typeof name === 'string' ? name.replace(/\[\]$/, '') : '';
  return path !== '' && isFieldPath(path) ? referenceTo(objects && rootObjectOf(objects), path) : null;
}

function hasErrors(scope: FormScope, field: FieldReference | null): boolean {
  return field !== null && scope.errorsOf(field).length > 0;
}
