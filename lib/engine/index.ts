export { ConfigurationError, TemplateError, TemplateNotFoundError } from '../errors.js';
export type { TemplateErrorDetails, TemplateLocation } from '../errors.js';
export * from '../i18n/index.js';
export * from '../messages/index.js';
export * from '../resources/index.js';
export * from './binding/index.js';
export type {
  AttributeOptions,
  AttributeProcessor,
  Converter,
  Dialect,
  DialectAttribute,
  ElementBuilder,
  ElementProcessor,
  Expression,
  ExpressionBuilder,
  ExpressionUse,
  InsertionOptions,
  RenderContext,
} from './dialect.js';
export type { ProcessOptions, ProcessSourceOptions, TemplateEngineOptions } from './engine-options.js';
export type { HelperContext, HelperFactory } from './helpers/helper-context.js';
export type { Limits } from './limits.js';
export * from './store/index.js';
export { TemplateEngine } from './template-engine.js';
export type { TextTemplateOptions } from './text-template.js';
export { lazy, type Lazy } from './values/lazy.js';
export { safeHtml, type SafeHtml } from './values/safe-html.js';
export type { WebContext } from './web-context.js';
