import type { Limits } from '../../engine/limits.js';
import type { RequestServices } from '../../views/request/request-state.js';
import type { StaticResources } from '../../views/static/static-resources.js';
import type { PlainRenderer } from '../plain-renderer.js';
import type { SitePaths } from './site-paths.js';

/** @internal What a platform is given. */
export interface PlatformHost {
  readonly adapter: object;
  readonly requests: RequestServices;
  readonly resources: StaticResources;
  readonly paths: SitePaths;
  readonly limits: Limits;
  readonly hasViewControllers: boolean;
  /** Set if the option `plainRender` is. */
  readonly plainRenderer: PlainRenderer | undefined;
}

/** @internal Its constructor gives each request a state, ahead of all other middleware. */
export interface Platform {
  /** Adds what belongs after the middleware of `main.ts` and before the routes. */
  beforeRoutes(formHandlers: readonly object[]): void | Promise<void>;
  /** Fits the module's own routes in among the application's. */
  afterRoutes(): void;
}
