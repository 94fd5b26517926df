import { renderRates, rounded } from './measure.js';
import { contendersFor, HAND, OURS } from './pages/contenders.js';
import { PAGE_NAMES } from './pages/models.js';
import { checkSameDocument } from './same-document.js';

export async function warm(): Promise<void> {
  console.log('Warm renders a second');
  const table: Record<string, Record<string, number>> = {};
  for (const page of PAGE_NAMES) {
    const contenders = contendersFor(page);
    const expected = (await contenders[HAND]?.()) ?? '';
    for (const [name, render] of Object.entries(contenders))
      checkSameDocument(expected, await render(), `${name} (${page})`);
    const rates = await renderRates(contenders);
    const peers = Object.entries(rates).flatMap(([name, rate]) => (name === OURS || name === HAND ? [] : [rate]));
    const row = { ...rates, 'to fastest peer': (rates[OURS] ?? NaN) / Math.max(...peers) };
    table[page] = Object.fromEntries(Object.entries(row).map(([name, rate]) => [name, rounded(rate)]));
  }
  console.table(table);
}
