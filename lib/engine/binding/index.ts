export { BindingResult } from './binding-result.js';
export type { FormError, RejectOptions } from './form-error.js';
