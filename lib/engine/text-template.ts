import { TemplateError } from '../errors.js';
import type { TemplateMode } from '../resources/template-mode.js';
import { overLimit, type Limits } from './limits.js';
import { Template } from './parse/template.js';

/** How `validateTemplate` reads a text. */
export interface TextTemplateOptions {
  /** Default: HTML. */
  readonly templateMode?: TemplateMode;
  /** Default: false. */
  readonly trusted?: boolean;
}

/** @internal A template that no resolver supplied. It has no files beside it, and is not cached. */
export function templateFromText(name: string, source: string, options: TextTemplateOptions, limits: Limits): Template {
  const { templateMode = 'HTML', trusted = false } = options;
  if (typeof source !== 'string') throw new TemplateError(`A template's text must be a string, not ${String(source)}`);
  if (Buffer.byteLength(source) > limits.templateBytes)
    throw new TemplateError(overLimit('templateBytes', limits), { template: name });
  const template = new Template(
    {
      name,
      resourceName: name,
      source,
      templateMode,
      trusted,
      cacheable: false,
      cacheTtlMs: undefined,
      decoupledLogic: undefined,
      theme: undefined,
    },
    limits,
  );
  template.expires = 0;
  return template;
}
