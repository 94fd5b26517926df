import { Readable } from 'node:stream';
import { FLAG, type OptionRules } from '../options/option-rules.js';
import { View, type ViewContext, type ViewModel } from '../views/view.js';
import type { DocumentBody } from './document-body.js';

/** The options that every document view has. */
export interface DocumentOptions {
  /** The name to save the document under, in any script. The format's extension is added if it is missing. */
  readonly filename?: string | ((model: ViewModel, context: ViewContext) => string);
  /** Whether a browser saves the document or shows it. Default: true for CSV and Excel, else only with a `filename`. */
  readonly download?: boolean;
}

/** What kind of file a document view makes. */
export interface DocumentFormat {
  /** The whole `Content-Type`, with a charset where the format has one. */
  readonly contentType: string;
  /** Without the dot. */
  readonly extension: string;
  /** Whether it is downloaded unless the options say otherwise. */
  readonly download?: boolean;
}

/** @internal */
export const DOCUMENT_RULES: OptionRules<DocumentOptions> = {
  filename: ['a string or a function', (value) => typeof value === 'string' || typeof value === 'function'],
  download: FLAG,
};

function withExtension(name: string, extension: string): string {
  return name.toLowerCase().endsWith(`.${extension}`) ? name : `${name}.${extension}`;
}

/** A view that makes a whole file before it sends anything, so that a failure is a clean error response. */
export abstract class DocumentView extends View {
  override readonly contentType: string;
  readonly #extension: string;
  readonly #filename: DocumentOptions['filename'];
  readonly #download: boolean;

  constructor(format: DocumentFormat, { filename, download }: DocumentOptions = {}) {
    super();
    this.contentType = format.contentType;
    this.#extension = format.extension;
    this.#filename = filename;
    this.#download = download ?? format.download ?? filename !== undefined;
  }

  async render(model: ViewModel, context: ViewContext): Promise<void> {
    return this.send(await this.createDocument(model, context), model, context);
  }

  /** @internal Whether content negotiation may pick this view for the name being resolved. */
  suits(_context: ViewContext): boolean | Promise<boolean> {
    return true;
  }

  /** Makes the file. A string is sent as UTF-8. */
  protected abstract createDocument(
    model: ViewModel,
    context: ViewContext,
  ): string | Uint8Array | Promise<string | Uint8Array>;

  /** @internal */
  protected send(body: DocumentBody, model: ViewModel, context: ViewContext): void | Promise<void> {
    try {
      this.#setHeaders(model, context);
    } catch (error) {
      if (body instanceof Readable) body.destroy();
      throw error;
    }
    return body instanceof Readable ? context.exchange.stream(body) : context.exchange.send(body);
  }

  #setHeaders(model: ViewModel, context: ViewContext): void {
    const { exchange } = context;
    if ((this.#download || this.#filename !== undefined) && exchange.getHeader('content-disposition') === undefined) {
      const type = this.#download ? 'attachment' : 'inline';
      exchange.setHeader('Content-Disposition', contentDisposition(type, this.#nameOfFile(model, context)));
    }
    exchange.setHeader('Content-Type', this.contentType);
    exchange.setHeader('Content-Language', context.locale.tag);
    exchange.setHeader('X-Content-Type-Options', 'nosniff');
  }

  #nameOfFile(model: ViewModel, context: ViewContext): string {
    const chosen = typeof this.#filename === 'function' ? this.#filename(model, context) : this.#filename;
    const name = chosen ?? context.viewName?.split('/').pop();
    return withExtension(name?.trim() || 'download', this.#extension);
  }
}

/** Path separators, control characters, and the direction marks that can disguise a file's extension. */
const UNSAFE_IN_NAME = /[/\\\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

/** The header of RFC 6266: the exact name in UTF-8, after an ASCII likeness for clients that read only that. */
function contentDisposition(type: 'attachment' | 'inline', filename: string | undefined): string {
  const name = filename?.replace(UNSAFE_IN_NAME, '_').trim();
  if (!name) return type;
  const ascii = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["%]/gu, '_');
  if (ascii === name) return `${type}; filename="${name}"`;
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);
  return `${type}; filename="${ascii}"; filename*=UTF-8''${encoded}`;
}
