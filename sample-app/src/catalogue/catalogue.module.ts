import { Module } from '@nestjs/common';
import { ExcelView, PdfView, type ViewContext, type ViewModel } from 'nestjs-thymelike';
import { CatalogueController } from './catalogue.controller.js';
import { CatalogueService } from './catalogue.service.js';
import type { Herb } from './herbs.js';

const filename = (_model: ViewModel, { engine }: ViewContext) => engine.messageResolver.getMessage('catalogue.title');

const workbook = new ExcelView<Herb>({
  filename,
  rows: 'herbs',
  sheetMessage: 'catalogue.title',
  columns: [
    { key: 'name', headerMessage: 'column.herb' },
    { key: 'latinName', headerMessage: 'column.latinName', width: 26 },
    { key: 'price', headerMessage: 'column.price', format: '#,##0.00 "€"' },
    { key: 'stock', headerMessage: 'column.stock' },
  ],
});

@Module({
  controllers: [CatalogueController],
  providers: [
    CatalogueService,
    // Content negotiation looks for a view under the handler's view name with the wanted extension.
    { provide: 'catalogue/list.xlsx', useValue: workbook },
    { provide: 'catalogue/list.pdf', useValue: new PdfView({ filename, template: 'catalogue/price-list' }) },
  ],
  exports: [CatalogueService],
})
export class CatalogueModule {}
