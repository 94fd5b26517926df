import { shorten, TemplateError } from '../../errors.js';
import type { AttributeProcessor, RenderContext } from '../dialect.js';
import { isMarkupMode } from '../parse/template.js';
import { NO_OPERATION } from '../runtime/fragment.js';
import { toText } from '../values/index.js';
import { IN_FORM } from './forms/form-destinations.js';
import { noteIncluded } from './forms/included-markup.js';

/** A browser would take two slashes for the start of another host, also with a backslash or a tab among them. */
const OWN_PATH = /^\/(?![/\\\s])/;

export const includeRoute: AttributeProcessor = {
  description: "Makes the output of one of the application's own routes the body.",
  takes: 'route',
  precedence: 1400,
  process(element, { value }) {
    if (!element.trusted) throw new TemplateError('An untrusted template may not include a route');
    const url = element.evaluate(
      element.expression(value.trimStart().startsWith('/') ? `@{${value}}` : value, 'route'),
    );
    const body = element.wait(element.compute(include, element.context(), url));
    const isInForm = element.constant(element.name === 'form' || element.local(IN_FORM) !== undefined);
    const noted = element.compute(noteIncluded, element.context(), body, isInForm);
    element.setMarkup(element.choose(element.compute(isText, body), noted, body));
  },
};

const isText = (body: unknown): boolean => typeof body === 'string';

function include({ web, templates }: RenderContext, url: unknown): unknown {
  if (url === null || url === NO_OPERATION) return url;
  const link = toText(url).replace(/#.*/s, '');
  const origin = web.baseUrl && URL.parse(web.baseUrl)?.origin;
  const path = origin && link.startsWith(`${origin}/`) ? link.slice(origin.length) : link;
  if (!OWN_PATH.test(path)) {
    throw new TemplateError(
      `th:include-route needs a path of this application, such as @{/cart}, not "${shorten(link)}"`,
    );
  }
  if (!web.include) throw new TemplateError(`The route ${shorten(path)} can be included only in a view of a request`);
  return web.include(path, isMarkupMode(templates[0]!.mode));
}
