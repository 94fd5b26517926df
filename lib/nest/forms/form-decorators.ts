import { createParamDecorator, type ExecutionContext, type PipeTransform } from '@nestjs/common';
import { ConfigurationError } from '../../errors.js';
import type { FormClass } from '../../forms/shapes/class-metadata.js';
import type { StandardSchema } from '../../forms/validation/schema-types.js';
import { checkOptions, FLAG, FUNCTION, POSITIVE, TEXT_LIST, type OptionRules } from '../../options/option-rules.js';
import { hideFromValidation } from '../decorators/parameters.js';
import { FormParameter, parametersOf } from './form-parameters.js';
import { noteFormInUse } from './platform-hooks.js';

/** The options of {@link Form}. */
export interface FormOptions {
  /** Validates in place of class-validator. The handler gets the schema's output. */
  readonly schema?: StandardSchema;
  /** The DTO class, where the compiler does not emit the parameter's type. */
  readonly type?: new () => object;
  /** The groups of class-validator to check, and of class-transformer to bind. */
  readonly groups?: readonly string[];
  /** False binds and converts without validating, as the GET that first shows a form needs. */
  readonly validate?: boolean;
  /** Binds only the fields that have a validator, as `ValidationPipe`'s option does. Default: the module's `forms.whitelist`. */
  readonly whitelist?: boolean;
  /** The most values that a submission may have. Default 10,000. */
  readonly maxFields?: number;
  /** The largest body that `@Form` reads itself. For multipart the default is 10 MB. */
  readonly maxBytes?: number;
}

const RULES: OptionRules<FormOptions> = {
  schema: [
    'a Standard Schema (for zod, that takes version 3.24 or later)',
    (value) => typeof (value as StandardSchema | null)?.['~standard']?.validate === 'function',
  ],
  type: ['a class', FUNCTION[1]],
  groups: TEXT_LIST,
  validate: FLAG,
  whitelist: FLAG,
  maxFields: POSITIVE,
  maxBytes: POSITIVE,
};

const NOT_FORM_CLASSES: unknown[] = [undefined, Object, String, Number, Boolean, Array, Function];

/**
 * Binds the request's form to the parameter's type, validates it, and puts it in the model.
 * Errors are answered with 400, unless the handler has an {@link Errors} parameter.
 *
 * @param name The model variable, which the template selects with `th:object`.
 */
export function Form(name: string, options: FormOptions = {}): ParameterDecorator {
  if (typeof name !== 'string' || !/^[^\s.[\]*]+$/.test(name)) {
    throw new ConfigurationError(`@Form needs the name of a model variable, as in @Form('order')`);
  }
  checkOptions(`@Form('${name}')`, options, RULES);
  return (controller, method, index) => {
    const parameters = parametersOf(controller, method);
    const declared = (Reflect.getMetadata('design:paramtypes', controller, method!) as unknown[] | undefined)?.[index];
    const type = options.type ?? (NOT_FORM_CLASSES.includes(declared) ? undefined : (declared as FormClass));
    if (parameters.forms.some((form) => form.name === name)) {
      throw new ConfigurationError(`${parameters.handlerName} has two forms named "${name}"`);
    }
    const form = new FormParameter(index, { ...options, name, type });
    parameters.forms.push(form);
    noteFormInUse();
    resolveWith((context) => parameters.formValue(form, context))(controller, method, index);
  };
}

/**
 * Gives the `BindingResult` of a {@link Form} parameter. The handler then runs whether or not there are errors.
 *
 * @param name Which form, if it is not the one just before this parameter.
 */
export function Errors(name?: string): ParameterDecorator {
  return (controller, method, index) => {
    const parameters = parametersOf(controller, method);
    const errors = { index, name };
    parameters.errors.push(errors);
    resolveWith((context) => parameters.errorsValue(errors, context))(controller, method, index);
  };
}

type Deferred = () => Promise<unknown>;

/** A parameter's own pipe runs after the global ones, which so never see a form that may have errors. */
const FORM_PIPE: PipeTransform<Deferred> = { transform: (deferred) => deferred() };

function resolveWith(resolve: (context: ExecutionContext) => Promise<unknown>): ParameterDecorator {
  const defer = (_data: unknown, context: ExecutionContext): Deferred => resolve.bind(undefined, context);
  return createParamDecorator(defer, [hideFromValidation])(undefined, FORM_PIPE);
}
