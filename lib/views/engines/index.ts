export type { ExpressEngine } from './express-engine-view.js';
export { ExpressEngineViewResolver, type ExpressEngineOptions } from './express-engine-view-resolver.js';
