import { missingPeer } from '../../errors.js';
import { takeSendFile, type SendFile, type StaticPlugin } from '../internals/fastify-lifecycle.js';
import { requestStateOf } from '../request-states.js';
import type { Instance, Reply, Request } from './fastify-exchange.js';
import type { PlatformHost } from './platform.js';

/** @internal The option `resources` on Fastify. */
export class FastifyResources {
  #sendFile: SendFile | undefined;

  private constructor(
    private readonly instance: Instance,
    private readonly host: PlatformHost,
    private readonly plugin: StaticPlugin,
  ) {}

  static async load(instance: Instance, host: PlatformHost): Promise<FastifyResources> {
    const loaded = await import('@fastify/static').catch(missingPeer('@fastify/static', 'The option resources'));
    return new FastifyResources(instance, host, loaded.default as unknown as StaticPlugin);
  }

  /** Call it when the application's routes are there. */
  serve(): void {
    const { resources, paths } = this.host;
    const folders = new Set(resources.mounts.flatMap(({ prefix }) => [prefix, paths.prefix.pattern + prefix]));
    const roots = resources.mounts.some(({ prefix }) => prefix === '/') ? ['/', `${paths.prefix.pattern}/`] : [];
    /** A catch-all for the folder's path, or a route that would take every file of a folder at the root. */
    const hidesFiles = (route = '') =>
      route.endsWith('*') ? folders.has(route.slice(0, -1)) : roots.some((root) => route.startsWith(`${root}:`));
    const own = new Set<string | undefined>();

    this.instance.addHook('onRequest', (request, reply, done) => {
      const route = request.method === 'GET' || request.method === 'HEAD' ? request.routeOptions.url : undefined;
      if (!hidesFiles(route) || own.has(route)) return done();
      this.#send(request, reply).then((sent) => sent || done(), done);
    });
    this.instance.register(async (scope) => {
      this.#sendFile = await takeSendFile(scope, this.plugin);
      for (const url of [...folders].map((folder) => `${folder}*`)) {
        if (scope.hasRoute({ method: 'GET', url })) continue;
        own.add(url);
        scope.get(url, { schema: { hide: true } }, async (request, reply) => {
          if (!(await this.#send(request, reply))) reply.callNotFound();
          await reply;
        });
      }
    });
  }

  async #send(request: Request, reply: Reply): Promise<boolean> {
    const found = await this.host.resources.find(requestStateOf(request).exchange.routePath);
    if (!found) return false;
    reply.header('Cache-Control', found.cacheControl);
    this.#sendFile!.call(reply, found.name, found.root);
    return true;
  }
}
