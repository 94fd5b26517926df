import { takeSource } from '../engine/runtime/loops/sources.js';
import { overlay } from '../engine/runtime/reads.js';
import { isIterable } from '../engine/values/kinds.js';
import { lazy } from '../engine/values/wrappers/lazy.js';
import { abandonPromises, QUICK_LOOK } from '../engine/values/wrappers/promises.js';
import { holdValues } from '../views/model/handed-values.js';

/** Runs `use`, and then ends the streams and iterators of a model, which has not been checked yet. */
export async function borrowModel<Result>(model: unknown, use: () => Promise<Result>): Promise<Result> {
  let giveBack!: () => void;
  const over = new Promise<void>((resolve) => (giveBack = resolve));
  holdValues(model, { whenOver: () => over });
  abandonPromises(model, QUICK_LOOK);
  try {
    return await use();
  } finally {
    giveBack();
  }
}

/** The HTML part would use up a generator, and the text part find it empty. */
export function forSeveralRenders(model: object): object {
  const lists = valuesOf(model).flatMap(([name, value]) =>
    isIterable(value) && typeof Reflect.get(value, 'next') === 'function'
      ? [[name, lazy(() => itemsOf(value))] as const]
      : [],
  );
  if (lists.length === 0) return model;
  return overlay(model instanceof Map ? (Object.fromEntries(model) as object) : model, lists);
}

function itemsOf(iterator: Iterable<unknown>): unknown[] {
  takeSource(iterator);
  return [...iterator];
}

/** No getter is read. */
function valuesOf(model: object): [name: string, value: unknown][] {
  if (model instanceof Map) return [...(model as Map<string, unknown>)];
  return Object.entries(Object.getOwnPropertyDescriptors(model)).map(([name, { value }]) => [name, value]);
}
