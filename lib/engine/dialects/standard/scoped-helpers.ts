import { declareHelper, declareObject, type Entry } from '../../catalogue/declarations.js';
import type { Dialect, ExpressionBuilder, RenderContext } from '../../dialect.js';
import { conversions, CONVERSIONS_HELPER } from '../../helpers/conversions.js';
import { MESSAGES, MessagesHelper } from '../../helpers/messages.js';
import { requestHelper, servletContextHelper, sessionHelper } from '../../helpers/request.js';
import { urlHelper } from '../../helpers/url.js';
import { VARIABLES } from '../../runtime/reads.js';
import { markHelper } from '../../values/index.js';
import { asCalendar } from '../../values/methods/date-methods.js';

const EXECUTION_INFO = declareObject('#execInfo', 'The templates of this render.', {
  'templateName: text': 'The name of this template.',
  'templateMode: text': 'Its mode, such as HTML.',
  'processedTemplateName: text': 'The name of the page.',
  'processedTemplateMode: text': 'The mode of the page.',
  'templateNames: list<text>': 'The page, then each template on the way here.',
  'templateModes: list<text>': 'Their modes.',
  'templateStack: list<TemplateData>': 'Their names and modes.',
  'now: Calendar': 'The present time.',
});

export const TEMPLATE_DATA = declareObject('TemplateData', 'An item of #execInfo.templateStack.', {
  'template: text': "The template's name.",
  'templateMode: text': 'Its mode.',
});

const SELECTED = declareObject('#object', 'What th:object has selected, or else the variables.', {}, { isOpen: true });

function executionInfo({ templates }: RenderContext): object {
  const [page, current] = [templates[0], templates.at(-1)];
  return {
    templateName: current?.name,
    templateMode: current?.mode,
    processedTemplateName: page?.name,
    processedTemplateMode: page?.mode,
    templateNames: templates.map(({ name }) => name),
    templateModes: templates.map(({ mode }) => mode),
    templateStack: templates.map(({ name, mode }) => ({ template: name, templateMode: mode })),
    now: asCalendar(new Date()),
  };
}

const messages = (context: RenderContext): object => markHelper(new MessagesHelper(context));
const variables = declareHelper(VARIABLES, (place: ExpressionBuilder) => place.variables());

function ofContext(entry: Entry, make: (context: RenderContext) => object) {
  return declareHelper(entry, (place: ExpressionBuilder) => place.compute(make, place.context()));
}

/** The helpers that know where they stand. */
export const scopedHelpers: Dialect['scopedHelpers'] = {
  messages: ofContext(MESSAGES, messages),
  execInfo: ofContext(EXECUTION_INFO, executionInfo),
  conversions: ofContext(CONVERSIONS_HELPER, conversions),
  url: urlHelper,
  request: requestHelper,
  httpServletRequest: requestHelper,
  session: sessionHelper,
  httpSession: sessionHelper,
  servletContext: servletContextHelper,
  ctx: variables,
  vars: variables,
  object: declareHelper(SELECTED, (place: ExpressionBuilder) => place.local('th:object') ?? place.variables()),
};
