import { Injectable } from '@nestjs/common';
import { TemplateMailer, type MailMessage, type SentMail } from 'nestjs-thymelike/mail';
import type { MailForm } from './mail.form.js';

@Injectable()
export class ShopMailService {
  constructor(private readonly mailer: TemplateMailer) {}

  async send(form: MailForm): Promise<SentMail> {
    return this.mailer.send({
      to: { name: form.name, address: form.email },
      locale: form.language,
      subject: { key: `subject.${form.kind}` },
      model: { name: form.name, today: new Date(), filename: form.attachment?.name },
      ...bodyOf(form),
    });
  }
}

function bodyOf({ kind, attachment, image, source }: MailForm): MailMessage {
  switch (kind) {
    case 'text':
      return { text: 'text/welcome' };
    case 'html':
      return { html: 'html/welcome', text: 'text/welcome' };
    case 'attachment':
      return { html: 'html/attachment', attachments: [{ content: attachment }] };
    case 'inlineImage':
      return { html: 'html/picture', attachments: [{ content: image, cid: 'picture' }] };
    case 'edited':
      return { html: { source } };
  }
}
