import type { Neighbourhood } from './loaded-template.js';
import { stemOf } from './resource-names.js';

/** A template together with the messages that are stored beside it. */
export interface TemplateWithMessages {
  readonly source: string;
  /** The text of a `.properties` file for each locale, such as `de` or `pt_BR`. The empty key has the base messages. */
  readonly messages?: Readonly<Record<string, string>>;
}

/** What a `DatabaseTemplateResolver` offers to its store. Names are the store's own, without `db:`. */
export interface TemplateStoreHost {
  /** Drops what is cached of a template. With no name, of all templates. */
  changed(name?: string): void;
  /**
   * Throws a `TemplateError` with line and column if the source does not compile as this resolver would load it. Gives
   * false, having checked nothing, for a name outside the resolver's prefix.
   */
  validate(name: string, source: string): boolean;
}

/** Where a `DatabaseTemplateResolver` gets its templates. Only `find` is required. */
export interface TemplateStore {
  /** The template's text, or null if there is none. Rejects if the store cannot tell. */
  find(name: string): Promise<string | null | undefined> | string | null | undefined;
  /** Asked in place of `find`, for a store that keeps messages beside its templates. */
  findWithMessages?(name: string): Promise<TemplateWithMessages | null | undefined>;
  /** Called when an engine starts. Throwing stops the boot. */
  init?(host: TemplateStoreHost): void | Promise<void>;
  /** Called when that engine closes. */
  close?(host: TemplateStoreHost): void | Promise<void>;
}

/** @internal The name that a template's messages for a locale would have as a file beside it. */
export function messageFileName(template: string, locale: string): string {
  return `${stemOf(template)}${locale && '_'}${locale}.properties`;
}

/** @internal A template's stored messages, as if they were files beside it. */
export function neighbourhoodOf(resourceName: string, template: TemplateWithMessages | null): Neighbourhood {
  const messages = Object.entries(template?.messages ?? {});
  const files = new Map(messages.map(([locale, text]) => [messageFileName(resourceName, locale), text]));
  return {
    stem: stemOf(resourceName),
    list: async () => [...files.keys()],
    read: async (file) => files.get(file) ?? null,
  };
}
