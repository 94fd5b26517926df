import { TemplateError } from '../../errors.js';
import type { TemplateMode } from '../../resources/template-mode.js';
import type { Node } from '../parse/nodes.js';
import type { Selection, Template } from '../parse/template.js';
import type { Trace } from '../runtime/failures.js';
import { MessageMemo } from '../runtime/messages/message-memo.js';
import type { Target } from '../runtime/render.js';
import type { Value } from './code/value.js';

interface Local {
  readonly name: string;
  readonly value: Value;
  readonly outer: Local | undefined;
}

/** The local that holds what `th:object` selected. */
export const SELECTED_OBJECT = 'th:object';

/** What the compiler knows at one point of a template. It has no counterpart at run time. */
export interface Scope {
  readonly locals: Local | undefined;
  /** The variable that holds the model. */
  readonly model: string;
  /** The page, then each template on the way here. */
  readonly stack: readonly Template[];
  /** The fragments that are open in this unit, and the innermost one's insertion. */
  readonly fragments: readonly Selection[];
  readonly via: Trace | undefined;
  /** What `th:inline` said, if anything. */
  readonly inline: TemplateMode | 'NONE' | undefined;
  /** The element around, if its text is code; or a script that a library cuts up before it runs the pieces. */
  readonly code: 'script' | 'style' | 'split-script' | undefined;
  /** An untrusted template is on the stack, so the clock is checked. */
  readonly timed: boolean;
  /** What `o` becomes: the result of the render, or an expression's value. */
  readonly output: Target | 'value';
  /** How many elements are open in this unit. */
  readonly nesting: number;
  /** Set while elements are only passed through, for their rules and locals. */
  readonly silence?: Silence;
}

export type Silence =
  /** The whole page, in search of its parts. These are by their offsets. */
  | { readonly page: Template; readonly parts: ReadonlyMap<number, Node>; readonly outside?: undefined }
  /** Just the elements that something was taken out of, which is rendered in the scope `outside`. */
  | { readonly outside: Scope };

export function pageScope(template: Template, output: Target): Scope {
  return {
    locals: undefined,
    model: 'm',
    stack: [template],
    fragments: [],
    via: undefined,
    inline: undefined,
    code: undefined,
    timed: !template.trusted,
    output,
    nesting: 0,
  };
}

/** Whether `o` is a `ByteWriter`, and not a string. */
export function writesBytes(output: Scope['output']): boolean {
  return output === 'bytes' || output === 'stream';
}

export function withLocal(scope: Scope, name: string, value: Value): Scope {
  return { ...scope, locals: { name, value, outer: scope.locals } };
}

export function findLocal(scope: Scope, name: string): Value | undefined {
  for (let local = scope.locals; local; local = local.outer) if (local.name === name) return local.value;
  return undefined;
}

/** The visible locals, or only those added since an outer scope. */
export function localsOf(scope: Scope, since?: Scope): Map<string, Value> {
  const visible = new Map<string, Value>();
  for (let local = scope.locals; local && local !== since?.locals; local = local.outer) {
    if (!visible.has(local.name)) visible.set(local.name, local.value);
  }
  return visible;
}

/** A dialect's own note, which expressions cannot read. */
export function isNote(name: string): boolean {
  return name.includes(':');
}

/** A template's own name for a local, which must not take the place of a note. */
export function checkLocalName(name: string): string {
  if (isNote(name)) throw new TemplateError(`A variable's name cannot have a colon, as "${name.slice(0, 100)}" has`);
  return name;
}

const MEMOS = new WeakMap<Scope['stack'], MessageMemo>();

/** Where messages are looked for: beside each template of the stack, outermost first. */
export function messageMemoOf({ stack }: Scope): MessageMemo {
  let memo = MEMOS.get(stack);
  if (!memo) MEMOS.set(stack, (memo = new MessageMemo([...new Set(stack)].map(({ loaded }) => loaded))));
  return memo;
}
