import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ConfigurationError, TemplateError, TemplateNotFoundError } from '../../lib/errors.js';
import { defaultTemplateResolvers } from '../../lib/resources/resolvers/defaults.js';
import {
  FileTemplateResolver,
  MemoryTemplateResolver,
  StringTemplateResolver,
  TemplateResolver,
} from '../../lib/resources/index.js';
import { TemplateResolverChain } from '../../lib/resources/template-resolver-chain.js';
import { folderWith } from '../support/files.js';

const lookup = { kind: 'template', maxBytes: 1000 } as const;
const host = { invalidate() {}, validate() {} };
const chainOf = (...resolvers: TemplateResolver[]) => new TemplateResolverChain(resolvers);
const sourceOf = async (resolver: TemplateResolver, name: string, theme?: string) =>
  (await resolver.resolveTemplate(name, { theme }))?.source;

describe('the chain', () => {
  it('asks by order, then as listed, unordered last', () => {
    const link = (name: string, order?: number) => new MemoryTemplateResolver({ name, order });
    const chain = chainOf(link('d'), link('b', 2), link('e'), link('c', 2), link('a', -1));
    expect(chain.resolvers.map(({ name }) => name).join('')).toBe('abcde');
  });

  it('skips by pattern and passes on what a resolver lacks', async () => {
    const chain = chainOf(
      new MemoryTemplateResolver({ resolvablePatterns: ['text/*'], templates: { 'text/a': 'first', b: 'first' } }),
      new MemoryTemplateResolver({ templates: { 'text/a': 'second', 'text/c': 'second', b: 'second' } }),
    );
    const sources = await Promise.all(['text/a', 'b', 'text/c'].map((name) => sourceOf(chain, name)));
    expect(sources).toEqual(['first', 'second', 'second']);
  });

  it('lists each resolver and what it tried', async () => {
    const prefix = folderWith({});
    const chain = chainOf(
      new FileTemplateResolver({ prefix }),
      new MemoryTemplateResolver({ name: 'mail', resolvablePatterns: ['text/*'] }),
      new StringTemplateResolver(),
    );
    const failure = chain.require('home', { ...lookup, kind: 'view' });
    await expect(failure).rejects.toThrow(TemplateNotFoundError);
    await expect(failure).rejects.toThrow(`FileTemplateResolver: tried ${join(prefix, 'home.html')}`);
    await expect(failure).rejects.toThrow('mail: skipped, as the name does not match text/*');
    await expect(failure).rejects.toThrow('StringTemplateResolver: skipped');
  });

  it('takes a name as text only from a direct call', async () => {
    const chain = chainOf(new FileTemplateResolver({ prefix: folderWith({}) }), new StringTemplateResolver());
    const text = '<p>\n../x\0</p>';
    expect(await chain.find(text, lookup)).toMatchObject({ source: text, trusted: false, cacheable: false });
    expect(await chain.find(text, { ...lookup, kind: 'view' })).toBeNull();
    expect(await chain.find(text, { ...lookup, kind: 'fragment' })).toBeNull();
  });

  it('knows the other names of a template', () => {
    const chain = chainOf(new MemoryTemplateResolver({ suffix: '.html', aliases: { home: 'index' } }));
    for (const name of ['home', 'index', 'index.html']) {
      expect(chain.namesFor(name)).toEqual(expect.arrayContaining(['home', 'index', 'index.html', '/index']));
    }
  });

  it("takes a user's class with one method, and reports its failures as errors", async () => {
    class Bucket extends TemplateResolver {
      protected async read(key: string) {
        if (key === 'site/down') throw new Error('no connection');
        return key === 'site/home' ? Buffer.from('Grüße') : null;
      }
    }
    const chain = chainOf(new Bucket({ prefix: 'site/' }), new StringTemplateResolver());
    expect(await chain.find('home', lookup)).toMatchObject({ source: 'Grüße', trusted: false });
    await expect(chain.find('down', lookup)).rejects.toThrow(/Bucket failed to read: no connection.*site\/down/);
  });
});

describe('names', () => {
  it.each([
    [{}, 'a', 'a.html', 'HTML'],
    [{}, '/sub/./b', 'sub/b.html', 'HTML'],
    [{}, 'sub\\b', 'sub/b.html', 'HTML'],
    [{}, 'a.html', 'a.html', 'HTML'],
    [{}, 'v1.2', 'v1.2.html', 'HTML'],
    [{ templateMode: 'HTML' }, 'feed.xml', 'feed.xml', 'XML'],
    [{ templateMode: 'RAW', forceTemplateMode: true }, 'feed.xml', 'feed.xml', 'RAW'],
    [{ forceSuffix: true }, 'node.js', 'node.js.html', 'HTML'],
    [{ templateMode: 'TEXT' }, 'a', 'a.txt', 'TEXT'],
    [{ suffix: '.css' }, 'a', 'a.css', 'CSS'],
    [{ aliases: { home: 'pages/index' } }, 'home', 'pages/index.html', 'HTML'],
    [{}, 'constructor', 'constructor.html', 'HTML'],
  ] as const)('with %j, %s is %s in %s mode', async (options, name, file, templateMode) => {
    const resolver = new FileTemplateResolver({ prefix: folderWith({ [file]: 'found' }), ...options });
    expect(await resolver.resolveTemplate(name)).toMatchObject({ name, source: 'found', templateMode, trusted: true });
  });

  it('cannot leave the prefix', async () => {
    const root = folderWith({ 'views/a/b.html': '', 'secret.html': 'secret', 'views-old/x.html': 'secret' });
    const resolver = new FileTemplateResolver({ prefix: join(root, 'views') });
    const names = ['../secret', 'a/../../secret', '..\\secret', join(root, 'secret'), '-old/x', 'a/b.html\0', 'a'];
    for (const name of [...names, 'x'.repeat(300)]) expect(await resolver.resolveTemplate(name)).toBeNull();
  });

  it('may share the start of their file name', async () => {
    const prefix = join(folderWith({ 'mail-welcome.html': 'hi' }), 'mail-');
    expect(await sourceOf(new FileTemplateResolver({ prefix }), 'welcome')).toBe('hi');
  });
});

