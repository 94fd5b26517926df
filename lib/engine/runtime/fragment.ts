import { textOf } from '../parse/nodes.js';
import type { Selection } from '../parse/template.js';

/** The value of `_`: leave the element as it is written. */
export const NO_OPERATION: object = Object.freeze(
  new (class NoOperation {
    toString(): string {
      return '_';
    }
  })(),
);

interface FragmentParts {
  /** Undefined for the empty fragment. */
  readonly selection: Selection | undefined;
  /** Undefined when the arguments are given by position. */
  readonly names: readonly string[] | undefined;
  readonly args: readonly unknown[];
}

/** Not a static method, which an expression might reach. */
export let partsOf: (fragment: Fragment) => FragmentParts;

/** The value of `~{…}`. */
export class Fragment {
  readonly #parts: FragmentParts;

  static {
    partsOf = (fragment) => fragment.#parts;
  }

  constructor(parts: FragmentParts) {
    this.#parts = parts;
  }

  toString(): string {
    return this.#parts.selection?.nodes.map(textOf).join('') ?? '';
  }
}

export const EMPTY_FRAGMENT = new Fragment({ selection: undefined, names: undefined, args: [] });

/** Whether a value means something other than data to an attribute. */
export function isSpecial(value: unknown): boolean {
  return value === NO_OPERATION || value instanceof Fragment;
}
