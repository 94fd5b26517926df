import { checkOptions, isRecord, type OptionRules } from '../../options/option-rules.js';
import { ModelMap } from '../model/model-map.js';
import { swapsElement } from '../request/htmx.js';
import type { ViewContext } from '../view.js';
import { View, type ViewModel } from '../view.js';
import { CONTENT_TYPE, contentTypeOf, withCharset } from './content-types.js';
import { parseFragmentName } from './fragment-names.js';
import { processOptions, templateVariables } from './process-options.js';

/** The options of a `TemplateView`. */
export interface TemplateViewOptions {
  /** Default: by the template's mode or extension. A `Content-Type` that the route sets wins over this. */
  readonly contentType?: string;
  /** Variables for every render. The model's own win. */
  readonly staticVariables?: ViewModel;
}

/** @internal */
export const TEMPLATE_VIEW_RULES: OptionRules<TemplateViewOptions> = {
  contentType: CONTENT_TYPE,
  staticVariables: ['an object', isRecord],
};

/** Shows a template, or with a name such as `orders/list :: rows, #total`, those parts of it. */
export class TemplateView extends View {
  /** @internal */
  override readonly sendsItself = true;
  override readonly contentType: string;
  readonly #contentTypeHeader: string;
  readonly #template: string;
  readonly #selectors: readonly string[] | undefined;
  readonly #arguments: ReadonlyMap<string, unknown> | undefined;
  readonly #staticVariables: ViewModel | undefined;

  constructor(name: string, options: TemplateViewOptions = {}) {
    super();
    checkOptions('TemplateView', options, TEMPLATE_VIEW_RULES);
    const { contentType, staticVariables } = options;
    ({ template: this.#template, selectors: this.#selectors, variables: this.#arguments } = parseFragmentName(name));
    this.contentType = contentType ?? contentTypeOf(this.#template, 'HTML');
    this.#contentTypeHeader = withCharset(this.contentType);
    this.#staticVariables = staticVariables;
  }

  render(model: ViewModel, context: ViewContext): Promise<void> {
    const { engine, exchange } = context;
    const given = this.#arguments ? new ModelMap(model).setAll(this.#arguments).toObject() : model;
    const variables = templateVariables(given, context, this.#staticVariables);
    const options = processOptions(context, this.#selectors ?? requestedSelectors(context));
    if (context.route.stream) {
      this.#describeBody(context);
      return exchange.stream(engine.stream(this.#template, variables, options));
    }
    return engine.processToBuffer(this.#template, variables, options).then((page) => {
      this.#describeBody(context);
      return exchange.send(page);
    });
  }

  #describeBody({ exchange, locale }: ViewContext): void {
    const chosen = exchange.getHeader('content-type');
    exchange.setHeader('Content-Type', chosen === undefined ? this.#contentTypeHeader : withCharset(chosen));
    exchange.setHeader('Content-Language', locale.tag);
  }
}

const DECIDING_HEADERS = ['HX-Request', 'HX-Boosted', 'HX-History-Restore-Request', 'Turbo-Frame', 'HX-Request-Type'];

/** The route's `fragment` option, if this request wants a part of the page. */
function requestedSelectors({ route: { fragment }, exchange }: ViewContext): readonly string[] | undefined {
  if (fragment === undefined) return undefined;
  for (const name of DECIDING_HEADERS) exchange.vary(name);
  // htmx 4 asks for the full page when it selects from it, or when its target is the body.
  const fromHtmx = swapsElement(exchange) && exchange.header('hx-request-type') !== 'full';
  if (!fromHtmx && exchange.header('turbo-frame') === undefined) return undefined;
  return typeof fragment === 'string' ? [fragment] : fragment;
}
