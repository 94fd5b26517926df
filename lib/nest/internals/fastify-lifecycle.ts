import { ServerResponse, type IncomingMessage } from 'node:http';
import type { Hook, Instance, Reply } from '../platforms/fastify-exchange.js';
import { cookiesOf } from '../platforms/node-exchange.js';
import { requireInternal } from './required.js';

const ownHooks = new WeakSet<Hook>();

/**
 * @internal Adds an `onRequest` hook ahead of all but those that were added here before. Nest adds the one that runs
 * middleware before any module exists, and Fastify has no call that goes ahead of it.
 */
export function addFirstHook(instance: Instance, hook: Hook): void {
  const key = Object.getOwnPropertySymbols(instance).find(({ description }) => description === 'fastify.hooks');
  const hooks = () => key && (Reflect.get(instance, key) as { onRequest?: Hook[] }).onRequest;
  requireInternal(Array.isArray(hooks()), 'Every request', 'the list of onRequest hooks in fastify');
  ownHooks.add(hook);
  instance.addHook('onRequest', hook);
  instance.after(() => void hooks()!.sort((one, other) => Number(ownHooks.has(other)) - Number(ownHooks.has(one))));
}

/**
 * @internal Lets a function change each request's URL before it is routed. Hooks come after routing, and `rewriteUrl` is an
 * option of the constructor. What is left is a constraint, which the router derives before it reads the URL.
 */
export function beforeRouting(instance: Instance, rewrite: (request: IncomingMessage) => undefined): void {
  instance.addConstraintStrategy({
    name: 'thymelikeLanguage',
    mustMatchWhenDerived: true,
    storage: () => new Map(),
    deriveConstraint: rewrite,
  });
}

/** @internal Fastify's own `onClose` hook closes the router. It is added just before `onReady`, and the last runs first. */
export function beforeRouterCloses(instance: Instance, wait: () => Promise<void>): void {
  instance.addHook('onReady', (done) => {
    instance.addHook('onClose', wait);
    done();
  });
}

/**
 * @internal Fastify's cookie and session plugins keep their changes until the `onSend` hooks run, which they never do
 * for a reply that is forwarded. This runs them, on a copy of the reply that is sent nowhere.
 *
 * @returns The `Set-Cookie` values that the hooks added.
 */
export function flushCookies(reply: Reply, request: IncomingMessage): Promise<string[]> {
  const earlier = new Set(cookiesOf(reply));
  const rehearsal = Object.create(reply) as Reply;
  rehearsal.raw = new ServerResponse(request);
  return new Promise((resolve, reject) => {
    rehearsal.raw.end = function (this: ServerResponse) {
      if (this.statusCode >= 400) reject(new Error('An onSend hook failed before a forward'));
      else resolve(cookiesOf(rehearsal).filter((cookie) => !earlier.has(cookie)));
      return this;
    };
    rehearsal.send();
  });
}

/** @internal `@fastify/static` */
export type StaticPlugin = (instance: object, options: object) => Promise<void>;
/** @internal */
export type SendFile = (this: Reply, name: string, root: string) => unknown;

/** @internal The plugin's method, for any reply. It decorates none, so the application can register the plugin too. */
export async function takeSendFile(scope: Instance, plugin: StaticPlugin): Promise<SendFile> {
  const methods = new Map<string, SendFile>();
  const decorateReply = (name: string, method: SendFile) => methods.set(name, method);
  const options = { serve: false, cacheControl: false, index: false };
  await plugin(Object.assign(Object.create(scope) as object, { decorateReply }), options);
  const sendFile = methods.get('sendFile');
  requireInternal(sendFile, 'The option resources', 'the decorator sendFile of @fastify/static');
  return sendFile;
}
