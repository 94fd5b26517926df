import { TemplateError } from '../../../errors.js';
import type { MessageOriginClass } from '../../../messages/message-resolver.js';
import type { SpringNode } from '../../parse/expressions/ast.js';
import { Fragment } from '../../runtime/fragment.js';
import { escapeArgument } from '../../runtime/messages/message-arguments.js';
import {
  fillMessage,
  findMessage,
  getMessage,
  getMessageItems,
  type MessageSite,
} from '../../runtime/messages/messages.js';
import { escapeHtml, escapeXml, plainText, type Escape } from '../../runtime/output/escape-markup.js';
import { callMethod, safeHtml } from '../../values/index.js';
import { capture } from '../code/capture.js';
import { literal, splittable } from '../code/to-js.js';
import { choice, code, concat, isText, mapOutcomes, type Value } from '../code/value.js';
import { insertFragment } from '../elements/insertion.js';
import type { Emitter } from '../emitter.js';
import { messageMemoOf } from '../scope.js';
import type { Translation } from './translation.js';

/** Turns `#{key(args)}` into code. */
export function compileMessage(
  key: Value,
  args: readonly Value[],
  translation: Translation,
  origin?: MessageOriginClass,
): Value {
  const { at } = translation;
  const { unit } = at;
  const site = siteOf(at, origin);
  const escape = argumentEscape(translation);
  const list = `[${args.map((arg) => at.js(compileArgument(arg, escape, at))).join(',')}]`;
  const result = (js: string): Value => ({ ...code(js, 'string'), isMarkup: escape !== undefined });
  return mapOutcomes(
    splittable(key, () => list, unit),
    (outcome) => {
      const known = outcome.kind === 'constant' ? plainText(outcome.value) : undefined;
      if (known === undefined) {
        const text = at.call(plainText, outcome, 'r');
        return result(at.call(escape ? getMarkupMessage : getMessage, 'r', unit.ref(site), text, list));
      }
      if (args.length === 0)
        return { kind: 'fixed', text: { message: { ...site, key: known, trace: at.trace }, escapes: [] } };
      const slot = unit.slot();
      const message = `(x[${slot}]??${at.call(fillMessage, 'r', 'x', `${slot}`, unit.ref(site), literal(known))})`;
      return result(`${message}.format(${list},r.timeZone)`);
    },
  );
}

/** `#messages.msg(key, …)` where it is written as markup. Its arguments are then escaped as those of `#{…}` are. */
export function compileMessagesCall(
  helper: Value,
  { name, args }: { readonly name: string; readonly args: readonly SpringNode[] },
  compile: (node: SpringNode) => Value,
  translation: Translation,
): Value | undefined {
  const { at } = translation;
  const escape = argumentEscape(translation);
  const [key, ...rest] = args;
  if (!escape || !key) return undefined;
  const vouch = (node: SpringNode): string => {
    if (node.kind === 'list' && name.endsWith('WithParams')) return `[${node.items.map(vouch).join(',')}]`;
    return at.js(
      mapOutcomes(compile(node), (outcome) =>
        isText(outcome) ? code(at.call(safeHtml, compileArgument(outcome, escape, at))) : outcome,
      ),
    );
  };
  const list = `[${[at.js(compile(key)), ...rest.map(vouch)].join(',')}]`;
  const js = at.call(callMethod, helper, literal(name), list, at.access);
  return name === 'msg' || name === 'msgWithParams' ? { ...code(js, 'string'), isMarkup: true } : code(js);
}

/** A message that is spliced into an expression. Its absent representation would put the key there, so it must exist. */
export function compileSplicedMessage(key: Value, args: readonly Value[], at: Emitter): Value {
  return code(lookUp(requireMessage, key, args, at), 'string');
}

/** A message that is iterated over, and so may be a list in its bundle. */
export function compileMessageItems(key: Value, args: readonly Value[], at: Emitter): Value {
  return code(lookUp(getMessageItems, key, args, at));
}

function lookUp(
  find: (...inputs: Parameters<typeof getMessage>) => unknown,
  key: Value,
  args: readonly Value[],
  at: Emitter,
): string {
  const site = at.unit.ref(siteOf(at));
  const list = args.map((arg) => at.js(compileArgument(arg, undefined, at)));
  return at.call(find, 'r', site, at.call(plainText, key, 'r'), `[${list.join(',')}]`);
}

/** How the arguments of a message are escaped here, if they are. */
export function argumentEscape({ at, use }: Translation): Escape | undefined {
  const { mode, template } = at.place.source;
  if (use !== 'markup' || mode === 'JAVASCRIPT' || mode === 'CSS') return undefined;
  return template.mode === 'HTML' ? escapeHtml : template.mode === 'XML' ? escapeXml : undefined;
}

function siteOf(at: Emitter, origin?: MessageOriginClass): MessageSite {
  at.unit.readsMessages = true;
  return { memo: messageMemoOf(at.scope), origin };
}

/** What the template wrote, and other messages, are markup already; only data is escaped. */
function compileArgument(arg: Value, escape: Escape | undefined, at: Emitter): Value {
  return mapOutcomes(arg, (outcome) => {
    if (outcome.kind === 'fixed' || (outcome.kind === 'constant' && typeof outcome.value !== 'object')) return outcome;
    if (outcome.kind === 'code' && outcome.isMarkup) return outcome;
    if (outcome.kind === 'concat')
      return escape ? concat(outcome.parts.map((part) => compileArgument(part, escape, at))) : outcome;
    const through = escape ?? (at.trusted ? undefined : plainText);
    const prepare = (value: Value): Value =>
      through ? code(at.call(escapeArgument, value, at.access, at.unit.ref(through))) : value;
    if (outcome.kind === 'fragment') return capture(at, (inner) => insertFragment(inner.hold(outcome), inner));
    if (outcome.kind !== 'code' || !outcome.special) return prepare(outcome);
    const rendered = capture(at, (inner) => {
      const held = inner.hold(outcome);
      const isFragment = `(${inner.js(held)} instanceof ${at.unit.ref(Fragment)})`;
      const markup = capture(inner, (innermost) => insertFragment(held, innermost));
      inner.run(`o=${inner.js(choice(isFragment, code(at.call(safeHtml, markup)), held))};`, 'output');
    });
    return prepare(rendered);
  });
}

function getMarkupMessage(...[render, site, key, args]: Parameters<typeof getMessage>): string {
  return findMessage(render, site, key, args) ?? escapeHtml(getMessage(render, site, key, args));
}

function requireMessage(...[render, site, key, args]: Parameters<typeof getMessage>): string {
  const text = findMessage(render, site, key, args);
  if (text === null) throw new TemplateError(`The message "${key}" is spliced in by __…__, but does not exist`);
  return text;
}
