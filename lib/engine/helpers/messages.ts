import { declareObject, splitKey } from '../catalogue/declarations.js';
import type { RenderContext } from '../dialect.js';
import { escapeArgument } from '../runtime/messages/message-arguments.js';
import { escapeHtml, plainText } from '../runtime/output/escape-markup.js';
import { toItems, type Access } from '../values/index.js';
import { capitalize } from '../values/text/text-changes.js';
import { lengthMeter } from './define-helper.js';

const LOOK_UPS = {
  'msg(key: text | null, ...args: any | null): text': 'The message of a key.',
  'msgWithParams(key: text | null, args: any | null): text': 'The message of a key, with its arguments as a list.',
  'msgOrNull(key: text | null, ...args: any | null): text | null': 'The message of a key, if there is one.',
  'msgOrNullWithParams(key: text | null, args: any | null): text | null':
    'Like msgOrNull, with the arguments as a list.',
};

const FORMS = ['list', 'array', 'set'].flatMap((form) =>
  Object.keys(LOOK_UPS).map((key) => {
    const [single, signature] = splitKey(key);
    const forKeys = signature
      .replace('key: text', 'keys: any')
      .replace(/\): (.*)/, `): ${form === 'set' ? form : 'list'}<$1>`);
    return { name: form + capitalize(single), single: single as 'msg', signature: forKeys, isSet: form === 'set' };
  }),
);

export const MESSAGES = declareObject(
  '#messages',
  'Messages for computed keys, lists of keys, and keys that may not exist.',
  {
    ...LOOK_UPS,
    ...Object.fromEntries(
      FORMS.map(({ name, single, signature }) => [name + signature, `Applies ${single} to each key.`]),
    ),
  },
);

export class MessagesHelper {
  readonly #context: RenderContext;

  constructor(context: RenderContext) {
    this.#context = context;
  }

  msg(key: unknown, ...args: unknown[]): string {
    return this.msgWithParams(key, args);
  }

  msgWithParams(key: unknown, args: unknown): string {
    const found = this.msgOrNullWithParams(key, args);
    if (found !== null) return found;
    const absent = this.#context.getMessage(plainText(key), this.#prepare(args));
    return this.#context.writesMarkup ? escapeHtml(absent) : absent;
  }

  msgOrNull(key: unknown, ...args: unknown[]): string | null {
    return this.msgOrNullWithParams(key, args);
  }

  msgOrNullWithParams(key: unknown, args: unknown): string | null {
    return this.#context.findMessage(plainText(key), this.#prepare(args));
  }

  static {
    for (const { name, single, isSet } of FORMS) {
      const value = function (this: MessagesHelper, keys: unknown, ...args: unknown[]): unknown {
        const made = lengthMeter(this.#context);
        const texts = toItems(keys).map((key) => made(this[single](key, ...args)));
        return isSet ? new Set(texts) : texts;
      };
      Object.defineProperty(this.prototype, name, { value });
    }
  }

  #prepare(args: unknown): unknown[] {
    const { maxLength, timeZone, writesMarkup, trusted = true, budget } = this.#context;
    const access: Access = { trusted, maxLength, timeZone, budget };
    const escape = writesMarkup ? escapeHtml : plainText;
    return toItems(args).map((arg) => (writesMarkup || !trusted ? escapeArgument(arg, access, escape) : arg));
  }
}
