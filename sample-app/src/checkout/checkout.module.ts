import { Module } from '@nestjs/common';
import { CatalogueModule } from '../catalogue/catalogue.module.js';
import { CheckoutController } from './checkout.controller.js';
import { OrdersService } from './orders.service.js';

@Module({ imports: [CatalogueModule], controllers: [CheckoutController], providers: [OrdersService] })
export class CheckoutModule {}
