import { Injectable } from '@nestjs/common';
import { TemplateMailer, type MailAttachment, type MailMessage, type SentMail } from 'nestjs-thymelike/mail';
import type { MailForm } from './mail.form.js';

@Injectable()
export class ShopMailService {
  constructor(private readonly mailer: TemplateMailer) {}

  send(form: MailForm): Promise<SentMail> {
    return this.mailer.send({
      to: { name: form.name, address: form.email },
      locale: form.language,
      subject: { key: `subject.${form.kind}` },
      model: { name: form.name, today: new Date(), filename: form.attachment?.originalname },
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
      return { html: 'html/attachment', attachments: [attach(attachment!)] };
    case 'inlineImage':
      return { html: 'html/picture', attachments: [{ ...attach(image!), cid: 'picture' }] };
    case 'edited':
      return { html: { source } };
  }
}

function attach({ originalname, mimetype, buffer }: Express.Multer.File): MailAttachment {
  return { filename: originalname, contentType: mimetype, content: buffer };
}
