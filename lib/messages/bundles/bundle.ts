import { messageOf } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import { compileMessage } from '../../i18n/syntax/compile-message.js';
import { MessageBundleError } from '../message-errors.js';
import type { FoundMessage } from '../message-types.js';
import type { BundleEntry } from './bundle-entry.js';
import { DEEPEST_NESTING } from './parse-json.js';

/** Patterns by key. Nested objects stand for dotted keys. */
export type Messages = ReadonlyMap<string, string> | { readonly [key: string]: string | Messages };

/** Patterns by key, flat. */
export type MessagePatterns = Readonly<Record<string, string>>;

/** @internal Patterns by key, which know where they were defined and are compiled once for each locale. */
export class Bundle {
  static readonly #empty = new Bundle();
  static readonly #byPatterns = new WeakMap<object, Bundle>();
  readonly #entries = new Map<string, BundleEntry>();
  readonly #merged = new WeakMap<Bundle, Bundle>();
  #patterns: MessagePatterns | undefined;
  #compiled = new WeakMap<Locale, Map<string, FoundMessage>>();

  /** Of two entries with one key, the later counts. */
  static of(entries: Iterable<BundleEntry>): Bundle {
    const bundle = new Bundle();
    for (const entry of entries) bundle.#entries.set(entry.key, entry);
    return bundle;
  }

  /** `source` names the messages in errors. */
  static from(messages: unknown, source: string): Bundle {
    if (typeof messages !== 'object' || messages === null || messages instanceof Promise) {
      throw new MessageBundleError('Expected an object or a Map of patterns', { file: source });
    }
    return Bundle.#byPatterns.get(messages) ?? Bundle.of(flattened(messages, [], source));
  }

  /** One bundle in which the earlier ones win. Locales that share files share the result. */
  static merged(bundles: readonly Bundle[]): Bundle {
    if (bundles.length === 0) return Bundle.#empty;
    return bundles.reduce((upper, lower) => {
      let both = upper.#merged.get(lower);
      if (!both) upper.#merged.set(lower, (both = Bundle.of([...lower.definitions(), ...upper.definitions()])));
      return both;
    });
  }

  /** A plain object for a subclass's hook to spread. If it comes back untouched, `from` gives this bundle again. */
  get patterns(): MessagePatterns {
    if (!this.#patterns) {
      this.#patterns = Object.freeze(
        Object.fromEntries([...this.#entries].map(([key, entry]) => [key, entry.pattern])),
      );
      Bundle.#byPatterns.set(this.#patterns, this);
    }
    return this.#patterns;
  }

  get(key: string): string | undefined {
    return this.#entries.get(key)?.pattern;
  }

  define(entry: BundleEntry): void {
    this.#entries.set(entry.key, entry);
    this.#patterns = undefined;
    this.#compiled = new WeakMap();
  }

  definitions(): Iterable<BundleEntry> {
    return this.#entries.values();
  }

  compiled(key: string, locale: Locale): FoundMessage | undefined {
    let known = this.#compiled.get(locale);
    let message = known?.get(key);
    if (message) return message;
    const pattern = this.get(key);
    if (pattern === undefined) return undefined;
    try {
      message = compileMessage(pattern, locale);
    } catch (error) {
      throw this.located(error, key);
    }
    if (!known) this.#compiled.set(locale, (known = new Map()));
    known.set(key, message);
    return message;
  }

  /** The failure of a key's pattern, with its file and line. */
  located(cause: unknown, key: string): MessageBundleError {
    const { file = 'a bundle', line } = this.#entries.get(key) ?? {};
    return new MessageBundleError(messageOf(cause), { file, line, key, cause });
  }
}

function* flattened(messages: object, path: readonly string[], file: string): Iterable<BundleEntry> {
  for (const [name, value] of messages instanceof Map ? messages : Object.entries(messages)) {
    const key = [...path, name].join('.');
    if (value == null) continue;
    if (typeof value === 'object' && path.length < DEEPEST_NESTING) yield* flattened(value, [...path, name], file);
    else if (['string', 'number', 'boolean'].includes(typeof value)) yield { key, pattern: String(value), file };
    else throw new MessageBundleError('A message must be text', { file, key });
  }
}
