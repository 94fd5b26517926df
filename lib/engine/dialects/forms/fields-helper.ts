import { shown } from '../../binding/binding-result.js';
import { errorText } from '../../binding/error-text.js';
import type { FormError } from '../../binding/form-error.js';
import { declareHelper, declareObject } from '../../catalogue/declarations.js';
import type { Expression, ExpressionBuilder, RenderContext } from '../../dialect.js';
import { markHelper } from '../../values/index.js';
import { objectsAt, scopeAt } from './bound-field.js';
import { idFromName, referenceTo } from './field-reference.js';
import type { FormScope } from './form-scope.js';

const FIELDS = declareObject(
  '#fields',
  'The errors of the form that th:object has selected. A field is named as in th:errors.',
  {
    'hasErrors(field?: text | null): boolean': 'Whether a field has errors, or by default the form.',
    'hasAnyErrors(): boolean': 'Whether the form has any error.',
    'hasGlobalErrors(): boolean': 'Whether the form has errors that belong to no field.',
    'errors(field?: text | null): list<text>': "The messages of a field's errors, or by default of all.",
    'firstError(field?: text | null): text | null': 'The first of those messages.',
    'allErrors(): list<text>': 'The messages of all errors.',
    'globalErrors(): list<text>': 'The messages of the errors that belong to no field.',
    'detailedErrors(field?: text | null): list<DetailedError>':
      'The errors of a field, or by default all, with the global ones first.',
    'allDetailedErrors(): list<DetailedError>': 'All errors, with the global ones first.',
    'globalDetailedErrors(): list<DetailedError>': 'The errors that belong to no field.',
    'idFromName(name: text | null): text, null for null': 'The id that th:field makes of a name.',
  },
);

export const DETAILED_ERROR = declareObject('DetailedError', 'An item of #fields.detailedErrors().', {
  'fieldName: text': 'The path of its field, or [global].',
  'code: text': 'Its message code.',
  'arguments: unknown': 'The arguments of its message.',
  'message: text': "Its message in the reader's language.",
  'global: boolean': 'Whether it belongs to no field.',
});

class DetailedError {
  readonly fieldName: string;
  readonly code: string;
  readonly arguments: FormError['args'];
  readonly global: boolean;

  constructor(
    error: FormError,
    readonly message: string,
  ) {
    this.fieldName = error.field === undefined ? '[global]' : error.spelling;
    this.code = error.code;
    this.arguments = error.args;
    this.global = error.field === undefined;
  }

  toString(): string {
    return `${this.fieldName}:${this.message}`;
  }
}

export class Fields {
  readonly #context: RenderContext;
  readonly #scope: FormScope;
  readonly #objects: string | null;

  constructor(context: RenderContext, scope: FormScope, objects: string | null) {
    this.#context = context;
    this.#scope = scope;
    this.#objects = objects;
  }

  hasErrors(field = '*'): boolean {
    const errors = this.#errorsOf(field);
    // A page that asks about one field has its own words for the error.
    if (errors.length > 0 && !referenceTo(this.#objects, String(field)).matchesMany) shown(errors);
    return errors.length > 0;
  }

  hasAnyErrors(): boolean {
    return this.hasErrors();
  }

  hasGlobalErrors(): boolean {
    return this.hasErrors('global');
  }

  errors(field = '*'): string[] {
    return this.#errorsOf(field).map((error) => this.#textOf(error));
  }

  firstError(field = '*'): string | null {
    const [error] = this.#errorsOf(field);
    return error ? this.#textOf(error) : null;
  }

  allErrors(): string[] {
    return this.errors();
  }

  globalErrors(): string[] {
    return this.errors('global');
  }

  detailedErrors(field = '*'): DetailedError[] {
    return this.#errorsOf(field)
      .map((error) => new DetailedError(error, this.#textOf(error)))
      .sort((a, b) => Number(b.global) - Number(a.global));
  }

  allDetailedErrors(): DetailedError[] {
    return this.detailedErrors();
  }

  globalDetailedErrors(): DetailedError[] {
    return this.detailedErrors('global');
  }

  idFromName(name: unknown): string | null {
    return name == null ? null : idFromName(String(name as string));
  }

  #errorsOf(field: unknown): readonly FormError[] {
    return this.#scope.errorsOf(referenceTo(this.#objects, String(field)));
  }

  #textOf(error: FormError): string {
    return errorText(error, this.#context, this.#context.writesMarkup);
  }
}

export const fieldsHelper = declareHelper(FIELDS, (place: ExpressionBuilder): Expression => {
  const make = (context: RenderContext, scope: FormScope, objects: string | null): Fields =>
    new Fields(context, scope, objects);
  const fields = place.compute(make, place.context(), scopeAt(place), objectsAt(place));
  return place.trusted ? fields : place.compute(markHelper, fields);
});
