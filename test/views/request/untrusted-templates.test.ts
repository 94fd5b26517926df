import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import { Controller, Get, Query, Req, Res } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import cookieSession from 'cookie-session';
import expressSession from 'express-session';
import fastify from 'fastify';
import { StandardMessageResolver, TemplateEngine } from 'nestjs-thymelike';
import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { describe, expect, it } from 'vitest';
import { engineFor } from '../../engine/render.js';
import { sessionMiddleware, sharedSite } from '../../support/web.js';

const SECRET = 'secret'.repeat(6);
const SESSIONS = [
  [
    'express',
    'express-session',
    (app) => app.use(expressSession({ secret: 'a', resave: false, saveUninitialized: false })),
  ],
  ['express', 'cookie-session', (app) => app.use(cookieSession({ secret: 'a' }))],
  ['express', 'a plain object', (app) => app.use(sessionMiddleware({}))],
  [
    'fastify',
    '@fastify/session',
    async (app) => (await app.register(fastifyCookie), app.register(fastifySession, { secret: SECRET })),
  ],
] as const;

class Holder {
  title = 'Dill';
  constructor(readonly inner: unknown) {}
}

const defaultMessages = { deep: '{0.inner.secret} {0.inner.headers.cookie} {0.inner}' };
let application: unknown;

@Controller()
class Previews {
  constructor(
    private readonly engine: TemplateEngine,
    private readonly host: HttpAdapterHost,
  ) {}

  @Get()
  preview(@Req() request: any, @Res({ passthrough: true }) response: any, @Query() { source, name, told }: any) {
    const { session, raw = request } = request;
    session.secret = SECRET;
    const { httpAdapter } = this.host;
    const value = { request, response, raw, session, application, httpAdapter, server: httpAdapter.getHttpServer() }[
      name
    ];
    const model = { value, list: [value], holder: new Holder(value), plain: { inner: value }, path: 'inner.secret' };
    const options = { web: told ? { session } : {} };
    return this.engine.processSource(source, model, options).catch((error) => error.reason);
  }
}

describe.each(SESSIONS)('an untrusted template on %s with %s', (platform, kind, configure) => {
  const site = sharedSite(platform, () => ({
    options: { messageResolvers: [new StandardMessageResolver({ defaultMessages })] },
    controllers: [Previews],
    configure: (app) => configure((application = app)),
  }));
  // A session that is a plain object is known by being the request's.
  const told = kind === 'a plain object' ? 'yes' : '';
  const preview = (source, name) => site.text(`/?${new URLSearchParams({ source, name, told }).toString()}`);

  it.each(['request', 'response', 'raw', 'session', 'application', 'httpAdapter', 'server'])(
    'never reaches the %s',
    async (name) => {
      for (const source of [
        '[[${value?.secret}]]',
        '[[${holder.inner}]]',
        "[[${#vars.get('value')}]]",
        '<i th:each="item : ${list}">[[${item.secret}]]</i>',
        '<i th:each="entry : ${plain}">[[${entry.value}]]</i>',
        '[[${holder.__${path}__}]]',
        '[[${list.![secret]}]]',
        '<input th:field="${holder.inner.secret}">',
        '<script th:inline="javascript">[[${holder}]]</script>',
        '[[${#json.stringify(holder)}]]',
        '<a hx:vals="${holder}"></a>',
        '[[#{deep(${holder})}]]',
        "[[${#messages.msg('deep', holder)}]]",
      ]) {
        expect([source, await preview(source, name)]).toEqual([
          source,
          expect.stringContaining('An untrusted template may not read'),
        ]);
      }
      for (const source of ['[[${plain}]]', '[[${plain.toString()}]]', "[[${#strings.listJoin(list, '')}]]"])
        expect(await preview(source, name)).not.toContain(SECRET);
      expect(await preview('[[${holder.title}]]', name)).toBe('Dill');
    },
  );
});

it("an untrusted template reads a row that has hooks, but not a plugin's Fastify instance", async () => {
  const read = (value) => new TemplateEngine().processSource('[[${value.title}]]', { value });
  class Row extends Holder {
    addHook() {}
  }
  expect(await read(new Row(null))).toBe('Dill');
  let instance: unknown;
  await fastify()
    .register(async (inner) => void (instance = inner))
    .ready();
  await expect(read(instance)).rejects.toThrow('may not read an application');
});

it("refuses a request that is the model itself, and Fetch's", async () => {
  const engine = new TemplateEngine();
  const request = new IncomingMessage(new Socket());
  await expect(engine.processSource('[[${headers}]]', request)).rejects.toThrow('may not read a request');
  const templates = { main: '<p th:insert="~{${url}}"></p>', 'db:1': '[[${headers}]]' };
  const inserting = engineFor(templates).process('main', Object.assign(request, { url: 'db:1' }));
  await expect(inserting).rejects.toThrow('may not read a request');
  const model = { sent: new Request('http://127.0.0.1/') };
  await expect(engine.processSource('[[${sent.headers}]]', model)).rejects.toThrow('may not read a request');
});
