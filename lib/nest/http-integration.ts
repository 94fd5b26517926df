import { HttpException, Logger, StreamableFile } from '@nestjs/common';
import {
  BaseExceptionFilter,
  type AbstractHttpAdapter,
  type ApplicationConfig,
  type HttpAdapterHost,
} from '@nestjs/core';
import { ConfigurationError } from '../errors.js';
import { forgetBody, isAbort } from '../views/dispatch/error-views.js';
import { holdResult, toAnswer } from '../views/model/answer.js';
import { ModelAndView } from '../views/model/model-and-view.js';
import type { Exchange } from '../views/request/exchange.js';
import type { RequestState } from '../views/request/request-state.js';
import { ResponseStatusError } from '../views/view-errors.js';
import { ViewRoute } from './decorators/render-view.js';
import type { DevelopmentMode } from './dev/development-mode.js';
import { errorViewsOf, PageErrorFilter } from './error-view-filter.js';
import { RefusedUploadFilter } from './forms/refused-upload-filter.js';
import { admitContinuedRequests, wrapAdapter } from './internals/nest-adapter.js';
import { addFallbackFilters } from './internals/nest-enhancers.js';
import { LANGUAGE_REDIRECT } from './language-redirect.js';
import type { ThymeLikeOptions } from './options.js';
import { PlainRenderer } from './plain-renderer.js';
import { ExpressPlatform } from './platforms/express.js';
import { FastifyPlatform } from './platforms/fastify.js';
import type { NodeExchange } from './platforms/node-exchange.js';
import type { Platform } from './platforms/platform.js';
import { findState, requestStateOf } from './request-states.js';
import { takeResult } from './results/handler-results.js';
import { refuseStrayView } from './results/stray-views.js';
import type { ViewLayer } from './setup/view-layer.js';

/** An adapter keeps the routes of its application, and hands all their results to one view layer. */
const joinedAdapters = new WeakSet<object>();

/** @internal Joins the view layer to Nest's HTTP adapter. An application without one is left alone. */
export class HttpIntegration {
  #joined: { readonly adapter: AbstractHttpAdapter; readonly platform: Platform } | undefined;

  constructor(
    private readonly options: ThymeLikeOptions,
    private readonly layer: ViewLayer,
    private readonly config: ApplicationConfig,
    private readonly adapterHost: HttpAdapterHost,
    private readonly development: DevelopmentMode | null,
  ) {
    // Now, or in a testing module when it gets its adapter: before the body parser, whose errors need a locale too.
    // Early releases of Nest 11 have no `init$`.
    if (adapterHost.httpAdapter) this.#join();
    else (adapterHost as Partial<HttpAdapterHost>).init$?.subscribe(() => this.#joinWhenGiven());
  }

  /** `formHandlers` are the routes that may have to read a form. */
  async beforeRoutes(formHandlers: readonly object[]): Promise<void> {
    const platform = this.#join();
    if (!platform) throw new ConfigurationError('ThymeLikeModule works on the Express and Fastify platforms only');
    const { prefix, languages } = this.layer.paths;
    prefix.refresh();
    if (languages) this.config.addGlobalGuard(LANGUAGE_REDIRECT);
    await platform.beforeRoutes(formHandlers);
  }

  afterRoutes(): void {
    this.#joined?.platform.afterRoutes();
  }

  #joinWhenGiven(): void {
    try {
      this.#join();
    } catch {
      // RxJS would throw it where nothing can catch it. `beforeRoutes` joins again, and stops the boot with it.
    }
  }

  #join(): Platform | undefined {
    const { options, layer } = this;
    const adapter = this.adapterHost.httpAdapter as AbstractHttpAdapter | undefined;
    if (adapter === this.#joined?.adapter) return this.#joined?.platform;
    const type = adapter?.getType?.();
    if (!adapter || (type !== 'express' && type !== 'fastify')) return undefined;
    if (joinedAdapters.has(adapter)) {
      throw new ConfigurationError(
        'This HTTP adapter already serves an application with ThymeLikeModule. Give each application its own. ' +
          'To share one Express instance, give each new ExpressAdapter(instance) and a global prefix',
      );
    }

    const { requests, resources, paths, limits } = layer;
    const plainRenderer = options.plainRender ? new PlainRenderer(layer.dispatcher) : undefined;
    const PlatformClass = type === 'express' ? ExpressPlatform : FastifyPlatform;
    const hasViewControllers = Object.keys(options.viewControllers ?? {}).length > 0;
    const host = { adapter, requests, resources, paths, limits, plainRenderer, hasViewControllers };
    const platform = new PlatformClass(adapter.getInstance(), host);
    admitContinuedRequests(adapter);
    this.#takeOverRendering(adapter);
    this.#watchReplies(adapter);
    if (paths.languages) this.#watchStaticAssets(adapter);
    this.development?.join(adapter, this.config);
    this.#addErrorViews(adapter);
    joinedAdapters.add(adapter);
    this.#joined = { adapter, platform };
    return platform;
  }

