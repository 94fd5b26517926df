import { Module } from '@nestjs/common';
import { BundleMessageResolver, FileTemplateResolver } from 'nestjs-thymelike';
import { TemplateMailerModule } from 'nestjs-thymelike/mail';
import { appPath } from '../settings/app-path.js';
import { Settings } from '../settings/settings.js';
import { MailController } from './mail.controller.js';
import { Outbox } from './outbox.js';
import { OutboxModule } from './outbox.module.js';
import { ShopMailService } from './shop-mail.service.js';

@Module({
  imports: [
    TemplateMailerModule.forRootAsync({
      imports: [OutboxModule],
      inject: [Settings, Outbox],
      useFactory: (settings: Settings, outbox: Outbox) => ({
        // Mail has an engine of its own, so an edited mail reaches none of the site's templates and messages.
        engine: {
          templateResolvers: [
            new FileTemplateResolver({ resolvablePatterns: ['text/*'], prefix: appPath('mail'), templateMode: 'TEXT' }),
            new FileTemplateResolver({ resolvablePatterns: ['html/*'], prefix: appPath('mail') }),
          ],
          messageResolvers: [new BundleMessageResolver({ basenames: [appPath('mail/messages')] })],
          timeZone: settings.timeZone,
        },
        transport: settings.smtpUrl ?? outbox,
        baseUrl: settings.baseUrl,
        defaults: { from: settings.mailFrom },
      }),
    }),
  ],
  controllers: [MailController],
  providers: [ShopMailService],
})
export class MailModule {}
