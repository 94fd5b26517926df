export type { StandardSchema } from '../../forms/validation/schema-types.js';
export { Errors, Form, type FormOptions } from './form-decorators.js';
export { translateValidationErrors } from './bad-request.js';
