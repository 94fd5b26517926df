import { toJson } from '../values/literals/script-literal.js';
import { defineHelper } from './define-helper.js';

/** `#json`: a value for an attribute that a library runs as code, such as Alpine's `x-data`. */
export const json = defineHelper('json', { stringify: [1, ([value], context) => toJson(value, context)] });
