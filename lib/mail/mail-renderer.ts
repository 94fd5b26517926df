import type { TemplateEngineOptions } from '../engine/engine-options.js';
import { awaitModel } from '../engine/runtime/model.js';
import { TemplateEngine } from '../engine/template-engine.js';
import { ConfigurationError, TemplateError } from '../errors.js';
import { checkTimeZone } from '../i18n/dates/time-zone.js';
import { currentLocaleContext, runInLocaleContext } from '../i18n/locale-context.js';
import { Locale, type LocaleInput } from '../i18n/locale.js';
import { defaultMessageResolvers } from '../messages/defaults.js';
import type { MessageArguments } from '../messages/message-resolver.js';
import { checkOptions, FUNCTION, isRecord, TEXT, type OptionRule, type OptionRules } from '../options/option-rules.js';
import { defaultTemplateResolvers } from '../resources/resolvers/defaults.js';
import { pathLocalizers } from '../views/urls/path-localizers.js';
import { toOneLine } from './mail-fields.js';
import type { MailContent, MailTemplate, RenderedMail, SubjectKey } from './mail-message.js';
import { forSeveralRenders } from './mail-model.js';

/** How mail is rendered. */
export interface MailRenderOptions {
  /** An engine, or the options for one that only mail uses. */
  readonly engine: TemplateEngine | TemplateEngineOptions;
  /** Makes `@{/x}` an absolute URL, such as `https://shop.example/x`. */
  readonly baseUrl?: string;
  /** Changes the rendered HTML before it is sent, for example to inline its CSS. */
  readonly transformHtml?: (html: string) => string | Promise<string>;
}

