import { Controller, Get, Injectable, Post } from '@nestjs/common';
import { BundleMessageResolver, MessageResolver, type MessageLoader } from 'nestjs-thymelike';
import { expect, it, onTestFinished } from 'vitest';
import { startApp } from '../support/app.js';

@Injectable()
class Translations {
  greeting = 'Hallo {0}';
}

@Injectable()
class TranslationLoader implements MessageLoader {
  constructor(private readonly translations: Translations) {}

  async load() {
    return { de: { greeting: this.translations.greeting } };
  }
}

@Controller()
class GreetingController {
  constructor(
    private readonly messages: MessageResolver,
    private readonly translations: Translations,
  ) {}

  @Get()
  greet() {
    return this.messages.getMessageOrNull('greeting', ['Ann']);
  }

  @Post()
  async edit() {
    this.translations.greeting = 'Servus {0}';
    await this.messages.reload();
  }
}

it('injects a loader class, and reloads through the injected chain', async () => {
  const app = await startApp('express', {
    options: { messageResolvers: [new BundleMessageResolver({ loader: TranslationLoader })] },
    controllers: [GreetingController],
    providers: [Translations, TranslationLoader],
  });
  onTestFinished(() => app.close());
  const greeting = async () => (await app.fetch('/', { headers: { 'accept-language': 'de-AT' } })).text();
  expect(await greeting()).toBe('Hallo Ann');
  await app.fetch('/', { method: 'POST' });
  expect(await greeting()).toBe('Servus Ann');
});
