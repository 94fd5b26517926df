import { connect } from 'node:net';

const CONNECTIONS = 16;

/** Sends `count` requests over kept-alive connections, with a client light enough not to be what is measured. */
export async function requestsPerSecond(
  port: number,
  count: number,
  request: (serial: number) => string,
): Promise<number> {
  let sent = 0;
  const start = performance.now();
  const client = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const socket = connect(port, '127.0.0.1').on('error', reject);
      let head = '';
      let missing: number | undefined;
      const next = (): void => {
        [head, missing] = ['', undefined];
        if (sent < count) socket.write(request(sent++));
        else socket.end(resolve);
      };
      socket.on('connect', next).on('data', (data: Buffer) => {
        if (missing === undefined) {
          const before = head.length;
          head += data.toString('latin1', 0, 2048);
          const end = head.indexOf('\r\n\r\n');
          if (end < 0) return;
          const length = /^HTTP\/1.1 [23].*?\r\ncontent-length: (\d+)/is.exec(head.slice(0, end))?.[1];
          if (length === undefined) return void socket.destroy(new Error(`Unexpected answer: ${head}`));
          missing = Number(length) + end + 4 - before;
        }
        missing -= data.length;
        if (missing === 0) next();
      });
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  return (count * 1000) / (performance.now() - start);
}

export function get(path: string, language = 'en-US,en;q=0.9'): string {
  return `GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept: text/html,*/*;q=0.8\r\nAccept-Language: ${language}\r\n\r\n`;
}
