import type { IncomingMessage } from 'node:http';
import { watchRequestBody } from '../internals/node-messages.js';

export const URLENCODED = /^application\/x-www-form-urlencoded\s*(?:;|$)/i;
export const MULTIPART = /^multipart\/form-data\s*(?:;|$)/i;
const FORM_TYPES = [
  ['application/x-www-form-urlencoded', URLENCODED],
  ['multipart/form-data', MULTIPART],
] as const;

/** The body parser has the real limit. This one is for a body that something else listens to, such as a proxy. */
const MAX_KEPT_BYTES = 64 * 1024 * 1024;

/** On the request and not in a WeakMap, because the target of a forward gets a proxy of the request. */
const KEPT_BODY = Symbol('thymelike.formBody');

type Request = IncomingMessage & { [KEPT_BODY]?: Buffer[] };

let formInUse = false;

/** Until this is called, no body is kept. */
export function noteFormInUse(): void {
  formInUse = true;
}

/**
 * Copies a urlencoded body as Express's parser reads it. That parser loses the `.name` of `lines[0].name`, and closes
 * the gaps between indexes.
 */
export function keepFormBody(request: Request): void {
  const type = formInUse ? request.headers['content-type'] : undefined;
  if (type === undefined || !URLENCODED.test(type) || request.readableDidRead || request[KEPT_BODY]) return;
  const chunks: Buffer[] = (request[KEPT_BODY] = []);
  let room = MAX_KEPT_BYTES;
  watchRequestBody(request, (chunk) => {
    // A parser that has refused a body stops listening, and lets the rest flow away.
    const isRead = request.listenerCount('data') + request.listenerCount('readable') > 0;
    room = isRead ? room - chunk.length : -1;
    if (room >= 0) chunks.push(chunk);
    else chunks.length = 0;
  });
}

export function keptFormBody(request: Request): Buffer | undefined {
  const chunks = request[KEPT_BODY];
  return chunks?.length ? Buffer.concat(chunks) : undefined;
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
 * Fastify answers 415 to a body that it has no parser for. This lets a form's body through to these
 * handlers' routes, unread, so that it is read after their guards. A parser of the app's own takes precedence.
 */
export async function acceptMultipartForms(instance: object, handlers: readonly object[]): Promise<void> {
  if (!formInUse) return;
  const { RouteConfig } = await import('@nestjs/platform-fastify');
  // Marked only now, since a `@RouteConfig` of the application's would replace an earlier mark.
  const { KEY } = RouteConfig({});
  for (const handler of handlers) {
    Reflect.defineMetadata(KEY, { ...(Reflect.getMetadata(KEY, handler) as object), thymelikeForm: true }, handler);
  }
  const fastify = instance as FastifyInstance;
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
