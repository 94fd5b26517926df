import type { IncomingMessage } from 'node:http';
import { runInLocaleContext } from '../../i18n/locale-context.js';
import { acceptMultipartForms } from '../forms/platform-hooks.js';
import { addFirstHook, beforeRouting } from '../internals/fastify-lifecycle.js';
import type { PlainRenderer } from '../plain-renderer.js';
import { attachedState, attachState, resumeRequest } from '../request-states.js';
import { FastifyExchange, type Instance, type Reply } from './fastify-exchange.js';
import { FastifyResources } from './fastify-resources.js';
import { FastifyShutdown } from './fastify-shutdown.js';
import type { Platform, PlatformHost } from './platform.js';
import type { Arrival } from './request-address.js';

/** @internal */
export class FastifyPlatform implements Platform {
  #resources: FastifyResources | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly host: PlatformHost,
  ) {
    const { paths, plainRenderer } = host;
    const view = plainRenderer && viewThrough(plainRenderer);
    const arrivals = paths.languages && this.#routeWithoutLanguage();
    const { differFromRoutes } = paths;
    const shutdown = new FastifyShutdown(instance);
    paths.prefix.hasPage = (url) => instance.findRoute({ method: 'GET', url }) !== null;
    addFirstHook(instance, (request, reply, done) => {
      const { raw } = request;
      let exchange = exchangeOf(raw);
      if (exchange) exchange.continueWith(request, reply);
      else {
        const arrival = arrivals?.get(raw) ?? { url: raw.url ?? '/', mountPath: '', routed: undefined };
        exchange = new FastifyExchange(request, reply, arrival, host, instance);
        attachState(raw, exchange.state);
        shutdown.admit(exchange, reply.raw);
      }
      // Set on each reply, because `decorateReply` would collide with @fastify/view and with Fastify.
      if (view) reply.view = view;
      if (differFromRoutes) reply.redirect = redirectBrowser;
      runInLocaleContext(exchange.state, done);
    });
    instance.addHook('preHandler', ({ raw }, _reply, done) => {
      exchangeOf(raw)?.enterRoute();
      resumeRequest(raw, done);
    });
  }

  async beforeRoutes(formHandlers: readonly object[]): Promise<void> {
    const { instance, host } = this;
    await acceptMultipartForms(instance, formHandlers);
    if (host.resources.mounts.length > 0) this.#resources = await FastifyResources.load(instance, host);
  }

  afterRoutes(): void {
    this.#resources?.serve();
  }

  #routeWithoutLanguage(): WeakMap<IncomingMessage, Arrival> {
    const arrivals = new WeakMap<IncomingMessage, Arrival>();
    beforeRouting(this.instance, (raw) => {
      const url = raw.url ?? '/';
      const routed = attachedState(raw) ? undefined : this.host.paths.takeLanguage(url);
      if (!routed) return;
      arrivals.set(raw, { url, mountPath: '', routed });
      raw.url = routed.url;
    });
    return arrivals;
  }
}

function exchangeOf(raw: IncomingMessage): FastifyExchange | undefined {
  return attachedState(raw)?.exchange as FastifyExchange | undefined;
}

/** Nest's `@Redirect` goes through `reply.redirect` too. */
function redirectBrowser(this: Reply, url: string, status?: number): unknown {
  const target = exchangeOf(this.raw.req)?.browserUrl(url) ?? url;
  return (Object.getPrototypeOf(this) as Reply).redirect.call(this, target, status);
}

function viewThrough(renderer: PlainRenderer): NonNullable<Reply['view']> {
  return async function (name, ...rest) {
    const ownView = (Object.getPrototypeOf(this) as Reply).view;
    const call = { response: this, name, model: rest[0] };
    try {
      if (ownView && !(await renderer.has(call))) await ownView.call(this, name, ...rest);
      else await renderer.render(call);
    } catch (error) {
      // As @fastify/view does, since a handler need not await the call.
      this.send(error);
      await this;
    }
  };
}
