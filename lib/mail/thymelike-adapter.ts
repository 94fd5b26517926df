import { isAbsolute, relative } from 'node:path';
import type { Authentication } from '../engine/authentication.js';
import { ConfigurationError } from '../errors.js';
import { checkOptions } from '../options/option-rules.js';
import { FileTemplateResolver } from '../resources/resolvers/file-template-resolver.js';
import { modeOfExtension } from '../resources/template-mode.js';
import { borrowModel } from './mail-model.js';
import { CONTENT_RULES, MailRenderer, RENDER_RULES, type MailRenderOptions } from './mail-renderer.js';
import { guardingStreams } from './mail-streams.js';

/** Without `engine`, templates and their messages come from the folders in the mailer's `template.dir` and `dirs`. */
export type ThymeLikeAdapterOptions = Partial<MailRenderOptions>;

/** What was given to `MailerService.sendMail`, as far as the adapter uses it. */
interface AdaptedMail {
  readonly data: {
    readonly template?: string;
    readonly textTemplate?: string;
    readonly context?: object;
    readonly locale?: string;
    readonly timeZone?: string;
    readonly theme?: string;
    readonly authentication?: Authentication | null;
    html?: unknown;
    text?: unknown;
  };
}

interface MailerOptions {
  readonly template?: { readonly dir?: string; readonly dirs?: readonly string[] };
}

/** The `template.adapter` for `@nestjs-modules/mailer`. */
export class ThymeLikeAdapter {
  #renderer: MailRenderer | undefined;

  constructor(private readonly options: ThymeLikeAdapterOptions = {}) {
    checkOptions('ThymeLikeAdapter', options, RENDER_RULES);
    if (options.engine) this.#renderer = new MailRenderer({ ...options, engine: options.engine });
  }

  /** Called by the mailer for each mail that has no `html` yet. */
  compile(mail: AdaptedMail, done: (error?: Error) => void, mailerOptions: MailerOptions = {}): void {
    const { data } = mail;
    guardingStreams(data, () => borrowModel(data.context, () => this.#fill(data, mailerOptions))).then(
      () => done(),
      done,
    );
  }

  async #fill(data: AdaptedMail['data'], mailerOptions: MailerOptions): Promise<void> {
    const { template, textTemplate, context: model, locale, timeZone, theme, authentication } = data;
    if (!template && !textTemplate) return;
    const folders = foldersOf(mailerOptions);
    const content = {
      html: template && nameIn(folders, template),
      text: textTemplate && this.#textName(nameIn(folders, textTemplate)),
      model,
      locale,
      timeZone,
      theme,
      authentication,
    };
    checkOptions('a mail', content, CONTENT_RULES);
    this.#renderer ??= this.#rendererForFolders(folders);
    const { html, text } = await this.#renderer.render(content);
    if (html !== undefined) data.html = html;
    if (text !== undefined) data.text = text;
  }

  /** In the mailer's own folder, a text template without an extension is a `.txt` file. */
  #textName(name: string): string {
    return this.options.engine || modeOfExtension(name) ? name : `${name}.txt`;
  }

  #rendererForFolders(folders: readonly string[]): MailRenderer {
    if (folders.length === 0) {
      throw new ConfigurationError("ThymeLikeAdapter needs the option engine, or template.dir in the mailer's options");
    }
    const templateResolvers = folders.map(
      (folder) => new FileTemplateResolver({ prefix: `${folder}/`, suffix: '.html' }),
    );
    return new MailRenderer({ ...this.options, engine: { templateResolvers } });
  }
}

function foldersOf({ template: { dir, dirs = [] } = {} }: MailerOptions): readonly string[] {
  return dir ? [dir, ...dirs] : dirs;
}

/** That package's own adapters take a file's whole path, as in `join(__dirname, 'mail/welcome')`. */
function nameIn(folders: readonly string[], template: string): string {
  if (!isAbsolute(template)) return template;
  const paths = folders.map((folder) => relative(folder, template));
  return paths.find((path) => !path.startsWith('..') && !isAbsolute(path)) ?? template;
}
