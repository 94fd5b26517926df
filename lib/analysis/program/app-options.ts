import type TS from 'typescript';
import { Locale } from '../../i18n/locale.js';
import { itemsOf, listedIn, methodsOf, textOf, textsOf } from './code/literals.js';
import { argumentOf, NO_FRAME, type Value } from './code/value.js';
import { merged, OPEN, type Model, type Models } from './renders/models.js';

/** The names that one of the application's dialects adds. */
export interface DialectOutline {
  readonly prefix: string | undefined;
  readonly attributes: readonly string[];
  readonly elements: readonly string[];
  readonly helpers: ReadonlyMap<string, TS.Type | undefined>;
}

/** The options of the module and of the other engines, as far as the code shows them. */
export class OptionsInCode {
  /** Those of `ThymeLikeModule`. Undefined if the code does not import it. */
  readonly module: Model | undefined;
  /** Where the module is imported. */
  readonly place: TS.Node | undefined;
  /** Those of the module, or else of the only engine. */
  readonly main: Model | undefined;
  /** Those of the module and of each engine together. */
  private readonly all: Model;

  constructor(private readonly models: Models) {
    const { flow } = models;
    const { code } = flow;
    const ofModule = this.givenTo('ThymeLikeModule', 'createThymeLikeOptions');
    const ofMail = this.givenTo('TemplateMailerModule', '').flatMap(
      ({ options }) => options.members.get('engine')?.values ?? [],
    );
    const made = code.constructions.filter(
      ({ expression }) => code.exportName(code.symbolOf(expression)) === 'TemplateEngine',
    );
    const ofEngines = [
      ...ofMail.filter((value) => !code.isA(flow.typeOf(value), 'TemplateEngine')).flatMap((value) => this.read(value)),
      ...made.flatMap((node) => flow.forEachCaller((frame) => this.read(argumentOf({ node, frame }, 0)))),
    ];
    this.place = ofModule[0]?.call;
    this.module = this.place && merged(ofModule.map(({ options }) => options));
    this.main = this.module ?? (ofEngines.length === 1 ? ofEngines[0] : undefined);
    this.all = merged([
      ...(this.module ? [this.module] : []),
      ...ofEngines,
      ...(this.module || ofEngines.length > 0 ? [] : [OPEN]),
    ]);
  }

  /** Whether the code makes an engine at all. */
  get areFound(): boolean {
    return this.module !== undefined || !this.all.open;
  }

  /** The items of one of the module's lists. Undefined if it may have others. */
  list(name: string): Value[] | undefined {
    const { module } = this;
    if (!module || (module.open && !module.members.has(name))) return undefined;
    return this.valuesIn(module, name).flatMap((list) => itemsOf(this.models.flow, list));
  }

  /** The template resolvers of the engines besides the main one. */
  otherResolvers(): Value[] {
    const own = this.main ? this.valuesIn(this.main, 'templateResolvers') : [];
    return this.valuesIn(this.all, 'templateResolvers').filter((value) => !own.includes(value));
  }

  /** Whether one of the module's options may be something other than `false`. */
  mayBeOn(name: string, byDefault = false): boolean {
    const { module } = this;
    const member = module?.members.get(name);
    if (!member) return byDefault || !module || module.open;
    return member.values.some(({ node }) => node.kind !== this.models.flow.code.ts.SyntaxKind.FalseKeyword);
  }

  /** The entries of an option that is an object, in any engine. */
  entries(name: string): Model {
    const given = this.valuesIn(this.all, name).flatMap((value) => this.models.written(value));
    return merged([...given, ...(this.all.open && !this.all.members.has(name) ? [OPEN] : [])]);
  }

  /** What is behind each `@name`. */
  providers(): Map<string, TS.Type> {
    const { flow } = this.models;
    const { checker } = flow.code;
    const instanceOf = (value: Value): TS.Type => {
      const type = flow.typeOf(value);
      if (type.flags & (flow.code.ts.TypeFlags.StringLike | flow.code.ts.TypeFlags.ESSymbolLike))
        return checker.getAnyType();
      const prototype = type.getConstructSignatures().length > 0 ? type.getProperty('prototype') : undefined;
      if (prototype) return checker.getTypeOfSymbol(prototype);
      return type.isUnion() || type.getConstructSignatures().length > 0 ? checker.getAnyType() : type;
    };
    return this.typesIn('expose', instanceOf);
  }

  /** What is behind each `T(…)`. */
  types(): Map<string, TS.Type> {
    return this.typesIn('types', (value) => this.models.flow.typeOf(value));
  }

