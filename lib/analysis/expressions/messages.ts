import { withoutHoles } from '../../engine/parse/expressions/preprocessing.js';
import { instructionAt } from '../../engine/parse/nodes.js';
import type { Span } from '../../engine/parse/source-text.js';
import type { Template } from '../../engine/parse/template.js';
import { isNumbered } from '../../i18n/syntax/argument-readers.js';
import { MessageSyntaxError } from '../../i18n/syntax/message-syntax-error.js';
import { didYouMean } from '../../options/did-you-mean.js';
import { argumentsOf, type MessageArgument } from '../project/message-arguments.js';
import { entryOf, familiesSeenBy, type MessageCatalogue, type MessageFamily } from '../project/message-catalogue.js';
import {
  constantText,
  isUnknown,
  mayBeAnything,
  nameOf,
  NULL,
  presentIn,
  TEXT,
  union,
  type Shape,
  type Type,
  type Typed,
} from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import type { Scope } from '../walk/scope.js';
import type { Visit } from '../walk/visit.js';
import { patternsOf } from './operations.js';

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
    at.visit(at.occurrence('message', name, span), undefined, {
      args: use === 'shown' ? args : undefined,
      use: kind,
      owner: args?.[0],
    });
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

type Arguments = ReadonlyMap<string, MessageArgument>;

const NONE: Arguments = new Map();
const known = new WeakMap<MessageFamily, Map<string, Arguments>>();

/** What the translations of a key do with their arguments. */
export function messageArguments(catalogue: MessageCatalogue, key: string, stack: readonly Template[]): Arguments {
  for (const family of familiesSeenBy(stack, catalogue)) {
    const byKey = known.get(family) ?? new Map<string, Arguments>();
    known.set(family, byKey);
    const found = byKey.get(key) ?? argumentsIn(family, key);
    if (found) return byKey.set(key, found).get(key)!;
  }
  return NONE;
}

function argumentsIn({ files }: MessageFamily, key: string): Arguments | undefined {
  const entries = files.flatMap((file) => entryOf(key, file) ?? []);
  const all = new Map<string, MessageArgument>();
  for (const entry of entries) {
    try {
      for (const [name, argument] of argumentsOf(entry)) {
        if ((all.get(name)?.kind ?? 'any') === 'any') all.set(name, argument);
      }
    } catch (error) {
      if (!(error instanceof MessageSyntaxError)) throw error;
    }
  }
  return entries.length > 0 ? all : undefined;
}
