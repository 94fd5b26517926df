import { Injectable } from '@nestjs/common';
import type { MailTransport, OutgoingMail, SentMail } from 'nestjs-thymelike/mail';

const KEPT_MAILS = 30;

export interface KeptMail extends OutgoingMail {
  readonly id: number;
  readonly sentAt: Date;
}

/** Stands in for an SMTP server: it keeps the latest mails in memory, and sends nothing. */
@Injectable()
export class Outbox implements MailTransport {
  /** Newest first. */
  readonly mails: KeptMail[] = [];

  async sendMail(mail: OutgoingMail): Promise<SentMail> {
    const id = (this.mails[0]?.id ?? 0) + 1;
    this.mails.unshift({ ...mail, id, sentAt: new Date() });
    this.mails.splice(KEPT_MAILS);
    return { messageId: String(id) };
  }

  find(id: number): KeptMail | undefined {
    return this.mails.find((mail) => mail.id === id);
  }
}
