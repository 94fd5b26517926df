import type TS from 'typescript';
import { itemsOf, methodsOf } from '../code/literals.js';
import { argumentOf, NO_FRAME, type Value } from '../code/value.js';
import { writesTo, type Write } from '../code/writes.js';
import type { Interception } from './handler-renders.js';
import type { Handler } from './handlers.js';
import { EMPTY, merged, type Model, type Models } from './models.js';
import { withoutOld, written } from './shared-values.js';

interface Interceptor {
  readonly node: TS.ClassLikeDeclaration;
  /** It may be at work on any handler. */
  readonly isGlobal: boolean;
  readonly changed: Model;
  readonly mapped: Model;
  readonly wrap: Interception['wrap'];
}

/** What interceptors do to handlers' results. */
export class Interceptors {
  private readonly found: Interceptor[];

  constructor(private readonly models: Models) {
    const { flow } = models;
    const { code } = flow;
    const { ts } = code;
    this.found = code.classes.flatMap((node) => {
      const mayBeOne = node.heritageClauses || node.members.some(({ name }) => name?.getText() === 'intercept');
      const methods = mayBeOne ? methodsOf(flow, { node, frame: NO_FRAME }, 'intercept') : undefined;
      if (!methods?.length) return [];
      const callbacks = methods.flatMap(({ node: method, frame }) =>
        code.below(method, ts.isCallExpression).flatMap((call) => {
          const operator = { node: call, frame };
          const callback = /^(?:tap|map|\w+Map)$/.test(flow.calleeName(operator) ?? '') && argumentOf(operator, 0);
          return callback ? (flow.functionsOf(callback) ?? methodsOf(flow, callback, 'next') ?? []) : [];
        }),
      );
      const changes: Write[] = [];
      const results: Write[] = [];
      for (const callback of callbacks) {
        const [result] = (callback.node as TS.SignatureDeclaration).parameters;
        const uses: readonly TS.Node[] = result ? code.referencesTo(result) : [];
        if (result) changes.push(...writesTo(flow, { node: result, frame: callback.frame }, 'any'));
        for (const value of flow.resultsOf(callback))
          results.push(
            ...withoutOld(flow, { kind: 'merge', value, places: [callback.node] }, (old) => uses.includes(old)),
          );
      }
      const isLocal = (reference: TS.Node) =>
        ts.findAncestor(reference, ts.isDecorator)?.getText().startsWith('@UseInterceptors');
      const isGlobal = !code.referencesTo(node).every(isLocal);
      const [changed, mapped] = [written(models, changes), written(models, results)];
      const isAlways =
        methods.length === 1 && flow.resultsOf(methods[0]!).flatMap((exit) => flow.sourcesOf(exit)).length === 1;
      const mappings = callbacks.filter(
        ({ node: callback }) => !/^tap\b/.test(ts.findAncestor(callback, ts.isCallExpression)?.getText() ?? ''),
      );
      const wrap = isAlways && mappings.length === 1 ? this.wrapperOf(mappings[0]!) : undefined;
      return { node, isGlobal, changed, mapped, wrap };
    });
  }

  /** Under `@RenderView` only what is changed in place counts. Nest's own `@Render` shows what they return. */
  of({ decorations }: Handler): Interception {
    const { flow } = this.models;
    const used = decorations
      .filter(({ name }) => name === 'UseInterceptors')
      .flatMap(({ node, frame }) =>
        (node as TS.CallExpression).arguments.flatMap((one) => itemsOf(flow, { node: one, frame })),
      )
      .flatMap((one) => flow.classFrame(one).self ?? []);
    const isPlain = decorations.some(({ name }) => name === 'Render');
    const active = this.found.filter(({ node, isGlobal }) => isGlobal || used.includes(node));
    const [only, other] = active.filter(({ changed, mapped }) =>
      [changed, mapped].some(({ members, open }) => open || members.size > 0),
    );
    if (isPlain && only?.wrap && !other && (used.includes(only.node) || this.isRegistered(only.node)))
      return { added: EMPTY, wrap: only.wrap };
    return { added: merged(active.flatMap(({ changed, mapped }) => (isPlain ? [changed, mapped] : [changed]))) };
  }

  /** For a callback such as `(data) => ({ data })`, which keeps nothing of the result at the top. */
  private wrapperOf(callback: Value): Interception['wrap'] {
    const { flow } = this.models;
    const { code } = flow;
    const { ts } = code;
    const [source, other] = flow.resultsOf(callback).flatMap((result) => flow.sourcesOf(result));
    const literal = source?.node;
    if (!literal || other || !ts.isObjectLiteralExpression(literal) || literal.properties.some(ts.isSpreadAssignment))
      return undefined;
    const [parameter] = (callback.node as TS.SignatureDeclaration).parameters;
    const uses: readonly TS.Node[] = parameter ? code.referencesTo(parameter) : [];
    const { members, open } = merged(this.models.of(source));
    return (result) => {
      const outcomes = code.outcomesOf(flow.typeOf(result)).map((type) => ({ ...result, type }));
      const filled = [...members].map(([name, member]) => {
        const values = member.values.flatMap((value) => (uses.includes(value.node) ? outcomes : value));
        return [name, { ...member, values }] as const;
      });
      return { members: new Map(filled), open };
    };
  }

  private isRegistered(node: TS.ClassLikeDeclaration): boolean {
    const { code } = this.models.flow;
    return code
      .referencesTo(node)
      .some(({ parent }) => /^\S*useGlobalInterceptors\(|^\{[^{}]*\bAPP_INTERCEPTOR\b/.test(parent.parent.getText()));
  }
}
