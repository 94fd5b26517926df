import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** A relay on loopback to a port on loopback, which can fall silent as a network does. */
export async function startFaultyLink(targetPort: number) {
  const sockets = new Set<Socket>();
  let silent = false;
  const keep = (socket: Socket) => {
    sockets.add(socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket)));
    return socket;
  };
  const relay = createServer((client) => {
    keep(client);
    if (!silent) client.pipe(keep(connect(targetPort, '127.0.0.1'))).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  return {
    port: (relay.address() as AddressInfo).port,
    /** Nothing passes any more, and neither side is told. */
    fallSilent() {
      silent = true;
      for (const socket of sockets) socket.unpipe();
    },
    /** New connections work again. The old ones stay silent. */
    recover: () => void (silent = false),
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(relay.close(), 'close');
    },
  };
}
