import { withoutHoles } from '../../engine/parse/expressions/preprocessing.js';
import { instructionAt } from '../../engine/parse/nodes.js';
import type { Span } from '../../engine/parse/source-text.js';
import { messageArguments } from '../walk/message-kinds.js';
import type { Scope } from '../walk/scope.js';
import type { Visit } from '../walk/visit.js';
import { patternsOf } from './operations.js';
import { isNumbered } from '../../i18n/syntax/argument-readers.js';
import { didYouMean } from '../../options/did-you-mean.js';
import type { MessageArgument } from '../project/message-arguments.js';
import {
  constantText,
  NULL,
  TEXT,
  isUnknown,
  mayBeAnything,
  nameOf,
  presentIn,
  union,
  type Shape,
  type Type,
  type Typed,
} from '../types/shapes/shape.js';
import type { Context } from '../walk/context.js';

/** Elsewhere, a page may be handing a message's pattern to a script. */
const READ_BY_PEOPLE = /^(?:u?text|title|alt|alt-title|placeholder|label|aria-label)$/;

/** Notes each key that a message may have. `args` is undefined if they are not given one by one. */
export function visitMessage(key: Typed, args: readonly Typed[] | undefined, at: Context, use?: Visit['use']): void {
  const { place, scope } = at;
  const span = key.span ?? place;
  const isShown =
    'operator' in place ? READ_BY_PEOPLE.test(instructionAt(place) ?? '') : place.source.mode !== 'JAVASCRIPT';
  for (const name of patternsOf(key).map((pattern) => withoutHoles(pattern, '*'))) {
    // The template first asks whether the message exists, or whether its caller gave a key at all.
    const isNoKey = /(?:^|[._-])(?:null|false|)$/.test(name) && !key.text?.includes(name || '\0');
    const isAskedFor = scope.facts.has(`#{${name}}`) || (isNoKey && (scope.isDead || scope.isGuardedHere));
    const kind = isAskedFor ? 'optional' : use === 'shown' && !isShown ? undefined : use;
    at.visit(at.occurrence('message', name, span), undefined, { args: use === 'shown' ? args : undefined, use: kind });
    if (args?.length && !name.includes('*')) checkArguments(name, span, args, at);
  }
}

/** What `#messages.msgOrNull(key)` gives. A test of it shows that the message exists. */
export function optionalMessage(key: Typed, result: Typed): Typed {
  return { ...result, type: union(TEXT, NULL), path: `#{${constantText(key)}}`, from: undefined };
}

/** Holds the arguments against what the message does with them. */
function checkArguments(name: string, span: Span, args: readonly Typed[], at: Context): void {
  const argumentsIn = ({ stack }: Scope) => messageArguments(at.project.facts.catalogue, name, stack);
  at.walk.dependOn(`#{${name}}`, argumentsIn);
  const report = ({ origin }: Typed, message: string, advice?: string): void =>
    at.report(span, { code: 'wrong-arguments', message, advice, origin, when: 'any' });
  for (const [parameter, { kind }] of argumentsIn(at.scope)) {
    const isPositional = isNumbered(parameter);
    const argument = args[isPositional ? Number(parameter) : 0];
    if (!argument || (!isPositional && (args.length > 1 || parameter.includes('.')))) continue;
    const holders = presentIn(argument.type);
    const type = isPositional ? argument.type : namedArgument(holders, parameter);
    if (!type) {
      const suggestion = didYouMean(
        parameter,
        holders.flatMap(({ declared }) => declared?.names() ?? []),
      );
      report(
        argument,
        `The message "${name}" reads {${parameter}}, which ${nameOf(holders)} does not have`,
        suggestion,
      );
    } else if (presentIn(type).length > 0 && !presentIn(type).some((shape) => suits(shape, kind))) {
      report(argument, `The message "${name}" needs a ${kind} for {${parameter}}, not ${nameOf(presentIn(type))}`);
    }
  }
}

/** The one object's property. What is no object is left to the check of how many arguments a message has. */
function namedArgument(holders: readonly Shape[], name: string): Type | undefined {
  if (
    holders.length === 0 ||
    isUnknown(holders) ||
    holders.some(({ kind, declared }) => kind !== 'object' || !declared)
  ) {
    return union();
  }
  const types = holders.flatMap(({ declared }) => declared!.property(name) ?? declared!.indexed() ?? []);
  return types.length > 0 ? union(types) : undefined;
}

function suits(shape: Shape, kind: MessageArgument['kind']): boolean {
  if ((kind !== 'number' && kind !== 'date') || shape.kind === 'unknown' || shape.kind === 'number') return true;
  if (shape.kind === 'text') return typeof shape.literal !== 'string' || /^\s*[-+.]?\d/.test(shape.literal);
  return kind === 'date' && (shape.kind === 'date' || (shape.kind === 'object' && mayBeAnything(shape)));
}
