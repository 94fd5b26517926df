import { Logger, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig } from '@nestjs/core';
import type { IncomingMessage } from 'node:http';
import { MistakeResponder } from '../../dev/mistakes/mistake-responder.js';
import { missingNameNotice, unrenderedViewNotice, unshownErrorNotices } from '../../dev/notices/likely-mistakes.js';
import { Notices } from '../../dev/notices/notices.js';
import { appendToPages } from '../../dev/page-endings.js';
import { PSEUDO_LOCALES, pseudoTranslator } from '../../dev/pseudo-locales.js';
import { LiveReload } from '../../dev/reload/live-reload.js';
import { SourceWatcher } from '../../dev/watch/source-watcher.js';
import { isNamedFragment } from '../../dev/whole-pages.js';
import type { MissingName } from '../../engine/compile/environment.js';
import { escapeHtml } from '../../engine/runtime/output/escape-markup.js';
import type { TemplateEngine } from '../../engine/template-engine.js';
import { currentLocaleContext } from '../../i18n/locale-context.js';
import { wantsHtml } from '../../views/dispatch/error-views.js';
import type { Exchange } from '../../views/request/exchange.js';
import { RequestState } from '../../views/request/request-state.js';
import type { RequestViewContext } from '../../views/request/request-view-context.js';
import type { ViewResolverChain } from '../../views/resolution/view-resolver-chain.js';
import { wrapAdapter } from '../internals/nest-adapter.js';
import { addFallbackFilters } from '../internals/nest-enhancers.js';
import type { DevOptions } from '../options.js';
import { attachedState, findState } from '../request-states.js';
import type { ViewLayer } from '../setup/view-layer.js';
import { MistakeFilter } from './mistake-filter.js';
import { addRequestHook } from './request-hook.js';

/** What a browser asks for many of at once, and no template makes. */
const MEDIA = new Set(['image', 'font', 'audio', 'video']);

/** @internal The option `dev`: joins the watcher, live reload, the error page and the pseudo-locales to an application. */
export class DevelopmentMode implements OnModuleInit, OnModuleDestroy {
  readonly #logger = new Logger('ThymeLikeModule');
  readonly #sources: SourceWatcher;
  readonly #reload: LiveReload | undefined;
  readonly #mistakes: MistakeResponder;
  readonly #prepared = new WeakSet<RequestState>();
  readonly #notices = new Notices((text) => this.#logger.warn(text));
  /** The view that each request rendered last. */
  readonly #views = new WeakMap<RequestState, RequestViewContext>();

  constructor(
    { reload = true, watch = [], verbatimKeys = [] }: DevOptions,
    private readonly engine: TemplateEngine,
    views: ViewResolverChain,
    private readonly layer: ViewLayer,
  ) {
    const { resources, dispatcher, requests } = layer;
    const sources = new SourceWatcher({ engine, views, resources, paths: watch }, (error) => this.#logger.error(error));
    this.#sources = sources;
    this.#reload = reload ? new LiveReload(sources) : undefined;
    this.#mistakes = new MistakeResponder(engine, dispatcher);
    requests.locales.acceptOnRequest(PSEUDO_LOCALES);
    engine.messageResolver.develop({
      pseudoTranslate: pseudoTranslator(verbatimKeys),
      watchOrigin: (origin) => sources.watchOrigin(origin),
    });
    engine.templateResolver.develop();
    // Messages were read, and perhaps cached, before anything was watched.
    engine.invalidate();
    dispatcher.observers.add((_view, _model, context) => this.#views.set(context.state, context));
    if (process.env.NODE_ENV === 'production') {
      this.#logger.warn(
        'The option dev is on, although NODE_ENV is production. ' +
          'It shows templates, file paths and stack traces to every visitor, and slows every request.',
      );
    }
  }

  /** Call it after the platform has been joined, and before the filter of the error views is added. */
  join(adapter: AbstractHttpAdapter, config: ApplicationConfig): void {
    addRequestHook(adapter, {
      claim: (request) => this.#reload?.routeOf(request),
      prepare: (request) => this.#prepare(request),
    });
    this.#watchReplies(adapter);
    addFallbackFilters(config, new MistakeFilter(adapter, this));
  }

  /** Answers with the error page, if this is a mistake in a template or bundle and the client can read one. */
  showMistake(error: unknown, state: RequestState): Promise<boolean> {
    this.#views.delete(state);
    return this.#mistakes.respond(error, state);
  }

  noteMissingName(miss: MissingName): void {
    const context = currentLocaleContext();
    let page = context instanceof RequestState ? context : undefined;
    while (page?.includer) page = page.includer;
    this.#notices.add(missingNameNotice(miss), page);
  }

  onModuleInit(): void {
    this.#sources.start();
  }

  /** The first hook of a shutdown. The server closes later, and would wait for the pages' connections. */
  onModuleDestroy(): void {
    this.#sources.close();
    this.#reload?.close();
  }

  #prepare(request: IncomingMessage): Promise<void> | undefined {
    const state = attachedState(request);
    if (!state || state.includer || this.#prepared.has(state) || this.#isStaticMedia(state.exchange)) return undefined;
    this.#prepared.add(state);
    const refreshing = this.#sources.refresh();
    // As of now, not as of the response: an edit during the render must leave the page outdated.
    const script = this.#reload?.scriptFor(state.exchange);
    appendToPages(state.exchange, {
      applies: () => !isNamedFragment(this.#views.get(state)),
      rendered: () => {
        const view = this.#views.get(state);
        // An error view is not the form's page.
        if (view?.usesRequestModel) for (const notice of unshownErrorNotices(view)) this.#notices.add(notice, state);
      },
      ending: () => this.#notices.markupFor(state) + (script?.() ?? ''),
      endingAfter: (error) => this.#mistakes.overlay(error, state),
    });
    return refreshing;
  }

  /** Nest sends here what a handler without `@RenderView` returned. A browser gets the text with the notice beside it. */
  #watchReplies(adapter: AbstractHttpAdapter): void {
    wrapAdapter(adapter, 'reply', 'The option dev', (reply) => (response, body, status) => {
      const state = findState(response);
      if (!state || typeof body !== 'string') return reply(response, body, status);
      const { exchange } = state;
      const answer = (notice: string | undefined): unknown => {
        if (notice !== undefined) this.#notices.add(notice, state);
        if (notice === undefined || !wantsHtml(exchange)) return reply(response, body, status);
        if (status !== undefined) exchange.status = status;
        exchange.setHeader('Content-Type', 'text/html; charset=utf-8');
        return exchange.send(`<!DOCTYPE html><pre>${escapeHtml(body)}</pre>`);
      };
      const notice = unrenderedViewNotice(body, exchange, this.engine);
      return notice instanceof Promise ? notice.then(answer) : answer(notice);
    });
  }

  #isStaticMedia(exchange: Exchange): boolean {
    return MEDIA.has(exchange.header('sec-fetch-dest') ?? '') && this.layer.resources.covers(exchange.routePath);
  }
}
