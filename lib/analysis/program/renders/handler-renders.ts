import type TS from 'typescript';
import { FORWARD_PREFIX, REDIRECT_PREFIX } from '../../../views/navigation/prefixes.js';
import { decorationsOf, type Decoration } from '../code/decorators.js';
import { itemsOf, textOf } from '../code/literals.js';
import { argumentOf, type Value } from '../code/value.js';
import { before, writesTo, type Write } from '../code/writes.js';
import type { Origin } from '../program-facts.js';
import type { Answers, NamedView } from './answers.js';
import type { Handler } from './handlers.js';
import { EMPTY, OPEN, withAdded, type Model, type Models } from './models.js';
import { hasResponded } from './responses.js';

/** A view with the model that one piece of code gives it. The view may also be a redirect or a forward. */
export interface Rendering extends NamedView {
  readonly model: Model;
  readonly origin: Origin;
  /** Only a render for a request gets the shared values. */
  readonly kind: 'request' | 'engine';
  /** The routes that lead to it. */
  readonly paths?: readonly string[];
  readonly forms?: ReadonlySet<string>;
  /** The option `fragment`. */
  readonly fragments?: readonly Value[];
}

/** What its interceptors do to a handler's result. */
export interface Interception {
  readonly added: Model;
  /** Gives the model that takes the result's place. */
  readonly wrap?: (result: Value) => Model;
}

const ROUTE_PREFIXES = new Map([
  ['RenderView', ''],
  ['RedirectTo', REDIRECT_PREFIX],
  ['ForwardTo', FORWARD_PREFIX],
]);

/** What a handler's parameters put in the request's model and flash. */
export class RequestModel {
  readonly forms = new Map<string, Value>();
  /** The handler has `@Res()` or `@Next()`. */
  readonly answersItself: boolean;
  /** It has the response, perhaps with `passthrough`. */
  readonly hasResponse: boolean;
  readonly parameters: readonly { readonly value: Value; readonly decoration: Decoration | undefined }[];
  private readonly formNames = new Map<string, TS.Node>();
  private readonly writes: Readonly<Record<'Model' | 'Flash', Write[]>> = { Model: [], Flash: [] };

  constructor(
    private readonly models: Models,
    { node, frame }: Handler,
  ) {
    const { flow } = models;
    this.parameters = node.parameters.map((parameter) => ({
      value: { node: parameter, frame },
      decoration: decorationsOf(flow, parameter, frame)[0],
    }));
    for (const { value, decoration } of this.parameters) {
      const name = decoration?.name ?? (flow.code.isA(flow.typeOf(value), 'ModelMap') ? 'Model' : undefined);
      if (name === 'Model' || name === 'Flash') this.writes[name].push(...writesTo(flow, value, 'map'));
      if (name !== 'Form') continue;
      const variable = textOf(flow, argumentOf(decoration!, 0));
      if (variable === undefined) this.writes.Model.push({ kind: 'escape', places: [value.node] });
      else {
        this.forms.set(variable, value);
        this.formNames.set(variable, argumentOf(decoration!, 0)!.node);
      }
    }
    const taking = this.parameters.flatMap(({ decoration }) =>
      decoration && /^(?:Res|Response|Next)$/.test(decoration.name) ? decoration : [],
    );
    this.hasResponse = taking.length > 0;
    this.answersItself = taking.some((decoration) => !argumentOf(decoration, 0));
  }

  /** The model when the code gets to `use`, or to its end. */
  at(use?: TS.Node): Model {
    const members = new Map(
      [...this.forms].map(([name, value]) => [name, { values: [value], keys: [this.formNames.get(name)] }]),
    );
    return this.models.after({ members, open: false }, before(this.models.flow.code, this.writes.Model, use));
  }

