import { readFileSync } from 'node:fs';

// The cheapest i18n that a peer's user could write: a plain look-up, and Intl formatters that are made once.

export const BUNDLE: Readonly<Record<string, string>> = Object.fromEntries(
  readFileSync('bench/i18n/messages.properties', 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('=')),
);

const PARTS = new Map(Object.entries(BUNDLE).map(([key, text]) => [key, text.split('{0}')]));
const DATES = new Intl.DateTimeFormat('en-US', { dateStyle: 'long', timeZone: 'UTC' });
const MONEY = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });
const PLURALS = new Intl.PluralRules('en-US');

export function t(key: string, argument?: string | number): string {
  const parts = PARTS.get(key) as string[];
  return parts.length === 1 ? (parts[0] as string) : `${parts[0]}${argument}${parts[1]}`;
}

export const date = (day: Date): string => DATES.format(day);
export const money = (amount: number): string => MONEY.format(amount);
export const items = (count: number): string => `${count} ${PLURALS.select(count) === 'one' ? 'item' : 'items'}`;
