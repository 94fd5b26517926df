import { describe, expect, it } from 'vitest';
import type { AppFacts } from '../../../lib/analysis/program/read-program.js';
import { factsOf, rendersIn } from './facts.js';

const ofCode = (code: string, others = {}) => rendersIn(factsOf(code, others));
const ofMembers = (members: string) => ofCode(`@Controller('books') class Books { ${members} }`);

/** A test for each row, with one program for all of them. A row's code is a handler under `@RenderView('v')`. */
function forHandlers(title: string, rows: [code: string, renders: string | string[]][]): void {
  let facts: AppFacts | undefined;
  const classes = rows.map(([code], index) => `@Controller() class C${index} { @Get() @RenderView('v') ${code} }`);
  it.each(rows.map(([code, renders], index) => [code, renders, index] as const))(
    `${title}`,
    (_code, expected, index) => {
      facts ??= factsOf(classes.join('\n'));
      const renders = facts.renders.filter(({ origin }) => origin.name.startsWith(`C${index}.`));
      expect(rendersIn({ ...facts, renders })).toEqual([expected].flat());
    },
  );
}

describe('what a handler returns', () => {
  forHandlers('%s', [
    ['h() { return { book, n: 1 }; }', 'v {book: Book, n: number}'],
    ['h() {}', 'v {}'],
    ['async h() { return Promise.resolve(book).then((one) => ({ one })); }', 'v {one: Book}'],
    ['h() { return of(book).pipe(map((one) => ({ one })), tap(() => {})); }', 'v {one: Book}'],
    ['h() { return anything as Observable<Book>; }', 'v {title: string}'],
    ['h(): { book?: Book } { return { book }; }', 'v {book?: Book | undefined}'],
    ['h() { const m: { book?: Book } = {}; m.book = book; return m; }', 'v {book: Book}'],
    ['h() { const m = { n: 1 }; Object.assign(m, { book }); return m; }', 'v {book: Book, n: number}'],
    ['h() { const m = { n: 1 }; (m as any).book = book; return m; }', 'v {book: Book, n: number}'],
    ['h() { return new (class { #no = 1; a = 1; get b() { return book; } })(); }', 'v {a: number, b: Book}'],
    ['h() { return this.page(book); } page<T>(item: T) { return { item }; }', 'v {item: Book}'],
    ['h() { return this.page({ book }); } page(m: object) { return { ...m, n: 1 }; }', 'v {book: Book, n: number}'],
    [`h() { return new Map<string, unknown>([['n', 1]]).set('book', book); }`, 'v {book: Book, n: number}'],
    [`h() { const m = new ModelMap({ n: 1 }); m.set('book', book); return m; }`, 'v {book: Book, n: number}'],
  ]);

  forHandlers('leaves open %s', [
    ['h() { return anything; }', 'v {…}'],
    ['h(): object { return { book }; }', 'v {…}'],
    ['h(): Record<string, unknown> { return {}; }', 'v {…}'],
    ['h() { return { ...record, book }; }', 'v {book: Book, …}'],
    ['h() { return { ...anything, book }; }', 'v {book: Book, …}'],
    ['h() { return this.base(); } base() { return { ...record, book }; }', 'v {book: Book, …}'],
    ['h() { return { [text]: 1, book }; }', 'v {book: Book, …}'],
    ['h() { return anything as Map<string, Book>; }', 'v {…}'],
    ['h(@Model() m: ModelMap) { m.set(text, 1); }', 'v {…}'],
    ['h(@Model() m: ModelMap) { elsewhere(m); }', 'v {…}'],
    ['h(@Model() m: ModelMap) { elsewhere({ m }); }', 'v {…}'],
    ['h(@Model() m: ModelMap) { (this as any).kept = m; }', 'v {…}'],
    [`h() { const m = new ModelAndView('v'); elsewhere(m); return m; }`, 'v {…}'],
    ['h() { return anything as ModelAndView; }', ['* {…}', 'v {…}']],
    ['h() { const { n, ...rest } = { n: 1, book, ...record }; return rest; }', 'v {book: Book, n: number, …}'],
  ]);

  forHandlers('names the view in %s', [
    [`h() { return flag ? 'a' : { book }; }`, ['a {}', 'v {book: Book}']],
    [`h() { return 'redirect:/x'; } @Get('i') @RenderView() i() { return 'include:/x'; }`, []],
    ['h() { return `pages/${text}`; }', ['pages/* {}']],
    [`h(kind: 'a' | 'b') { return 'pages/' + kind; }`, ['pages/a {}', 'pages/b {}']],
    [`h() { let name = 'a'; if (flag) name = 'b'; return name; }`, ['a {}', 'b {}']],
    [`h() { const all: Record<string, string> = { x: 'a', y: 'b' }; return all[text]; }`, ['a {}', 'b {}']],
    [`h() { return ['a :: rows', 'b :: total']; }`, ['a :: rows {}', 'b :: total {}']],
    [`h() { return new ModelAndView(null, { book }); }`, ['v {book: Book}']],
    [`h() { return new ModelAndView(new PdfView({ template: 'a' }), { book }); }`, ['a {book: Book}']],
    [`h() { return new TemplateView('s', { staticVariables: { book } }); }`, ['s {book: Book}']],
    [`h() { const m = new ModelAndView(); m.view = 'a'; m.model.set('book', book); return m; }`, ['a {book: Book}']],
    [`h() { return of({ book }).pipe(catchError(() => of('a'))); }`, ['a {}', 'v {book: Book}']],
    [`h() { return { n: 1, ...(flag && { book }) }; }`, ['v {book: Book, n: number}', 'v {n: number}']],
    [`h() { return new Promise((resolve) => resolve(new ModelAndView('a', { book }))); }`, ['a {book: Book}']],
    [
      `h() { class Page { constructor(private name: string) {} wide() { return this; } build() { return new ModelAndView(this.name, { book }); } }
       return new Page('a').wide().build(); }`,
      ['a {book: Book}'],
    ],
    [`h(): string { return flag ? 'a' : this.h(); }`, ['* {}', 'a {}']],
    [
      `h() { return flag ? this.show('a', { book }) : this.show('b', { n: 1 }); }
       show(name: string, model: Record<string, unknown>) { return new ModelAndView(name, model); }`,
      ['a {book: Book}', 'b {n: number}'],
    ],
    [
      `h() { return this.more(new ModelAndView('a', { book })); } more(m: ModelAndView) { m.model.set('n', 1); return m; }`,
      ['a {book: Book, n: number}'],
    ],
  ]);
});

