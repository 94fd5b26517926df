export { CurrentLocale, Flash, Model } from './decorators/parameters.js';
export { ForwardTo, RedirectTo, RenderView } from './decorators/render-view.js';
export { ErrorViewFilter } from './error-view-filter.js';
export * from './forms/index.js';
export type {
  DevOptions,
  ErrorViewOptions,
  FlashOptions,
  InstanceOrClass,
  LocaleOptions,
  ThymeLikeOptions,
  ViewControllerOptions,
} from './options.js';
export { getRequestLocale, setRequestLocale, type RequestLocaleOptions } from './request-locale.js';
export { isIncludedRequest, type RequestReference } from './request-states.js';
export { ThymeLikeModule } from './thymelike-module.js';
export { ViewRenderer } from './view-renderer.js';
