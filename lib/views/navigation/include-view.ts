import { View, type ViewContext, type ViewModel } from '../view.js';
import { ownPath } from './url-template.js';

/** @internal What `include:/cart/badge` stands for: another route's body, under this route's status and headers. */
export class IncludeView extends View {
  override readonly contentType = 'text/html';

  constructor(readonly path: string) {
    super();
  }

  async render(model: ViewModel, { exchange, locale }: ViewContext): Promise<string> {
    const url = exchange.withContextPath(ownPath('An include', this.path, model, exchange));
    const body = await exchange.include(url, exchange.getHeader('content-type'));
    exchange.setHeader('Content-Language', locale.tag);
    return body;
  }
}
