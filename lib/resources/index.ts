export { FileTemplateResolver, type FileTemplateResolverOptions } from './file-template-resolver.js';
export type { LoadedTemplate } from './loaded-template.js';
export { MemoryTemplateResolver, type MemoryTemplateResolverOptions } from './memory-template-resolver.js';
export type { Resource, ResourceRequest } from './resource.js';
export { StringTemplateResolver } from './string-template-resolver.js';
export type { TemplateMode } from './template-mode.js';
export type { TemplateResolverOptions } from './template-resolver-options.js';
export { TemplateResolver, type ResolverHost } from './template-resolver.js';
