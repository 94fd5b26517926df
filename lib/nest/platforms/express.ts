import { runInLocaleContext } from '../../i18n/locale-context.js';
import type { RequestState } from '../../views/request/request-state.js';
import { pathOf } from '../../views/urls/url-parts.js';
import { keepFormBody } from '../forms/platform-hooks.js';
import {
  enginesOf,
  middlewareNames,
  moveBehindOtherPages,
  pageFinder,
  wrapHandle,
} from '../internals/express-router.js';
import { hasIdleLayer } from '../internals/nest-adapter.js';
import type { PlainRenderer } from '../plain-renderer.js';
import { attachedState, attachState, resumeRequest } from '../request-states.js';
import { isViewController } from '../view-controllers.js';
import {
  ExpressExchange,
  type Application,
  type RenderCallback,
  type Request,
  type Response,
} from './express-exchange.js';
import type { Platform, PlatformHost } from './platform.js';

const KEEP_CONTEXT = new Set(['jsonParser', 'urlencodedParser']);

/** Several Nest applications may share one Express instance, each under its own global prefix. */
const hostsByInstance = new WeakMap<Application, PlatformHost[]>();

/** @internal */
export class ExpressPlatform implements Platform {
  constructor(
    private readonly app: Application,
    private readonly host: PlatformHost,
  ) {
    const hosts = hostsByInstance.get(app);
    if (hosts) hosts.push(host);
    else hostsByInstance.set(app, enterRequests(app, [host]));
    if (host.paths.differFromRoutes) this.#shadowLocation();
    if (host.plainRenderer) this.#shadowRender(host.plainRenderer);
  }

  beforeRoutes(): void {
    const { resources, paths } = this.host;
    // This layer is needed only for files, or after middleware that may lose the context.
    if (resources.mounts.length === 0 && this.#keepsContext()) return;
    this.app.use(function thymeLikeResources(request, response, next) {
      const mayBeFile = resources.mounts.length > 0 && (request.method === 'GET' || request.method === 'HEAD');
      const path = mayBeFile ? paths.prefix.strip(pathOf(request.url)) : undefined;
      if (path === undefined || !resources.covers(path)) return resumeRequest(request, next);
      resources
        .find(path)
        .then((found) => {
          if (!found) return resumeRequest(request, next);
          const headers = { 'Cache-Control': found.cacheControl };
          response.sendFile(found.name, { root: found.root, headers, cacheControl: false });
        })
        .catch(next);
    });
  }

  afterRoutes(): void {
    const { paths, hasViewControllers } = this.host;
    if (paths.prefix.hasExclusions) paths.prefix.hasPage = pageFinder(this.app);
    if (hasViewControllers) moveBehindOtherPages(this.app, isViewController);
  }

  #keepsContext(): boolean {
    const others = middlewareNames(this.app)?.filter((name) => !KEEP_CONTEXT.has(name));
    return others?.length === (hasIdleLayer(this.host.adapter) ? 1 : 0);
  }

  /** `res.redirect`, and so Nest's `@Redirect` and Passport, go through it. */
  #shadowLocation(): void {
    // oxlint-disable-next-line typescript/unbound-method -- It is called with each response as `this`.
    const ownLocation = this.app.response.location;
    this.app.response.location = function (url) {
      const exchange = attachedState(this.req)?.exchange;
      return ownLocation.call(this, exchange instanceof ExpressExchange ? exchange.browserUrl(String(url)) : url);
    };
  }

  #shadowRender(renderer: PlainRenderer): void {
    const { app } = this;
    const engines = enginesOf(app);
    // oxlint-disable-next-line typescript/unbound-method -- It is called with each response as `this`.
    const ownRender = app.response.render;
    app.response.render = function (name, modelOrCallback, lastArgument) {
      const [model, callback] =
        typeof modelOrCallback === 'function'
          ? [undefined, modelOrCallback as RenderCallback]
          : [modelOrCallback, lastArgument];
      const call = { response: this, name, model };
      const hasOwnEngine = app.get('view engine') !== undefined || Object.keys(engines).length > 0;
      const answer = async () => {
        if (hasOwnEngine && !(await renderer.has(call))) return ownRender.call(this, name, model, callback);
        if (!callback) return renderer.render(call);
        return renderer.renderToString(call).then((html) => callback(null, html), callback);
      };
      answer().catch(this.req.next);
    };
  }
}

function enterRequests(app: Application, hosts: PlatformHost[]): PlatformHost[] {
  wrapHandle(app, (handle) => (request, response, done) => {
    const known = attachedState(request);
    const isOurs = known !== undefined && hosts.some(({ requests }) => requests === known.services);
    const state = isOurs ? known : arrive(request, response, hostOf(request, hosts), app);
    runInLocaleContext(state, () => handle(request, response, done));
  });
  return hosts;
}

function arrive(request: Request, response: Response, host: PlatformHost, app: Application): RequestState {
  const routed = host.paths.takeLanguage(request.url);
  const arrival = { url: request.originalUrl ?? request.url, mountPath: request.baseUrl ?? '', routed };
  // Middleware that protects `/admin` by `originalUrl` must also see `/de/admin` as that.
  if (routed) Object.assign(request, { url: routed.url, originalUrl: arrival.mountPath + routed.url });
  keepFormBody(request);
  return attachState(request, new ExpressExchange(request, response, arrival, host, app).state);
}

/** The longest prefix that the path has; else an exclusion; else the application without a prefix. */
function hostOf({ url }: Request, hosts: readonly PlatformHost[]): PlatformHost {
  if (hosts.length === 1) return hosts[0]!;
  const claim = ({ paths }: PlatformHost): number => {
    const path = pathOf(paths.takeLanguage(url)?.url ?? url);
    if (!paths.prefix.owns(path)) return -1;
    return paths.prefix.within(path).length || (paths.prefix.pattern === '' ? 0 : 1);
  };
  return hosts.reduce((best, host) => (claim(host) > claim(best) ? host : best));
}
