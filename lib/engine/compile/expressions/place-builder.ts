import type { MessageOriginClass } from '../../../messages/message-resolver.js';
import type { TemplateMode } from '../../../resources/template-mode.js';
import type { Expression, ExpressionBuilder, ExpressionUse } from '../../dialect.js';
import { escapeHtml, escapeXml, type Escape } from '../../runtime/output/escape-markup.js';
import { PlaceContext, type PlaceFacts } from '../../runtime/place-context.js';
import { truthOf } from '../code/conditions.js';
import { escaped } from '../code/ops.js';
import { choice, code, concat, constant, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { findLocal, messageMemoOf, SELECTED_OBJECT, withLocal } from '../scope.js';
import { ExpressionSource } from './expression-source.js';
import { argumentEscape, compileMessage } from './message.js';
import { REFUSES_TYPOS } from './name-checks.js';
import type { Translation } from './translation.js';
import { allVariables, selectedObject } from './variables.js';

/** Outside the compiler a value is an opaque `Expression`. */
export function valueOf(given: Expression | string): Value {
  return typeof given === 'string' ? constant(given) : (given as Value);
}

function scopedHelper(name: string, { at, use }: Translation): Value | undefined {
  const helper = at.unit.environment.dialects.scopedHelpers.get(name);
  return helper && valueOf(helper(new PlaceBuilder(at, use)));
}

/** What dialects make their expressions with. */
export class PlaceBuilder implements ExpressionBuilder {
  /** The use of the expression that this builder makes a part of. */
  readonly use: ExpressionUse | undefined;
  private source: ExpressionSource;

  constructor(
    protected readonly at: Emitter,
    use?: ExpressionUse,
  ) {
    this.use = use;
    this.source = new ExpressionSource(at, scopedHelper);
  }

  get templateMode(): TemplateMode {
    return this.at.place.source.mode;
  }

  get trusted(): boolean {
    return this.at.trusted;
  }

  expression(source: string, use?: ExpressionUse): Value {
    return this.source.expression(source, use);
  }

  expressionOn(selected: Expression, source: string, finish: (selected: never, value: never) => unknown): Value {
    const { at } = this;
    const held = at.hold(valueOf(selected));
    const scope = withLocal(withLocal(at.scope, SELECTED_OBJECT, held), REFUSES_TYPOS, constant(true));
    const inner = new PlaceBuilder(at.fork(at.ops, scope));
    return this.compute(finish, held, inner.expression(source));
  }

  report(problem: Error): void {
    this.at.report(problem);
  }

  text(source: string): Value {
    return this.source.text(source);
  }

  constant(value: unknown): Value {
    return constant(value ?? null);
  }

  peek(given: Expression): unknown {
    const value = valueOf(given);
    return value.kind === 'constant' ? value.value : undefined;
  }

  compute(work: (...values: never[]) => unknown, ...inputs: Expression[]): Value {
    const { at } = this;
    const values = inputs.map(valueOf);
    if (at.trusted) return code(at.call(work, ...values));
    return code(`r.worked(${at.call(work, ...values.map((value) => `r.given(${at.js(value)})`))})`);
  }

  concat(...parts: (Expression | string)[]): Value {
    return concat(parts.map(valueOf));
  }

  choose(test: Expression, ifTrue: Expression | string, ifFalse: Expression | string): Value {
    return choice(truthOf(valueOf(test), this.at.unit), valueOf(ifTrue), valueOf(ifFalse));
  }

  escape(value: Expression): Value {
    return escaped(valueOf(value), this.markupEscape, this.at.unit);
  }

  local(name: string): Value | undefined {
    return name === SELECTED_OBJECT ? selectedObject(this.at) : findLocal(this.at.scope, name);
  }

  message(key: Expression | string, args: readonly Expression[] = [], origin?: MessageOriginClass): Value {
    return compileMessage(valueOf(key), args.map(valueOf), this.source.translation(this.use), origin);
  }

  context(): Value {
    const { scope, unit } = this.at;
    unit.readsMessages = true;
    const facts: PlaceFacts = {
      templates: scope.stack.map(({ name, mode }) => ({ name, mode })),
      memo: messageMemoOf(scope),
      trusted: this.trusted,
      writesMarkup: argumentEscape(this.source.translation(this.use)) !== undefined,
    };
    return code(`(new ${unit.ref(PlaceContext)}(r,${unit.ref(facts)}))`);
  }

  variables(): Value {
    return allVariables(this.source.translation(this.use));
  }

  protected get markupEscape(): Escape {
    return this.templateMode === 'XML' ? escapeXml : escapeHtml;
  }

  /** Splices are shared within one attribute only. */
  protected forgetSplices(): void {
    this.source = new ExpressionSource(this.at, scopedHelper);
  }
}
