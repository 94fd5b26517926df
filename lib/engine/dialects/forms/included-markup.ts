import type { RenderContext } from '../../dialect.js';
import { resolveLimits } from '../../limits.js';
import { parseMarkup } from '../../parse/markup/parse-markup.js';
import { isElement, textOf, type Element, type Node } from '../../parse/nodes.js';
import { SourceText } from '../../parse/source-text.js';
import { decodeValue } from '../../parse/written-value.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import { DESTINATIONS, type FormDestinations } from './form-destinations.js';
import { htmxRequestsIn, maySendWithHtmx } from './htmx-requests.js';

/**
 * An included route's markup joins the page, so its forms, buttons and `<base>` count as the page's own. It may come
 * from a cache or another engine, and so is read as a browser gets it.
 */
export function noteIncluded(context: RenderContext, markup: string, url: unknown, isInForm: boolean): string {
  if (!context.web.csrf || !(/<base|<form|formaction/i.test(markup) || maySendWithHtmx(markup))) return markup;
  const destinations = context.helper(DESTINATIONS) as FormDestinations;
  const visit = (nodes: readonly Node[], inForm: boolean): void => {
    for (const element of nodes.filter(isElement)) {
      const attribute = (key: string): string | undefined => writtenValue(element, key);
      const [href, formId = ''] = [attribute('href'), attribute('form')];
      const requests = htmxRequestsIn(attribute);
      if (element.key === 'base' && href !== undefined) destinations.noteBase(href);
      // A browser ignores a form inside a form, and gives its fields to the outer one.
      if (element.key === 'form' && !inForm) {
        const actions = [attribute('action') ?? '', ...requests.map(({ url }) => url)];
        destinations.noteWrittenForm(attribute('id') ?? '', actions, textOf(element));
      } else if (inForm || formId) {
        destinations.noteSubmitter(formId, attribute('formaction') ?? '', requests);
      }
      visit(element.children, inForm || element.key === 'form');
    }
  };
  const name = plainText(url);
  const source = new SourceText(markup, 'HTML', { name, mode: 'HTML', trusted: false }, name);
  visit(parseMarkup(source, resolveLimits()), isInForm);
  return markup;
}

function writtenValue({ attributes }: Element, name: string): string | undefined {
  const found = attributes.find(({ key }) => key === name);
  return found && decodeValue(found.value, 'HTML');
}
