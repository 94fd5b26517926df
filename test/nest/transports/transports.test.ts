import 'reflect-metadata';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Metadata } from '@grpc/grpc-js';
import { ApolloDriver } from '@nestjs/apollo';
import { Catch, Controller, Inject, Injectable, Module, UseFilters, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Field, GraphQLModule, ObjectType, Query, ResolveField, Resolver, Subscription } from '@nestjs/graphql';
import { MercuriusDriver } from '@nestjs/mercurius';
import {
  ClientGrpcProxy,
  ClientTCP,
  GrpcMethod,
  KafkaContext,
  MessagePattern,
  MqttContext,
  NatsContext,
  Payload,
  RmqContext,
  Server,
  Transport,
} from '@nestjs/microservices';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { WsAdapter } from '@nestjs/platform-ws';
import { SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { createClient } from 'graphql-ws';
import {
  BundleMessageResolver,
  CurrentLocale,
  getRequestLocale,
  LocaleResolver,
  MessageResolver,
  setRequestLocale,
  ThymeLikeModule,
} from 'nestjs-thymelike';
import { firstValueFrom } from 'rxjs';
import { io } from 'socket.io-client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { PLATFORMS } from '../../support/app.js';
import { folderWith } from '../../support/files.js';
import { startSite } from '../../support/web.js';

const options = (locale = {}) => ({
  locale: { supported: ['en', 'de', 'fr'], ...locale },
  messageResolvers: [
    new BundleMessageResolver({ loader: () => ({ en: { hi: 'Hello' }, de: { hi: 'Hallo' }, fr: { hi: 'Salut' } }) }),
  ],
});

@Injectable()
class Greeter {
  constructor(@Inject(MessageResolver) private readonly messages) {}

  async greet(locale) {
    await new Promise((resolve) => setImmediate(resolve));
    return `${locale.tag} ${this.messages.getMessage('hi')}`;
  }
}

const FRENCH_USER = { canActivate: (context) => (setRequestLocale(context, 'fr'), true) };

describe.each(PLATFORMS)('GraphQL on %s', (platform) => {
  @ObjectType(`Card_${platform}`)
  class Card {
    @Field(() => String) text;
  }

  @Resolver(() => Card)
  class Cards {
    constructor(@Inject(Greeter) private readonly greeter) {}

    @Query(() => Card)
    async card(@CurrentLocale() locale) {
      return { text: await this.greeter.greet(locale) };
    }

    @ResolveField(() => String)
    language(@CurrentLocale() locale) {
      return locale.tag;
    }

    @Query(() => String)
    @UseGuards(FRENCH_USER)
    mine(@CurrentLocale() locale) {
      return this.greeter.greet(locale);
    }

    @Subscription(() => String, { resolve: (text) => text })
    async news(@CurrentLocale() locale) {
      const text = await this.greeter.greet(locale);
      return (async function* () {
        yield text;
      })();
    }
  }

  const driver =
    platform === 'express'
      ? { driver: ApolloDriver, subscriptions: { 'graphql-ws': true } }
      : { driver: MercuriusDriver, subscription: true };
  const start = () =>
    startSite(platform, {
      options: options(),
      imports: [GraphQLModule.forRoot({ autoSchemaFile: true, ...driver })],
      providers: [Greeter, Cards],
    });

  it("gives resolvers, field resolvers and guards the request's locale", async () => {
    const { running } = await start();
    const ask = async (query) => {
      const headers = { 'content-type': 'application/json', 'accept-language': 'de-AT' };
      return (await running.fetch('/graphql', { method: 'POST', headers, body: JSON.stringify({ query }) })).json();
    };
    expect(await ask('{ card { text language } }')).toEqual({ data: { card: { text: 'de Hallo', language: 'de' } } });
    expect(await ask('{ mine }')).toEqual({ data: { mine: 'fr Salut' } });
  });

  it.each([
    ['', { lang: 'de' }, 'de Hallo'],
    ['?lang=fr', {}, 'fr Salut'],
    ['', undefined, 'en Hello'],
  ])("gives a subscription its connection's: %j %j", async (query, connectionParams, expected) => {
    const url = `${(await start()).running.url.replace('http', 'ws')}/graphql${query}`;
    const client = createClient({ url, webSocketImpl: WebSocket, connectionParams, retryAttempts: 0 });
    const { value } = await client.iterate({ query: 'subscription { news }' }).next();
    await client.dispose();
    expect(value).toEqual({ data: { news: expected } });
  });
});

describe.each(PLATFORMS)('a gateway on %s', (platform) => {
  const reply = (client, data) => client.send(JSON.stringify(data));

  @Catch()
  class RefusalFilter {
    catch(_error, host) {
      reply(host.switchToWs().getClient(), `refused in ${getRequestLocale(host).locale.tag}`);
    }
  }

  @WebSocketGateway()
  class Plain {
    constructor(@Inject(Greeter) readonly greeter) {}

    @SubscribeMessage('greet')
    greet(@CurrentLocale() locale) {
      return this.greeter.greet(locale);
    }

    @SubscribeMessage('mine')
    @UseGuards(FRENCH_USER)
    mine(@CurrentLocale() locale) {
      return this.greeter.greet(locale);
    }

    @SubscribeMessage('secret')
    @UseGuards({ canActivate: () => Promise.reject(new WsException('No')) })
    @UseFilters(new RefusalFilter())
    secret() {}
  }

  @WebSocketGateway()
  class Welcoming {
    constructor(@Inject(Greeter) readonly greeter) {}

    async handleConnection(client) {
      reply(client, await this.greeter.greet(getRequestLocale(client).locale));
    }
  }

  const start = async (Adapter, gateway) => {
    const configure = (app) => app.useWebSocketAdapter(new Adapter(app));
    return (await startSite(platform, { options: options(), providers: [Greeter, gateway], configure })).running.url;
  };

  async function connect(url, headers) {
    const socket = new WebSocket(url, { headers });
    onTestFinished(() => socket.terminate());
    const next = async () => JSON.parse(String((await once(socket, 'message'))[0]));
    const first = next();
    await once(socket, 'open');
    let answers = 0;
    return { first, ask: (event) => (socket.send(JSON.stringify({ event })), answers++ ? next() : first) };
  }

  it("speaks each ws client's language, until a guard sets another", async () => {
    const url = await start(WsAdapter, Plain);
    const [german, english] = [await connect(url, { cookie: 'lang=de' }), await connect(url, {})];
    expect(await Promise.all([german.ask('greet'), english.ask('greet')])).toEqual(['de Hallo', 'en Hello']);
    expect(await german.ask('secret')).toBe('refused in de');
    expect(await german.ask('mine')).toBe('fr Salut');
    expect(await english.ask('greet')).toBe('en Hello');
  });

  it('has the locale in handleConnection', async () => {
    const { first } = await connect(await start(WsAdapter, Welcoming), { 'accept-language': 'ja, fr;q=0.5' });
    expect(await first).toBe('fr Salut');
  });

  it.each([{ auth: { lang: 'de' } }, { query: { lang: 'de' } }, { extraHeaders: { 'accept-language': 'de' } }])(
    "reads Socket.IO's handshake: %j",
    async (handshake) => {
      const socket = io(await start(IoAdapter, Plain), { ...handshake, transports: ['websocket'], forceNew: true });
      onTestFinished(() => void socket.close());
      expect(await socket.emitWithAck('greet')).toBe('de Hallo');
    },
  );
});

describe('a microservice', () => {
  @Controller()
  class Handlers {
    constructor(@Inject(Greeter) readonly greeter) {}

    @MessagePattern('greet')
    greet(@Payload() _payload, @CurrentLocale() locale) {
      return this.greeter.greet(locale);
    }

    @GrpcMethod('Greetings', 'Greet')
    async viaGrpc(@CurrentLocale() locale) {
      return { text: await this.greeter.greet(locale) };
    }
  }

  async function freePort() {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as any;
    await once(server.close(), 'close');
    return port;
  }

  function tcpClient(port) {
    const client = new ClientTCP({ host: '127.0.0.1', port });
    onTestFinished(() => client.close());
    return client;
  }

  it.each(PLATFORMS)('beside HTTP on %s lets a resolver read the payload', async (platform) => {
    class FromPayload extends LocaleResolver {
      resolveLocale = ({ body }) => body?.language;
    }
    const port = await freePort();
    await startSite(platform, {
      options: options({ resolvers: [new FromPayload()] }),
      controllers: [Handlers],
      providers: [Greeter],
      configure(app) {
        app.connectMicroservice({ transport: Transport.TCP, options: { host: '127.0.0.1', port } });
        return app.startAllMicroservices();
      },
    });
    const client = tcpClient(port);
    const answers = ['de', 'xx', 'fr'].map((language) => firstValueFrom(client.send('greet', { language })));
    expect(await Promise.all(answers)).toEqual(['de Hallo', 'en Hello', 'fr Salut']);
  });

  async function startAlone(transport, locale = {}) {
    @Module({ imports: [ThymeLikeModule.forRoot(options(locale))], controllers: [Handlers], providers: [Greeter] })
    class Service {}
    const service = await NestFactory.createMicroservice(Service, { ...transport, logger: false });
    onTestFinished(() => service.close());
    await service.listen();
  }

  it.skipIf(!('setOnDispatchHook' in ClientTCP.prototype))("reads a TCP packet's metadata", async () => {
    const port = await freePort();
    await startAlone({ transport: Transport.TCP, options: { host: '127.0.0.1', port } });
    const client = tcpClient(port);
    client.setOnDispatchHook((packet) => void (packet.metadata = { 'Accept-Language': 'fr-CA' }));
    expect(await firstValueFrom(client.send('greet', { lang: 'de' }))).toBe('fr Salut');
  });

  /** Hands a message to its handler, as the server of a broker does. */
  class Broker extends Server {
    listen = (done) => done();
    close() {}
    on() {}
    unwrap = () => undefined as any;

    async deliver(context) {
      return firstValueFrom(this.transformToObservable(await this.getHandlerByPattern('greet')!({}, context)));
    }
  }

  // Each has a plain header too, which is all that the `getMetadata()` of Nest 12 gives.
  const CONTEXTS = {
    RabbitMQ: (headers) => new RmqContext([{ properties: { headers: { ...headers, trace: 't' } } }, {}, 'greet']),
    Kafka: (headers) => new KafkaContext([{ headers }, 0, 'greet', {}, () => {}, {}, { trace: 't' }] as any),
    MQTT: (headers) => new MqttContext(['greet', { properties: { userProperties: { ...headers, trace: 't' } } }]),
    NATS(headers) {
      const all = { ...headers, trace: 't' };
      return new NatsContext(['greet', { keys: () => Object.keys(all), values: (name) => [all[name]].flat() }]);
    },
  };

  it.each(Object.keys(CONTEXTS))('reads the headers of %s, also repeated ones', async (name) => {
    const strategy = new Broker();
    await startAlone({ strategy });
    const sent = [{ lang: 'de' }, { lang: ['de', 'fr'] }, { 'Accept-Language': ['ja', 'fr;q=0.5'] }, { lang: [] }];
    const answers = await Promise.all(sent.map((headers) => strategy.deliver(CONTEXTS[name](headers))));
    expect(answers).toEqual(['de Hallo', 'de Hallo', 'fr Salut', 'en Hello']);
  });

  it("reads RabbitMQ's bytes and numbers, and not its tables", async () => {
    class ByShop extends LocaleResolver {
      resolveLocale = (exchange) => ({ 7: 'fr', köln: 'de' })[exchange.header('shop')];
    }
    const strategy = new Broker();
    await startAlone({ strategy }, { resolvers: [new ByShop()] });
    const shops = [Buffer.from('köln'), [Buffer.from('köln')], 7, { toString: 7 }];
    const answers = await Promise.all(shops.map((shop) => strategy.deliver(CONTEXTS.RabbitMQ({ shop }))));
    expect(answers).toEqual(['de Hallo', 'de Hallo', 'fr Salut', 'en Hello']);
  });

  it("reads gRPC's metadata", async () => {
    const proto = `syntax = "proto3"; package shop;
      service Greetings { rpc Greet (Text) returns (Text); } message Text { string text = 1; }`;
    const protoPath = join(folderWith({ 'shop.proto': proto }), 'shop.proto');
    const settings = { package: 'shop', protoPath, url: `127.0.0.1:${await freePort()}` };
    await startAlone({ transport: Transport.GRPC, options: settings });
    const client = new ClientGrpcProxy(settings);
    onTestFinished(() => client.close());
    const metadata = new Metadata();
    metadata.set('lang', 'de');
    expect(await firstValueFrom(client.getService<any>('Greetings').greet({}, metadata))).toEqual({ text: 'de Hallo' });
  });
});
