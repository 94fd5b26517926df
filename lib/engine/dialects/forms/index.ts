import type { Dialect } from '../../dialect.js';
import { objectProcessor } from './bound-field.js';
import { errorClassProcessor, errorsProcessor } from './error-processors.js';
import { fieldProcessor, optionProcessor } from './field-processor.js';
import { fieldsHelper } from './fields-helper.js';
import { actionProcessor, methodProcessor } from './form-processors.js';

const formsDialect: Dialect = {
  prefix: 'th',
  attributes: {
    object: objectProcessor,
    method: methodProcessor,
    action: actionProcessor,
    field: fieldProcessor,
    errors: errorsProcessor(false),
    uerrors: errorsProcessor(true),
    errorclass: errorClassProcessor,
  },
  scopedHelpers: { fields: fieldsHelper },
};

/** The second is for `<option>`, which has no prefix. */
export const formsDialects: readonly Dialect[] = [formsDialect, { prefix: '', elements: { option: optionProcessor } }];
