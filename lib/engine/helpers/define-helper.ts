import { TemplateError } from '../../errors.js';
import { FOR_UNTRUSTED, type Access } from '../values/access/access.js';
import { checkLength, maxTextLength } from '../values/bounds.js';
import { listOf } from '../values/collections/collections.js';
import { ArgumentError, refuseArgument } from '../values/methods/arguments.js';
import { type Arity, arityRange, checkArity } from '../values/methods/method-table.js';
import { splitText } from '../values/text/text-search.js';
import { listAsText, toTextIn } from '../values/text/text.js';
import { asValue } from '../values/wrappers/lazy.js';
import type { HelperContext, HelperFactory } from './helper-context.js';

export type HelperFunction = (args: readonly unknown[], context: HelperContext) => unknown;
export type HelperMethods = Readonly<Record<string, readonly [Arity, HelperFunction]>>;

/** Turns an item into what the methods of a helper work on. */
type Prepare = (item: unknown, context: HelperContext) => unknown;

/** Makes a helper of functions. They go on one prototype, so that a render pays for one small object. */
export function defineHelper(name: string, methods: HelperMethods): HelperFactory {
  class Helper {
    readonly #context: HelperContext;

    constructor(context: HelperContext) {
      this.#context = context;
    }

    [FOR_UNTRUSTED](access: Access): Helper {
      return new Helper({ ...this.#context, maxLength: maxTextLength(access), trusted: false, budget: access.budget });
    }

    static {
      for (const [method, [arity, run]] of Object.entries(methods)) {
        const range = arityRange(arity);
        const label = `#${name}.${method}`;
        const value = function (this: Helper, ...args: unknown[]): unknown {
          try {
            checkArity(range, args);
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
  return (context) => new Helper(context);
}

/** Adds `arrayX`, `listX` and `setX`, which apply the method `x` to each item of their first argument. */
export function withCollectionForms(methods: HelperMethods, prepare: Prepare = (item) => item): HelperMethods {
  const all = { ...methods };
  for (const [name, [arity, run]] of Object.entries(methods)) {
    const suffix = name.charAt(0).toUpperCase() + name.slice(1);
    Object.assign(
      all,
      collectionForms(suffix, arity, (args, context) => applyToEach(run, args, context, prepare)),
    );
  }
  return all;
}

/** One function that gives a list, under three names. The `set` form drops the repeats. */
export function collectionForms(
  suffix: string,
  arity: Arity,
  run: (args: readonly unknown[], context: HelperContext) => unknown[] | null,
): HelperMethods {
  const runForSet: HelperFunction = (args, context) => {
    const items = run(args, context);
    return items && new Set(items);
  };
  return { [`array${suffix}`]: [arity, run], [`list${suffix}`]: [arity, run], [`set${suffix}`]: [arity, runForSet] };
}

/** One function under the names `arrayX`, `listX` and `setX`. */
export function forAnyCollection(suffix: string, method: HelperMethods[string]): HelperMethods {
  return { [`array${suffix}`]: method, [`list${suffix}`]: method, [`set${suffix}`]: method };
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
