import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';

/** cookie-session puts a view of its options on the request, and reads them there when it writes the cookie. */
type WithSession = IncomingMessage & { session?: unknown; sessionOptions?: object };

/**
 * @internal The request for the target of a forward or an include, which has the session of `visit`.
 *
 * It is a new object because Nest runs each middleware once for an object, so the target's would never see a forward's
 * URL. Middleware such as cookie-session then defines `session` anew from the cookie that the browser sent. It gets the
 * first definition back, so that one session is changed and saved.
 */
export function continuedRequest(
  request: WithSession,
  response: ServerResponse,
  visit: WithSession = request,
): IncomingMessage {
  const own = Object.getOwnPropertyDescriptor(visit, 'session');
  const session = !own || own.get || visit === request ? own : sessionOf(visit);
  const { sessionOptions } = visit;
  const keepSession = () => {
    if (sessionOptions) request.sessionOptions = sessionOptions;
    return Reflect.defineProperty(request, 'session', session!);
  };
  if (session) keepSession();
  // Express points the response at the request that it routes, and Node 24 asserts at the end that it is the real one.
  const { req } = response;
  Object.defineProperty(response, 'req', { get: () => req, set() {}, configurable: true });
  return new Proxy(request, {
    get(original, name) {
      const value: unknown = Reflect.get(original, name);
      // A stream's methods compare `this` with the source of events.
      const isOfStream = typeof value === 'function' && name !== 'constructor' && name in Readable.prototype;
      return isOfStream ? (value.bind(original) as unknown) : value;
    },
    defineProperty(original, name, descriptor) {
      // The target's path may have a session of its own, with other options.
      const isRepeated =
        name === 'session' && descriptor.get && sourceOf(original.sessionOptions) === sourceOf(sessionOptions);
      return isRepeated && session?.get ? keepSession() : Reflect.defineProperty(original, name, descriptor);
    },
  });
}

/** express-session ends or renews a session on the request that it was made for. */
function sessionOf(visit: WithSession): PropertyDescriptor {
  let holder: Pick<WithSession, 'session'> = visit;
  return { get: () => holder.session, set: (session) => (holder = { session }), enumerable: true, configurable: true };
}

function sourceOf(options: object | undefined): unknown {
  return options && Object.getPrototypeOf(options);
}

/** @internal Shows each piece of a request's body as it flows. A listener would start the flow before the parser listens. */
export function watchRequestBody(request: IncomingMessage, see: (bytes: Buffer) => void): void {
  const emit = request.emit.bind(request);
  request.emit = (event: string, ...args: unknown[]): boolean => {
    if (event === 'data') see(typeof args[0] === 'string' ? Buffer.from(args[0]) : (args[0] as Buffer));
    return emit(event, ...args);
  };
}

/** @internal Shows each piece of a response's body once it is written, below all middleware that wraps these methods. */
export function watchResponseBody(response: ServerResponse, see: (bytes: Uint8Array) => void): void {
  for (const name of ['write', 'end'] as const) {
    const original = response[name].bind(response) as (...args: unknown[]) => never;
    response[name] = (...args: unknown[]) => {
      const [chunk, encoding] = args;
      const wasOpen = !response.writableEnded;
      const result = original(...args);
      if (wasOpen && chunk instanceof Uint8Array) see(chunk);
      else if (wasOpen && typeof chunk === 'string') {
        see(Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8'));
      }
      return result;
    };
  }
}
