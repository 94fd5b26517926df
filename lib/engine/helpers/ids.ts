import { TemplateError } from '../../errors.js';
import { declareHelper, declareObject } from '../catalogue/declarations.js';
import { MadeForEachRender } from '../values/access/access.js';
import { toText } from '../values/text/text.js';

const IDS = declareObject('#ids', 'Numbers the ids that a loop repeats. Each id counts from 1 in each render.', {
  'seq(id: text): text': 'The id with its next number, which is then used up.',
  'next(id: text): text': 'What seq will give next, for a label before its field.',
  'prev(id: text): text': 'What seq gave last, for a label after its field.',
});

export const ids = declareHelper(IDS, () => new Ids());

export class Ids extends MadeForEachRender {
  readonly #counts = new Map<string, number>();

  seq(id: unknown): string {
    const name = nameOf(id, 'seq');
    const count = (this.#counts.get(name) ?? 0) + 1;
    this.#counts.set(name, count);
    return name + count;
  }

  next(id: unknown): string {
    const name = nameOf(id, 'next');
    return name + ((this.#counts.get(name) ?? 0) + 1);
  }

  prev(id: unknown): string {
    const name = nameOf(id, 'prev');
    const count = this.#counts.get(name);
    if (count === undefined)
      throw new TemplateError(`Cannot call #ids.prev(): the id "${name}" has not been numbered yet`);
    return name + count;
  }
}

function nameOf(id: unknown, method: string): string {
  if (id == null) throw new TemplateError(`Cannot call #ids.${method}(): expected a text, not null`);
  return toText(id);
}
