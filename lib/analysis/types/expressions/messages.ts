import { isNumbered } from '../../../i18n/syntax/argument-readers.js';
import { didYouMean } from '../../../options/did-you-mean.js';
import type { MessageArgument } from '../../project/message-arguments.js';
import {
  mayBeAnything,
  constantText,
  isUnknown,
  nameOf,
  presentIn,
  union,
  type Shape,
  type Type,
  type Typed,
} from '../shapes/shape.js';
import type { Spot } from '../walk/spot.js';

/** Holds the arguments of `#{key(args)}` against what the message does with them. */
export function checkMessage(key: Typed, args: readonly Typed[], at: Spot): void {
  const name = constantText(key);
  if (name === undefined || args.length === 0) return;
  const report = (argument: Typed, message: string, suggestion?: string): void => {
    const site = at.site(`#{${name}}`, name);
    at.report(site, { code: 'wrong-arguments', message, suggestion, origin: argument.origin, scope: 'any' });
  };
  for (const [parameter, { kind }] of at.project.messageArguments(name, at.scope.stack)) {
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
