import type { Dialect } from '../../dialect.js';
import { valueHelpers } from '../../helpers/value-helpers.js';
import { attributeProcessors } from './attributes.js';
import { contentProcessors } from './content.js';
import { flowProcessors } from './flow.js';
import { scopedHelpers } from './scoped-helpers.js';

/** Thymeleaf's `th:` attributes and its helpers. */
export const standardDialect: Dialect = {
  prefix: 'th',
  attributes: { ...attributeProcessors, ...flowProcessors, ...contentProcessors },
  elements: {
    block: {
      description: 'Holds attributes, and leaves no tag of its own.',
      precedence: 100_000,
      process: (element) => element.remove('tag'),
    },
  },
  helpers: valueHelpers,
  scopedHelpers,
};
