import { dirname } from 'node:path';
import type { Locale } from '../i18n/locale.js';
import { FLAG, NUMBER, type OptionRules } from '../options/option-rules.js';
import { requireFolder } from '../resources/reading/folders.js';
import { ENCODING } from '../resources/template-resolver-options.js';
import type { BundleEntry } from './bundles/bundle-entry.js';
import { BundleFamily } from './bundles/bundle-family.js';
import { BundleReader } from './bundles/bundle-reader.js';
import type { BundleReading } from './bundles/bundle-tree.js';
import { Bundle, failureOf, type MessagePatterns } from './bundles/bundle.js';
import { filesNamedAfter } from './bundles/find-bundle-files.js';
import { findMisnamedFiles, misnamedWarning } from './bundles/misnamed-files.js';
import { MissingMessageError } from './message-errors.js';
import { originBasenames } from './message-origin.js';
import { MessageResolver } from './message-resolver.js';
import type {
  FoundMessage,
  MessageArguments,
  MessageContext,
  MessageOriginClass,
  MissingKeyPolicy,
} from './message-types.js';

/** The options of both built-in message resolvers. */
export interface MessageResolverOptions {
  /** Lower is asked first. Resolvers without one come last, as listed. */
  readonly order?: number;
  /** What a key without a message yields. Default: the first policy set in the chain, else `'mark'`. */
  readonly missingKey?: MissingKeyPolicy;
  /**
   * The encoding of files without a byte-order mark. Default: UTF-8, or where the bytes are not UTF-8, a code page of
   * the file's language.
   */
  readonly characterEncoding?: string;
  /** Whether an empty text counts as not translated, which is what translation tools mean by it. Default false. */
  readonly emptyAsMissing?: boolean;
}

/** @internal */
export const MESSAGE_RESOLVER_RULES: OptionRules<MessageResolverOptions> = {
  order: NUMBER,
  missingKey: [
    '"mark", "key", "throw" or a function',
    (value) => typeof value === 'function' || value === 'mark' || value === 'key' || value === 'throw',
  ],
  characterEncoding: ENCODING,
  emptyAsMissing: FLAG,
};

/** What the built-in resolvers share: bundles of patterns, the messages of origins, and the missing-key policy. */
export abstract class PatternMessageResolver extends MessageResolver {
  /** @internal */
  override readonly missingKey: MissingKeyPolicy | undefined;
  /** @internal */
  readonly characterEncoding: string | undefined;
  /** @internal */
  protected changes = 0;
  /** @internal */
  protected readonly reader: BundleReader;
  /** @internal */
  protected readonly reading: BundleReading;
  #originFiles = new WeakMap<MessageOriginClass, BundleFamily[]>();
  #originBundles = new WeakMap<MessageOriginClass, WeakMap<Locale, Bundle>>();

  constructor(options: MessageResolverOptions) {
    super(options);
    this.missingKey = options.missingKey;
    this.characterEncoding = options.characterEncoding;
    this.reader = new BundleReader(options.characterEncoding);
    this.reading = { emptyAsMissing: options.emptyAsMissing };
  }

  override createAbsentMessageRepresentation(
    key: string,
    args: MessageArguments,
    context: MessageContext,
  ): string | null | undefined {
    const { locale, defaults } = context;
    const policy = this.missingKey ?? defaults?.missingKey;
    if (policy === 'key') return key;
    if (policy === 'throw') throw new MissingMessageError(key, locale);
    const text = typeof policy === 'function' ? policy(key, locale, args) : undefined;
    return typeof text === 'string' ? text : `??${key}_${locale.toString()}??`;
  }

  override invalidate(): void {
    this.#originFiles = new WeakMap();
    this.#originBundles = new WeakMap();
    this.changes++;
  }

  /** @internal */
  override get revision(): number {
    return this.changes;
  }

  /** @internal */
  override develop(): void {
    this.reader.developing = true;
  }

  /** The patterns that a class and its superclasses have for a locale. The result is cached. */
  protected resolveMessagesForOrigin(origin: MessageOriginClass, locale: Locale): MessagePatterns {
    let families = this.#originFiles.get(origin);
    if (!families) {
      families = originBasenames(origin).map((basename) => {
        requireFolder(dirname(basename), `the MessageOrigin of ${origin.name}`);
        for (const file of findMisnamedFiles(basename)) this.reader.log.once(misnamedWarning(file));
        const { reader, reading } = this;
        return BundleFamily.ofFiles(filesNamedAfter(basename), (file) => reader.readOrKeep({ ...file, reading }));
      });
      this.#originFiles.set(origin, families);
    }
    return Bundle.merged(families.flatMap((family) => family.bundlesFor(locale))).patterns;
  }

  /** @internal */
  protected findInOrigin(key: string, context: MessageContext): FoundMessage | undefined {
    const { origin, locale } = context;
    if (!origin) return undefined;
    let byLocale = this.#originBundles.get(origin);
    if (!byLocale) this.#originBundles.set(origin, (byLocale = new WeakMap()));
    let bundle = byLocale.get(locale);
    if (!bundle) {
      context.defaults?.development?.watchOrigin(origin);
      bundle = Bundle.from(this.resolveMessagesForOrigin(origin, locale) ?? {}, `the messages of ${origin.name}`);
      byLocale.set(locale, bundle);
    }
    return this.findIn(bundle, key, context);
  }

  /** @internal */
  protected findIn(bundle: Bundle, key: string, context: MessageContext): FoundMessage | undefined {
    const entry = bundle.entry(key);
    if (!entry) return undefined;
    const own = this.formatter(entry, context);
    if (own) return own;
    const message = bundle.compiled(key, context.locale);
    return context.defaults?.development?.pseudoTranslate(entry.pattern, context.locale, key) ?? message;
  }

  /** @internal The message as a subclass formats it, if that overrides `formatMessage`. */
  protected formatter(entry: BundleEntry, context: MessageContext): FoundMessage | undefined {
    if (this.formatMessage === PatternMessageResolver.prototype.formatMessage) return undefined;
    return {
      constant: undefined,
      format: (args, timeZone) => {
        try {
          return this.formatMessage(entry.pattern, args, { ...context, timeZone });
        } catch (error) {
          throw failureOf(entry, error);
        }
      },
    };
  }
}
