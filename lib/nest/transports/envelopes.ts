import type { Envelope } from './message-exchange.js';

// The transports' packages are not ours to import, so each is known by the shape of what it passes.

/** @internal A client of Socket.IO, or of `ws`, which tells its handshake only to `handleConnection`. */
export function socketEnvelope(client: object, handshake: unknown): Envelope {
  const { request = handshake, handshake: socketIo } = client as { request?: unknown; handshake?: { auth?: unknown } };
  return { handshake: request as Envelope['handshake'], metadata: socketIo?.auth };
}

interface GraphqlContext {
  readonly req?: GraphqlContext;
  /** graphql-ws */
  readonly extra?: { readonly request?: Envelope['handshake'] };
  readonly connectionParams?: unknown;
  /** Mercurius */
  readonly request?: Envelope['handshake'];
  readonly _connectionInit?: unknown;
}

/** @internal An operation that came over a WebSocket. */
export function graphqlEnvelope(context: GraphqlContext): Envelope {
  const connection = context.req?.extra ? context.req : context;
  return {
    handshake: connection.extra?.request ?? connection.request,
    metadata: connection.connectionParams ?? connection._connectionInit,
  };
}

interface RpcContext {
  /** Every transport of Nest 12 but gRPC. It leaves out the headers that are bytes or are repeated. */
  getMetadata?(): unknown;
  /** gRPC */
  getMap?(): unknown;
  /** Kafka and RabbitMQ */
  getMessage?(): { headers?: unknown; properties?: { headers?: unknown } };
  /** MQTT */
  getPacket?(): { properties?: { userProperties?: unknown } };
  /** NATS */
  getHeaders?(): { keys(): string[]; values(name: string): string[] } | undefined;
}

/** @internal A message or an event of a microservice. */
export function rpcEnvelope(context: RpcContext, payload: unknown): Envelope {
  const message = context.getMessage?.();
  const nats = context.getHeaders?.();
  const headers =
    context.getMap?.() ??
    message?.headers ??
    message?.properties?.headers ??
    context.getPacket?.().properties?.userProperties ??
    (nats && Object.fromEntries(nats.keys().map((name) => [name, nats.values(name)])));
  return { metadata: Object.assign({}, headers, context.getMetadata?.()), payload };
}
