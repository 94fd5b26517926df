import type { Readable } from 'node:stream';
import { messageOf, TemplateError, TemplateNotFoundError } from '../errors.js';
import { checkTimeZone } from '../i18n/dates/time-zone.js';
import { currentLocaleContext } from '../i18n/locale-context.js';
import { Locale, type LocaleInput } from '../i18n/locale.js';
import { defaultMessageResolvers } from '../messages/defaults.js';
import { MessageResolverChain } from '../messages/message-resolver-chain.js';
import type { MessageResolver } from '../messages/message-resolver.js';
import type { LoadedTemplate } from '../resources/loaded-template.js';
import { closeAll } from '../resources/ordered.js';
import { defaultTemplateResolvers } from '../resources/resolvers/defaults.js';
import type { TemplateMode } from '../resources/template-mode.js';
import { TemplateResolverChain } from '../resources/template-resolver-chain.js';
import type { TemplateResolver } from '../resources/template-resolver.js';
import { Compiler } from './compile/compiler.js';
import { builtInDialects } from './dialects/index.js';
import {
  checkEngineOptions,
  type ProcessOptions,
  type ProcessSourceOptions,
  type TemplateEngineOptions,
} from './engine-options.js';
import { resolveLimits } from './limits.js';
import type { Template } from './parse/template.js';
import { awaitModel } from './runtime/model.js';
import { OutputStream } from './runtime/output/output-stream.js';
import { AS_BUFFER, AS_STRING, intoStream, type Sink } from './runtime/output/sinks.js';
import { Render, type RenderSettings } from './runtime/render.js';
import { execute, whenReady } from './runtime/unit.js';
import { TemplateCache } from './template-cache.js';
import { templateFromText, type TextTemplateOptions } from './text-template.js';
import { prepareTemplateDecorators } from './values/class-decorators.js';
import { abandonPromises } from './values/wrappers/promises.js';

const NOTHING = Object.freeze({});
const NONE = Object.freeze([]);

/** Compiles templates and renders them. It needs no web framework; in Nest, inject it. */
export class TemplateEngine {
  /** The whole chain. */
  readonly templateResolver: TemplateResolverChain;
  /** The whole chain. */
  readonly messageResolver: MessageResolverChain;
  /** The defaults of a render. */
  readonly locale: Locale;
  readonly timeZone: string;
  /** @internal */
  readonly compiler: Compiler;
  private readonly templates: TemplateCache;
  private readonly settings: RenderSettings;
  private readonly listeners = new Set<(name: string | undefined) => void>();
  private starting: Promise<void> | undefined;
  private started = false;

  constructor(options: TemplateEngineOptions = {}) {
    checkEngineOptions(options);
    const { templateResolvers = defaultTemplateResolvers(), messageResolvers = defaultMessageResolvers() } = options;
    const { dialects = [], converters = [], cacheSize = 1000 } = options;
    const limits = resolveLimits(options.limits);
    this.locale = Locale.of(options.locale ?? 'en');
    this.timeZone = checkTimeZone(options.timeZone ?? 'UTC');
    this.templateResolver =
      templateResolvers instanceof TemplateResolverChain
        ? templateResolvers
        : new TemplateResolverChain(templateResolvers as readonly TemplateResolver[]);
    this.messageResolver =
      messageResolvers instanceof MessageResolverChain
        ? messageResolvers
        : new MessageResolverChain(messageResolvers as readonly MessageResolver[], this);
    this.templates = new TemplateCache(this.templateResolver, limits, cacheSize);
    this.compiler = new Compiler(this.templates, [...builtInDialects, ...dialects], { ...options }, limits, cacheSize);
    this.settings = { limits, converters, messages: this.messageResolver, helpers: this.compiler.dialects.helpers };
  }

  /**
   * Renders a template. The model is an object or a Map; promises among its values are awaited together, and the first
   * rejection is thrown as it is. Every failure of the template is a `TemplateError`.
   */
  process(name: string, model?: object | null, options: ProcessOptions = NOTHING): Promise<string> {
    return this.processTo(AS_STRING, name, model, options);
  }

  /** Gives the UTF-8 of what `process` gives, and is quicker than encoding that. */
  processToBuffer(name: string, model?: object | null, options: ProcessOptions = NOTHING): Promise<Buffer> {
    if (this.process === OWN_PROCESS) return this.processTo(AS_BUFFER, name, model, options);
    // A subclass or a spy that takes the place of `process` sees every page.
    return (async () => Buffer.from(await this.process(name, model, options)))();
  }

  /** Renders text as an untrusted template. No resolver is asked for it, so it is never taken for a name. */
  async processSource(source: string, model?: object | null, options: ProcessSourceOptions = NOTHING): Promise<string> {
    const variables = await awaitModel(model ?? NOTHING);
    const render = this.startRender(options);
    await this.prepare();
    const { templateMode, messages } = options;
    const template = templateFromText('string', source, { templateMode, messages }, this.settings.limits);
    return this.run(AS_STRING, template, variables, options, render);
  }

  /**
   * Renders as the stream is read: the head first, and each `th:each` as its items come, also from an async iterable.
   * Destroying the stream ends the render, and what it is iterating.
   */
  stream(name: string, model?: object | null, options: ProcessOptions = NOTHING): Readable {
    const awaited = Promise.resolve(awaitModel(model ?? NOTHING, true));
    // The render hears of a rejection only when the stream is read, which may be never.
    awaited.catch(() => {});
    const render = this.startRender(options);
    return new OutputStream(render, async (writer) => {
      const variables = await awaited;
      const template = this.cached(name, options) ?? (await this.load(name, options, variables));
      return this.run(intoStream(writer), template, variables, options, render);
    });
  }

