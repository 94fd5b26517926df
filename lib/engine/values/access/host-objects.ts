import { EventEmitter } from 'node:events';
import { TemplateError } from '../../../errors.js';
import { classNameOf, ownersOf } from '../kinds.js';

/** Node's classes by name, since importing `http2` for an `instanceof` would slow every start. */
const NODE_CLASSES: Readonly<Record<string, string>> = {
  IncomingMessage: 'a request',
  Http2ServerRequest: 'a request',
  OutgoingMessage: 'a response',
  Http2ServerResponse: 'a response',
  Http2Stream: 'a connection',
  Socket: 'a connection',
  Server: 'a server',
};

/** A framework's object is told by the field in which it keeps one of Node's. */
const HOLDERS: readonly (readonly [field: string, kind?: string])[] = [
  ['raw'],
  ['rawRequest'],
  ['server', 'an application'],
  ['httpServer', 'an application'],
];

/** What the sessions of express-session, cookie-session, @fastify/session and @fastify/secure-session have. */
const SESSION_MEMBERS = [
  ['regenerate', 'touch', 'cookie'],
  ['isPopulated', 'isChanged'],
  ['changed', 'deleted', 'touch', 'regenerate'],
];

const sessions = new WeakSet<object>();

/** A session of the application's own making has no marks. */
export function markSession(session: unknown): void {
  if (typeof session === 'object' && session !== null) sessions.add(session);
}

export function isMarkedSession(value: object): boolean {
  return sessions.has(value);
}

/** Fails for what would give an untrusted template the visitor's headers, their session or the server. */
export function refuseHostObject(value: unknown): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return;
  const kind = nodeKindOf(value) ?? (sessions.has(value) ? 'the session' : frameworkKindOf(value));
  if (kind)
    throw new TemplateError(`An untrusted template may not read ${kind}. Put the values that it needs in the model`);
}

function nodeKindOf(value: unknown): string | undefined {
  if (!(value instanceof EventEmitter)) return undefined;
  // light-my-request, and so Fastify's `inject`, has a request class of its own.
  if ('headers' in value && 'httpVersion' in value) return 'a request';
  const name = ownersOf(value)
    .map(classNameOf)
    .find((one) => Object.hasOwn(NODE_CLASSES, one));
  return name && NODE_CLASSES[name];
}

function frameworkKindOf(value: object): string | undefined {
  for (const [field, kind] of HOLDERS) {
    const inner = field in value && nodeKindOf(Object.getOwnPropertyDescriptor(value, field)?.value);
    if (inner && (!kind || inner === 'a server')) return kind ?? inner;
  }
  if (Reflect.get(value, Symbol.toStringTag) === 'Request') return 'a request';
  // A plugin's Fastify instance only inherits its server. Each row of Sequelize has `addHook` too.
  if ('getHttpAdapter' in value || ('addHook' in value && 'setErrorHandler' in value)) return 'an application';
  return SESSION_MEMBERS.some((names) => names.every((name) => name in value)) ? 'the session' : undefined;
}