describe('a way that answers through the response', () => {
  const RES = '@Res({ passthrough: true }) res: any';
  forHandlers('renders nothing: %s', [
    [`h(${RES}) { if (flag) return res.redirect('/'); return { book }; }`, 'v {book: Book}'],
    [`h(${RES}) { if (flag) { res.status(404).send('No'); return; } return { book }; }`, 'v {book: Book}'],
    [`h(${RES}) { return flag ? res.json({}) : { book }; }`, 'v {book: Book}'],
    [`h(${RES}) { if (flag) return { book }; else res.end(); }`, 'v {book: Book}'],
    [`h(${RES}) { try { return { book }; } catch { res.redirect('/'); } }`, 'v {book: Book}'],
    [
      `h(${RES}) { if (flag) return this.deny(res); return { book }; } deny(to: any) { to.sendStatus(403); }`,
      'v {book: Book}',
    ],
    [
      `h(${RES}) { if (flag) { this.deny(res); return; } return { book }; } deny(to: any) { to.end(); }`,
      'v {book: Book}',
    ],
  ]);

  forHandlers('is told from %s', [
    [`h(${RES}) { res.status(404); return { book }; }`, 'v {book: Book}'],
    [`h(${RES}) { if (flag) res.redirect('/'); return { book }; }`, 'v {book: Book}'],
    [`h(${RES}) { anything.send(); return { book }; }`, 'v {book: Book}'],
    [
      `h(${RES}) { this.guard(res); return { book }; } guard(to: any) { if (flag) return; to.end(); }`,
      'v {book: Book}',
    ],
    [`h(${RES}) { if (flag) return; return { book }; }`, ['v {book: Book}', 'v {}']],
  ]);
});

