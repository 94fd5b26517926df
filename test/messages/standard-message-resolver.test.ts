import { pathToFileURL } from 'node:url';
import {
  FileTemplateResolver,
  MemoryTemplateResolver,
  MessageOrigin,
  StandardMessageResolver,
  TemplateEngine,
  TemplateResolver,
  type LoadedTemplate,
  type Locale,
  type MessageArguments,
  type MessageContext,
  type MessageOriginClass,
} from 'nestjs-thymelike/engine';
import { describe, expect, it } from 'vitest';
import { folderWith, writeFiles } from '../support/files.js';

function engineOf(templates: TemplateResolver | Record<string, string>, messages = new StandardMessageResolver()) {
  const resolver = templates instanceof TemplateResolver ? templates : new MemoryTemplateResolver({ templates });
  return new TemplateEngine({ templateResolvers: [resolver], messageResolvers: [messages] });
}

/** A source that cannot list its files. */
class Remote extends TemplateResolver {
  readonly asked: string[] = [];
  down = false;
  constructor(private readonly files: Record<string, string>) {
    super();
  }
  protected async read(name: string) {
    if (this.down) throw new Error('down');
    this.asked.push(name);
    return this.files[name];
  }
}

describe('messages beside templates', () => {
  const files = {
    home: '[[#{a}]] [[#{b}]] [[#{c}]] [[#{d}]] [[#{e}]]',
    'home_gl_ES-gheada.properties': 'a=variant',
    'home_gl_es.properties': 'a=country\nb=country',
    'home_gl.properties': 'b=language\nc=language',
    'home.properties': 'c=base\nd=base',
    'homepage.properties': 'e=another template',
  };

  it.each([
    ['memory', () => new MemoryTemplateResolver({ templates: files })],
    ['disk', () => new FileTemplateResolver({ prefix: folderWith(files), suffix: '' })],
    ['a source that cannot list', () => new Remote(files)],
  ])('go from the most specific file to the base, in %s', async (_, resolver) => {
    expect(await engineOf(resolver()).process('home', {}, { locale: 'gl_ES-gheada' })).toBe(
      'variant country language base ??e_gl_ES_gheada??',
    );
  });

  it('let a page override its fragments', async () => {
    const engine = engineOf({
      a: '<th:block th:insert="~{b}"/>',
      b: '<th:block th:insert="~{c}"/>',
      c: '[[#{x}]][[#{y}]][[#{z}]]',
      'a.properties': 'x=A',
      'b_en.properties': 'x=B\ny=B',
      'c_en.properties': 'x=C\ny=C\nz=C',
    });
    expect([await engine.process('a'), await engine.process('b'), await engine.process('c')]).toEqual([
      'ABC',
      'BBC',
      'CCC',
    ]);
  });

  it("go from a theme's to the common ones, and never to another theme", async () => {
    const engine = engineOf({
      a: '[[#{x}]] [[#{y}]]',
      'a.properties': 'x=common\ny=common',
      'themes/acme/a': '[[#{x}]] [[#{y}]]!',
      'themes/acme/a.properties': 'x=acme',
    });
    expect(await engine.process('a', {}, { theme: 'acme' })).toBe('acme common!');
    expect(await engine.process('a', {}, { theme: 'other' })).toBe('common common');
  });

  it.each([
    [true, 'old'],
    [false, 'new'],
  ])('with cacheable %s show the %s text after an edit', async (cacheable, expected) => {
    const prefix = folderWith({ 'a.html': '[[#{k}]]', 'a.properties': 'k=old' });
    const engine = engineOf(new FileTemplateResolver({ prefix, cacheable }));
    await engine.process('a');
    writeFiles(prefix, { 'a.properties': 'k=new' });
    expect(await engine.process('a')).toBe(expected);
    engine.invalidate('a');
    expect(await engine.process('a')).toBe('new');
  });

  it('follow changes to a memory resolver', async () => {
    const memory = new MemoryTemplateResolver({ templates: { a: '[[#{k}]]' } });
    const engine = engineOf(memory);
    expect(await engine.process('a')).toBe('??k_en??');
    memory.set('a.properties', 'k=new');
    expect(await engine.process('a')).toBe('new');
    memory.delete('a');
    await expect(engine.process('a')).rejects.toThrow('No resolver has');
  });

  it('are read once for concurrent renders, and again after a failure', async () => {
    const remote = new Remote({ a: '[[#{k}]]', 'a_de.properties': 'k=de', 'a_fr.properties': 'k=fr' });
    const engine = engineOf(remote);
    await Promise.all([1, 2, 3].map(() => engine.process('a', {}, { locale: 'de' })));
    expect(remote.asked).toEqual(['a', 'a_de.properties', 'a.properties']);
    remote.down = true;
    await expect(engine.process('a', {}, { locale: 'fr' })).rejects.toThrow('down');
    remote.down = false;
    expect(await engine.process('a', {}, { locale: 'fr' })).toBe('fr');
  });

  it('are right with more locales in flight than any cache holds', async () => {
    const engine = engineOf(new Remote({ a: '[[#{k}]]', 'a_de.properties': 'k=de', 'a_fr.properties': 'k=fr' }));
    const languages = Array.from({ length: 1000 }, (_, index) => (index % 2 ? 'de' : 'fr'));
    const pages = languages.map((language, index) =>
      engine.process('a', {}, { locale: `${language}-${1000 + index}` }),
    );
    expect(await Promise.all(pages)).toEqual(languages);
  });

  it('name their file and key when a pattern is broken', async () => {
    const engine = engineOf({ a: '[[#{k(1)}]]', 'a.properties': '\nk={0, plural,', 'a_en.properties': 'other=x' });
    await expect(engine.process('a')).rejects.toThrow('message "k" in a.properties, line 2');
  });
});

