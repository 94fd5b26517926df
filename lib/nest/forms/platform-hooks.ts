import type { IncomingMessage } from 'node:http';

export const URLENCODED = /^application\/x-www-form-urlencoded\s*(?:;|$)/i;
export const MULTIPART = /^multipart\/form-data\s*(?:;|$)/i;
const FORM_TYPES = [
  ['application/x-www-form-urlencoded', URLENCODED],
  ['multipart/form-data', MULTIPART],
] as const;

/** The body parser has the real limit. This one only stops the copy when the parser drains a body that it refused. */
const MAX_KEPT_BYTES = 64 * 1024 * 1024;

/** Where Nest's `@RouteConfig` keeps what Fastify gives as `request.routeOptions.config`. */
const ROUTE_CONFIG = '__fastify_route_config__';

const keptBodies = new WeakMap<IncomingMessage, Buffer[]>();
const formHandlers: { readonly controller: object; readonly method: string | symbol }[] = [];

/**
 * Copies a urlencoded body as Express's parser reads it. That parser loses the `.name` of `lines[0].name`, and closes
 * the gaps between indexes.
 */
export function keepFormBody(request: IncomingMessage): void {
  const type = request.headers['content-type'];
  if (type === undefined || !URLENCODED.test(type) || request.readableDidRead || keptBodies.has(request)) return;
  const chunks: Buffer[] = [];
  let size = 0;
  keptBodies.set(request, chunks);
  // A listener for 'data' would start the flow before the parser listens.
  const emit = request.emit.bind(request);
  request.emit = (event: string, ...args: unknown[]): boolean => {
    if (event === 'data') {
      const chunk = typeof args[0] === 'string' ? Buffer.from(args[0]) : (args[0] as Buffer);
      size += chunk.length;
      if (size <= MAX_KEPT_BYTES) chunks.push(chunk);
      else chunks.length = 0;
    }
    return emit(event, ...args);
  };
}

export function keptFormBody(request: IncomingMessage): Buffer | undefined {
  const chunks = keptBodies.get(request);
  return chunks?.length ? Buffer.concat(chunks) : undefined;
}

export function noteFormHandler(controller: object, method: string | symbol): void {
  formHandlers.push({ controller, method });
}

interface FastifyRoute {
  readonly config?: { readonly thymelikeForm?: boolean };
}

interface FastifyInstance {
  addHook(name: 'onRoute', hook: (route: FastifyRoute) => void): unknown;
  hasContentTypeParser(type: string | RegExp): boolean;
  addContentTypeParser(
    type: RegExp,
    parser: (request: { routeOptions: FastifyRoute }, body: unknown, done: (error: Error | null) => void) => void,
  ): unknown;
}

/**
 * Fastify answers 415 to a body that it has no parser for. This lets a form's body through to the routes with
 * `@Form`, unread, so that it is read after their guards. A parser of the app's own takes precedence.
 */
export function acceptMultipartForms(instance: object): void {
  const fastify = instance as FastifyInstance;
  // Marked only now, since a `@RouteConfig` on the method would have replaced the mark.
  for (const { controller, method } of formHandlers) {
    const handler = Reflect.get(controller, method) as object;
    const config = Reflect.getMetadata(ROUTE_CONFIG, handler) as object | undefined;
    Reflect.defineMetadata(ROUTE_CONFIG, { ...config, thymelikeForm: true }, handler);
  }
  fastify.addHook('onRoute', (route) => {
    if (!route.config?.thymelikeForm) return;
    for (const [name, pattern] of FORM_TYPES) {
      if ([name, pattern, '*'].some((type) => fastify.hasContentTypeParser(type))) continue;
      fastify.addContentTypeParser(pattern, ({ routeOptions }, _body, done) => {
        done(routeOptions.config?.thymelikeForm ? null : unsupportedMediaType());
      });
    }
  });
}

function unsupportedMediaType(): Error {
  const details = { name: 'FastifyError', code: 'FST_ERR_CTP_INVALID_MEDIA_TYPE', statusCode: 415 };
  return Object.assign(new Error('Unsupported Media Type'), details);
}