describe('themes', () => {
  const files = { 'a.html': 'common', 'b.html': 'common', 'themes/acme/a.html': 'acme', 'x/a.html': 'other' };

  it('prefers the theme and falls back to the common template', async () => {
    const resolver = new FileTemplateResolver({ prefix: folderWith(files) });
    expect(await resolver.resolveTemplate('a', { theme: 'acme' })).toMatchObject({ source: 'acme', theme: 'acme' });
    expect(await resolver.resolveTemplate('b', { theme: 'acme' })).toMatchObject({
      source: 'common',
      theme: undefined,
    });
    expect(await sourceOf(resolver, 'a', '../x')).toBe('common');
  });

  it('follows themePrefix', async () => {
    const prefix = folderWith(files);
    expect(await sourceOf(new FileTemplateResolver({ prefix, themePrefix: '{theme}/' }), 'a', 'x')).toBe('other');
    expect(await sourceOf(new FileTemplateResolver({ prefix, themePrefix: false }), 'a', 'acme')).toBe('common');
  });
});

describe('files', () => {
  const text = '<p>Grüße € 🌿</p>\r\n<p>2</p>\r\n';
  const read = (bytes: Uint8Array, characterEncoding?: string) =>
    sourceOf(new FileTemplateResolver({ prefix: folderWith({ 'a.html': bytes }), characterEncoding }), 'a');

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
  ])('reads %s and keeps CRLF', async (_, bytes) => {
    expect(await read(bytes)).toBe(text);
  });

  it('names the file, the place and the option when bytes are invalid', async () => {
    const bytes = Buffer.from('<p>\r\n5 \x80 für', 'latin1');
    await expect(read(bytes)).rejects.toThrow(TemplateError);
    await expect(read(bytes)).rejects.toThrow(/not valid UTF-8.*characterEncoding.*a\.html", line 2, column 3/);
    expect(await read(bytes, 'windows-1252')).toBe('<p>\r\n5 € für');
  });

  it('refuses an oversized template without reading it', async () => {
    const prefix = folderWith({ 'a.html': '' });
    truncateSync(join(prefix, 'a.html'), 3 * 2 ** 30);
    const limit = 'over the limit of 1000 (limits.templateBytes)';
    await expect(chainOf(new FileTemplateResolver({ prefix })).find('a', lookup)).rejects.toThrow(limit);
    await expect(chainOf(new StringTemplateResolver()).find('é'.repeat(501), lookup)).rejects.toThrow(limit);
  });

  it('finds decoupled logic unless told not to', async () => {
    const prefix = folderWith({ 'a.html': '<p></p>', 'a.th.xml': '<thlogic/>' });
    expect((await new FileTemplateResolver({ prefix }).resolveTemplate('a'))?.decoupledLogic).toBe('<thlogic/>');
    const plain = new FileTemplateResolver({ prefix, decoupledLogic: false });
    expect((await plain.resolveTemplate('a'))?.decoupledLogic).toBeUndefined();
  });
});

describe('configuration', () => {
  it('refuses a resolver without read', () => {
    const Own = class extends (TemplateResolver as any) {} as any;
    expect(() => new TemplateResolverChain([new Own({ name: 'Cms' })])).toThrow(/Cms .* needs a method read/);
  });

  it('stops the boot for a configured folder that is missing', async () => {
    const prefix = join(folderWith({}), 'views');
    const boot = chainOf(new FileTemplateResolver({ prefix })).init(host);
    await expect(boot).rejects.toThrow(prefix);
    await expect(boot).rejects.toThrow(/nest-cli\.json.*"assets": \["views\/\*\*\/\*"\]/);
    await expect(chainOf(...defaultTemplateResolvers()).init(host)).resolves.toBeUndefined();
  });

  it.each([
    { prefx: 'a' },
    { prefix: 3 },
    { templateMode: 'html5' },
    { characterEncoding: 'utf-9' },
    { cacheTtlMs: -1 },
    { resolvablePatterns: 'text/*' },
    { themePrefix: 'themes/' },
  ])('names the wrong option in %j', (options) => {
    expect(() => new FileTemplateResolver(options as object)).toThrow(ConfigurationError);
    expect(() => new FileTemplateResolver(options as object)).toThrow(Object.keys(options)[0]);
  });

  it('refuses a link that is no resolver', () => {
    expect(() => chainOf({} as TemplateResolver)).toThrow('templateResolvers[0]');
  });
});
