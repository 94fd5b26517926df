import type TS from 'typescript';
import type { Flow } from '../code/flow.js';
import { methodsOf } from '../code/literals.js';
import { NO_FRAME, valueOfProperty, type Value } from '../code/value.js';
import { before, writesTo, type Write } from '../code/writes.js';
import type { Answers } from './answers.js';
import type { Rendering } from './handler-renders.js';
import { EMPTY, merged, OPEN, type Model, type Models } from './models.js';

/** What the shared models give to every view, and the views that they put in another's place. */
export function sharedValues(
  answers: Answers,
  listed: readonly Value[] | undefined,
): { model: Model; renderings: Rendering[] } {
  const { models } = answers;
  const { flow } = models;
  const { code } = flow;
  const { ts } = code;
  const isMade = ({ node, type }: Value): boolean => {
    // An abstract class is a token for one of its subclasses.
    const isConcrete = ts.isClassLike(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract);
    return !type && (isConcrete || ts.isNewExpression(node) || ts.isObjectLiteralExpression(node));
  };
  const others = listed?.every(isMade)
    ? []
    : code.classes.filter((node) => code.isA(code.checker.getTypeAtLocation(node), 'SharedModel'));
  const entries = [...(listed ?? []).filter(isMade), ...others.map((node) => ({ node, frame: NO_FRAME }))];
  const renderings: Rendering[] = [];
  const parts = entries.flatMap((entry) => {
    const [attributes, hooks] = ['attributes', 'beforeRender'].map((name) => methodsOf(flow, entry, name));
    if (!attributes || !hooks) return OPEN;
    const given = attributes.flatMap((method) => {
      const { type: annotation } = method.node as TS.SignatureDeclaration;
      const type = annotation && code.checker.getTypeFromTypeNode(annotation);
      // `ModelSource`, the type that the base class has, says nothing.
      const said = type && !code.outcomesOf(type).some((one) => code.isUnknown(one)) ? { ...method, type } : undefined;
      const results = flow.resultsOf(method).flatMap((result) => answers.of(result, said));
      return results.map(({ model }) => from(models, method.node, model));
    });
    const writes = hooks.flatMap(({ node, frame }) => {
      const [parameter] = (node as TS.SignatureDeclaration).parameters;
      return parameter ? writesTo(flow, { node: parameter, frame }, 'answer') : [];
    });
    for (const write of writes) {
      const origin = code.originOf(write.places[0]!);
      for (const named of write.kind === 'view' ? answers.viewsOf(write.value) : [])
        renderings.push({ ...named, model: OPEN, origin, kind: 'request' });
    }
    return [...given, written(models, writes)];
  });
  // One that comes from another package may give anything.
  const isForeign = listed?.some((entry) => !isMade(entry)) && others.length === 0;
  return { model: merged([...parts, isForeign ? OPEN : EMPTY]), renderings };
}

/** What the code is seen to put in `res.locals`, `reply.locals` and `app.locals`. */
export function localValues(models: Models): Model {
  const { flow } = models;
  const { code } = flow;
  const { ts } = code;
  const uses = code.named('locals').flatMap((word): readonly TS.Node[] => {
    const { parent } = word;
    if (ts.isPropertyAccessExpression(parent)) return parent.name === word ? [parent] : [];
    return ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === word
      ? code.referencesTo(parent)
      : [];
  });
  const isOld = (node: TS.Node): boolean => uses.includes(node);
  const direct = uses.flatMap((node) =>
    flow.forEachCaller((frame) => [
      written(
        models,
        writesTo(flow, { node, frame }, 'object').flatMap((write) => withoutOld(flow, write, isOld)),
      ),
    ]),
  );
  const set = code.methodCalls('setLocal').flatMap(({ call }): Write[] => {
    const [name, value] = call.arguments.map((node) => ({ node, frame: NO_FRAME }));
    return name && value ? [{ kind: 'set', name, value, places: [call] }] : [];
  });
  return merged([...direct, written(models, set)]);
}

/** What `old = { ...old, name }` or `old = old ?? {}` adds. */
export function withoutOld(flow: Flow, write: Write, isOld: (node: TS.Node) => boolean): Write[] {
  const { ts } = flow.code;
  if (write.kind !== 'merge') return [write];
  const { places } = write;
  return flow.sourcesOf(write.value).flatMap((source): Write[] => {
    const { node, frame, via } = source;
    if ([source, ...via].some((passed) => isOld(passed.node))) return [];
    const spreads = !source.type && ts.isObjectLiteralExpression(node) && node.properties.some(ts.isSpreadAssignment);
    if (!spreads || places.includes(node)) return [{ ...write, value: source.declared ?? source }];
    return node.properties.flatMap((property): Write[] => {
      if (ts.isSpreadAssignment(property))
        return withoutOld(
          flow,
          { kind: 'merge', value: { node: property.expression, frame }, places: [...places, node] },
          isOld,
        );
      const name = ts.isComputedPropertyName(property.name)
        ? { node: property.name.expression, frame }
        : property.name.text;
      return [{ kind: 'set', name, value: valueOfProperty(ts, property, frame), places }];
    });
  });
}

/** Whether such a write happens for a given view cannot be told, so none counts as optional. */
export function written(models: Models, writes: readonly Write[]): Model {
  const each = before(models.flow.code, writes).map((write) =>
    from(models, write.places[0]!, models.after(EMPTY, [{ ...write, condition: undefined }])),
  );
  return merged(each);
}

function from({ flow }: Models, node: TS.Node, { members, open }: Model): Model {
  const origin = flow.code.originOf(node);
  return { open, members: new Map([...members].map(([name, member]) => [name, { ...member, origin }])) };
}
