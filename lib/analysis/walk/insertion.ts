import { checkFragment, insertedNodes, type Insertion } from '../../engine/compile/elements/insertion.js';
import { argumentNames, parameterNames, signatureOf } from '../../engine/compile/elements/signature.js';
import { PieceFinder } from '../../engine/parse/expressions/scanning.js';
import type { Attribute, Node } from '../../engine/parse/nodes.js';
import { fragmentNameOf } from '../../engine/parse/selectors/parse-selector.js';
import type { Span } from '../../engine/parse/source-text.js';
import { isSibling } from '../../engine/values/access/missing-names.js';
import { closest } from '../../options/did-you-mean.js';
import { reportNullFragment } from '../expressions/fragments.js';
import { isNullish, isOpaque, type FragmentCall, type Typed } from '../shapes/shape.js';
import type { Context } from './context.js';
import { attempt, problemOf } from './engine-errors.js';
import { under, withLocal, type Scope } from './scope.js';

const MOST_OPEN_FRAGMENTS = 16;

/** Walks each fragment that a value may be, in the scope in which its caller shows it. */
export function insertAll(
  value: Typed,
  at: Context,
  insertion: Insertion,
  walkNodes: (nodes: readonly Node[], scope: Scope) => void,
): void {
  const { walk, place } = at;
  if (value.type.some(isNullish) || !value.type.some(isOpaque)) {
    try {
      checkFragment(value.type.some(isNullish) ? null : value);
    } catch (error) {
      reportNullFragment(value, error, at);
    }
  }
  for (const { fragment, chosenIf } of value.type) {
    if (!fragment?.selection) continue;
    const { selection } = fragment;
    const roundsIn = ({ fragments }: Scope): number => fragments.filter((open) => open === selection.nodes).length;
    walk.dependOn(selection.nodes, roundsIn);
    // A fragment that inserts itself may do so with another type, but seldom with a third.
    if (roundsIn(at.scope) > 1 || at.scope.fragments.length >= MOST_OPEN_FRAGMENTS) continue;
    const outer = withArguments(fragment, under(chosenIf, at.scope), at, insertion);
    const nodes = attempt(() => insertedNodes(selection, insertion, place), fragment.span, at);
    const { mark } = walk;
    walkNodes(nodes ?? [], {
      ...outer,
      isGuardedHere: false,
      stack: [...outer.stack, selection.template],
      fragments: [...outer.fragments, selection.nodes],
      via: { place, via: outer.via },
      inline: undefined,
    });
    if (fragment.names) judgeNames(fragment, mark, at);
  }
}

export function withArguments(call: FragmentCall, outer: Scope, at: Context, { hidden, arrange }: Insertion): Scope {
  const { selection, names, args } = call;
  if (!selection) return outer;
  const declared = parametersOf(signatureOf(selection.nodes[0]));
  try {
    return argumentNames(selection, names, args.length, arrange !== undefined).reduce((scope, name, index) => {
      const value = { ...args[index]!, path: args[index]!.path ?? at.project.newPath() };
      const [written, declaredAt = written] = [call.nameSpans[index], declared.get(name)];
      if (written) at.visit(at.occurrence('local', name, written), undefined, { value, declaredAt });
      return hidden?.includes(name) ? scope : withLocal(scope, name, value, declaredAt);
    }, outer);
  } catch (error) {
    const parameters = [...declared.keys()];
    const meanings = names?.map((name) => (parameters.includes(name) ? undefined : meaningOf(name, parameters, call)));
    const index = meanings?.findIndex(Boolean) ?? -1;
    const occurrence = at.occurrence('other', names?.[index] ?? '', call.nameSpans[index] ?? call.span);
    at.visit(occurrence, { ...problemOf(error, at), meant: meanings?.[index] });
    return { ...outer, isOpen: true };
  }
}

export function fragmentNameSpan({ source, value, valueOffset }: Attribute): Span {
  const name = fragmentNameOf(value);
  const offset = valueOffset + Math.max(0, value.indexOf(name));
  return { source, offset, end: offset + name.length };
}

/** Where a signature such as `card(title, body)` has each of its parameters. */
export function parametersOf(signature: Attribute | undefined): Map<string, Span> {
  if (!signature?.value.includes('(')) return new Map();
  const { source, value, valueOffset } = signature;
  const pieces = new PieceFinder(value);
  pieces.find('(');
  return new Map(
    parameterNames(value).map((name) => {
      const offset = valueOffset + pieces.find(name);
      return [name, { source, offset, end: offset + name.length }];
    }),
  );
}

/** An argument that the fragment never reads is a mistake if the fragment reads a name much like it. */
function judgeNames(call: FragmentCall, mark: number, at: Context): void {
  const visits = at.walk.visits(({ kind }) => kind === 'variable', mark);
  const read = new Set(visits.map(({ occurrence }) => occurrence.name));
  const parameters = parametersOf(signatureOf(call.selection?.nodes[0]));
  for (const [index, name] of call.names!.entries()) {
    const meant = read.has(name) || parameters.has(name) ? undefined : meaningOf(name, read, call);
    if (meant === undefined || parameters.has(meant)) continue;
    const message = `The fragment never reads "${name}"`;
    const occurrence = at.occurrence('other', name, call.nameSpans[index]!);
    at.visit(occurrence, { code: 'fragment-arguments', message, meant, when: 'always' });
  }
}

function meaningOf(name: string, known: Iterable<string>, { names }: FragmentCall): string | undefined {
  return closest(
    name,
    [...known].filter((other) => !names!.includes(other) && !isSibling(name, other)),
  );
}
