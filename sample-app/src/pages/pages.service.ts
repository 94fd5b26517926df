import { Injectable, NotFoundException, type PipeTransform } from '@nestjs/common';
import { readdir, readFile } from 'node:fs/promises';
import { PostgresTemplateStore, TemplateConflictError } from 'nestjs-thymelike';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { appPath } from '../settings/app-path.js';

export const PAGE_NAMES = ['offers', 'delivery'];

/** The pages whose templates are rows in the database. */
@Injectable()
export class PagesService {
  private seeding: Promise<unknown> | undefined;

  constructor(
    private readonly store: PostgresTemplateStore,
    private readonly catalogue: CatalogueService,
  ) {}

  /** What an editor's template can show. */
  model() {
    return { herbs: this.catalogue.inStock(), today: new Date() };
  }

  /** Gives an empty database the pages in `first-pages/`. After a failure, the next call tries again. */
  async seed(): Promise<void> {
    this.seeding ??= Promise.all(PAGE_NAMES.map((name) => this.saveFirstVersion(name)));
    await this.seeding.catch((error: unknown) => {
      this.seeding = undefined;
      throw error;
    });
  }

  private async saveFirstVersion(name: string): Promise<void> {
    const read = (file: string) => readFile(appPath(`first-pages/${file}`), 'utf8');
    const messages: Record<string, string> = {};
    for (const file of await readdir(appPath('first-pages'))) {
      const [, page, language = ''] = /^([a-z]+)(?:_(\w+))?\.properties$/.exec(file) ?? [];
      if (page === name) messages[language] = await read(file);
    }
    await this.store.save(name, await read(`${name}.html`), { messages }).catch((error: unknown) => {
      // An earlier run or another instance has saved it.
      if (!(error instanceof TemplateConflictError)) throw error;
    });
  }
}

/** Lets through only the name of a page, and only once that page is in the database. */
@Injectable()
export class PageNamePipe implements PipeTransform<string, Promise<string>> {
  constructor(private readonly pages: PagesService) {}

  async transform(name: string): Promise<string> {
    if (!PAGE_NAMES.includes(name)) throw new NotFoundException();
    await this.pages.seed();
    return name;
  }
}
