import Negotiator from 'negotiator';
import { escapeHtml } from '../../engine/runtime/output/escape-markup.js';
import type { TemplateEngine } from '../../engine/template-engine.js';
import { forgetBody, wantsHtml } from '../../views/dispatch/error-views.js';
import type { ViewDispatcher } from '../../views/dispatch/view-dispatcher.js';
import type { Exchange } from '../../views/request/exchange.js';
import { keepErrorOutOfTarget } from '../../views/request/htmx.js';
import type { RequestState } from '../../views/request/request-state.js';
import { mistakePage } from './mistake-page.js';
import { isMistake, reportMistake } from './mistake-report.js';

/** Replaces the application's policy, which might forbid the page's style or the reload script. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'self'; connect-src 'self'";
/** A stream may break off inside an element that would take what follows as its text, or hide it. */
const LEAVE_ELEMENTS = '</script></style></title></textarea></select></template></svg>';
const OVERLAY_STYLE = 'position:fixed;inset:0;z-index:2147483646;width:100%;height:100%;border:0';

/** @internal Shows a mistake in a template or bundle to the client that ran into it. */
export class MistakeResponder {
  constructor(
    private readonly engine: TemplateEngine,
    private readonly dispatcher: ViewDispatcher,
  ) {}

  /** Answers a browser with a page and curl with text. False for other errors, and for a client that prefers JSON. */
  async respond(error: unknown, state: RequestState): Promise<boolean> {
    const { exchange } = state;
    const asPage = wantsHtml(exchange);
    // The page that includes this route shows the failure.
    if (state.includer || !isMistake(error) || !(asPage || wantsText(exchange))) return false;
    const body = asPage ? await this.#page(error, state) : `${error.name}: ${error.message}\n`;
    if (exchange.headersSent) return false;
    forgetBody(exchange);
    keepErrorOutOfTarget(exchange);
    exchange.status = 500;
    exchange.setHeader('Content-Type', `text/${asPage ? 'html' : 'plain'}; charset=utf-8`);
    exchange.setHeader('Cache-Control', 'no-store');
    exchange.setHeader('Content-Security-Policy', POLICY);
    exchange.setHeader('X-Content-Type-Options', 'nosniff');
    await exchange.send(body);
    return true;
  }

  /** Markup that lays the error page over a page whose start has been sent. */
  async overlay(error: unknown, state: RequestState): Promise<string | undefined> {
    if (!isMistake(error) || !wantsHtml(state.exchange)) return undefined;
    const page = escapeHtml(await this.#page(error, state));
    const frame = `title="Template error" width="900" height="600" style="${OVERLAY_STYLE}"`;
    return `${LEAVE_ELEMENTS}<iframe ${frame} srcdoc="${page}"></iframe>`;
  }

  async #page(error: Error, state: RequestState): Promise<string> {
    const report = await reportMistake(error, async (name) => {
      const { theme } = this.dispatcher.createContext(state, {});
      const maxBytes = this.engine.compiler.limits.templateBytes;
      return this.engine.templateResolver.find(name, { theme, kind: 'fragment', maxBytes });
    });
    return mistakePage(report);
  }
}

function wantsText(exchange: Exchange): boolean {
  const accept = exchange.header('accept');
  return new Negotiator({ headers: { accept } }).mediaType(['text/plain', 'application/json']) === 'text/plain';
}
