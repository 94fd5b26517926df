import { Controller, Get, NotFoundException, Param, ParseIntPipe, Res, UseGuards } from '@nestjs/common';
import type { Response } from 'express';
import { RenderView } from 'nestjs-thymelike';
import { AdminGuard } from '../security/admin.guard.js';
import { Settings } from '../settings/settings.js';
import { Outbox, type KeptMail } from './outbox.js';

@Controller('admin/outbox')
@UseGuards(AdminGuard)
export class OutboxController {
  constructor(
    private readonly outbox: Outbox,
    private readonly settings: Settings,
  ) {}

  @Get()
  @RenderView('admin/outbox')
  list() {
    return { mails: this.outbox.mails, usesSmtp: this.settings.smtpUrl !== undefined };
  }

  @Get(':id')
  @RenderView('admin/sent-mail')
  show(@Param('id', ParseIntPipe) id: number) {
    const mail = this.outbox.find(id);
    if (!mail) throw new NotFoundException();
    return { mail, html: htmlForBrowser(mail) };
  }

  /** Always as a download of unknown type, so that an uploaded page cannot run as one of the shop's. */
  @Get(':id/attachments/:index')
  download(
    @Param('id', ParseIntPipe) id: number,
    @Param('index', ParseIntPipe) index: number,
    @Res() response: Response,
  ) {
    const attachment = this.outbox.find(id)?.attachments?.[index];
    if (!attachment) throw new NotFoundException();
    response.attachment(attachment.filename).type('application/octet-stream').send(attachment.content);
  }
}

/** A browser cannot follow `cid:`, so each inline image becomes a `data:` URL. */
function htmlForBrowser({ html, attachments = [] }: KeptMail): string | undefined {
  for (const { cid, contentType, content } of attachments) {
    if (!cid || !Buffer.isBuffer(content)) continue;
    html = html?.replaceAll(`"cid:${cid}"`, `"data:${contentType};base64,${content.toString('base64')}"`);
  }
  return html;
}
