import { Injectable } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import type { BindingResult } from 'nestjs-thymelike';
import { CatalogueService } from '../catalogue/catalogue.service.js';
import { EXTRA_PRICES, type OrderForm } from './order.form.js';

const KEPT_ORDERS = 100;

export interface Order extends Pick<OrderForm, 'name' | 'email' | 'address'> {
  readonly id: string;
  readonly placedAt: Date;
  readonly lines: readonly { herb: string; quantity: number; amount: number }[];
  readonly extras: readonly { name: string; amount: number }[];
}

/** Keeps the latest orders in memory. Nothing is charged or shipped, so the stock never falls. */
@Injectable()
export class OrdersService {
  private readonly orders: Order[] = [];

  constructor(private readonly catalogue: CatalogueService) {}

  /** Adds the errors that no decorator can find, because they depend on the catalogue. */
  checkStock({ lines }: OrderForm, errors: BindingResult): void {
    const wanted = new Map<string, number>();
    for (const [index, line] of lines.entries()) {
      const herb = this.catalogue.find(line.herb);
      const quantityField = `lines[${index}].quantity`;
      if (!herb) {
        errors.rejectValue(`lines[${index}].herb`, 'unknownHerb');
      } else if (!errors.hasFieldErrors(quantityField)) {
        const pots = (wanted.get(herb.slug) ?? 0) + line.quantity;
        wanted.set(herb.slug, pots);
        if (pots > herb.stock) errors.rejectValue(quantityField, 'outOfStock', { args: [herb.stock] });
      }
    }
  }

  place({ name, email, address, lines, extras }: OrderForm): Order {
    const order: Order = {
      id: randomUUID(),
      placedAt: new Date(),
      name,
      email,
      address,
      lines: lines.map(({ herb, quantity }) => ({
        herb,
        quantity,
        amount: this.catalogue.find(herb)!.price * quantity,
      })),
      extras: [...new Set(extras)].map((extra) => ({ name: extra, amount: EXTRA_PRICES[extra]! })),
    };
    if (this.orders.push(order) > KEPT_ORDERS) this.orders.shift();
    return order;
  }

  find(id: string): Order | undefined {
    return this.orders.find((order) => order.id === id);
  }
}