describe('messages of an origin', () => {
  it('come from the class, then each superclass', () => {
    @MessageOrigin(pathToFileURL(folderWith({ 'Base_gl.properties': 'a=base\nb=base', 'Plain.properties': 'a=plain' })))
    class Base {}
    @MessageOrigin(folderWith({ 'Widget.properties': 'a=widget' }))
    class Widget extends Base {}
    class Plain extends Base {}
    const messages = new StandardMessageResolver({ defaultMessages: { b: 'default', c: 'default' } });
    const texts = (origin?: object) =>
      ['a', 'b', 'c'].map((key) => messages.getMessage(key, [], { origin, locale: 'gl-ES' }));
    expect(texts(Widget)).toEqual(['widget', 'base', 'default']);
    expect(texts(new Plain())).toEqual(['plain', 'base', 'default']);
    expect(texts()).toEqual(['??a_gl_ES??', 'default', 'default']);
  });
});

describe('default messages', () => {
  it('can change between renders', async () => {
    const messages = new StandardMessageResolver({ defaultMessages: { a: '1' } });
    const engine = engineOf({ page: '[[#{a}]] [[#{b}]]' }, messages);
    const both = async () => [await engine.process('page'), messages.getMessage('a')];
    expect(await both()).toEqual(['1 ??b_en??', '1']);
    messages.addDefaultMessage('a', '2');
    messages.setDefaultMessages({ b: '3' });
    expect(messages.getDefaultMessages()).toEqual({ a: '2', b: '3' });
    expect(await both()).toEqual(['2 3', '2']);
    messages.clearDefaultMessages();
    expect(await both()).toEqual(['??a_en?? ??b_en??', '??a_en??']);
  });
});

describe('a subclass', () => {
  const page = { a: '[[#{k}]] [[#{l}]]', 'a.properties': 'k=file' };

  it('can switch steps off, as can the option', async () => {
    class NoTemplates extends StandardMessageResolver {
      override resolveMessage(key: string, args: MessageArguments, context: MessageContext) {
        return super.resolveMessage(key, args, context, { templates: false });
      }
    }
    const defaultMessages = { k: 'default', l: 'default' };
    expect(await engineOf(page, new NoTemplates({ defaultMessages })).process('a')).toBe('default default');
    const noDefaults = new StandardMessageResolver({ defaultMessages, steps: { defaults: false } });
    expect(await engineOf(page, noDefaults).process('a')).toBe('file ??l_en??');
  });

  it('can override resolveMessagesForTemplate', async () => {
    class More extends StandardMessageResolver {
      protected override async resolveMessagesForTemplate(template: LoadedTemplate, locale: Locale) {
        return {
          ...(await super.resolveMessagesForTemplate(template, locale)),
          l: `${template.name} in ${locale.tag}`,
        };
      }
    }
    expect(await engineOf(page, new More()).process('a')).toBe('file a in en');
  });

  it('can override resolveMessagesForOrigin', () => {
    class Named extends StandardMessageResolver {
      protected override resolveMessagesForOrigin(origin: MessageOriginClass) {
        return { k: `${origin.name} {0}` };
      }
    }
    expect(new Named().getMessage('k', [1], { origin: Date })).toBe('Date 1');
    expect(new Named({ steps: { origin: false } }).getMessage('k', [1], { origin: Date })).toBe('??k_en??');
  });

  it('can override formatMessage', async () => {
    class Loud extends StandardMessageResolver {
      protected override formatMessage(pattern: string, args: MessageArguments, context: MessageContext) {
        return super.formatMessage(pattern, args, context).toUpperCase();
      }
    }
    expect(await engineOf(page, new Loud()).process('a')).toBe('FILE ??l_en??');
  });

  it('can override createAbsentMessageRepresentation, which msgOrNull does not use', async () => {
    class Quiet extends StandardMessageResolver {
      override createAbsentMessageRepresentation(key: string) {
        return `(${key})`;
      }
    }
    const engine = engineOf({ a: "[[#{k}]] [[${#messages.msgOrNull('k') == null}]]" }, new Quiet());
    expect(await engine.process('a')).toBe('(k) true');
  });
});