describe("the request's model", () => {
  forHandlers('%s', [
    [`h(@Model() m: ModelMap) { m.set('book', book).setAll({ n: 1 }); }`, ['v {book: Book, n: number}']],
    [`h(@Model() m: ModelMap) { if (flag) m.set('book', book); }`, ['v {book?: Book}']],
    [`h(@Model() m: ModelMap) { if (flag) m.set('a', 1); else m.set('a', text); }`, ['v {a: number or string}']],
    [`h(@Model() m: ModelMap) { if (flag) { m.set('a', 1); m.set('b', 2); } }`, ['v {a: number, b: number}']],
    [
      `h(@Model() m: ModelMap) { if (flag) { m.set('a', 1); return 'a'; } m.set('b', 1); return 'b'; }`,
      ['a {a: number}', 'b {b: number}'],
    ],
    [
      `h(@Model() m: ModelMap) { this.put(m, 'book', book); } put(to: ModelMap, name: string, value: unknown) { to.set(name, value); }`,
      ['v {book: Book}'],
    ],
    [`h(@Model() m: ModelMap) { const same = m; same.set('a', 1); console.log(m); }`, ['v {a: number}']],
    [`h(@Model() m: ModelMap) { m.set('a', 1); return new ModelAndView('a', m); }`, ['a {a: number}']],
    [
      `h(@Model() m: ModelMap) { m.set('n', 1); this.show(); } show() { views.render(anything, 'a', { book }); }`,
      ['a {book: Book, n: number}', 'v {n: number}'],
    ],
    [`h(@Form('book') b: Book) { return { n: 1 }; }`, ['v {book: Book, n: number}']],
  ]);

  it('takes flash values to every page, and unknown ones to the target of the redirect only', () => {
    expect(
      ofMembers(`
        @Post() @RedirectTo('/books/7') save(@Flash() f: ModelMap) { f.set('notice', text); }
        @Post('x') @RenderView() other(@Flash() f: ModelMap) { f.set(text, 1); return \`redirect:htmx:/books/\${text}/edit\`; }
        @Get() @RenderView('list') list() {}
        @Get(':id/edit') @RenderView('edit') edit() {}`),
    ).toEqual(['edit {notice?: string, …}', 'list {notice?: string}']);
  });

  it('takes a model along a chain of forwards', () => {
    expect(
      ofMembers(`
        @Get('a') @ForwardTo('/books/b') a() { return { a: 1 }; }
        @Get('b') @RenderView() b() { return new ModelAndView('forward:/books/show/{id}?x=1', { id: 1 }); }
        @Get('show/:id') @RenderView('show') show() { return { book }; }
        @Get() @RenderView('list') list() {}`),
    ).toEqual(['list {}', 'show {a: number, book: Book, id: number}']);
  });
});

