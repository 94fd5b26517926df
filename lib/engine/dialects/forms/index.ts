import type { Dialect } from '../../dialect.js';
import { objectProcessor } from './bound-field.js';
import { actionProcessor, baseProcessor, destinationProcessor } from './csrf-processors.js';
import { errorClassProcessor, errorsProcessor } from './error-processors.js';
import { fieldProcessor, optionProcessor } from './field-processor.js';
import { fieldsHelper } from './fields-helper.js';
import { DESTINATIONS, FormDestinations } from './form-destinations.js';
import { methodProcessor } from './method-processor.js';

const formsDialect: Dialect = {
  prefix: 'th',
  attributes: {
    object: objectProcessor,
    method: methodProcessor,
    action: actionProcessor,
    field: fieldProcessor,
    errors: errorsProcessor({}),
    uerrors: errorsProcessor({ asMarkup: true }),
    firsterror: errorsProcessor({ firstOnly: true }),
    errorclass: errorClassProcessor,
  },
  helpers: { [DESTINATIONS]: ({ web }) => new FormDestinations(web) },
  scopedHelpers: { fields: fieldsHelper },
};

/** HTML's own elements have no prefix. */
const controlsDialect: Dialect = {
  prefix: '',
  elements: { option: optionProcessor, base: baseProcessor, '*': destinationProcessor },
};

export const formsDialects: readonly Dialect[] = [formsDialect, controlsDialect];
