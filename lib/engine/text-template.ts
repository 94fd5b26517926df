import { TemplateError } from '../errors.js';
import type { TemplateMode } from '../resources/template-mode.js';
import { neighbourhoodOf, type TemplateWithMessages } from '../resources/template-store.js';
import { overLimit, type Limits } from './limits.js';
import { Template } from './parse/template.js';

/** How `validateTemplate` reads a text. */
export interface TextTemplateOptions {
  /** Default: HTML. */
  readonly templateMode?: TemplateMode;
  /** Default: false. */
  readonly trusted?: boolean;
  /** @internal */
  readonly messages?: TemplateWithMessages['messages'];
}

/** @internal A template that no resolver supplied. It is not cached. */
export function templateFromText(name: string, source: string, options: TextTemplateOptions, limits: Limits): Template {
  const { templateMode = 'HTML', trusted = false, messages } = options;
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
      neighbourhoods: messages && [neighbourhoodOf('string', { source, messages })],
    },
    limits,
  );
  template.expires = 0;
  return template;
}
