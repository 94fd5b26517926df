import { escapeHtml } from '../../engine/runtime/escape-markup.js';
import { Lazy, SafeHtml, unwrapLazy } from '../../engine/values/index.js';
import { isPlainObject } from '../../engine/values/kinds.js';
import { isNumeric } from '../../engine/values/numeric.js';
import { ModelMap } from '../model-map.js';
import { messagesOf } from '../request-messages.js';
import type { ViewContext, ViewModel } from '../view.js';

/** @internal What another engine's template sees: the model, over the static variables, over the request's own. */
export async function templateLocals(
  model: ViewModel,
  staticVariables: ViewModel | undefined,
  context: ViewContext,
): Promise<Record<string, unknown>> {
  const { locale, timeZone, engine, web } = context;
  const message = await messagesOf(context);
  const variables = new ModelMap({
    locale,
    timeZone: timeZone ?? engine.timeZone,
    msg: (key: string, ...args: unknown[]) => message(key, messageArguments(args)),
    msgHtml: (key: string, ...args: unknown[]) => message(key, messageArguments(args).map(escapeArgument)),
    link: (path: string) =>
      /^\/(?!\/)/.test(path) ? (web.contextPath ?? '') + (web.rewriteUrl?.(path) ?? path) : path,
  })
    .setAll(staticVariables ?? {})
    .setAll(model);

  const locals: Record<string, unknown> = {};
  for (const [name, value] of variables) Object.defineProperty(locals, name, variable(value));
  return locals;
}

/** A lazy value stays lazy for engines that read only what the template names. Engines may overwrite any local. */
function variable(value: unknown): PropertyDescriptor {
  if (!(value instanceof Lazy)) return { value, writable: true, enumerable: true, configurable: true };
  let current: unknown = value;
  return {
    get: () => unwrapLazy(current),
    set: (replacement: unknown) => void (current = replacement),
    enumerable: true,
    configurable: true,
  };
}

/** Handlebars adds an object of its own to each call, whose `hash` has the named arguments. */
function messageArguments(args: readonly unknown[]): readonly unknown[] {
  const last = args.at(-1);
  if (!isPlainObject(last) || !isPlainObject(last['hash']) || !('loc' in last && 'name' in last)) return args;
  const positional = args.slice(0, -1);
  return Object.keys(last['hash']).length === 0 ? positional : [{ ...positional, ...last['hash'] }];
}

/** Numbers and dates stay as they are, for the message to format. A plain object holds named arguments. */
function escapeArgument(value: unknown, _index: number, all: readonly unknown[]): unknown {
  if (all.length !== 1 || !isPlainObject(value)) return escapeValue(value);
  return Object.fromEntries(Object.entries(value).map(([name, named]) => [name, escapeValue(named)]));
}

function escapeValue(given: unknown): unknown {
  const value = unwrapLazy(given);
  if (value instanceof SafeHtml) return value.html;
  return value == null || isNumeric(value) || value instanceof Date ? value : escapeHtml(value);
}