  dialects(): DialectOutline[] {
    const { models } = this;
    const { flow } = models;
    return this.valuesIn(this.all, 'dialects')
      .flatMap((list) => itemsOf(flow, list))
      .map((dialect) => {
        const table = (name: string): Model => {
          const [instance = flow.typeOf(dialect)] = flow
            .typeOf(dialect)
            .getConstructSignatures()
            .map((one) => one.getReturnType());
          const property = instance.getProperty(name);
          const byType = property ? [{ ...dialect, type: flow.code.checker.getTypeOfSymbol(property) }] : [];
          return merged((flow.memberOf(dialect, name) ?? byType).flatMap((value) => models.written(value)));
        };
        const helpers = new Map<string, TS.Type | undefined>(
          [...table('scopedHelpers').members.keys()].map((name) => [name, undefined]),
        );
        for (const [name, { values }] of table('helpers').members)
          helpers.set(
            name,
            values.length === 1 ? flow.typeOf(values[0]!).getCallSignatures()[0]?.getReturnType() : undefined,
          );
        const prefix = textOf(flow, flow.memberOf(dialect, 'prefix')?.[0]);
        const { members, open } = table('attributes');
        const attributes = [...members.keys(), ...(open || members.size === 0 ? ['*'] : [])];
        return { prefix, attributes, elements: [...table('elements').members.keys()], helpers };
      });
  }

  /** The option `locale`, if all of it is written out. */
  locales(): { default?: string; supported?: string[] } {
    const { flow } = this.models;
    const [locale, other] = this.module ? this.valuesIn(this.module, 'locale') : [];
    if (!locale || other) return {};
    const tagOf = (value: Value | undefined): string | undefined => Locale.parse(textOf(flow, value))?.tag;
    const supported = listedIn(flow, locale, 'supported').map(tagOf);
    const given = flow.memberOf(locale, 'default')?.map(tagOf);
    if (!given || given.includes(undefined)) return {};
    return {
      default: given[0],
      supported: supported.length > 0 && !supported.includes(undefined) ? (supported as string[]) : undefined,
    };
  }

  /** Each view controller's view: its name, undefined for the path's, or none. */
  viewControllers(): { path: string; views: (string | undefined)[]; node: TS.Node }[] {
    const { flow } = this.models;
    const { code } = flow;
    return [...this.entries('viewControllers').members].flatMap(([path, { values }]) =>
      values.map((value) => {
        const [{ members } = OPEN] = this.models.written(value);
        const isStatus = flow.typeOf(value).flags & code.ts.TypeFlags.NumberLike;
        const named = (members.get('view')?.values ?? (isStatus ? [] : [value])).flatMap((view) => textsOf(flow, view));
        const hasNoView = isStatus || members.has('redirect') || members.has('status');
        return { path, views: named.length > 0 || hasNoView ? named : [undefined], node: value.node };
      }),
    );
  }

  private typesIn(option: string, typeOf: (value: Value) => TS.Type): Map<string, TS.Type> {
    const { checker } = this.models.flow.code;
    return new Map(
      [...this.entries(option).members].map(([name, { values }]) => [
        name,
        values.length === 1 ? typeOf(values[0]!) : checker.getAnyType(),
      ]),
    );
  }

  private valuesIn({ members }: Model, name: string): readonly Value[] {
    return members.get(name)?.values ?? [];
  }

  /** An object of which only the type is known may have any option. */
  private read(options: Value | undefined): Model[] {
    return this.models.written(options).map(({ members, open }) => {
      const written = [...members].filter(([, { values }]) => values.every(({ type }) => !type));
      return { members: new Map(written), open: open || written.length < members.size };
    });
  }

  private givenTo(module: string, factoryMethod: string): { call: TS.Node; options: Model }[] {
    const { models } = this;
    const { flow } = models;
    const { code } = flow;
    const isModule = (node: TS.Node) =>
      flow.sourcesOf({ node, frame: NO_FRAME }).some((one) => code.exportName(code.symbolOf(one.node)) === module);
    return ['forRoot', 'forRootAsync'].flatMap((method) =>
      code
        .methodCalls(method)
        .filter(({ receiver }) => isModule(receiver))
        .flatMap(({ call }) =>
          flow.forEachCaller((frame) => {
            const given = argumentOf({ node: call, frame }, 0);
            if (method === 'forRoot' || !given) return this.read(given).map((options) => ({ call, options }));
            const classes = [...listedIn(flow, given, 'useClass'), ...listedIn(flow, given, 'useExisting')];
            const factories = [
              methodsOf(flow, given, 'useFactory'),
              ...classes.map((one) => methodsOf(flow, one, factoryMethod)),
            ];
            const results = factories.flatMap((factory) => factory ?? []).flatMap((factory) => flow.resultsOf(factory));
            return (results.length > 0 ? results.flatMap((result) => this.read(result)) : [OPEN]).map((options) => ({
              call,
              options,
            }));
          }),
        ),
    );
  }
}
