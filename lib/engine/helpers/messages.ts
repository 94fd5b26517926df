import type { RenderContext } from '../dialect.js';
import { escapeHtml, plainText } from '../runtime/escape-markup.js';
import { escapeArgument } from '../runtime/message-arguments.js';
import { toItems, type Access } from '../values/index.js';
import { lengthMeter } from './define-helper.js';

type Texts = (string | null)[];

/** `#messages`: what `#{…}` gives, for computed keys, lists of keys, and keys that may not exist. */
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

  listMsg(keys: unknown, ...args: unknown[]): Texts {
    return this.listMsgWithParams(keys, args);
  }

  listMsgWithParams(keys: unknown, args: unknown): Texts {
    return this.#each(keys, (key) => this.msgWithParams(key, args));
  }

  listMsgOrNull(keys: unknown, ...args: unknown[]): Texts {
    return this.listMsgOrNullWithParams(keys, args);
  }

  listMsgOrNullWithParams(keys: unknown, args: unknown): Texts {
    return this.#each(keys, (key) => this.msgOrNullWithParams(key, args));
  }

  arrayMsg(keys: unknown, ...args: unknown[]): Texts {
    return this.listMsgWithParams(keys, args);
  }

  arrayMsgWithParams(keys: unknown, args: unknown): Texts {
    return this.listMsgWithParams(keys, args);
  }

  arrayMsgOrNull(keys: unknown, ...args: unknown[]): Texts {
    return this.listMsgOrNullWithParams(keys, args);
  }

  arrayMsgOrNullWithParams(keys: unknown, args: unknown): Texts {
    return this.listMsgOrNullWithParams(keys, args);
  }

  setMsg(keys: unknown, ...args: unknown[]): Set<string | null> {
    return this.setMsgWithParams(keys, args);
  }

  setMsgWithParams(keys: unknown, args: unknown): Set<string | null> {
    return new Set(this.listMsgWithParams(keys, args));
  }

  setMsgOrNull(keys: unknown, ...args: unknown[]): Set<string | null> {
    return this.setMsgOrNullWithParams(keys, args);
  }

  setMsgOrNullWithParams(keys: unknown, args: unknown): Set<string | null> {
    return new Set(this.listMsgOrNullWithParams(keys, args));
  }

  #prepare(args: unknown): unknown[] {
    const { maxLength, timeZone, writesMarkup, trusted = true, budget } = this.#context;
    const access: Access = { trusted, maxLength, timeZone, budget };
    const escape = writesMarkup ? escapeHtml : plainText;
    return toItems(args).map((arg) => (writesMarkup || !trusted ? escapeArgument(arg, access, escape) : arg));
  }

  #each<T>(keys: unknown, find: (key: unknown) => T): T[] {
    const made = lengthMeter(this.#context);
    return toItems(keys).map((key) => made(find(key)));
  }
}
