export type { StandardSchema } from '../../views/forms/validation/standard-schema.js';
export { Errors, Form, type FormOptions } from './form-decorators.js';
