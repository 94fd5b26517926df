import { TemplateError } from '../../errors.js';
import { WITHIN_LENGTH } from '../values/access.js';
import { ArgumentError, refuseArgument } from '../values/arguments.js';
import { checkLength } from '../values/bounds.js';
import { listOf } from '../values/collections.js';
import { asValue } from '../values/lazy.js';
import { type Arity, arityRange, checkArity } from '../values/methods/method-table.js';
import { toTextIn } from '../values/text.js';
import type { HelperContext, HelperFactory } from './helper-context.js';

export type HelperFunction = (args: readonly unknown[], context: HelperContext) => unknown;
export type HelperMethods = Readonly<Record<string, readonly [Arity, HelperFunction]>>;

/** Makes a helper of functions. They go on one prototype, so that a render pays for one small object. */
export function defineHelper(name: string, methods: HelperMethods): HelperFactory {
  class Helper {
    readonly #context: HelperContext;

    constructor(context: HelperContext) {
      this.#context = context;
    }

    [WITHIN_LENGTH](maxLength: number): Helper {
      const { locale, timeZone, web } = this.#context;
      return maxLength < this.#context.maxLength ? new Helper({ locale, timeZone, web, maxLength }) : this;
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
export function withCollectionForms(methods: HelperMethods): HelperMethods {
  const all = { ...methods };
  for (const [name, [arity, run]] of Object.entries(methods)) {
    const suffix = name.charAt(0).toUpperCase() + name.slice(1);
    Object.assign(
      all,
      collectionForms(suffix, arity, (args, context) => applyToEach(run, args, context)),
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
  return value === '' ? [] : value.split(',').map((item) => item.trim());
}

/** The text of an argument that must not be null. */
export function textOf(value: unknown, context: HelperContext): string {
  return value == null ? refuseArgument('a text', value) : toTextIn(value, context);
}

function applyToEach(
  run: HelperFunction,
  [target, ...rest]: readonly unknown[],
  context: HelperContext,
): unknown[] | null {
  if (target == null) return null;
  const items = itemsOf(target);
  // The texts that are read and made count together, or a long list of long texts would take hours.
  const shared = rest.reduce<number>((sum, argument) => sum + weightOf(argument, context), 1);
  let read = 0;
  let made = 0;
  return Array.from(items, (given) => {
    const item = asValue(given);
    checkLength((read += weightOf(item, context) + shared), context.maxLength);
    const result = run([item, ...rest], context);
    if (typeof result === 'string') checkLength((made += result.length), context.maxLength);
    return result;
  });
}

function weightOf(value: unknown, context: HelperContext): number {
  if (typeof value === 'string') return value.length;
  return Array.isArray(value) || value instanceof Map ? toTextIn(value, context).length : 0;
}
