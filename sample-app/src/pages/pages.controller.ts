import { Controller, Get, Param } from '@nestjs/common';
import { RenderView } from 'nestjs-thymelike';
import { PageNamePipe, PagesService } from './pages.service.js';

@Controller('pages')
export class PagesController {
  constructor(private readonly pages: PagesService) {}

  /** `page.html` comes from disk, and inserts the row `db:<templateId>`. */
  @Get(':name')
  @RenderView('page')
  show(@Param('name', PageNamePipe) templateId: string) {
    return { ...this.pages.model(), templateId };
  }
}
