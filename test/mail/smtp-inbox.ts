import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { simpleParser, type ParsedMail } from 'mailparser';
import { SMTPServer } from 'smtp-server';

export interface ReceivedMail extends ParsedMail {
  /** Whom the client asked the server to deliver to. */
  recipients: string[];
}

export type SmtpInbox = Awaited<ReturnType<typeof startSmtpInbox>>;

/** An SMTP server on loopback that parses and keeps what it is sent. It has no mailbox called `unknown`. */
export async function startSmtpInbox() {
  const mails: ReceivedMail[] = [];
  const connections = { opened: 0, open: 0 };
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onConnect(_session, accept) {
      connections.opened++;
      connections.open++;
      accept();
    },
    onClose: () => connections.open--,
    onRcptTo: ({ address }, _session, answer) =>
      answer(address.startsWith('unknown@') ? new Error('No mailbox') : null),
    onData(stream, session, answer) {
      simpleParser(stream, { keepCidLinks: true, skipHtmlToText: true }).then((mail) => {
        mails.push({ ...mail, recipients: session.envelope.rcptTo.map(({ address }) => address) });
        answer();
      }, answer);
    },
  });
  // A client that gives up in the middle of a mail resets its connection.
  server.on('error', () => {});
  const socket = server.listen(0, '127.0.0.1');
  await once(socket, 'listening');
  return {
    url: `smtp://127.0.0.1:${(socket.address() as AddressInfo).port}`,
    mails,
    connections,
    close: () => new Promise<void>((resolve) => server.close(resolve)),
  };
}
