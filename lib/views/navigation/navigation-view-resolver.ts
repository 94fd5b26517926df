import { ViewResolver } from '../resolution/view-resolver.js';
import { View, type ViewContext, type ViewModel } from '../view.js';
import { ForwardView } from './forward-view.js';
import { FORWARD_PREFIX, INCLUDE_PREFIX, REDIRECT_PREFIX } from './prefixes.js';
import { RedirectView } from './redirect-view.js';
import { ownPath } from './url-template.js';

/** @internal The first link, so that no other sees, or caches, a redirect, forward or include. */
export class NavigationViewResolver extends ViewResolver {
  override readonly order = -Infinity;

  resolveViewName(name: string): View | null {
    if (name.startsWith(REDIRECT_PREFIX)) return new RedirectView(name.slice(REDIRECT_PREFIX.length));
    if (name.startsWith(FORWARD_PREFIX)) return new ForwardView(name.slice(FORWARD_PREFIX.length));
    if (name.startsWith(INCLUDE_PREFIX)) return new IncludeView(name.slice(INCLUDE_PREFIX.length));
    return null;
  }

  override explainMiss(): string {
    return 'not a redirect or forward';
  }
}

/** What `include:/cart/badge` stands for: another route's body, under this route's status and headers. */
class IncludeView extends View {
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
