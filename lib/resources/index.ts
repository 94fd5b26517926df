export { FileTemplateResolver, type FileTemplateResolverOptions } from './resolvers/file-template-resolver.js';
export type { LoadedTemplate } from './loaded-template.js';
export { MemoryTemplateResolver, type MemoryTemplateResolverOptions } from './resolvers/memory-template-resolver.js';
export type { Resource, ResourceRequest } from './reading/resource.js';
export { StringTemplateResolver } from './resolvers/string-template-resolver.js';
export type { TemplateMode } from './template-mode.js';
export type { TemplateResolverOptions } from './template-resolver-options.js';
export { TemplateResolver, type ResolverHost } from './template-resolver.js';
export {
  DatabaseTemplateResolver,
  type DatabaseTemplateResolverOptions,
} from './resolvers/database-template-resolver.js';
export type { TemplateStore, TemplateStoreHost, TemplateWithMessages } from './template-store.js';
export { UrlTemplateResolver, type UrlTemplateResolverOptions } from './resolvers/url-template-resolver.js';
