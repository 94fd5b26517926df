import type TS from 'typescript';
import type { OptionsInCode } from './app-options.js';
import type { Flow } from './code/flow.js';
import { methodsOf } from './code/literals.js';
import { argumentOf, NO_FRAME, type Value } from './code/value.js';

/** What the signed-in user may be. None if one of the ways to sign in does not say. */
export function findPrincipals(flow: Flow, options: OptionsInCode): TS.Type[] {
  const { code } = flow;
  const { ts } = code;
  const { module } = options;
  const own = module?.members.get('authentication')?.values;
  if (!own && module?.open !== false) return [];
  const types = own ? own.flatMap((value) => principalsOf(flow, value)) : usersOfRequests(flow);
  const users = types
    .flatMap((type) => code.outcomesOf(type))
    .filter((type) => !code.isNothing(type) && !(type.flags & (ts.TypeFlags.BooleanLike | ts.TypeFlags.Never)));
  const isKnown = (type: TS.Type): boolean => !code.isUnknown(type) && type.getProperties().length > 0;
  return users.every(isKnown) ? [...new Set(users)] : [];
}

/** Of the option `authentication`. Where it gives no principal, the engine makes one. */
function principalsOf(flow: Flow, option: Value): TS.Type[] {
  const { checker, ts } = flow.code;
  const unknown = [checker.getAnyType()];
  const sources = flow.resultsOfCalling(option)?.flatMap((result) => flow.sourcesOf(result));
  return (
    sources?.flatMap((source) => {
      if (flow.typeOf(source).getNonNullableType().flags & ts.TypeFlags.Never) return [];
      const principals = flow.memberOf(source, 'principal');
      return principals?.length ? principals.map((value) => flow.typeOf(value)) : unknown;
    }) ?? unknown
  );
}

/** What Passport and guards put in `request.user`. */
function usersOfRequests(flow: Flow): TS.Type[] {
  const { code } = flow;
  const { ts, checker } = code;
  const assigned = code.assignments.flatMap(({ left, right }) =>
    /(?:req(?:uest)?\b|\braw\b).*(?:\.user|\[['"]user['"]\])$/is.test(left.getText()) &&
    !/session/i.test(left.getText())
      ? { node: right, frame: NO_FRAME }
      : [],
  );
  const methods = code.classes.flatMap((node) => {
    const base = node.heritageClauses?.[0]?.getText() ?? '';
    const name = /\bPassportStrategy\b/.test(base)
      ? 'validate'
      : /\bPassportSerializer\b/.test(base) && 'deserializeUser';
    return name ? (methodsOf(flow, { node, frame: NO_FRAME }, name) ?? []) : [];
  });
  const callbacks = code
    .methodCalls('deserializeUser')
    .flatMap(
      ({ call }) =>
        flow.functionsOf(argumentOf({ node: call, frame: NO_FRAME }, 0) ?? { node: call, frame: NO_FRAME }) ?? [],
    );
  const given = [...methods, ...callbacks].flatMap((method) => {
    const done = (method.node as TS.SignatureDeclaration).parameters.at(-1);
    const calls = (done ? code.referencesTo(done) : []).flatMap((use) =>
      ts.isCallExpression(use.parent) && use.parent.expression === use ? { node: use.parent, frame: method.frame } : [],
    );
    return calls.length > 0 ? calls.flatMap((call) => argumentOf(call, 1) ?? []) : flow.resultsOf(method);
  });
  const express = checker.resolveName('Express', undefined, ts.SymbolFlags.Namespace, false);
  const user = express && checker.getExportsOfModule(express).find(({ name }) => name === 'User');
  // Passport declares it empty, for the application to fill in.
  const declared = (user ? [checker.getDeclaredTypeOfSymbol(user)] : []).filter(
    (type) => type.getProperties().length > 0,
  );
  return [...[...assigned, ...given].map((value) => flow.typeOf(value)), ...declared];
}
