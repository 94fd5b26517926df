import { TemplateError } from '../../errors.js';
import { declareHelper, type Definitions, type Entry, membersOf, splitKey } from '../catalogue/declarations.js';
import { FOR_UNTRUSTED, type Access } from '../values/access/access.js';
import { checkLength, maxTextLength } from '../values/bounds.js';
import { listOf } from '../values/collections/collections.js';
import { ArgumentError, refuseArgument } from '../values/methods/arguments.js';
import { checkArity } from '../values/methods/method-table.js';
import { capitalize } from '../values/text/text-changes.js';
import { splitText } from '../values/text/text-search.js';
import { listAsText, toTextIn } from '../values/text/text.js';
import { asValue } from '../values/wrappers/lazy.js';
import type { HelperContext, HelperFactory } from './helper-context.js';

export type HelperFunction = (args: readonly unknown[], context: HelperContext) => unknown;
export type HelperMethods = Definitions<HelperFunction>;

/** Turns an item into what the methods of a helper work on. */
type Prepare = (item: unknown, context: HelperContext) => unknown;

/** Makes a helper of functions. They go on one prototype, so that a render pays for one small object. */
export function defineHelper(
  name: string,
  description: string,
  methods: HelperMethods,
): HelperFactory & { readonly entry: Entry } {
  const members = membersOf(methods);

  class Helper {
    readonly #context: HelperContext;

    constructor(context: HelperContext) {
      this.#context = context;
    }

    [FOR_UNTRUSTED](access: Access): Helper {
      return new Helper({ ...this.#context, maxLength: maxTextLength(access), trusted: false, budget: access.budget });
    }

    static {
      for (const [method, { declaration, run }] of members) {
        const label = `#${name}.${method}`;
        const value = function (this: Helper, ...args: unknown[]): unknown {
          try {
            checkArity(declaration, args);
            const result = run(args, this.#context);
            if (typeof result === 'string') checkLength(result.length, this.#context.maxLength);
            return result;
          } catch (error) {
            throw error instanceof ArgumentError ? new TemplateError(`Cannot call ${label}(): ${error.reason}`) : error;
          }
        };
        Object.defineProperty(this.prototype, method, { value });
      }
    }
  }
  Object.defineProperty(Helper, 'name', { value: `#${name}` });
  return declareHelper({ name: `#${name}`, description, members }, (context: HelperContext) => new Helper(context));
}

/** Adds `arrayX`, `listX` and `setX`, which apply the method `x` to each item of their first argument. */
export function withCollectionForms(methods: HelperMethods, prepare: Prepare = (item) => item): HelperMethods {
  const all = { ...methods };
  for (const [key, [, run]] of Object.entries(methods)) {
    const [name, signature] = splitKey(key);
    const forEach = (args: readonly unknown[], context: HelperContext) => applyToEach(run, args, context, prepare);
    Object.assign(
      all,
      collectionForms(capitalize(name) + forItems(signature), `Applies ${name} to each item.`, forEach),
    );
  }
  return all;
}

/** Makes the first parameter and the result of each overload lists. */
export function forItems(signature: string): string {
  return signature.replace(
    /\(\w+: ([^,)]+)([^)]*)\): ([^,;]+)(?:, (\w+) for null)?/g,
    (_, item: string, rest: string, result: string, forNull = '') =>
      `(items: items<${item}> | null${rest}): list<${result}${forNull === 'U' ? ' | U' : ''}>, null for null`,
  );
}

/** One function that gives a list, under three names. The `set` form drops the repeats. */
export function collectionForms(
  key: string,
  description: string,
  run: (args: readonly unknown[], context: HelperContext) => unknown[] | null,
): HelperMethods {
  const runForSet: HelperFunction = (args, context) => {
    const items = run(args, context);
    return items && new Set(items);
  };
  return {
    [`array${splitKey(key)[0]} list${key}`]: [description, run],
    [`set${key.replaceAll('): list<', '): set<')}`]: [description, runForSet],
  };
}

/** As Spring converts an argument to a list: a text is split at its commas, and any other single value is wrapped. */
export function itemsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value == null) return refuseArgument('a list', value);
  if (typeof value !== 'string') return listOf(value) ?? [value];
  return value === '' ? [] : splitText(value, ',', Infinity).map((item) => item.trim());
}

/** The text of a target that must not be null. */
export function targetText(value: unknown, context: HelperContext): string {
  return value == null ? refuseArgument('a text', value) : toTextIn(value, context);
}

/** The text of an argument that is a String in Java, to which Spring converts it. */
export function textOf(value: unknown, context: HelperContext): string {
  return targetText(listAsText(value, context), context);
}

function applyToEach(
  run: HelperFunction,
  [target, ...rest]: readonly unknown[],
  context: HelperContext,
  prepare: Prepare,
): unknown[] | null {
  if (target == null) return null;
  // What is read and what is made each count as a whole, or a long list of long texts could take hours.
  const read = lengthMeter(context);
  const made = lengthMeter(context);
  const shared = rest.map((argument) => prepare(argument, context));
  return Array.from(itemsOf(target), (given) => {
    const item = read(prepare(asValue(given), context));
    for (const argument of shared) read(argument);
    return made(run([item, ...rest], context));
  });
}

/** Gives a function that passes values through, and fails once the texts among them are too long together, or time is up. */
export function lengthMeter({ maxLength, budget }: HelperContext): <T>(value: T) => T {
  let [total, count] = [0, 0];
  return (value) => {
    if (typeof value === 'string') checkLength((total += value.length), maxLength);
    if ((++count & 15) === 0) budget?.tick();
    return value;
  };
}
