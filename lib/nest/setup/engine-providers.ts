import { Logger, type FactoryProvider } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { Converter } from '../../engine/dialect.js';
import { sharedOptionsOf } from '../../engine/engine-options.js';
import { TemplateEngine } from '../../engine/template-engine.js';
import { Locale } from '../../i18n/locale.js';
import { BundleMessageResolver } from '../../messages/bundle-message-resolver.js';
import { defaultMessageResolvers } from '../../messages/defaults.js';
import { MessageResolverChain } from '../../messages/message-resolver-chain.js';
import { MessageResolver } from '../../messages/message-resolver.js';
import { defaultTemplateResolvers } from '../../resources/resolvers/defaults.js';
import { FileTemplateResolver } from '../../resources/resolvers/file-template-resolver.js';
import { TemplateResolverChain } from '../../resources/template-resolver-chain.js';
import { TemplateResolver } from '../../resources/template-resolver.js';
import type { DevelopmentMode } from '../dev/development-mode.js';
import type { ThymeLikeOptions } from '../options.js';
import { defaultLocaleOf } from './check-options.js';
import { extending, ProviderFinder } from './provider-finder.js';
import { DEVELOPMENT, OPTIONS } from './tokens.js';

/** @internal Apart, so that a dialect may inject the chains, and a template resolver the messages. */
export const ENGINE_PROVIDERS: FactoryProvider[] = [
  { provide: TemplateResolver, inject: [OPTIONS, ProviderFinder], useFactory: createTemplateResolver },
  { provide: MessageResolver, inject: [OPTIONS, ProviderFinder], useFactory: createMessageResolver },
  {
    provide: TemplateEngine,
    inject: [OPTIONS, ProviderFinder, TemplateResolver, MessageResolver, ModuleRef],
    useFactory: createEngine,
  },
];

async function createTemplateResolver(options: ThymeLikeOptions, finder: ProviderFinder): Promise<TemplateResolver> {
  const { root, templateResolvers = defaultTemplateResolvers(root) } = options;
  const expected = extending(TemplateResolver, { neededBy: TemplateResolver });
  const chain = new TemplateResolverChain(await finder.all('templateResolvers', templateResolvers, expected));
  for (const link of chain.resolvers) if (root && link instanceof FileTemplateResolver) link.startDefaultsAt(root);
  return chain;
}

async function createMessageResolver(options: ThymeLikeOptions, finder: ProviderFinder): Promise<MessageResolver> {
  const { root, messageResolvers = defaultMessageResolvers(root), timeZone } = options;
  const expected = extending(MessageResolver, { neededBy: MessageResolver });
  const links = await finder.all('messageResolvers', messageResolvers, expected);
  const chain = new MessageResolverChain(links, { locale: defaultLocaleOf(options), timeZone });
  for (const link of chain.resolvers) if (root && link instanceof BundleMessageResolver) link.startDefaultsAt(root);
  chain.log.write = (message) => new Logger('ThymeLikeModule').warn(message);
  chain.offer(options.locale?.supported?.map((supported) => Locale.of(supported)) ?? []);
  await chain.instantiateWith((type) =>
    finder.one('loader', type, {
      description: 'a class with a load method',
      accepts: (loader) => 'load' in loader,
      neededBy: MessageResolver,
    }),
  );
  // Now, so that a provider may ask for a message in its constructor.
  await chain.init();
  return chain;
}

async function createEngine(
  options: ThymeLikeOptions,
  finder: ProviderFinder,
  templates: unknown,
  messages: unknown,
  moduleRef: ModuleRef,
): Promise<TemplateEngine> {
  const { timeZone, dev } = options;
  // A test may have overridden the tokens. A resolver then serves the pages too, which a mere mock could not.
  const templateResolvers =
    templates instanceof TemplateResolver ? templates : await createTemplateResolver(options, finder);
  const messageResolvers =
    messages instanceof MessageResolver ? messages : await createMessageResolver(options, finder);
  const dialects = await finder.all('dialects', options.dialects ?? [], {
    description: 'a dialect with a prefix, or an injectable class of one',
    accepts: (dialect) => 'prefix' in dialect,
    neededBy: TemplateEngine,
  });
  const converters = await createConverters(options, finder);
  const locale = defaultLocaleOf(options);
  const engine = new TemplateEngine({
    templateResolvers: templateResolvers instanceof TemplateResolverChain ? templateResolvers : [templateResolvers],
    messageResolvers: messageResolvers instanceof MessageResolverChain ? messageResolvers : [messageResolvers],
    dialects,
    converters,
    locale,
    timeZone,
    ...sharedOptionsOf(options),
    // Development mode is made later, from the engine.
    onMissingName: dev
      ? (miss) => moduleRef.get<DevelopmentMode | null>(DEVELOPMENT)?.noteMissingName(miss)
      : undefined,
  });
  try {
    await engine.init();
  } catch (failure) {
    // No shutdown hook runs after a failed boot, and an open connection would keep the process alive.
    await engine.close().catch(() => undefined);
    throw failure;
  }
  return engine;
}

async function createConverters({ converters = [] }: ThymeLikeOptions, finder: ProviderFinder): Promise<Converter[]> {
  const functions: Converter[] = [];
  for (const [index, entry] of converters.entries()) {
    if (isPlainFunction(entry)) {
      functions.push(entry);
      continue;
    }
    const converter = await finder.one(`converters[${index}]`, entry, {
      description: 'a function, or an object or injectable class with a convert method',
      accepts: (instance) => 'convert' in instance,
      neededBy: TemplateEngine,
    });
    functions.push((value, context) => converter.convert(value, context));
  }
  return functions;
}

/** Only a class's prototype cannot be replaced. */
function isPlainFunction(entry: unknown): entry is Converter {
  return typeof entry === 'function' && Object.getOwnPropertyDescriptor(entry, 'prototype')?.writable !== false;
}
