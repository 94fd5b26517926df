import type { FactoryProvider } from '@nestjs/common';
import { TemplateEngine } from '../../engine/template-engine.js';
import type { ThymeLikeOptions } from '../options.js';
import { DEVELOPMENT, OPTIONS } from './tokens.js';
import { ViewLayer } from './view-layer.js';

/** @internal The only way into the `dev` folders, so that without the option none of their code is loaded. */
export const DEVELOPMENT_PROVIDER: FactoryProvider = {
  provide: DEVELOPMENT,
  inject: [OPTIONS, TemplateEngine, ViewLayer],
  async useFactory({ dev }: ThymeLikeOptions, engine: TemplateEngine, layer: ViewLayer) {
    if (!dev) return null;
    const { DevelopmentMode } = await import('../dev/development-mode.js');
    return new DevelopmentMode(dev === true ? {} : dev, engine, layer.resolvers, layer);
  },
};
