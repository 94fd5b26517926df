import { ConfigurationError } from '../errors.js';
import { Locale, type LocaleInput } from '../i18n/locale.js';
import { checkOptions, FLAG, isRecord, oneOf, TEXT_LIST } from '../options/option-rules.js';
import type { LoadedTemplate } from '../resources/loaded-template.js';
import type { FileSource } from '../resources/reading/folders.js';
import { ApplicationMessages } from './application-messages.js';
import { ApplicationFiles } from './bundles/application-files.js';
import type { BundleEntry, MessageSyntax } from './bundles/bundle-entry.js';
import type { BundleFamily } from './bundles/bundle-family.js';
import type { BundleReading } from './bundles/bundle-tree.js';
import type { Bundle } from './bundles/bundle.js';
import type { BundleFile } from './bundles/find-bundle-files.js';
import type { MisnamedFile } from './bundles/misnamed-files.js';
import { isLoaderClass, loadFamily, type MessageLoader, type MessageLoaderOption } from './message-loader.js';
import type { BundleSurvey, FoundMessage, MessageArguments, MessageContext } from './message-types.js';
import {
  MESSAGE_RESOLVER_RULES,
  PatternMessageResolver,
  type MessageResolverOptions,
} from './pattern-message-resolver.js';

/** The options of {@link BundleMessageResolver}. */
export interface BundleMessageResolverOptions extends MessageResolverOptions {
  /**
   * Paths without locale and extension (`i18n/messages`), or folders in the layout of nestjs-i18n (`i18n/`). An
   * earlier one wins. Default, unless there is a loader: `i18n/messages`, or `i18n/` for the syntax of nestjs-i18n.
   */
  readonly basenames?: readonly string[];
  /** Whether the application may start without these files. Default false. */
  readonly optional?: boolean;
  /** Messages from somewhere else, such as a database. They come before all basenames. */
  readonly loader?: MessageLoaderOption;
  /** Where to look for a key that neither the locale nor the base has. Default: the default locale. */
  readonly fallbackLocale?: LocaleInput | false;
  /** `'nestjs-i18n'` gives the texts the meaning that they have in that package. Default `'standard'`. */
  readonly syntax?: MessageSyntax;
}

/** The application's messages: `.properties`, JSON and YAML files, or a loader. After those it tries the origin. */
export class BundleMessageResolver extends PatternMessageResolver {
  readonly #reading: BundleReading;
  readonly #filesFrom: (root: string, source?: FileSource) => ApplicationFiles;
  #files: ApplicationFiles;
  readonly #fallbackLocale: Locale | false | undefined;
  #loader: MessageLoaderOption | undefined;
  #fromFiles: readonly BundleFamily[] | undefined;
  #fromLoader: BundleFamily | undefined;
  #firstLoad: Promise<void> | undefined;
  #reloadsStarted = 0;
  #reloadShown = 0;
  #messages = new WeakMap<Locale, ApplicationMessages>();

