import { Module, type ConfigurableModuleAsyncOptions, type DynamicModule } from '@nestjs/common';
import { ConfigurationError } from '../errors.js';
import { ThymeLikeCoreModule } from './core-module.js';
import type { ThymeLikeOptions } from './options.js';
import { VIEW_CONTROLLER } from './setup/tokens.js';
import { createViewController } from './view-controllers.js';

/** Spring MVC's view layer for the whole application. Import `forRoot()` or `forRootAsync()` once, in the root module. */
@Module({})
export class ThymeLikeModule {
  static forRoot(options: ThymeLikeOptions = {}): DynamicModule {
    return around(ThymeLikeCoreModule.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<ThymeLikeOptions, 'createThymeLikeOptions'>,
  ): DynamicModule {
    if (!(options?.useFactory ?? options?.useClass ?? options?.useExisting)) {
      throw new ConfigurationError('ThymeLikeModule.forRootAsync needs the option useFactory, useClass or useExisting');
    }
    return around(ThymeLikeCoreModule.forRootAsync(options));
  }
}

function around(core: DynamicModule): DynamicModule {
  const viewController = createViewController();
  const providers = [...(core.providers ?? []), { provide: VIEW_CONTROLLER, useValue: viewController }];
  return { module: ThymeLikeModule, imports: [{ ...core, global: true, providers, controllers: [viewController] }] };
}
