import { declareObject } from '../../catalogue/declarations.js';
import { type Access, markHelper } from '../access/access.js';
import { refuseArgument } from '../methods/arguments.js';
import { methodTable } from '../methods/method-table.js';
import type { TimeUnit } from './date-arithmetic.js';
import { momentArgument } from './date-formatter.js';

export const YEAR = declareObject('Year', 'A year, which prints as its number.', {
  'value: number': 'Its number.',
});

export class Year {
  constructor(readonly value: number) {
    markHelper(this);
  }

  toString(): string {
    return String(this.value);
  }

  toJSON(): number {
    return this.value;
  }
}

/** A constant of `T(java.time.temporal.ChronoUnit)`. */
export class ChronoUnit {
  readonly #name: string;
  readonly #unit: TimeUnit;

  constructor(name: string, unit: TimeUnit) {
    this.#name = name;
    this.#unit = unit;
    markHelper(this);
  }

  static unitOf(constant: unknown): TimeUnit {
    return constant instanceof ChronoUnit ? constant.#unit : refuseArgument('a ChronoUnit', constant);
  }

  toString(): string {
    return this.#name;
  }
}

export const chronoUnitMethods = methodTable<ChronoUnit>('ChronoUnit', 'A unit of time.', {
  'between(from: date, to: date): number': [
    'How many whole units lie between two dates.',
    (unit, [from, to], access) => unitsBetween(unit, from, to, access),
  ],
});

export function unitsBetween(unit: unknown, from: unknown, to: unknown, access: Access): number {
  return ChronoUnit.unitOf(unit).between(momentArgument(from, access).fields, momentArgument(to, access).fields);
}
