import type { FactoryProvider, InjectionToken } from '@nestjs/common';
import { ApplicationConfig, ModuleRef } from '@nestjs/core';
import { PdfPrinter } from '../../documents/index.js';
import { ContentNegotiatingViewResolver } from '../../documents/negotiation/index.js';
import type { Limits } from '../../engine/limits.js';
import { TemplateEngine } from '../../engine/template-engine.js';
import { ConfigurationError } from '../../errors.js';
import { ViewDispatcher } from '../../views/dispatch/view-dispatcher.js';
import type { SharedModel } from '../../views/model/shared-model.js';
import { NavigationViewResolver } from '../../views/navigation/navigation-view-resolver.js';
import type { RequestServices } from '../../views/request/request-state.js';
import { ProviderViewResolver } from '../../views/resolution/provider-view-resolver.js';
import { ViewNameTranslator } from '../../views/resolution/view-name-translator.js';
import { ViewResolverChain } from '../../views/resolution/view-resolver-chain.js';
import { ViewResolver } from '../../views/resolution/view-resolver.js';
import { StaticResources } from '../../views/static/static-resources.js';
import { TemplateViewResolver } from '../../views/templates/template-view-resolver.js';
import { LanguagePrefix } from '../../views/urls/language-prefix.js';
import { pathLocalizers } from '../../views/urls/path-localizers.js';
import type { ViewContext } from '../../views/view.js';
import type { ThymeLikeOptions } from '../options.js';
import { GlobalPrefix } from '../platforms/global-prefix.js';
import { SitePaths } from '../platforms/site-paths.js';
import { extending, ProviderFinder } from './provider-finder.js';
import { createRequestServices } from './request-services.js';
import { OPTIONS } from './tokens.js';

/**
 * @internal Everything between a handler and the engine. No user's provider injects it, so the user's links, shared
 * models and exposed providers, which it waits for, may inject any provider of the module.
 */
export class ViewLayer {
  constructor(
    readonly dispatcher: ViewDispatcher,
    readonly resolvers: ViewResolverChain,
    readonly requests: RequestServices,
    readonly resources: StaticResources,
    readonly paths: SitePaths,
    readonly providerViews: ProviderViewResolver,
    readonly limits: Limits,
  ) {}
}

/** @internal */
export const VIEW_PROVIDERS: FactoryProvider[] = [
  { provide: ViewResolver, useFactory: () => new ViewResolverChain() },
  {
    provide: GlobalPrefix,
    inject: [ApplicationConfig],
    useFactory: (config: ApplicationConfig) => new GlobalPrefix(config),
  },
  {
    provide: StaticResources,
    inject: [OPTIONS],
    useFactory: ({ resources }: ThymeLikeOptions) => new StaticResources(resources),
  },
  { provide: PdfPrinter, inject: [OPTIONS, StaticResources, GlobalPrefix], useFactory: createPdfPrinter },
  {
    provide: ViewLayer,
    inject: [OPTIONS, ProviderFinder, TemplateEngine, ViewResolver, ModuleRef, StaticResources, GlobalPrefix],
    useFactory: createViewLayer,
  },
];

function createPdfPrinter({ pdf }: ThymeLikeOptions, resources: StaticResources, prefix: GlobalPrefix): PdfPrinter {
  return new PdfPrinter(pdf, async (path) => (await resources.find(prefix.strip(path)))?.file);
}

async function createViewLayer(
  options: ThymeLikeOptions,
  finder: ProviderFinder,
  engine: TemplateEngine,
  injected: unknown,
  moduleRef: ModuleRef,
  resources: StaticResources,
  prefix: GlobalPrefix,
): Promise<ViewLayer> {
  const { application, csrf, authentication, theme, viewNameTranslator = new ViewNameTranslator() } = options;
  if (!(engine instanceof TemplateEngine)) {
    throw new ConfigurationError('The views need a real TemplateEngine. In a test, spy on it instead of overriding it');
  }
  // Added only now, since an exposed provider may inject the engine.
  const { exposed } = engine.compiler;
  for (const [name, entry] of Object.entries(options.expose ?? {}))
    exposed.set(name, await expose(name, entry, finder));

  const providerViews = new ProviderViewResolver();
  // A test may have overridden the token, as for the engine's chains.
  const resolvers = injected instanceof ViewResolverChain ? injected : new ViewResolverChain();
  const links = injected !== resolvers && injected instanceof ViewResolver ? { viewResolvers: [injected] } : {};
  await resolvers.start(await createViewResolvers({ ...options, ...links }, finder, providerViews), engine);

  const requests = await createRequestServices(options, finder);
  const { urlPrefix, unprefixed = [] } = options.locale ?? {};
  const languages = urlPrefix && new LanguagePrefix(urlPrefix, unprefixed, requests.locales, resources);
  if (languages) pathLocalizers.set(engine, (path, locale) => languages.localize(path, locale, prefix.pattern));
  const paths = new SitePaths(prefix, languages, options.proxyPrefix);
  const redirects = { http10Compatible: options.redirectHttp10Compatible, hosts: options.redirectHosts };
  const provider: ViewContext['provider'] = (type) => moduleRef.get(type, { strict: false });
  const dispatcher = new ViewDispatcher({
    services: { engine, provider, resources, paths, application, csrf, authentication, theme, redirects },
    resolvers,
    translator: await finder.one('viewNameTranslator', viewNameTranslator, {
      description: 'a ViewNameTranslator, or an injectable class that extends it',
      accepts: (translator) => 'getViewName' in translator,
    }),
    sharedModels: await finder.all<SharedModel>('sharedModels', options.sharedModels ?? [], {
      description: 'a SharedModel, or an injectable class of one, with an attributes or beforeRender method',
      accepts: (shared) => 'attributes' in shared || 'beforeRender' in shared,
    }),
  });
  return new ViewLayer(dispatcher, resolvers, requests, resources, paths, providerViews, engine.compiler.limits);
}

async function createViewResolvers(
  options: ThymeLikeOptions,
  finder: ProviderFinder,
  providerViews: ProviderViewResolver,
): Promise<ViewResolver[]> {
  const { contentNegotiation } = options;
  const own = await finder.all(
    'viewResolvers',
    options.viewResolvers ?? [],
    extending(ViewResolver, { methods: ['resolveViewName'] }),
  );
  const negotiation = contentNegotiation === true ? {} : contentNegotiation;
  return [
    new NavigationViewResolver(),
    ...(negotiation ? [new ContentNegotiatingViewResolver(negotiation)] : []),
    providerViews,
    ...own,
    ...(own.some((resolver) => resolver instanceof TemplateViewResolver) ? [] : [new TemplateViewResolver()]),
  ];
}

async function expose(name: string, entry: InjectionToken | object, finder: ProviderFinder): Promise<unknown> {
  if (typeof entry === 'object' && entry !== null) return entry;
  if (['function', 'string', 'symbol'].includes(typeof entry)) return finder.provider(`expose.${name}`, entry);
  throw new ConfigurationError(`The option expose.${name} must be a provider's token or an object`);
}