  get flash(): Model {
    const { code } = this.models.flow;
    const { Flash: writes } = this.writes;
    const upTo = (use?: TS.Node): Model => this.models.after(EMPTY, before(code, writes, use));
    // A template may well test one of the values that come together, and then read the others.
    const groups = writes.map(({ places }) => [...upTo(places.at(-1)).members.keys()]);
    const together = new Set(groups.filter((names) => names.length > 1).flat());
    const origin = writes[0] && code.originOf(writes[0].places.at(-1)!);
    const { members, open } = upTo();
    return {
      open,
      members: new Map(
        [...members].map(([name, member]) => [name, { ...member, origin, optional: !together.has(name) }]),
      ),
    };
  }
}

/** What a handler renders by its result. */
export function renderingsOf(
  answers: Answers,
  handler: Handler,
  request: RequestModel,
  { added, wrap }: Interception,
): Rendering[] {
  const { models } = answers;
  const { flow } = models;
  const { node, frame, paths, decorations, ownDecorations } = handler;
  const own = decorations.slice(0, ownDecorations);
  const skipsClass = request.answersItself || own.some(({ name }) => name === 'Redirect' || name === 'Sse');
  const routes = (skipsClass ? own : decorations).filter(({ name }) => ROUTE_PREFIXES.has(name) || name === 'Render');
  const [route] = routes;
  if (!route) return [];

  const isPlain = route.name === 'Render';
  const options = routes.map((one) => optionsOf(models, one));
  const given = options[0]!.view;
  const prefix = ROUTE_PREFIXES.get(route.name);
  const defaults = prefix && given ? answers.namesIn(given, (url) => prefix + url) : answers.viewsOf(given);
  const fragments = options.find(({ fragment }) => fragment)?.fragment?.flatMap((value) => itemsOf(flow, value));
  const controller = frame.self![0]!.name?.text;
  const forms = new Set(request.forms.keys());
  const result = declaredResult(models, handler);

  return flow.resultsOf({ node, frame }).flatMap((exit) => {
    const isEnd = exit.node === node.body;
    const origin = {
      ...flow.code.originOf(isEnd ? node.name : exit.node),
      ...(controller && { name: `${controller}.${node.name.getText()}` }),
    };
    const fromRequest = request.at(isEnd ? undefined : exit.node);
    const declared = exit.type ? undefined : result;
    return answers
      .of(exit, declared, (source) => request.hasResponse && hasResponded(flow, source))
      .flatMap(({ model, ...named }) =>
        (named.view === undefined || isPlain ? defaults : [named]).map((shown): Rendering => {
          const returned = wrap?.(declared ?? exit) ?? (isPlain && named.view !== undefined ? OPEN : model);
          const whole = withAdded(withAdded(fromRequest, returned), added);
          return { ...shown, model: whole, origin, kind: 'request', paths, forms, fragments };
        }),
      );
  });
}

/** The handler's result as its controller's type has it, if that says more than its body: it is annotated, or generic. */
function declaredResult({ flow }: Models, { node, frame }: Handler): Value | undefined {
  const { checker } = flow.code;
  const [controller] = frame.self!;
  if (!node.type && node.parent === controller) return undefined;
  const method = checker.getTypeAtLocation(controller!).getProperty(node.name.getText());
  const [signature] = method ? checker.getTypeOfSymbol(method).getCallSignatures() : [];
  const type = signature?.getReturnType();
  return type && (node.type || type !== checker.getSignatureFromDeclaration(node)?.getReturnType())
    ? { node, frame, type }
    : undefined;
}

/** `@RenderView` takes a view, options, or both. */
function optionsOf(
  models: Models,
  route: Decoration,
): { view: Value | undefined; fragment: readonly Value[] | undefined } {
  const { flow } = models;
  const first = argumentOf(route, 0);
  const isOptions =
    first &&
    flow.code.outcomesOf(flow.typeOf(first)).every((type) => models.isPlain(type) && !flow.code.isUnknown(type));
  const [options] = models.written(isOptions ? first : argumentOf(route, 1));
  return { view: isOptions ? undefined : first, fragment: options?.members.get('fragment')?.values };
}
