// The types that the tests' templates are checked against. The values let the same templates be rendered.
import { lazy, type Lazy } from '../../../lib/engine/values/wrappers/lazy.js';
import { safeHtml, type SafeHtml } from '../../../lib/engine/values/wrappers/safe-html.js';

export enum Size {
  Small = 'SMALL',
  Large = 'LARGE',
}

export enum Rank {
  Low,
  High,
}

export interface Grower {
  name: string;
  since?: Date;
  address: { town: string } | null;
}

export class Plant {
  id = 1;
  title = 'Sage';
  price = '61.50';
  added = '2024-03-05';
  sown = new Date(0);
  size = Size.Small as Size;
  rank = Rank.Low as Rank;
  isHardy = true;
  tags = ['herb'];
  aliases?: string[];
  grower: Grower | null = null;
  reviews = Promise.resolve([{ stars: 1 }]);
  children: Plant[] = [];
  private secret = 'x';

  get label(): string {
    return this.secret;
  }

  getHeight(): number {
    return 2;
  }

  fullName(): string {
    return this.title;
  }

  priceFor(count: number, size?: Size): number {
    return size ? count : 1;
  }

  suits(grower: Grower): boolean {
    return grower.name !== '';
  }

  hasGrower(): this is this & { grower: Grower } {
    return this.grower !== null;
  }

  async stock(): Promise<number> {
    return 1;
  }
}

export class Tree extends Plant {
  girth = 3;
}

export class Money {
  readonly currency = 'EUR';

  toFixed(): string {
    return '1.50';
  }

  times(_factor: number): Money {
    return this;
  }
}

export class Bag<T> {
  constructor(readonly all: T[]) {}

  *[Symbol.iterator](): Iterator<T> {
    yield* this.all;
  }
}

export type Order = { state: 'open'; due: Date; payer: null } | { state: 'paid'; paidAt: Date; payer: Grower };

export class PlantForm {
  title = '';
  grower?: { town: string };
  lines: { code: string }[] = [];
  notes: Record<string, string> = {};
}

export interface Shop {
  plant: Plant;
  plants: readonly Plant[];
  maybe: Plant | undefined;
  order: Order;
  orders: Order[];
  byName: Map<string, Plant>;
  bySize: Record<Size, Plant>;
  counts: Record<string, number>;
  unique: Set<Plant>;
  bag: Bag<Plant>;
  feed?: AsyncIterable<Plant>;
  pair: [string, Plant];
  total: Money;
  code: string & { readonly brand?: 'Code' };
  later: Promise<Plant>;
  deferred: Lazy<Plant[]>;
  markup: SafeHtml;
  loose: unknown;
  blank: object;
  page: { items: Plant[]; number: number };
  form: PlantForm;
  shout: (text: string) => string;
}

export interface Sparse {
  plant: Grower;
  form: { title: string };
}

export interface Tab {
  tab: 'plants';
  step: 1;
  editing: false;
}

export interface Nothing {
  unrelated: number;
}

const plant = new Plant();
const order: Order = { state: 'open', due: new Date(0), payer: null };

export const shop: Shop = {
  plant,
  plants: [plant],
  maybe: undefined,
  order,
  orders: [order],
  byName: new Map([['sage', plant]]),
  bySize: { SMALL: plant, LARGE: plant },
  counts: { sage: 1 },
  unique: new Set([plant]),
  bag: new Bag([plant]),
  pair: ['a', plant],
  total: new Money(),
  code: 'A1',
  later: Promise.resolve(plant),
  deferred: lazy(() => [plant]),
  markup: safeHtml('<b>a</b>'),
  loose: { a: { b: 1 } },
  blank: { a: 1 },
  page: { items: [plant], number: 1 },
  form: new PlantForm(),
  shout: (text) => text,
};

/** Like a database driver's decimal, it only prints its digits. */
export class Decimal128 {
  toString(): string {
    return '1.50';
  }
}

export class Label {
  shout = (): string => 'FERN';
  parts = { text: (): string => 'Fern', size: 1 };

  /** The name on the pot. */
  getName(): string {
    return 'Fern';
  }

  repeat(times: number, separator = ' '): string {
    return Array(times).fill('Fern').join(separator);
  }
}

export interface Bed {
  label: string;
  rows: number;
  note: string | null;
  next: Bed | null;
}

/** One variable of each kind, and one that may be null. */
export interface Garden {
  count: number;
  name: string;
  light: 'sun' | 'shade';
  isOpen: boolean;
  day: Date;
  bed: Bed;
  beds: Bed[];
  sizes: number[];
  byName: Map<string, Bed>;
  maybeCount: number | null;
  maybeName: string | null;
  maybeOpen: boolean | null;
  maybeDay: Date | null;
  maybeBed: Bed | null;
  maybeBeds: Bed[] | null;
}
