import type { Locale } from '../../i18n/locale.js';
import { compileMessage } from '../../i18n/syntax/compile-message.js';
import type { MessageArguments } from '../../messages/message-resolver.js';
import { escapeHtml } from '../runtime/escape-markup.js';
import { escapeArgument } from '../runtime/message-arguments.js';
import type { FormError } from './form-error.js';

/** The message chain, for one reader. */
export interface ErrorMessages {
  readonly locale: Locale;
  readonly timeZone: string;
  findFirstMessage(keys: readonly string[], args: MessageArguments): string | null;
  getMessage(key: string, args: MessageArguments): string;
}

/** The arguments of an error are the app's choice, whichever template shows it. */
const APP_ACCESS = { trusted: true, maxLength: Infinity };

/** As in Bean Validation, a validator's message `{some.key}` names a message. */
const KEY_REFERENCE = /^\{([\w.-]+)\}$/;

/** The text of an error. As markup, the message is the app's own, but whatever may come from the visitor is escaped. */
export function errorText(error: FormError, messages: ErrorMessages, asMarkup = false): string {
  const args = argumentsOf(error, asMarkup);
  const text = messages.findFirstMessage(error.codes, args);
  if (text !== null) return text;
  const { defaultMessage, details } = error;
  if (defaultMessage === undefined) {
    const absent = messages.getMessage(error.code, args);
    return asMarkup ? escapeHtml(absent) : absent;
  }
  if (details.plainDefault) {
    const key = KEY_REFERENCE.exec(defaultMessage)?.[1];
    return (key && messages.findFirstMessage([key], args)) ?? (asMarkup ? escapeHtml(defaultMessage) : defaultMessage);
  }
  if (details.args === undefined || Object.keys(details.args).length === 0) return defaultMessage;
  return compileMessage(defaultMessage, messages.locale).format(args, messages.timeZone);
}

function argumentsOf({ args, details: { namedArgs } }: FormError, asMarkup: boolean): MessageArguments {
  const all = namedArgs ? Object.assign({}, args, namedArgs) : args;
  if (!asMarkup) return all;
  const escape = (value: unknown): unknown => escapeArgument(value, APP_ACCESS, escapeHtml);
  return Array.isArray(all) ? all.map(escape) : (escape(Object.assign({}, all)) as MessageArguments);
}
