import { ConfigurationError, missingPeer } from '../errors.js';
import type { MailFields } from './mail-message.js';

/** A rendered mail, in the form that nodemailer's `sendMail` takes. */
export interface OutgoingMail extends MailFields {
  readonly subject?: string;
  readonly html?: string;
  readonly text?: string;
}

/** What the transport reports. An SMTP server may accept some recipients and reject others. */
export interface SentMail {
  readonly messageId?: string;
  readonly accepted?: readonly MailRecipient[];
  readonly rejected?: readonly MailRecipient[];
  readonly response?: string;
  /** Each transport adds details of its own. */
  readonly [detail: string]: unknown;
}

type MailRecipient = string | { readonly address: string };

/** A nodemailer transporter, or anything else that sends the same message object. */
export interface MailTransport {
  sendMail(mail: OutgoingMail): Promise<SentMail>;
}

/** @internal */
export interface OpenTransport extends MailTransport {
  close(): void;
}

/** @internal */
export function checkTransport(transport: unknown): void {
  const usable =
    typeof transport === 'string'
      ? /^smtps?:\/\/./i.test(transport)
      : typeof transport === 'object' && transport !== null && !(transport instanceof Promise);
  if (usable) return;
  // The value is left out of the message because a URL holds a password.
  throw new ConfigurationError(
    'The option transport of TemplateMailer must be a nodemailer transporter, options for one, or an smtp:// or smtps:// URL',
  );
}

/** @internal A transporter that was handed in stays its owner's to close. */
export async function openTransport(transport: string | object): Promise<OpenTransport> {
  if (isTransporter(transport)) return { sendMail: (mail) => transport.sendMail(mail), close() {} };
  const nodemailer = await import('nodemailer').catch(missingPeer('nodemailer', 'Sending mail'));
  const createTransport = nodemailer.default.createTransport as (options: unknown) => unknown;
  return createTransport(transport) as OpenTransport;
}

function isTransporter(transport: string | object): transport is MailTransport {
  return typeof (transport as Partial<MailTransport>).sendMail === 'function';
}
