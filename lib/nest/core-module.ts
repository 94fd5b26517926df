import {
  ConfigurableModuleBuilder,
  Inject,
  Logger,
  Module,
  type NestModule,
  type OnApplicationShutdown,
  type OnModuleInit,
  type Type,
} from '@nestjs/common';
import { ApplicationConfig, DiscoveryService, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { PdfPrinter } from '../documents/index.js';
import { TemplateEngine } from '../engine/template-engine.js';
import { ConfigurationError } from '../errors.js';
import { MessageResolver } from '../messages/message-resolver.js';
import { closeAll } from '../resources/ordered.js';
import { TemplateResolver } from '../resources/template-resolver.js';
import { ViewResolver } from '../views/resolution/view-resolver.js';
import type { DevelopmentMode } from './dev/development-mode.js';
import { prepareFormRoutes } from './forms/form-routes.js';
import { registerForms } from './forms/form-settings.js';
import { HttpIntegration } from './http-integration.js';
import type { ThymeLikeOptions } from './options.js';
import { joinCaches } from './results/cached-results.js';
import { keepHandlerResults } from './results/handler-results.js';
import { checkModuleOptions } from './setup/check-options.js';
import { DEVELOPMENT_PROVIDER } from './setup/development-provider.js';
import { ENGINE_PROVIDERS } from './setup/engine-providers.js';
import { missingBundlesWarning, missingTemplatesWarning } from './setup/missing-files.js';
import { ProviderFinder } from './setup/provider-finder.js';
import { TemplateFolders } from './setup/template-folders.js';
import { DEVELOPMENT, OPTIONS, VIEW_CONTROLLER } from './setup/tokens.js';
import { VIEW_PROVIDERS, ViewLayer } from './setup/view-layer.js';
import { joinTransports } from './transports/join-transports.js';
import { addViewControllers } from './view-controllers.js';
import { ViewRenderer } from './view-renderer.js';

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } = new ConfigurableModuleBuilder<ThymeLikeOptions>({
  moduleName: 'ThymeLike',
})
  .setClassMethodName('forRoot')
  .setFactoryMethodName('createThymeLikeOptions')
  .build();

/** @internal What `forRoot` brings. It is apart so that importing `ThymeLikeModule` itself, as feature modules do, is harmless. */
@Module({
  providers: [
    { provide: OPTIONS, inject: [MODULE_OPTIONS_TOKEN], useFactory: checkModuleOptions },
    {
      provide: ProviderFinder,
      inject: [ModulesContainer],
      useFactory: (modules: ModulesContainer) => new ProviderFinder(modules),
    },
    ...ENGINE_PROVIDERS,
    ...VIEW_PROVIDERS,
    { provide: ViewRenderer, useFactory: () => new ViewRenderer() },
    DEVELOPMENT_PROVIDER,
  ],
  exports: [OPTIONS, TemplateEngine, TemplateResolver, MessageResolver, ViewResolver, ViewRenderer, PdfPrinter],
})
export class ThymeLikeCoreModule
  extends ConfigurableModuleClass
  implements NestModule, OnModuleInit, OnApplicationShutdown
{
  readonly #http: HttpIntegration;
  readonly #discovery: DiscoveryService;
  readonly #templates: TemplateFolders;

  constructor(
    @Inject(OPTIONS) private readonly options: ThymeLikeOptions,
    @Inject(VIEW_CONTROLLER) private readonly viewController: Type,
    @Inject(ViewLayer) private readonly layer: ViewLayer,
    @Inject(TemplateEngine) private readonly engine: TemplateEngine,
    @Inject(PdfPrinter) private readonly pdfPrinter: PdfPrinter,
    @Inject(ProviderFinder) private readonly finder: ProviderFinder,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(HttpAdapterHost) adapterHost: HttpAdapterHost,
    @Inject(ViewRenderer) renderer: ViewRenderer,
    @Inject(DEVELOPMENT) development: DevelopmentMode | null,
  ) {
    super();
    if ([...modules.values()].filter(({ metatype }) => metatype === ThymeLikeCoreModule).length > 1) {
      throw new ConfigurationError(
        'ThymeLikeModule is global: import forRoot() or forRootAsync() once, and nowhere else',
      );
    }
    this.#discovery = new DiscoveryService(modules);
    renderer.dispatcher = layer.dispatcher;
    renderer.development = development;
    this.#templates = new TemplateFolders(engine.templateResolver.resolvers.flatMap(({ folders }) => folders));
    if (!options.locale?.supported) engine.messageResolver.offer(this.#templates.locales);
    layer.requests.locales.preferTranslated(engine.messageResolver);
    // Already now, since `connectMicroservice` binds its handlers before the application starts.
    joinTransports(this.#discovery, layer.requests);
    registerForms(layer.requests, engine, options.forms);
    this.#http = new HttpIntegration(options, layer, config, adapterHost, development);
  }

  /** Nest calls this after `main.ts` has set the application up, and before it registers the routes. */
  async configure(): Promise<void> {
    addViewControllers(this.viewController, this.options.viewControllers ?? {});
    const controllers = this.#controllers;
    keepHandlerResults(controllers, this.config);
    const formHandlers = await prepareFormRoutes(controllers, this.config, this.options.forms);
    joinCaches(controllers, this.modules, this.config);
    await this.#http.beforeRoutes(formHandlers);
  }

  onModuleInit(): void {
    const { options, engine, layer } = this;
    this.#http.afterRoutes();
    layer.providerViews.adopt(this.finder.views());
    const controllers = this.#controllers.filter((controller) => controller !== this.viewController);
    const warnings = [
      missingTemplatesWarning(options, controllers, (name) => layer.providerViews.has(name)),
      missingBundlesWarning(options, engine.messageResolver.survey(), this.#templates),
    ];
    for (const warning of warnings) if (warning) new Logger('ThymeLikeModule').warn(warning);
  }

  /** The last hook, so that requests in flight can finish. */
  onApplicationShutdown(): Promise<void> {
    return closeAll([this.layer.resolvers, this.pdfPrinter, this.engine].filter((part) => 'close' in part));
  }

  get #controllers(): Type[] {
    return this.#discovery.getControllers().flatMap(({ metatype }) => (metatype ? [metatype as Type] : []));
  }
}