describe('decorators and classes', () => {
  it('names views after paths, also below RouterModule', () => {
    const facts = factsOf(`
      @Controller() @RenderView() class Home { @Get() a() {} @Get(['about.html', 'docs/:page']) b() {} @Get('raw') c(@Res() r: any) {} }
      @Controller({ path: 'users' }) class Users { @Get('all') @RenderView({ stream: true }) a() {} }
      @Module({ controllers: [Users] }) class Admin {}
      RouterModule.register([{ path: 'admin', children: [Admin] }]);`);
    expect(rendersIn(facts)).toEqual(['about {}', 'admin/users/all {}', 'docs/* {}', 'index {}']);
    expect(facts.routes.map(({ path }) => path)).toEqual(['', 'about.html', 'docs/:page', 'raw', 'admin/users/all']);
  });

  it("follows aliases, re-exports, constants and the application's own decorators", () => {
    const others = {
      'web.ts': `export { RenderView as Show } from 'nestjs-thymelike';
        export enum Views { A = 'a' }
        export default { b: 'b' } as const;`,
    };
    const code = `
      import names, * as web from './web.js';
      const Again = web.Show;
      const Page = (name: string) => applyDecorators(Get(name), RenderView(\`pages/\${name}\`));
      const Manual = (name: string): MethodDecorator => (t, k, d) => { RenderView(name)(t, k, d); };
      @Controller() class C {
        @Get() @web.Show(web.Views.A) a() {}
        @Get() @Again(names.b) b() {}
        @Page('c') c() {}
        @Get() @Manual('d') d() {}
      }`;
    expect(ofCode(code, others)).toEqual(['a {}', 'b {}', 'd {}', 'pages/c {}']);
  });

  it('takes no decorator for ours because of its name', () => {
    const other = `import { Controller, Get } from '@nestjs/common';
      const RenderView = (name: string): MethodDecorator => () => {};
      @Controller() class C { @Get() @RenderView('a') a() {} }`;
    expect(ofCode('', { 'other.ts': other })).toEqual([]);
  });

  it('gives each subclass of a generic controller its own names and types', () => {
    expect(
      ofCode(`
        abstract class Crud<T> {
          constructor(private readonly folder: string) {}
          abstract all(): T[];
          protected extra() { return {}; }
          @Get() @RenderView() list() { return { items: this.all() }; }
          @Get('x') @RenderView() other() { return new ModelAndView(\`\${this.folder}/other\`, this.extra()); }
        }
        @Controller('books') class Books extends Crud<Book> { constructor() { super('b'); } all() { return [book]; } }
        @Controller('tags') class Tags extends Crud<string> {
          constructor() { super('t'); }
          all() { return [text]; }
          protected override extra() { return { n: 1 }; }
        }`),
    ).toEqual(['b/other {}', 'books {items: Book[]}', 't/other {n: number}', 'tags {items: string[]}']);
  });

  it("gives a generic base class's ModelAndView and res.render the subclass's types", () => {
    const renders = ofCode(`
      ThymeLikeModule.forRoot({ plainRender: true, errorViews: false });
      interface Store<T> { one(): Promise<T | null>; page(): Promise<[T[], number]> }
      abstract class Crud<T> {
        protected abstract readonly folder: string;
        constructor(private store: Store<T>) {}
        @Get() @RenderView() async one() {
          const item = await this.store.one();
          if (!item) throw new Error();
          return new ModelAndView(this.folder + '/one', { item });
        }
        @Get() async all(@Res() res: any) { const [rows] = await this.store.page(); this.show(res, 'all', { rows }); }
        protected show(res: any, name: string, model: object) { res.render(\`\${this.folder}/\${name}\`, model); }
      }
      @Controller() class A extends Crud<Book> { protected readonly folder = 'a'; }
      @Controller() class B extends Crud<Date> {
        protected readonly folder = 'b';
        @Get() own(@Res() res: any) { this.show(res, 'own', { n: 1 }); }
      }`);
    expect(renders).toEqual([
      'a/all {rows: Book[]}',
      'a/one {item: Book}',
      'b/all {rows: Date[]}',
      'b/one {item: Date}',
      'b/own {n: number}',
    ]);
  });

  it("takes an interceptor's result for the model of @Render, if it always wraps", () => {
    expect(
      ofCode(`
        class Wraps implements NestInterceptor {
          intercept(_: any, next: CallHandler) { return next.handle().pipe(map((data) => ({ data, ok: true }))); }
        }
        class MayWrap implements NestInterceptor {
          intercept(_: any, next: CallHandler) { return flag ? next.handle() : next.handle().pipe(map((data) => ({ data }))); }
        }
        @Controller() class C {
          @Get() @Render('a') @UseInterceptors(Wraps) async a() { return book; }
          @Get() @Render('b') @UseInterceptors(MayWrap) b() { return { book }; }
          @Get() @RenderView('c') @UseInterceptors(Wraps) c() { return { book }; }
        }`),
    ).toEqual(['a {data: Book, ok: boolean}', 'b {book: Book, data: any}', 'c {book: Book}']);
  });

  it("gives a generic mixin's ModelAndView the subclass's types", () => {
    expect(
      ofCode(`
        function Listing<T>(rows: T[]) { class Base { rows = rows; @Get() @RenderView() all() { return new ModelAndView('a', { rows: this.rows }); } } return Base; }
        @Controller() class A extends Listing([book]) {}`),
    ).toEqual(['a {rows: Book[]}']);
  });

  it('follows mixins, and a subclass of ModelAndView', () => {
    expect(
      ofCode(`
        function Listing(name: string) { class Base { @Get() @RenderView(name + '/list') list() { return { book }; } } return Base; }
        class Page extends ModelAndView { constructor(name: string) { super('pages/' + name, { book }); } }
        @Controller() class A extends Listing('a') { @Get() @RenderView() page() { return new Page('x'); } }
        @Controller() class B extends Listing('b') {}`),
    ).toEqual(['a/list {book: Book}', 'b/list {book: Book}', 'pages/x {book: Book, …}']);
  });

  it('adds what interceptors add: to the result of @Render, and in place', () => {
    expect(
      ofCode(`
        class Maps implements NestInterceptor {
          intercept(_: any, next: CallHandler) { return next.handle().pipe(map((data) => ({ ...data, mapped: 1 }))); }
        }
        class Changes implements NestInterceptor {
          intercept(_: any, next: CallHandler) { return next.handle().pipe(tap((data) => { data.changed = 1; })); }
        }
        elsewhere(new Maps());
        @Controller() class C {
          @Get() @Render('a') a() { return { book }; }
          @Get() @RenderView('b') @UseInterceptors(Changes) b() { return { book }; }
          @Get() @RenderView('c') c() { return { book }; }
        }`),
    ).toEqual(['a {book: Book, mapped: number}', 'b {book: Book, changed: number}', 'c {book: Book}']);
  });
});

describe('the fields that code names', () => {
  it('belong to the form whose errors are passed', () => {
    const { namedFields, program } = factsOf(`
      interface Other { n: number }
      function check(errors: BindingResult, index: number) { errors.rejectValue(\`lines[\${index}].n\`, 'x'); errors.rejectValue(text, 'x'); }
      @Controller() class C {
        @Post() a(@Form('a') a: Book, @Errors() first: BindingResult, @Form('b') b: Other, @Errors() second: BindingResult) {
          first.rejectValue('titel', 'x');
          check(second, Number(text));
        }
      }`);
    const checker = program.getTypeChecker();
    expect(namedFields.map(({ path, form }) => `${checker.typeToString(form)} ${path}`)).toEqual([
      'Other lines[0].n',
      'Book titel',
    ]);
  });
});
