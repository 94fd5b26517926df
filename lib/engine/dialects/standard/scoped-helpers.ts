import type { Dialect, RenderContext } from '../../dialect.js';
import { conversions } from '../../helpers/conversions.js';
import { MessagesHelper } from '../../helpers/messages.js';
import { requestHelper, servletContextHelper, sessionHelper } from '../../helpers/request.js';
import { urlHelper } from '../../helpers/url.js';
import { markHelper } from '../../values/index.js';
import { asCalendar } from '../../values/wrappers/calendar.js';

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

/** The helpers that know where they stand. */
export const scopedHelpers: Dialect['scopedHelpers'] = {
  messages: (place) => place.compute(messages, place.context()),
  execInfo: (place) => place.compute(executionInfo, place.context()),
  conversions: (place) => place.compute(conversions, place.context()),
  url: urlHelper,
  request: requestHelper,
  httpServletRequest: requestHelper,
  session: sessionHelper,
  httpSession: sessionHelper,
  servletContext: servletContextHelper,
  ctx: (place) => place.variables(),
  vars: (place) => place.variables(),
  object: (place) => place.local('th:object') ?? place.variables(),
};
