import { TemplateError } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import type { MessageArguments, MessageOriginClass } from '../../messages/message-resolver.js';
import type { Authentication } from '../authentication.js';
import type { BindingResult } from '../binding/binding-result.js';
import type { RenderContext } from '../dialect.js';
import type { WebContext } from '../web-context.js';
import type { MessageMemo } from './messages/message-memo.js';
import { findFirstMessage, findMessage, getMessage } from './messages/messages.js';
import type { Render } from './render.js';
import type { Visitor } from './visitor.js';

/** What the compiler knows of a place. */
export interface PlaceFacts {
  readonly templates: RenderContext['templates'];
  readonly memo: MessageMemo;
  readonly writesMarkup: boolean;
  readonly trusted: boolean;
}

export class PlaceContext implements RenderContext {
  readonly #render: Render;
  readonly #facts: PlaceFacts;

  constructor(render: Render, facts: PlaceFacts) {
    this.#render = render;
    this.#facts = facts;
  }

  get locale(): Locale {
    return this.#render.locale;
  }

  get timeZone(): string {
    return this.#render.timeZone;
  }

  get web(): WebContext {
    return this.#render.web;
  }

  get maxLength(): number {
    return this.#render.maxLength;
  }

  get bindingResults(): readonly BindingResult[] {
    return this.#render.bindingResults;
  }

  get authentication(): Authentication | null {
    return this.visitor.authentication;
  }

  get visitor(): Visitor {
    return this.#render.visitor;
  }

  get templates(): RenderContext['templates'] {
    return this.#facts.templates;
  }

  get trusted(): boolean {
    return this.#facts.trusted;
  }

  get budget(): RenderContext['budget'] {
    return this.trusted ? undefined : this.#render.budget;
  }

  get writesMarkup(): boolean {
    return this.#facts.writesMarkup;
  }

  findMessage(key: string, args: MessageArguments = [], origin?: MessageOriginClass): string | null {
    return findMessage(this.#render, { memo: this.#facts.memo, origin }, key, args);
  }

  findFirstMessage(keys: readonly string[], args: MessageArguments): string | null {
    return findFirstMessage(this.#render, { memo: this.#facts.memo, origin: undefined }, keys, args);
  }

  getMessage(key: string, args: MessageArguments = [], origin?: MessageOriginClass): string {
    return getMessage(this.#render, { memo: this.#facts.memo, origin }, key, args);
  }

  helper(name: string): unknown {
    const slot = this.#render.settings.helpers.get(name);
    if (!slot) throw new TemplateError(`There is no helper #${name}`);
    return this.#render.helper(slot);
  }

  convert(value: unknown): string | null {
    return this.#render.convert(value);
  }
}
