import { type Definitions, mapDefinitions } from '../../catalogue/declarations.js';
import { ArgumentError, asArgumentError, checkingArguments } from '../../values/methods/arguments.js';
import { plainValue } from '../../values/operators/equality.js';
import {
  defineHelper,
  type HelperFunction,
  type HelperMethods,
  itemsOf,
  withCollectionForms,
} from '../define-helper.js';
import type { HelperContext, HelperFactory } from '../helper-context.js';

/** Gets a target that is not null, and all the arguments of the call, the target first. */
export type TargetFunction = (target: unknown, args: readonly unknown[], context: HelperContext) => unknown;
export type TargetMethods = Definitions<TargetFunction>;

/** An item can cost a call of Intl, and a render's clock is not read meanwhile, so it counts as this many characters. */
const ITEM_COST = 256;
const ALWAYS_ALLOWED_ITEMS = 10_000;

/** Makes a helper whose `formats` give null for null and have array, list and set forms. */
export function defineFormatHelper(
  name: string,
  description: string,
  formats: TargetMethods,
  others: HelperMethods,
): HelperFactory {
  const single = mapDefinitions(formats, forTarget, (key) => key.replace(/;|$/g, ', null for null$&'));
  const forCollections = mapDefinitions(withCollectionForms(single), withItemLimit);
  return defineHelper(name, description, {
    ...forCollections,
    ...single,
    ...mapDefinitions(others, withArgumentErrors),
  });
}

function forTarget(run: TargetFunction): HelperFunction {
  return (args, context) => {
    const given = args[0];
    const target = typeof given !== 'object' || given instanceof Date ? given : plainValue(given);
    try {
      return target == null ? null : run(target, args, context);
    } catch (error) {
      throw asArgumentError(error);
    }
  };
}

function withArgumentErrors(run: HelperFunction): HelperFunction {
  return (args, context) => checkingArguments(() => run(args, context));
}

function withItemLimit(run: HelperFunction): HelperFunction {
  return ([target, ...rest], context) => {
    if (target == null) return null;
    const items = itemsOf(target);
    const limit = Math.max(ALWAYS_ALLOWED_ITEMS, Math.floor(context.maxLength / ITEM_COST));
    if (items.length > limit) throw new ArgumentError(`expected at most ${limit} items, not ${items.length}`);
    return run([items, ...rest], context);
  };
}