const BASE_URL: OptionRule = [
  'an absolute http(s) URL without a query, such as "https://shop.example"',
  (value) => typeof value === 'string' && /^https?:\/\/[^\s?#]+$/i.test(value) && URL.canParse(value),
];
const TEMPLATE: OptionRule = [
  "a template's name, or { source }",
  (value) => typeof value === 'string' || (isRecord(value) && typeof value.source === 'string'),
];
const OBJECT: OptionRule = ['an object', (value) => isRecord(value) && !(value instanceof Promise)];

/** @internal */
export const RENDER_RULES: OptionRules<MailRenderOptions> = {
  engine: ['a TemplateEngine or the options for one', OBJECT[1]],
  baseUrl: BASE_URL,
  transformHtml: FUNCTION,
};

/** @internal */
export const CONTENT_RULES: OptionRules<MailContent> = {
  subject: [
    'a string, { key } or { text }',
    (value) => typeof value === 'string' || (isRecord(value) && ('key' in value || typeof value.text === 'string')),
  ],
  html: TEMPLATE,
  text: TEMPLATE,
  model: OBJECT,
  // A recipient's record often has null for a setting that was never chosen.
  locale: ['a locale such as "pt-BR"', (value) => value === null || Locale.parse(value) !== undefined],
  timeZone: ['a string', (value) => value === null || typeof value === 'string'],
  theme: TEXT,
  authentication: ['an object with a name, or null', (value) => value === null || OBJECT[1](value)],
  baseUrl: BASE_URL,
};

const SUBJECT_RULES: OptionRules<SubjectKey> = {
  key: TEXT,
  args: ['an array or an object', (value) => typeof value === 'object'],
  defaultMessage: TEXT,
};

/** `html/welcome` or `db:7`. If a string resolver answered such a name, a typo would go out as the mail's body. */
const PLAINLY_A_NAME = /^[\p{L}\p{N}_.-]+(?:[/:][\p{L}\p{N}_.-]+)+$/u;

/** A name without a marker or an extension. */
const BARE_PATH = /^[\p{L}\p{N}_/-]+$/u;

/** `mail.welcome` or `#{welcome}`. A bare word is more likely a subject. */
const MAYBE_A_KEY = /^(?:([\w-]+(?:\.[\w-]+)+)|#\{([\w.-]+)\})$/;

/** @internal What `ThymeLikeModule` knows of the application that sends the mail. */
export interface MailSite {
  readonly engine?: TemplateEngine | undefined;
  readonly root?: string | undefined;
  readonly locales?: readonly LocaleInput[] | undefined;
}

interface Recipient {
  readonly locale: Locale;
  readonly timeZone: string;
}

/** @internal Turns the content of a mail into its subject and bodies. */
export class MailRenderer {
  readonly #engine: TemplateEngine;
  readonly #ownsEngine: boolean;

  constructor(
    private readonly options: MailRenderOptions,
    private readonly site: MailSite = {},
  ) {
    this.#engine = options.engine instanceof TemplateEngine ? options.engine : ownEngine(options.engine, site);
    this.#ownsEngine = this.#engine !== options.engine;
  }

  async init(): Promise<void> {
    if (this.#ownsEngine) await this.#engine.init();
  }

  async close(): Promise<void> {
    if (this.#ownsEngine) await this.#engine.close();
  }

  async render(given: MailContent): Promise<RenderedMail> {
    if (given.html === undefined && given.text === undefined) {
      throw new ConfigurationError('A mail needs the option html, text, or both');
    }
    const model = forSeveralRenders(await awaitModel(given.model ?? {}));
    // Which locale matches depends on the bundles.
    await this.#engine.init();
    const content = { ...given, model, text: await this.#textTemplate(given) };
    const recipient = this.#recipientOf(content);
    // A getter of the model that asks for a message gets it in the recipient's language too.
    return runInLocaleContext({ ...recipient }, async () => {
      const html = await this.#body(content.html, 'HTML', content, recipient);
      const text = await this.#body(content.text, 'TEXT', content, recipient);
      const subject = await this.#subject(content, recipient);
      return {
        subject: subject && toOneLine(subject),
        html: html && (await this.#transformed(html)),
        text,
        language: recipient.locale.tag,
      };
    });
  }

  /** A locale of its own means that the mail is for someone other than the visitor, whose time zone is then wrong too. */
  #recipientOf({ locale, timeZone }: MailContent): Recipient {
    const visitor = locale == null ? currentLocaleContext() : undefined;
    return {
      locale: this.#engine.matchLocale(locale ?? visitor?.locale ?? this.#engine.locale),
      timeZone: checkTimeZone(timeZone ?? visitor?.timeZone ?? this.#engine.timeZone),
    };
  }

  /** A resolver with the suffix `.html` would miss `welcome.txt`, or give `welcome.html` in its place. */
  async #textTemplate({ text, theme }: MailContent): Promise<MailTemplate | undefined> {
    if (typeof text !== 'string' || !BARE_PATH.test(text)) return text;
    const find = (name: string) => this.#engine.find(name, { theme, viewName: true });
    if ((await find(text))?.templateMode === 'TEXT') return text;
    return (await find(`${text}.txt`)) ? `${text}.txt` : text;
  }

  async #body(
    template: MailTemplate | undefined,
    templateMode: 'HTML' | 'TEXT',
    { model, theme, authentication, baseUrl = this.options.baseUrl }: MailContent,
    recipient: Recipient,
  ): Promise<string | undefined> {
    if (template === undefined) return undefined;
    const localize = pathLocalizers.get(this.site.engine ?? this.#engine);
    const rewriteUrl = localize && ((path: string) => localize(path, recipient.locale));
    const options = { ...recipient, theme, authentication, templateMode, web: { baseUrl, rewriteUrl } };
    return typeof template === 'string'
      ? this.#engine.process(template, model, { ...options, viewName: PLAINLY_A_NAME.test(template) })
      : this.#engine.processSource(template.source, model, options);
  }

  async #transformed(html: string): Promise<string> {
    const result = this.options.transformHtml ? await this.options.transformHtml(html) : html;
    if (typeof result !== 'string') throw new ConfigurationError('The option transformHtml must return a string');
    return result;
  }

  async #subject(content: MailContent, recipient: Recipient): Promise<string | undefined> {
    const { subject } = content;
    if (typeof subject !== 'object') {
      const [, dotted, key = dotted] = MAYBE_A_KEY.exec(subject ?? '') ?? [];
      return (key && (await this.#message({ key }, content, recipient))) ?? subject;
    }
    if (!('key' in subject)) return subject.text;
    checkOptions("a mail's subject", subject, SUBJECT_RULES);
    const text = await this.#message(subject, content, recipient);
    // A page can show ??key?? until someone mends it, but a mail cannot be called back.
    if (text !== null) return text;
    throw new TemplateError(`There is no message "${subject.key}" for the subject in ${recipient.locale.tag}`);
  }

  async #message(subject: SubjectKey, content: MailContent, { locale, timeZone }: Recipient): Promise<string | null> {
    const { key, defaultMessage } = subject;
    const args = subject.args ?? namedArguments(content.model);
    const names = [content.html, content.text].filter((template) => typeof template === 'string');
    const templates = await Promise.all(
      names.map((name) =>
        this.#engine.loadedTemplate(name, { theme: content.theme, viewName: PLAINLY_A_NAME.test(name) }),
      ),
    );
    const messages = this.#engine.messageResolver;
    await messages.prepare(templates, locale);
    return (
      messages.resolve(key, args, locale, timeZone, templates) ??
      messages.getMessageOrNull(key, args, { locale, timeZone, defaultMessage })
    );
  }
}

function ownEngine(options: TemplateEngineOptions, { root, locales = [] }: MailSite): TemplateEngine {
  const { templateResolvers = defaultTemplateResolvers(root), messageResolvers = defaultMessageResolvers(root) } =
    options;
  const engine = new TemplateEngine({ ...options, templateResolvers, messageResolvers });
  engine.messageResolver.offer(locales.map((locale) => Locale.of(locale)));
  return engine;
}

function namedArguments(model: object = {}): MessageArguments {
  return model instanceof Map ? Object.fromEntries(model) : (model as MessageArguments);
}
