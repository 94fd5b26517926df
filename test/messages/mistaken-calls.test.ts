import {
  BundleMessageResolver,
  Locale,
  MemoryTemplateResolver,
  StandardMessageResolver,
  TemplateEngine,
} from 'nestjs-thymelike';
import { describe, expect, it } from 'vitest';

describe('habits from Spring and nestjs-i18n', () => {
  const messages: any = new StandardMessageResolver({ defaultMessages: { hello: 'Hello' } });

  it.each([
    ['de', "such as { locale: 'de' }"],
    [Locale.of('de'), "such as { locale: 'de' }"],
    [{ lang: 'de' }, 'Unknown option lang'],
  ])('refuses %o in place of the options', (options, message) => {
    expect(() => messages.getMessage('hello', [], options)).toThrow(message);
  });

  it('takes null for no options', () => {
    expect(messages.getMessage('other', null, null)).toBe('??other_en??');
  });

  it('takes null from a hook for no messages', async () => {
    class Nothing extends StandardMessageResolver {
      protected override resolveMessagesForTemplate = (): any => null;
      protected override resolveMessagesForOrigin = (): any => null;
    }
    const resolver = new Nothing({ defaultMessages: { hello: 'Hello' } });
    const templateResolvers = [new MemoryTemplateResolver({ templates: { page: '[[#{hello}]]' } })];
    expect(await new TemplateEngine({ templateResolvers, messageResolvers: [resolver] }).process('page')).toBe('Hello');
    expect(resolver.getMessage('hello', [], { origin: Nothing })).toBe('Hello');
  });

  it('tells a loader that gives one locale to give them all', async () => {
    const resolver = new BundleMessageResolver({ loader: (): any => ({ hi: 'Hello' }) });
    await expect(resolver.init()).rejects.toThrow('must give messages by locale');
  });
});
