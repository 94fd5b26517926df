import type { RenderContext } from '../../dialect.js';
import { matchAt } from '../../parse/tag.js';
import { decodeValue } from '../../parse/written-value.js';
import { DESTINATIONS, type FormDestinations } from './form-destinations.js';
import { htmxRequestsIn, maySendWithHtmx } from './htmx-requests.js';

// A browser's way to cut up markup. A template's is Thymeleaf's, which takes `<button/formaction=x>` for no button.
const COMMENT_OR_TAG = /<!--(?:-?>|[^]*?(?:--!?>|$))|<[?!][^>]*|<(\/?[a-z][^\s/>]*)/gi;
const ATTRIBUTE = /[\s/]*([^\s/>][^\s/>=]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/y;
const HOLDS_TEXT = /^(?:script|style|textarea|xmp|iframe|noembed|noframes)$/;

interface Tag {
  /** That of an end tag starts with a slash. */
  readonly name: string;
  readonly offset: number;
  readonly attributes: ReadonlyMap<string, string>;
}

/** An included route's markup joins the page, so its forms, buttons and `<base>` count as the page's own. */
export function noteIncluded(context: RenderContext, markup: string, isInForm: boolean): string {
  if (!context.web.csrf || !(/<base|<form|formaction/i.test(markup) || maySendWithHtmx(markup))) return markup;
  const destinations = context.helper(DESTINATIONS) as FormDestinations;
  const tags = [...tagsIn(markup)];
  const ends = tags.filter(({ name }) => name === '/form').map(({ offset }) => offset);
  let inForm = isInForm;
  for (const { name, offset, attributes } of tags) {
    const [href, formId = ''] = [attributes.get('href'), attributes.get('form')];
    const requests = htmxRequestsIn((key) => attributes.get(key));
    if (name === 'base' && href !== undefined) destinations.noteBase(href);
    if (name === '/form') inForm = isInForm;
    // A browser ignores a form inside a form, and gives its fields to the outer one.
    else if (name === 'form' && !inForm) {
      const end = ends.find((one) => one > offset);
      const actions = [attributes.get('action') ?? '', ...requests.map(({ url }) => url)];
      destinations.noteWrittenForm(attributes.get('id') ?? '', actions, markup.slice(offset, end));
      inForm = true;
    } else if (inForm || formId) destinations.noteSubmitter(formId, attributes.get('formaction') ?? '', requests);
  }
  return markup;
}

function* tagsIn(markup: string): Generator<Tag> {
  for (let at = 0, found; (found = matchAt(COMMENT_OR_TAG, markup, at));) {
    at = found.index + found[0].length;
    const name = found[1]?.toLowerCase();
    if (name === undefined) continue;
    const attributes = new Map<string, string>();
    for (let one; (one = matchAt(ATTRIBUTE, markup, at)); at += one[0].length) {
      const key = one[1]!.toLowerCase();
      if (!attributes.has(key)) attributes.set(key, decodeValue(one[2] ?? one[3] ?? one[4] ?? '', 'HTML'));
    }
    yield { name, offset: found.index, attributes };
    if (HOLDS_TEXT.test(name)) at = matchAt(new RegExp(`</${name}[\\s/>]`, 'gi'), markup, at)?.index ?? at;
  }
}
