import type { ExpressionUse } from '../../dialect.js';
import type { StandardNode } from '../../parse/expressions/ast.js';
import { asFragment } from '../../parse/expressions/braced-expressions.js';
import { hasHoles, holeAt, preprocess, splitAtHoles } from '../../parse/expressions/preprocessing.js';
import type { SourceText } from '../../parse/source-text.js';
import { WrittenValue } from '../../parse/written-value.js';
import type { Render } from '../../runtime/render.js';
import { capture } from '../code/capture.js';
import { concat, constant, constantText, variable, type Value } from '../code/value.js';
import { Emitter } from '../emitter.js';
import { Continuation } from '../units/continuation.js';
import { mustExist } from './fragment.js';
import { compileMessageItems, compileSplicedMessage } from './message.js';
import { compileStandard } from './standard.js';
import { fillHoles, type Translation } from './translation.js';

/** Compiles the expressions of one attribute. A splice that several of them share is worked out once. */
export class ExpressionSource {
  private readonly holes: Value[] = [];
  private value: WrittenValue | undefined;
  private readonly spliced = new Map<string, string>();
  /** The holes whose text is read as part of the expression. */
  private readonly messageHoles = new Set<number>();

  constructor(
    private readonly at: Emitter,
    private readonly scopedHelper: Translation['scopedHelper'],
  ) {}

  translation(use: ExpressionUse | undefined, written = this.at.place.source): Translation {
    return { at: this.at, written, holes: this.holes, use, scopedHelper: this.scopedHelper };
  }

  text(source: string): Value {
    return fillHoles(this.preprocess(source).text, this.translation(undefined));
  }

  expression(source: string, use: ExpressionUse | undefined): Value {
    const written = this.preprocess(source);
    const pieces = splitAtHoles(written.text);
    if (pieces.some((piece) => typeof piece === 'number' && this.messageHoles.has(piece)))
      return this.compileLater(pieces, use);
    return compileText(this.translation(use, written));
  }

  private preprocess(source: string): SourceText {
    return preprocess((this.value ??= new WrittenValue(this.at.place)).locate(source), (inner) => {
      if (!this.spliced.has(inner.text)) this.spliced.set(inner.text, this.splice(inner));
      return this.spliced.get(inner.text) as string;
    });
  }

  private splice(written: SourceText): string {
    const { at } = this;
    const node = at.unit.environment.parseExpression(written.text);
    const compile = (inner: StandardNode): Value => compileStandard(inner, this.translation('restricted', written));
    if (node.kind !== 'message') return this.asText(compile(node));
    const args = node.args.map(compile).map((arg) => (arg.kind === 'constant' ? arg : constant(this.asText(arg))));
    const message = at.hold(compileSplicedMessage(compile(node.key), args, at));
    this.messageHoles.add(this.holes.length);
    return holeAt(this.holes.push(message) - 1);
  }

  /** What the template itself wrote is pasted in. Anything else leaves a hole. */
  private asText(value: Value): string {
    const text = concat([this.at.hold(value)]);
    // An untrusted caller's text must not become code with this template's rights.
    const mayBeForeign = this.at.trusted && this.at.scope.timed;
    return (mayBeForeign ? undefined : constantText(text)) ?? holeAt(this.holes.push(text) - 1);
  }

  /** A spliced message is part of the expression, so that is compiled once for each translation. */
  private compileLater(pieces: readonly (string | number)[], use: ExpressionUse | undefined): Value {
    const { holes, scopedHelper, messageHoles } = this;
    const text = concat(
      pieces.map((piece) => {
        if (typeof piece === 'string') return constant(piece);
        return messageHoles.has(piece) ? (holes[piece] as Value) : constant(holeAt(piece));
      }),
    );
    const result = capture(this.at, (at) => {
      // The message may have been stored beside any template on the stack.
      const trusted = at.trusted && !at.scope.timed;
      const continuation = new Continuation(at);
      const holeValues = holes.map((_, index) => variable(`a[${index}]`, 'string'));
      const unitFor = (render: Render, expression: string): unknown =>
        continuation.unit(render, `expression ${use} ${holeValues.length} ${expression}`, [], (start) => {
          const inner = new Emitter(start.unit, start.scope, start.place, start.ops, trusted);
          const written = new WrittenValue(start.place).locate(expression);
          const value = compileText({ at: inner, written, holes: holeValues, use, scopedHelper });
          inner.run(`o=${inner.js(value)};`, 'output');
        });
      continuation.call(at, at.call(unitFor, 'r', text), `[${holes.map((hole) => at.js(hole)).join(',')}]`, 0);
    });
    return { kind: 'code', js: this.at.js(result), special: use === 'fragment' };
  }
}

function compileText(given: Translation): Value {
  const { at, use } = given;
  if (at.scope.timed) at.unit.checkClock();
  const translation = { ...given, written: use === 'fragment' ? asFragment(given.written) : given.written };
  const node = at.unit.environment.parseExpression(translation.written.text);
  const inner = use === 'lookup' || use === 'items' ? { ...translation, use: undefined } : translation;
  if (use === 'items' && node.kind === 'message') {
    const compile = (part: StandardNode): Value => compileStandard(part, inner);
    return at.timed(compileMessageItems(compile(node.key), node.args.map(compile), at));
  }
  const value = at.timed(compileStandard(node, inner, mustExist(node, use)), joinsText(node));
  return at.trusted || use === 'lookup' || value.kind !== 'code' ? value : { ...value, js: `r.given(${value.js})` };
}

/** A variable is passed on as it is, however long the model made it. */
function joinsText(node: StandardNode): boolean {
  if (node.kind === 'conditional') return joinsText(node.ifTrue) || joinsText(node.ifFalse);
  if (node.kind === 'default') return joinsText(node.value) || joinsText(node.fallback);
  return node.kind !== 'variable' && node.kind !== 'literal' && (node.kind !== 'text' || hasHoles(node.text));
}
