import { describe, expect, it } from 'vitest';
import { factsOf, rendersIn } from './facts.js';

const PAGE = `@Controller() class C { @Get() @RenderView('v') h() { return { book }; } }`;
const ofCode = (code: string) => rendersIn(factsOf(code));
const withOptions = (options: string, more = '') =>
  ofCode(`${more}; ThymeLikeModule.forRoot({ errorViews: false, ${options} }); ${PAGE}`);

describe('renders outside handlers', () => {
  it.each([
    [`engine.process('a', { book }); engine.stream('b');`, ['a {book: Book}', 'b {}']],
    [`views.render(anything, new ModelAndView('a', { book }), { n: 1 });`, ['a {book: Book, n: number}']],
    [`mailer.send({ html: 'a', text: 'a', model: { book } });`, ['a {book: Book}', 'a.txt {book: Book}']],
    [`mailer.send({ html: { source: text }, model: { book } });`, []],
    [`mailer.send({ html: 'a', ...anything });`, ['a {…}']],
    [
      `const content = () => (flag ? { html: 'a', model: { book } } : { html: 'b', model: { n: 1 } });
       mailer.send({ to: text, ...content() });`,
      ['a {book: Book}', 'b {n: number}'],
    ],
    [
      `class Mail { send(html: string, model: object) { return mailer.send({ html: 'mail/' + html, model: { ...model, n: 1 } }); } }
       function notify({ name, data }: { name: string; data: any }) { new Mail().send(name, data); }
       new Mail().send('a', { book });
       notify({ name: 'b', data: { text } });`,
      ['mail/a {book: Book, n: number}', 'mail/b {n: number, text: string}'],
    ],
    [
      `function show(name: string, model: object) { engine.process(name, model); } elsewhere(show); show('a', {});`,
      ['* {…}'],
    ],
    [
      `function send(mail: { name: string; data?: Record<string, any> }) { mailer.send({ html: mail.name, model: mail.data }); }
       send({ name: 'a', data: { book } });`,
      ['a {book: Book}'],
    ],
    [`elsewhere(new ModelAndView('a', { book }));`, ['a {book: Book, …}']],
    [`declare const other: { process(name: string): void }; other.process('a');`, []],
  ])('%s', (code, renders) => {
    expect(ofCode(code)).toEqual(renders);
  });

  it('reads res.render only under plainRender', () => {
    const call = `declare const res: import('express').Response; res.render('a', { book })`;
    expect(withOptions('plainRender: true', call)).toEqual(['a {book: Book}', 'v {book: Book}']);
    expect(withOptions('', call)).toEqual(['v {book: Book}']);
  });

  it('renders the templates of views that are providers with the model of their name', () => {
    const providers = `[{ provide: 'v.pdf', useValue: new PdfView({ template: 'print' }) }, { provide: 'v.xml', useFactory: () => new XmlView() }]`;
    expect(withOptions('', providers)).toEqual(['print {book: Book}', 'v {book: Book}', 'v.xml {book: Book}']);
  });
});