  /** Nest ends a `@Render` route by awaiting `adapter.render`, inside the route's exception filters. */
  #takeOverRendering(adapter: AbstractHttpAdapter): void {
    wrapAdapter(adapter, 'render', '@RenderView', (render) => (response, view, result) => {
      if (view instanceof ViewRoute) return this.#respond(adapter, requestStateOf(response), view, result);
      const state = findState(response);
      if (state && result instanceof ModelAndView) refuseStrayView(result, state);
      return render(response, view, result);
    });

    wrapAdapter(adapter, 'redirect', '@Flash with @Redirect', (redirect) => (response, status, url) => {
      const state = findState(response);
      if (state?.hasFlash) state.services.flash.send(state.exchange, state.flash, url);
      return redirect(response, status, url);
    });
  }

  /** Nest sends here what every other route returns, and its own answer to an exception. */
  #watchReplies(adapter: AbstractHttpAdapter): void {
    const hasErrorViews = this.options.errorViews !== false;
    wrapAdapter(adapter, 'reply', 'Keeping models out of JSON', (reply) => (response, body, status) => {
      const state = findState(response);
      if (state) {
        const exchange = state.exchange as NodeExchange;
        refuseStrayView(body, state);
        if (hasErrorViews && status !== undefined && status >= 400) exchange.vary('Accept');
        exchange.restoreVary();
      }
      return reply(response, body, status);
    });
  }

  /** Express takes the folder and then the options, and Fastify has it among them. */
  #watchStaticAssets(adapter: AbstractHttpAdapter): void {
    wrapAdapter(adapter, 'useStaticAssets', 'The option locale.urlPrefix', (useStaticAssets) => (first, second) => {
      const { root, prefix = '/' } = typeof first === 'string' ? { ...second, root: first } : first;
      for (const folder of [root].flat())
        if (typeof folder === 'string') this.layer.resources.noteFolder(prefix, folder);
      return useStaticAssets(first, second);
    });
  }

  #respond(adapter: AbstractHttpAdapter, state: RequestState, route: ViewRoute, intercepted: unknown): unknown {
    const { exchange } = state;
    const result = takeResult(state, route, intercepted);
    if (result instanceof StreamableFile) {
      holdResult(result.getStream(), exchange);
      return exchange.headersSent ? undefined : adapter.reply(exchange.response, result);
    }
    const { dispatcher } = this.layer;
    try {
      if (exchange.headersSent) return void holdResult(result, exchange);
      const rendering = dispatcher.dispatch(toAnswer(result, route), dispatcher.createContext(state, route.options));
      if (rendering instanceof Promise) return rendering.catch((error: unknown) => passOn(error, exchange));
    } catch (error) {
      holdResult(result, exchange);
      passOn(error, exchange);
    }
  }

  #addErrorViews(adapter: AbstractHttpAdapter): void {
    const { errorViews = true } = this.options;
    const pages = errorViews === false ? [] : [new PageErrorFilter(adapter)];
    if (errorViews !== false) {
      const { details = process.env.NODE_ENV === 'development' } = errorViews === true ? {} : errorViews;
      const { requests, dispatcher } = this.layer;
      errorViewsOf.set(requests, { dispatcher, details, development: this.development });
    }
    addFallbackFilters(this.config, ...pages, new RefusedUploadFilter(pages[0] ?? new BaseExceptionFilter(adapter)));
  }
}

/** Throws a view's failure to the exception filters, unless they would be answering a second time. */
function passOn(error: unknown, exchange: Exchange): void {
  if (isAbort(error, exchange)) return;
  if (exchange.headersSent) return new Logger('ExceptionsHandler').error(error);
  forgetBody(exchange);
  throw error instanceof ResponseStatusError ? new HttpException(error.message, error.status, { cause: error }) : error;
}
