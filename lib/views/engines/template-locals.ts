import { escapeArgument } from '../../engine/runtime/messages/message-arguments.js';
import { escapeHtml } from '../../engine/runtime/output/escape-markup.js';
import { MAX_TEXT_LENGTH } from '../../engine/values/bounds.js';
import { Lazy, unwrapLazy, type Access } from '../../engine/values/index.js';
import { isPlainObject } from '../../engine/values/kinds.js';
import type { MessageArguments } from '../../messages/message-types.js';
import { ModelMap } from '../model/model-map.js';
import { messagesOf } from '../request/request-messages.js';
import { localsOf } from '../templates/process-options.js';
import type { ViewContext, ViewModel } from '../view.js';

const TRUSTED: Access = { trusted: true, maxLength: MAX_TEXT_LENGTH };

/** @internal What another engine's template sees: the model, over the static variables, over the request's own, over the locals. */
export async function templateLocals(
  model: ViewModel,
  staticVariables: ViewModel | undefined,
  context: ViewContext,
): Promise<Record<string, unknown>> {
  const { locale, timeZone, engine, web } = context;
  const message = await messagesOf(context);
  const variables = new ModelMap(localsOf(context))
    .setAll({
      locale,
      timeZone: timeZone ?? engine.timeZone,
      msg: (key: string, ...args: unknown[]) => message(key, messageArguments(args, unwrapLazy)),
      msgHtml: (key: string, ...args: unknown[]) => message(key, messageArguments(args, escapeForMarkup)),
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
function messageArguments(args: readonly unknown[], prepare: (value: unknown) => unknown): MessageArguments {
  const last = args.at(-1);
  if (!isPlainObject(last) || !isPlainObject(last['hash']) || !('loc' in last && 'name' in last)) {
    return args.map(prepare);
  }
  const numbered = args.slice(0, -1);
  const named = Object.entries(last['hash']);
  if (named.length === 0) return numbered.map(prepare);
  return Object.fromEntries([...numbered.entries(), ...named].map(([name, value]) => [name, prepare(value)]));
}

function escapeForMarkup(value: unknown): unknown {
  return escapeArgument(value, TRUSTED, escapeHtml);
}