  /** Forgets a template and all that was compiled from it. Without a name, forgets every template and message. */
  invalidate(name?: string): void {
    this.templates.invalidate(name);
    if (name === undefined) {
      this.compiler.units.clear();
      this.messageResolver.invalidate();
    }
    for (const listener of this.listeners) listener(name);
  }

  /** Throws the `TemplateError` of the first mistake in a template's text. Other templates are not looked at. */
  validateTemplate(name: string, source: string, options: TextTemplateOptions = {}): void {
    let first: TemplateError | undefined;
    this.compiler.inspect(templateFromText(name, source, options, this.settings.limits), (error, dependsOnCaller) => {
      if (!dependsOnCaller) first ??= error;
    });
    if (first) throw first;
  }

  /** Starts the resolvers. The first render does so too; call it to hear of a wrong folder or bundle sooner. */
  init(): Promise<void> {
    return (this.starting ??= this.start());
  }

  /** Closes the resolvers' connections. */
  close(): Promise<void> {
    return closeAll([this.templateResolver, this.messageResolver]);
  }

  /** @internal Gives the function that removes the listener. */
  onInvalidate(listener: (name: string | undefined) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** @internal */
  async find(name: string, options: ProcessOptions = NOTHING): Promise<{ readonly templateMode: TemplateMode } | null> {
    try {
      return await this.loadedTemplate(name, options);
    } catch (error) {
      if (error instanceof TemplateNotFoundError) return null;
      throw error;
    }
  }

  /** @internal */
  async loadedTemplate(name: string, options: ProcessOptions = NOTHING): Promise<LoadedTemplate> {
    return (this.cached(name, options) ?? (await this.load(name, options))).loaded;
  }

  /** @internal The locale that a render uses when it is asked for `wanted`. */
  matchLocale(wanted: LocaleInput): Locale {
    return this.messageResolver.matchLocale(Locale.of(wanted));
  }

  private async start(): Promise<void> {
    try {
      await this.templateResolver.init({
        invalidate: (name) => this.invalidate(name),
        validate: (name, source, options) => this.validateTemplate(name, source, options),
      });
      await this.messageResolver.init();
      this.started = true;
    } catch (error) {
      this.starting = undefined;
      throw error;
    }
  }

  /** What must be there before anything is compiled. */
  private async prepare(): Promise<void> {
    if (!this.started) await this.init();
    await prepareTemplateDecorators();
  }

  private async processTo<Result>(
    sink: Sink<Result>,
    name: string,
    model: object | null | undefined,
    options: ProcessOptions,
  ): Promise<Result> {
    let variables = awaitModel(model ?? NOTHING);
    if (variables instanceof Promise) variables = (await variables) as object;
    const render = this.startRender(options);
    const template = this.cached(name, options) ?? (await this.load(name, options, variables));
    return this.run(sink, template, variables, options, render);
  }

  private startRender(options: ProcessOptions): Render {
    const { locale, timeZone, theme, web = NOTHING, bindingResults = NONE, authentication } = options;
    const context = locale === undefined || timeZone === undefined ? currentLocaleContext() : undefined;
    return new Render(
      this.settings,
      locale === undefined ? (context?.locale ?? this.locale) : Locale.of(locale),
      timeZone === undefined ? (context?.timeZone ?? this.timeZone) : checkTimeZone(timeZone),
      theme,
      web,
      bindingResults,
      authentication,
    );
  }

  private cached(name: string, { theme, viewName, templateMode }: ProcessOptions): Template | undefined {
    if (typeof name !== 'string') throw new TemplateError(`A template's name must be a string, not ${String(name)}`);
    const template = this.templates.peek(name, theme, viewName ? 'view' : 'template');
    return template && this.inMode(template, templateMode);
  }

  private async load(
    name: string,
    { theme, viewName, templateMode }: ProcessOptions,
    model?: object,
  ): Promise<Template> {
    abandonPromises(model);
    await this.prepare();
    return this.inMode(await this.templates.load(name, theme, viewName ? 'view' : 'template'), templateMode);
  }

  /** Only a template that was given as text takes its mode from the caller. */
  private inMode(template: Template, templateMode: TemplateMode | undefined): Template {
    const { name, mode, trusted, loaded } = template;
    if (templateMode === undefined || templateMode === mode || loaded.source !== name) return template;
    return templateFromText(name, name, { templateMode, trusted }, this.settings.limits);
  }

  private run<Result>(
    sink: Sink<Result>,
    template: Template,
    model: object,
    options: ProcessOptions,
    render: Render,
  ): Result | Promise<Result> {
    const variables = model instanceof Map ? (Object.fromEntries(model) as object) : model;
    render.model = model;
    // Only a resolver that has started knows its locales.
    render.locale = this.messageResolver.matchLocale(render.locale);
    const found = this.compiler.page(template, options.selectors ?? NONE, sink.target, render);
    const ready = whenReady(found, render);
    if (!(ready instanceof Promise)) return execute(ready, sink, variables, render);
    abandonPromises(variables);
    return ready.then(
      (unit) => execute(unit, sink, variables, render),
      (cause: unknown) => {
        throw cause instanceof TemplateError
          ? cause
          : new TemplateError(messageOf(cause), { template: template.name, cause });
      },
    );
  }
}

const OWN_PROCESS: unknown = Reflect.get(TemplateEngine.prototype, 'process');