  constructor(options: BundleMessageResolverOptions = {}) {
    checkOptions(new.target.name, options, {
      ...MESSAGE_RESOLVER_RULES,
      basenames: TEXT_LIST,
      optional: FLAG,
      loader: [
        'a function, or an object or class with a load method',
        (value) => typeof value === 'function' || (isRecord(value) && typeof value.load === 'function'),
      ],
      fallbackLocale: ['a locale or false', (value) => value === false || Locale.parse(value) !== undefined],
      syntax: oneOf('standard', 'nestjs-i18n'),
    });
    super(options);
    const { basenames, syntax = 'standard' } = options;
    this.#reading = { ...this.reading, syntax };
    const settings = {
      reader: this.reader,
      reading: this.#reading,
      requiredBy: options.optional ? undefined : new.target.name,
    };
    const byDefault = options.loader ? [] : [syntax === 'nestjs-i18n' ? 'i18n/' : 'i18n/messages'];
    this.#files = new ApplicationFiles('.', basenames ?? byDefault, settings);
    this.#filesFrom = (root, source) => {
      const start = basenames ? source?.base : root;
      return start ? new ApplicationFiles(start, basenames ?? byDefault, settings, source) : this.#files;
    };
    this.#loader = options.loader;
    this.#fallbackLocale = options.fallbackLocale === false ? false : Locale.parse(options.fallbackLocale);
  }

  resolveMessage(key: string, args: MessageArguments, context: MessageContext): string | null {
    return this.find(key, context)?.format(args, context.timeZone) ?? null;
  }

  override async init(): Promise<void> {
    this.#fromFiles ??= this.#files.read('readOrKeep');
    await this.#loadOnce();
  }

  override prepare(_templates: readonly LoadedTemplate[], _locale: Locale): Promise<void> | undefined {
    return this.#loadOnce();
  }

  override invalidate(): void {
    super.invalidate();
    this.#fromFiles = undefined;
    this.#messages = new WeakMap();
  }

  override async reload(): Promise<void> {
    const turn = ++this.#reloadsStarted;
    const fromLoader = this.#loader && (await loadFamily(this.#loader, this.#reading));
    // A slow load must not overwrite one that started after it.
    if (turn < this.#reloadShown) return;
    const fromFiles = this.#files.read('read');
    this.invalidate();
    this.#reloadShown = turn;
    this.#fromFiles = fromFiles;
    this.#fromLoader = fromLoader;
  }

  /** @internal */
  override get stable(): boolean {
    return this.resolveMessage === BundleMessageResolver.prototype.resolveMessage;
  }

  /** @internal Moves the default basename. Comes before `init`. A `source` takes the place of the disk in `files`. */
  startDefaultsAt(root: string, source?: FileSource): void {
    this.#files = this.#filesFrom(root, source);
  }

  /** @internal Whether it has messages that are in no file. */
  get hasLoader(): boolean {
    return this.#loader !== undefined;
  }

  /** @internal The files that are there now, in the order of the basenames. */
  files(): BundleFile[] {
    return this.#files.list();
  }

  /** @internal */
  misnamedFiles(): MisnamedFile[] {
    return this.#files.misnamed();
  }

  /** @internal */
  override survey(): BundleSurvey {
    const found = this.#families().flatMap((family) => family.locales);
    return {
      locales: found.filter((locale) => locale !== undefined),
      hasBase: found.includes(undefined),
      paths: this.#files.basenames,
      complete: this.stable && (!this.#loader || this.#fromLoader !== undefined),
    };
  }

  /** @internal */
  override async instantiateWith(create: (type: new (...args: never[]) => object) => Promise<unknown>): Promise<void> {
    if (isLoaderClass(this.#loader)) this.#loader = (await create(this.#loader)) as MessageLoader;
  }

  /** @internal */
  override find(key: string, context: MessageContext): FoundMessage | undefined {
    let messages = this.#messages.get(context.locale);
    if (!messages || messages.context.defaults !== context.defaults) {
      this.#messages.set(context.locale, (messages = this.#messagesFor({ ...context, templates: [] })));
    }
    return messages.find(key, context) ?? this.findInOrigin(key, context);
  }

  #loadOnce(): Promise<void> | undefined {
    if (!this.#loader || this.#fromLoader) return undefined;
    return (this.#firstLoad ??= this.reload().finally(() => (this.#firstLoad = undefined)));
  }

  #families(): BundleFamily[] {
    this.#fromFiles ??= this.#files.read('readOrKeep');
    return this.#fromLoader ? [this.#fromLoader, ...this.#fromFiles] : [...this.#fromFiles];
  }

  #messagesFor(context: MessageContext): ApplicationMessages {
    if (this.#loader && !this.#fromLoader) {
      throw new ConfigurationError(
        `A message was asked for before the loader of ${this.constructor.name} had finished. ` +
          'Inject MessageResolver, or without Nest await init() first',
      );
    }
    const fallback = this.#fallbackLocale ?? context.defaults?.locale;
    const locales = fallback ? [context.locale, fallback] : [context.locale];
    const bundles = locales.flatMap((locale) => this.#families().flatMap((family) => family.bundlesFor(locale)));
    return new ApplicationMessages(
      { find: (key) => entryIn(bundles, key), formatter: (entry, asked) => this.formatter(entry, asked) },
      context,
    );
  }
}

/** nestjs-i18n passes over an empty text, unless there is no other. */
function entryIn(bundles: readonly Bundle[], key: string): BundleEntry | undefined {
  let empty: BundleEntry | undefined;
  for (const bundle of bundles) {
    const entry = bundle.entry(key);
    if (entry?.pattern === '' && entry.syntax === 'nestjs-i18n') empty = entry;
    else if (entry) return entry;
  }
  return empty;
}
