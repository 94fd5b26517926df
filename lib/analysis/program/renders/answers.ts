import type TS from 'typescript';
import { modeOfExtension } from '../../../resources/template-mode.js';
import { FORWARD_PREFIX, REDIRECT_PREFIX } from '../../../views/navigation/prefixes.js';
import { superCallIn } from '../code/declarations.js';
import { itemsOf, textsOf } from '../code/literals.js';
import { argumentOf, type Source, type Value } from '../code/value.js';
import { writesAlong } from '../code/writes.js';
import { EMPTY, layered, merged, OPEN, type Model, type Models } from './models.js';

export interface NamedView {
  /** With `*` for each computed part. Undefined leaves the choice to the decorator or the path. */
  readonly view: string | undefined;
  /** Where the name is written. */
  readonly written?: TS.Node;
}

/** What a handler may answer with. */
export interface Answer extends NamedView {
  readonly model: Model;
}

const UNNAMED: NamedView = { view: undefined };

/** The classes whose instances name a template. */
const NAMING = ['ModelAndView', 'TemplateView', 'PdfView', 'XmlView', 'RedirectView', 'ForwardView'];

/** Reads what handlers return, as the dispatcher does. */
export class Answers {
  /** Each `new` whose model is known, as it was reached from what renders it. */
  readonly followed = new Set<TS.Node>();
  /** The option `staticVariables`, by the pattern of the views that have it. */
  readonly staticVariables = new Map<string, Model>();

  constructor(readonly models: Models) {}

  /** `declared` has the type that the result is said to have. */
  of(result: Value, declared?: Value, skips?: (source: Source) => boolean): Answer[] {
    const { models } = this;
    const { flow } = models;
    const { code } = flow;
    const answers: Answer[] = [];
    const modelSources: Source[] = [];
    for (const source of flow.sourcesOf(result)) {
      if (skips?.(source)) continue;
      const own = code.outcomesOf(flow.typeOf(source));
      const said = own.some((type) => code.isUnknown(type)) ? (declared ?? source.declared) : undefined;
      const types = said ? code.outcomesOf(flow.typeOf(said)) : own;
      const isModel = (type: TS.Type) => models.isPlain(type) || code.isA(type, 'Map') || code.isA(type, 'ReadonlyMap');
      if (types.length > 0 && types.every((type) => code.isNothing(type)))
        answers.push({ view: undefined, model: EMPTY });
      if (types.some(isModel)) modelSources.push(declared ? { ...source, declared } : source);
      if (types.some((type) => code.isA(type, 'ModelAndView'))) answers.push(...this.ofModelAndView(source));
      else if (types.some((type) => !isModel(type) && !code.isNothing(type)))
        answers.push(...this.viewsOf(source).map((named) => ({ ...named, model: EMPTY })));
    }
    return [...answers, ...models.ofSources(modelSources).map((model) => ({ view: undefined, model }))];
  }

  /** The names that a view, its name or a list of names stands for. `token` is the name under which it is a provider. */
  viewsOf(reference: Value | undefined, token?: string): NamedView[] {
    const { flow } = this.models;
    const { code } = flow;
    if (!reference) return [UNNAMED];
    return itemsOf(flow, reference).flatMap((item) => {
      const made = this.construction(item);
      if (made) return this.viewsMade(made, token);
      const types = code.outcomesOf(flow.typeOf(item));
      if (types.every((type) => code.isNothing(type))) return [UNNAMED];
      return types.some((type) => code.checker.isArrayType(type)) ? [{ view: '*' }] : this.namesIn(item);
    });
  }

  /** Each text that a value may be, as a view's name. */
  namesIn(value: Value | undefined, toName = (text: string) => text): NamedView[] {
    const { flow } = this.models;
    return (value ? flow.sourcesOf(value) : []).flatMap((source) =>
      textsOf(flow, source).map((text) => ({ view: toName(text), written: source.node })),
    );
  }

  /** The call of the constructor of one of the naming classes: the `new` itself, or a subclass's `super(…)`. */
  construction(value: Value): (Value & { readonly name: string }) | undefined {
    const { flow } = this.models;
    const { code } = flow;
    if (value.type || !code.ts.isNewExpression(value.node)) return undefined;
    const symbol = code.symbolOf(value.node.expression);
    const isClass = symbol && symbol.flags & code.ts.SymbolFlags.Class;
    const type = isClass ? code.checker.getDeclaredTypeOfSymbol(symbol) : flow.typeOf(value);
    const name = NAMING.find((known) => code.isA(type, known));
    if (!name) return undefined;
    this.followed.add(value.node);
    const frame = flow.classFrame(value);
    const outermost = frame.self!.flatMap((holder) => superCallIn(code, holder) ?? []).at(-1);
    return outermost ? { node: outermost, frame, name } : { node: value.node, frame: value.frame, name };
  }

  private viewsMade(made: Value & { readonly name: string }, token: string | undefined): NamedView[] {
    const first = argumentOf(made, 0);
    if (made.name === 'PdfView' || made.name === 'XmlView') {
      const given = this.models.written(first).flatMap(({ members }) => members.get('template')?.values ?? []);
      const toName = (name: string): string =>
        made.name === 'PdfView' ? name.replace(/\.pdf$/, '') : modeOfExtension(name) === 'XML' ? name : `${name}.xml`;
      return given.length === 0 && token
        ? [{ view: toName(token) }]
        : given.flatMap((one) => this.namesIn(one, toName));
    }
    const prefix = { RedirectView: REDIRECT_PREFIX, ForwardView: FORWARD_PREFIX }[made.name] ?? '';
    const names = this.namesIn(first, (name) => prefix + name);
    if (made.name === 'TemplateView') for (const { view } of names) this.addStaticVariables(view!, argumentOf(made, 1));
    return names;
  }

  addStaticVariables(view: string, options: Value | undefined): void {
    const given = this.models.written(options).flatMap(({ members }) => members.get('staticVariables')?.values ?? []);
    const models = given.flatMap((value) => this.models.of(value));
    if (models.length > 0) this.staticVariables.set(view, merged([this.staticVariables.get(view) ?? EMPTY, ...models]));
  }

  private ofModelAndView(source: Source): Answer[] {
    const { models } = this;
    const made = this.construction(source);
    const writes = writesAlong(models.flow, source, 'answer');
    const assigned = writes.flatMap((write) => (write.kind === 'view' ? this.viewsOf(write.value) : []));
    const given = made ? this.viewsOf(argumentOf(made, 0)) : [{ view: '*' }, UNNAMED];
    const isReplaced = writes.some(({ kind, condition }) => kind === 'view' && !condition);
    const views = [...given.filter(({ view }) => view !== undefined || !isReplaced), ...assigned];
    // A subclass may fill its model in any of its methods.
    const base = made?.node === source.node ? EMPTY : OPEN;
    return (made ? models.of(argumentOf(made, 1)) : [EMPTY]).flatMap((model) =>
      views.map((named) => ({ ...named, model: models.after(layered(base, model), writes) })),
    );
  }
}
