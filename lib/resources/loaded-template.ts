import type { Resource } from './reading/resource.js';
import type { TemplateMode } from './template-mode.js';

/** What the engine asks the resolvers for, besides the name. */
export interface TemplateLookup {
  readonly theme?: string | undefined;
  /** View and fragment names never reach `StringTemplateResolver`. */
  readonly kind: 'template' | 'view' | 'fragment';
  readonly maxBytes: number;
}

/** A template's text, with what its resolver says about it. */
export interface LoadedTemplate {
  /** As it was asked for. */
  readonly name: string;
  /** After alias, prefix, theme and suffix. */
  readonly resourceName: string;
  readonly source: string;
  readonly templateMode: TemplateMode;
  readonly trusted: boolean;
  readonly cacheable: boolean;
  readonly cacheTtlMs: number | undefined;
  /** The text of its `.th.xml` file. */
  readonly decoupledLogic: string | undefined;
  /** The theme that it belongs to. Undefined for a common template, also when a theme was asked for. */
  readonly theme: string | undefined;
  /** @internal Where its message files may be: beside a theme's template, then beside the common one. */
  readonly neighbourhoods?: readonly Neighbourhood[];
}

/** The files beside a template, through the template's own resolver. */
export interface Neighbourhood {
  /** The template's resource name without its extension. */
  readonly stem: string;
  /** The resource names that start with the stem, or undefined if the source cannot list. */
  list(): Promise<readonly string[] | undefined>;
  read(resourceName: string): Promise<Resource | null>;
}
