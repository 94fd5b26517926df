import type { Locale } from '../../i18n/locale.js';
import { compileMessage } from '../../i18n/syntax/compile-message.js';
import type { MessageArguments } from '../../messages/message-resolver.js';
import { escapeArgument } from '../runtime/messages/message-arguments.js';
import { escapeHtml } from '../runtime/output/escape-markup.js';
import { parseFieldPath } from './field-path.js';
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

const PROPERTY = '{property}';

/** The text of an error. As markup, the message is the app's own, but whatever may come from the visitor is escaped. */
export function errorText(error: FormError, messages: ErrorMessages, asMarkup = false): string {
  error.markShown();
  const label = (): string => labelOf(error, messages);
  const format = (text: (args: MessageArguments) => string | null): string | null => {
    if (error.details.namedArgs) return text(written(withProperty(error, label), asMarkup));
    // A resolver gets a handler's arguments as they were given, unless the message turns out to lack the field's name.
    const plain = text(written(error.args, asMarkup));
    return plain?.includes(PROPERTY) ? text(written(withProperty(error, label), asMarkup)) : plain;
  };
  const text = format((args) => messages.findFirstMessage(error.codes, args));
  if (text !== null) return text;

  const { defaultMessage, details } = error;
  const { locale, timeZone } = messages;
  const escape = (plain: string): string => (asMarkup ? escapeHtml(plain) : plain);
  const named = (plain: string, write: (name: string) => string): string =>
    plain.replaceAll(PROPERTY, () => write(label()));
  if (defaultMessage === undefined) return escape(messages.getMessage(error.code, written(error.args, asMarkup)));
  if (details.plainDefault) {
    const key = KEY_REFERENCE.exec(defaultMessage)?.[1];
    const referred = key && format((args) => messages.findFirstMessage([key], args));
    if (referred != null) return referred;
    return escape(details.wording?.(label(), locale, timeZone) ?? named(defaultMessage, String));
  }
  if (details.args === undefined || Object.keys(details.args).length === 0) return named(defaultMessage, escape);
  return format((args) => compileMessage(defaultMessage, locale).format(args, timeZone))!;
}

/** The translated name of an error's field, or else the last name in its path. */
function labelOf(error: FormError, messages: ErrorMessages): string {
  const { field, objectName } = error;
  const label = messages.findFirstMessage(error.labelCodes, []);
  return label ?? parseFieldPath(field ?? '')?.findLast((step) => typeof step === 'string') ?? field ?? objectName;
}

/** The label is looked up only for a message that names it. */
function withProperty({ args, details }: FormError, label: () => string): MessageArguments {
  // A handler's list of one object gives arguments by name too.
  const only: unknown = !details.namedArgs && Array.isArray(args) && args.length === 1 ? args[0] : undefined;
  const all = Object.assign({}, typeof only === 'object' ? only : undefined, args, details.namedArgs);
  return 'property' in all ? all : Object.defineProperty(all, 'property', { get: label, enumerable: true });
}

function written(args: MessageArguments, asMarkup: boolean): MessageArguments {
  if (!asMarkup) return args;
  const escape = (value: unknown): unknown => escapeArgument(value, APP_ACCESS, escapeHtml);
  return Array.isArray(args) ? args.map(escape) : (escape(Object.assign({}, args)) as MessageArguments);
}
