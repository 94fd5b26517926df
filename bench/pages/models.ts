const NAMES = ['Basil', 'Dill', 'Lemon thyme', 'Sage & onion', 'Lovage', "Lady's mantle", 'Marjoram', 'Winter savory'];
const PLACES = ['Galicia', 'Provence', 'Crete', 'Lower Saxony', 'Atlas Mountains'];

const pick = (list: readonly string[], index: number): string => list[index % list.length] ?? '';
const times = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, index) => make(index));

export interface Herb {
  readonly id: number;
  readonly name: string;
  readonly origin: string;
  readonly description: string;
  readonly price: string;
  readonly stock: number;
}

export function herbs(count: number): Herb[] {
  return times(count, (index) => ({
    id: 1000 + index,
    name: pick(NAMES, index),
    origin: pick(PLACES, index),
    description: `Picked by hand in ${pick(PLACES, index)} and dried in the shade for ${3 + (index % 9)} days.`,
    price: (1.5 + index * 0.35).toFixed(2),
    stock: index % 7,
  }));
}

export interface FieldError {
  readonly code: string;
  readonly argument?: number;
}

const lines = times(10, (index) => ({
  street: index % 4 === 1 ? '' : `${index + 3} Orchard Lane`,
  city: pick(PLACES, index),
  quantity: index % 5 === 2 ? 120 : index + 1,
}));

const errors: Record<string, FieldError> = { name: { code: 'required' } };
for (const [index, { street, quantity }] of lines.entries()) {
  if (!street) errors[`lines[${index}].street`] = { code: 'required' };
  if (quantity > 99) errors[`lines[${index}].quantity`] = { code: 'tooMany', argument: 99 };
}

/** As JSON from a database would be: flat strings, none of them a literal of this program. */
const loaded = <T>(model: T): T => structuredClone(model);

export const MODELS = {
  table: loaded({ title: 'Herbs & spices', herbs: herbs(20) }),
  layout: loaded({ user: { name: 'Ada' }, herbs: herbs(48) }),
  form: loaded({
    order: { name: '', email: 'ada@example.com', country: 'C7', lines, gift: true, note: 'Ring twice & wait.' },
    countries: times(20, (index) => ({ code: `C${index}`, name: pick(PLACES, index) })),
    errors,
  }),
  formats: loaded({
    orders: times(30, (index) => ({
      customer: pick(NAMES, index),
      placed: new Date(Date.UTC(2024, index % 12, 1 + index, 12)),
      items: 1 + (index % 4),
      total: 12.5 + index * 97.31,
    })),
  }),
};

export type PageName = keyof typeof MODELS;
export const PAGE_NAMES = Object.keys(MODELS) as PageName[];
