import type { Application, Next, Request, Response } from '../platforms/express-exchange.js';
import { isRouteHandler } from './nest-metadata.js';
import { requireInternal } from './required.js';

type Handle = (request: Request, response: Response, done?: Next) => void;

/** One entry of the router. */
interface Layer {
  readonly name: string;
  readonly route?: {
    readonly path: unknown;
    readonly methods: { readonly get?: boolean };
    readonly stack: readonly { readonly handle: object }[];
  };
  match(path: string): boolean;
}

type PrivateApplication = Application & {
  handle?: Handle;
  readonly engines?: object;
  readonly router?: { readonly stack?: Layer[] };
};

/**
 * @internal Steps in ahead of the router. Not a middleware: each layer costs every request, and once Express has changed
 * the request's prototype, so does each property that is read or added.
 */
export function wrapHandle(app: PrivateApplication, wrap: (handle: Handle) => Handle): void {
  requireInternal(app.handle, 'Every request', 'app.handle of express');
  app.handle = wrap(app.handle.bind(app));
}

/** @internal Those that `app.engine` has been given, by extension. It adds to the same object later. */
export function enginesOf({ engines }: PrivateApplication): object {
  requireInternal(engines, 'The option plainRender', 'app.engines of express');
  return engines;
}

/** @internal The names of the middleware so far, if Express tells them. */
export function middlewareNames(app: PrivateApplication): string[] | undefined {
  return app.router?.stack?.map(({ name }) => name);
}

/** @internal Gives a test of whether Nest has a GET route for a path. */
export function pageFinder(app: PrivateApplication): (path: string) => boolean {
  const layers = layersOf(app, "The global prefix's option exclude");
  return (path) => layers.some((layer) => isPage(layer) && matches(layer, path));
}

/** @internal Express takes the first route that matches, so `/docs/:page` is moved behind a controller's `/docs/search`. */
export function moveBehindOtherPages(app: PrivateApplication, isViewController: (handler: object) => boolean): void {
  const layers = layersOf(app, 'The option viewControllers');
  const isOwn = ({ route }: Layer) => route !== undefined && route.stack.some(({ handle }) => isViewController(handle));
  for (const own of layers.filter(isOwn)) {
    const lastHidden = layers.findLastIndex((layer) => {
      const path = isPage(layer) && !isOwn(layer) ? layer.route?.path : undefined;
      return typeof path === 'string' && !path.includes('*') && matches(own, path);
    });
    const index = layers.indexOf(own);
    if (lastHidden > index) layers.splice(lastHidden, 0, ...layers.splice(index, 1));
  }
}

function layersOf(app: PrivateApplication, feature: string): Layer[] {
  const layers = app.router?.stack;
  const isKnown = (layer: Layer) => 'match' in layer && (!layer.route || (layer.route.methods && layer.route.stack));
  requireInternal(layers?.every(isKnown), feature, 'the layers in app.router.stack of express');
  return layers!;
}

/** Module middleware for GET is a route too, but has no handler's metadata. */
function isPage({ route }: Layer): boolean {
  return route?.methods.get === true && isRouteHandler(route.stack[0]!.handle);
}

/** A layer keeps what it has matched, and throws for a path that cannot be decoded. */
function matches(layer: Layer, path: string): boolean {
  try {
    return (Object.create(layer) as Layer).match(path);
  } catch {
    return false;
  }
}
