import { Module } from '@nestjs/common';
import { PostgresTemplateStore } from 'nestjs-thymelike';
import { CatalogueModule } from '../catalogue/catalogue.module.js';
import { Settings } from '../settings/settings.js';
import { PageEditorController } from './page-editor.controller.js';
import { PagesController } from './pages.controller.js';
import { PagesService } from './pages.service.js';

/** The store calls `database` on first use, so the shop does not wait the seconds that PGlite takes to start. */
function createStore({ databaseUrl }: Settings): PostgresTemplateStore {
  return new PostgresTemplateStore({
    async database() {
      if (databaseUrl) return new (await import('pg')).Pool({ connectionString: databaseUrl });
      return (await import('@electric-sql/pglite')).PGlite.create();
    },
  });
}

@Module({
  imports: [CatalogueModule],
  controllers: [PagesController, PageEditorController],
  providers: [PagesService, { provide: PostgresTemplateStore, inject: [Settings], useFactory: createStore }],
  exports: [PostgresTemplateStore],
})
export class PagesModule {}
