import { TemplateError } from '../../../errors.js';
import type { TemplateMode } from '../../../resources/template-mode.js';
import type { AttributeProcessor } from '../../dialect.js';
import { isMarkupMode } from '../../parse/template.js';
import { includeRoute } from '../include-route.js';

const INLINE_MODES: Partial<Record<TemplateMode, readonly TemplateMode[]>> = {
  HTML: ['HTML', 'TEXT', 'JAVASCRIPT', 'CSS'],
  XML: ['XML', 'TEXT'],
};

const INSERTION = 100;

const replace: AttributeProcessor = {
  description: "Puts a fragment in the element's place.",
  takes: 'fragment',
  precedence: INSERTION,
  process: (element, { value }) => element.replace(element.expression(value, 'fragment')),
};

/** The attributes that give an element its body, or put a fragment in its place. */
export const contentProcessors: Readonly<Record<string, AttributeProcessor>> = {
  insert: {
    description: 'Makes a fragment the body.',
    takes: 'fragment',
    precedence: INSERTION,
    process: (element, { value }) => element.insert(element.expression(value, 'fragment')),
  },
  include: {
    description: 'Makes the contents of a fragment the body, without its tags.',
    takes: 'fragment',
    precedence: INSERTION,
    process(element, { value }) {
      // It is older than the textual modes, and Thymeleaf does nothing for it there.
      if (isMarkupMode(element.templateMode))
        element.insert(element.expression(value, 'fragment'), { contentsOnly: true });
    },
  },
  replace,
  substituteby: replace,
  inline: {
    description: 'Sets how [[…]] is read in the body.',
    takes: ['html', 'xml', 'text', 'javascript', 'css', 'none'],
    process(element, { value }) {
      const choices = [...(INLINE_MODES[element.templateMode] ?? [element.templateMode]), 'NONE' as const];
      const mode = choices.find((choice) => choice === value.trim().toUpperCase());
      if (!mode)
        throw new TemplateError(
          `th:inline cannot be "${value}" here. The choices are: ${choices.join(', ').toLowerCase()}`,
          { diagnosis: { kind: 'wrong-choice', name: value, choices: choices.map((choice) => choice.toLowerCase()) } },
        );
      element.inline(mode);
    },
  },
  text: {
    description: 'Makes the value the body, escaped.',
    takes: 'expression',
    precedence: 1300,
    process: (element, { value }) =>
      element.setText(element.expression(value, element.templateMode === 'TEXT' ? 'restricted' : undefined)),
  },
  utext: {
    description: 'Makes the value the body, as markup that is not escaped.',
    takes: 'expression',
    precedence: 1400,
    process: (element, { value }) => element.setMarkup(element.expression(value, 'markup')),
  },
  'include-route': includeRoute,
  fragment: {
    description: 'Names the element as a fragment that others can insert.',
    takes: 'signature',
    precedence: 1500,
    process: () => {},
  },
  ref: {
    description: 'Names the element for selectors.',
    takes: 'text',
    precedence: 10_000,
    process: () => {},
  },
};
