import { Body, Controller, Get, NotFoundException, Param, Post } from '@nestjs/common';
import {
  BindingResult,
  Errors,
  Flash,
  Form,
  MessageResolver,
  ModelAndView,
  ModelMap,
  RenderView,
} from 'nestjs-thymelike';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { COUNTRIES, EXTRA_PRICES, LineForm, MAX_LINES, OrderForm } from './order.form.js';
import { OrdersService } from './orders.service.js';

@Controller()
export class CheckoutController {
  constructor(
    private readonly orders: OrdersService,
    private readonly catalogue: CatalogueService,
    private readonly messages: MessageResolver,
  ) {}

  /** A herb's page fills in the first line, through the query. */
  @Get(['checkout', 'checkout/lines'])
  @RenderView('checkout/form')
  start(@Form('order', { validate: false }) order: OrderForm, @Errors() _errors: BindingResult) {
    if (order.lines.length === 0) order.lines.push(new LineForm());
    return this.choices();
  }

  /** Adds or removes a line, without scripts, and without complaints about the fields that are still empty. */
  @Post('checkout/lines')
  @RenderView('checkout/form')
  changeLines(
    @Form('order', { validate: false }) order: OrderForm,
    @Errors() errors: BindingResult,
    @Body('remove') remove?: string,
  ) {
    if (remove === undefined) {
      order.lines.push(new LineForm());
    } else {
      order.lines = order.lines.filter((_line, index) => String(index) !== remove);
      // Errors go by index, and would now stand beside the wrong line.
      errors.clearFieldErrors('lines*');
    }
    return this.choices();
  }

  @Post('checkout')
  @RenderView()
  place(@Form('order') order: OrderForm, @Errors() errors: BindingResult, @Flash() flash: ModelMap) {
    this.orders.checkStock(order, errors);
    if (errors.hasErrors()) return new ModelAndView('checkout/form', this.choices(), 422);

    const { id } = this.orders.place(order);
    const pots = order.lines.reduce((sum, line) => sum + line.quantity, 0);
    flash.set('notice', this.messages.getMessage('order.placed', { name: order.name, pots }));
    return new ModelAndView('redirect:/orders/{id}', { id });
  }

  @Get('orders/:id')
  @RenderView('checkout/order')
  show(@Param('id') id: string) {
    const order = this.orders.find(id);
    if (!order) throw new NotFoundException();
    return { order };
  }

  private choices() {
    return { herbs: this.catalogue.inStock(), countries: COUNTRIES, extras: EXTRA_PRICES, maxLines: MAX_LINES };
  }
}