describe("the module's options", () => {
  it.each([
    [
      'sharedModels: [S]',
      'class S extends SharedModel { override async attributes() { return { n: 1, book: 1 }; } }',
      'v {book: Book, n: number}',
    ],
    ['sharedModels: [{ attributes: () => (flag ? { n: 1 } : null) }]', '', 'v {book: Book, n: number}'],
    [
      'sharedModels: [new S()]',
      `class S extends SharedModel { override beforeRender({ model }: ModelAndView) { model.set('n', 1); } }`,
      'v {book: Book, n: number}',
    ],
    [
      'sharedModels: [S]',
      'class S extends SharedModel { override attributes() { return anything; } }',
      'v {book: Book, …}',
    ],
    [
      'sharedModels: all',
      'const all: any[] = []; all.push({ attributes: () => ({ n: 1 }) })',
      'v {book: Book, n: number}',
    ],
    [
      'sharedModels: [Token]',
      'abstract class Token extends SharedModel {} class S extends Token { override attributes() { return { n: 1 }; } }',
      'v {book: Book, n: number}',
    ],
    [
      '',
      'anything.locals = anything.locals ?? {}; const { locals } = anything; locals.n = 1',
      'v {book: Book, n: number}',
    ],
    ['sharedModels: [anything]', '', 'v {book: Book, …}'],
    ['', 'class Unlisted extends SharedModel { override attributes() { return { n: 1 }; } }', 'v {book: Book}'],
    [
      '...anything',
      'class S extends SharedModel { override attributes() { return { n: 1 }; } }',
      'v {book: Book, n: number}',
    ],
    ['viewResolvers: [new TemplateViewResolver({ staticVariables: { n: 1 } })]', '', 'v {book: Book, n: number}'],
    [
      '',
      `anything.locals.a = 1; anything.locals = { ...anything.locals, b: 1 }; anything.setLocal('c', 1)`,
      'v {a: number, b: number, book: Book, c: number}',
    ],
    ['', 'Object.assign(anything.locals, record)', 'v {book: Book, …}'],
  ])('shares values: %s %s', (options, more, render) => {
    expect(withOptions(options, more)).toEqual([render]);
  });

  it('finds view controllers and error views', () => {
    const renders = ofCode(`ThymeLikeModule.forRoot({
      viewControllers: { '/a': 'first', '/b': {}, '/c': { view: 'third', status: 410 }, '/d': 204, '/e': { redirect: '/a' } } });`);
    expect(renders.filter((render) => !render.startsWith('error'))).toEqual(['b {}', 'first {}', 'third {}']);
    expect(renders).toContain(
      'error/4xx {error: string, exception?: string, message: string, path: string, status: number, timestamp: Date, trace?: string}',
    );
  });

  const OPTIONS = `{ expose: { prices: Prices, fixed: book, byToken: 'X' }, types: { 'a.State': State }, dialects: [Shop],
    locale: { default: 'de', supported: ['de', 'en'] } }`;
  const PARTS = `class Prices { n = 1 } enum State { A }
    class Shop implements Dialect {
      prefix = 'shop';
      attributes = { price: { process() {} } };
      helpers: Dialect['helpers'] = { shop: () => book };
    }`;

  it.each([
    `ThymeLikeModule.forRoot(${OPTIONS})`,
    `const options: ThymeLikeOptions = ${OPTIONS}; ThymeLikeModule.forRoot({ ...options })`,
    `ThymeLikeModule.forRootAsync({ useFactory: async (): Promise<ThymeLikeOptions> => (${OPTIONS}) })`,
    `class F { createThymeLikeOptions() { return ${OPTIONS}; } } ThymeLikeModule.forRootAsync({ useClass: F })`,
  ])('reads providers, types, dialects and locales from %s', (code) => {
    const facts = factsOf(PARTS + code);
    const printed = (types) =>
      [...types].map(([name, type]) => `${name}: ${facts.program.getTypeChecker().typeToString(type)}`);
    expect(printed(facts.providers)).toEqual(['prices: Prices', 'fixed: Book', 'byToken: any']);
    expect(printed(facts.types)).toEqual(['a.State: typeof State']);
    expect(printed(facts.helpers)).toEqual(['shop: Book']);
    expect(facts).toMatchObject({
      dialects: [{ prefix: 'shop', attributes: ['price'] }],
      options: { locale: { default: 'de', supported: ['de', 'en'] } },
      knowsProviders: true,
      hidesTypes: false,
    });
  });

  it('knows that options which it cannot see may hold anything', () => {
    const facts = factsOf('ThymeLikeModule.forRoot(anything as ThymeLikeOptions)');
    expect(facts).toMatchObject({ knowsProviders: false, hidesTypes: true });
    expect(facts.options.notes?.templateResolvers).toEqual([expect.stringContaining('Some options at src/app.ts')]);
  });

  it('takes resolvers that it cannot read to have any template and key, and says so', () => {
    const { options } = factsOf(`
      import { BundleMessageResolver, FileTemplateResolver } from 'nestjs-thymelike';
      ThymeLikeModule.forRoot({
        root: text,
        templateResolvers: [new FileTemplateResolver({ prefix: text })],
        messageResolvers: [new BundleMessageResolver({ basenames: [text] })],
      });`);
    expect(Object.values(options.notes!).map((notes) => notes.length)).toEqual([1, 1, 1]);
    expect(options.templateResolvers?.at(-1)).toMatchObject({ prefix: '', resolvablePatterns: [] });
    expect(options.unlisted).toHaveLength(1);
  });
});

describe('the signed-in user', () => {
  const ROOT = 'ThymeLikeModule.forRoot({}); declare function PassportStrategy(): new () => object;';
  it.each([
    [`ThymeLikeModule.forRoot({ authentication: () => (flag ? { name: text, principal: book } : null) })`, ['Book']],
    [`ThymeLikeModule.forRoot({ authentication: () => ({ name: text }) }); const req = anything; req.user = book;`, []],
    [`${ROOT} class S extends PassportStrategy() { async validate() { return flag ? book : null; } }`, ['Book']],
    [`${ROOT} const request = anything; request.user = book; anything.session.user = 1;`, ['Book']],
    [`${ROOT} declare global { namespace Express { interface User { id: number } } }`, ['User']],
    [
      `${ROOT} const req = anything; req.user = book; anything.deserializeUser((id: any, done: any) => done(null, id));`,
      [],
    ],
  ])('%s', (code, names) => {
    const { principals, program } = factsOf(code);
    expect(principals!.map((type) => program.getTypeChecker().typeToString(type))).toEqual(names);
  });
});
