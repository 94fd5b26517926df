import { Module } from '@nestjs/common';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import {
  BundleMessageResolver,
  DatabaseTemplateResolver,
  FileTemplateResolver,
  PostgresTemplateStore,
  StandardMessageResolver,
  ThymeLikeModule,
} from 'nestjs-thymelike';
import { CatalogueModule } from './catalogue/catalogue.module.js';
import { CheckoutModule } from './checkout/checkout.module.js';
import { LANGUAGE_TAGS } from './layout/languages.js';
import { LayoutModel } from './layout/layout.model.js';
import { ShopDialect } from './layout/shop.dialect.js';
import { MailModule } from './mail/mail.module.js';
import { PagesModule } from './pages/pages.module.js';
import { csrfField, CsrfModule } from './security/csrf.module.js';
import { appPath } from './settings/app-path.js';
import { Settings } from './settings/settings.js';
import { SettingsModule } from './settings/settings.module.js';

@Module({
  imports: [
    SettingsModule,
    ThymeLikeModule.forRootAsync({
      imports: [PagesModule],
      inject: [Settings, PostgresTemplateStore],
      useFactory: (settings: Settings, store: PostgresTemplateStore) => ({
        templateResolvers: [
          new DatabaseTemplateResolver({ store }),
          new FileTemplateResolver({ prefix: appPath('templates') }),
        ],
        messageResolvers: [
          new StandardMessageResolver(),
          new BundleMessageResolver({ basenames: [appPath('i18n/messages')] }),
        ],
        dialects: [ShopDialect],
        sharedModels: [LayoutModel],
        locale: { default: 'en', supported: LANGUAGE_TAGS },
        timeZone: settings.timeZone,
        viewControllers: {
          '/about': 'about',
          '/shop': { redirect: '/herbs', status: 301, keepQuery: true },
          '/admin': { redirect: '/admin/pages/offers' },
        },
        resources: {
          '/static': { root: appPath('public'), contentHash: true },
          '/htmx': { root: dirname(createRequire(import.meta.url).resolve('htmx.org')), contentHash: true },
        },
        contentNegotiation: true,
        flash: { secret: settings.secret },
        csrf: csrfField,
        dev: settings.isDevelopment,
      }),
    }),
    CsrfModule,
    CatalogueModule,
    CheckoutModule,
    PagesModule,
    MailModule,
  ],
})
export class AppModule {}
