import type { Expression, ExpressionBuilder, ExpressionUse } from '../../engine/dialect.js';
import { propertyOf } from '../../engine/dialects/security/principal.js';
import { failAssertion, isOpen, newSwitch, take } from '../../engine/dialects/standard/flow.js';
import type { Attribute, Element } from '../../engine/parse/nodes.js';
import type { SourceText } from '../../engine/parse/source-text.js';
import { WrittenValue } from '../../engine/parse/written-value.js';
import { standardEquals } from '../../engine/values/index.js';
import type { TemplateMode } from '../../resources/template-mode.js';
import { equality, judgeCondition } from '../expressions/comparisons.js';
import { visitMessage } from '../expressions/messages.js';
import { both, NO_FACTS, testOf, truth } from '../expressions/narrowing.js';
import { choose, join } from '../expressions/operations.js';
import { checkRule, checkUserProperty } from '../expressions/security.js';
import { evaluateSource, splicedText } from '../expressions/standard.js';
import { ANYTHING, constant, TEXT, typed, UNKNOWN, type Facts, type Typed } from '../shapes/shape.js';
import { Context, type Hearing } from './context.js';
import { problemOf } from './engine-errors.js';
import { behind, type Scope } from './scope.js';
import type { Walk } from './walk.js';

/** What a dialect's own function gives at each render. */
export const COMPUTED = typed(UNKNOWN);
/** What ends the render. */
const FAILURE = typed(UNKNOWN);

/** What follows from none of a switch's cases so far having been taken. */
interface Switch {
  passed: Facts | undefined;
}

/** What the built-in processors' own functions mean for types. */
const MEANINGS = new Map<unknown, (inputs: readonly Typed[], at: Context) => Typed>([
  [standardEquals, ([subject, value], at) => truth(equality(subject!, value!, 'standard', at))],
  [newSwitch, () => constant({ passed: NO_FACTS } satisfies Switch)],
  [isOpen, ([state]) => truth({ ifTrue: (state!.constant!.value as Switch).passed, ifFalse: NO_FACTS })],
  [
    take,
    ([state, fits]) => {
      const cases = state!.constant!.value as Switch;
      cases.passed = both(cases.passed, testOf(fits!).ifFalse);
      return fits!;
    },
  ],
  [failAssertion, () => FAILURE],
  [propertyOf, ([, path], at) => checkUserProperty(path!, at)],
]);

export function typedOf(given: Expression | string): Typed {
  return typeof given === 'string' ? constant(given) : (given as Typed);
}

/** What dialects make their expressions with, when types are wanted and not code. */
export class TypedBuilder implements ExpressionBuilder {
  readonly use = undefined;
  /** The attribute in hand only tests its expression. */
  protected isTest = false;
  protected hearing: Hearing = 'all';
  /** An expression that does not parse is reported, and not thrown as the compiler would. */
  protected recovers = false;
  protected value: WrittenValue | undefined;

  constructor(
    protected place: Attribute | Element,
    protected scope: Scope,
    protected readonly walk: Walk,
  ) {}

  get templateMode(): TemplateMode {
    return this.place.source.mode;
  }

  get trusted(): boolean {
    return this.place.source.template.trusted;
  }

  protected get at(): Context {
    return new Context(this.walk, this.scope, this.place, this.isTest, this.hearing);
  }

  expression(source: string, use?: ExpressionUse): Typed {
    if (source === '' && 'operator' in this.place && this.place.operator === '') return constant(null);
    return evaluateSource(this.written(source), use, this.at, this.recovers);
  }

  expressionOn(_selected: Expression, source: string): Typed {
    checkRule(this.written(source), this.at);
    return COMPUTED;
  }

  report(problem: Error): void {
    this.at.report(this.place, problemOf(problem, this.at));
  }

  text(source: string): Typed {
    return splicedText(this.written(source), this.at);
  }

  constant(value: unknown): Typed {
    return constant(value);
  }

  peek(value: Expression): unknown {
    return typedOf(value).constant?.value;
  }

  compute(work: unknown, ...inputs: Expression[]): Typed {
    return MEANINGS.get(work)?.(inputs.map(typedOf), this.at) ?? COMPUTED;
  }

  concat(...parts: (Expression | string)[]): Typed {
    return join(parts.map(typedOf));
  }

  choose(test: Expression, ifTrue: Expression | string, ifFalse: Expression | string): Typed {
    const [condition, first, second] = [typedOf(test), typedOf(ifTrue), typedOf(ifFalse)];
    if (second === FAILURE) this.scope = behind(this.scope, testOf(condition));
    else judgeCondition(condition, this.at);
    return test === COMPUTED ? COMPUTED : choose(testOf(condition), first, second);
  }

  escape(): Typed {
    return typed(TEXT);
  }

  local(name: string): Typed | undefined {
    return this.at.local(name);
  }

  message(key: Expression | string, args: readonly Expression[] = [], origin?: unknown): Typed {
    // The key may be in the bundle of that class.
    const value = { ...typedOf(key), span: this.place };
    visitMessage(value, args.map(typedOf), this.at, origin ? 'optional' : undefined);
    return typed(TEXT);
  }

  context(): Typed {
    return ANYTHING;
  }

  variables(): Typed {
    return ANYTHING;
  }

  protected written(source: string): SourceText {
    return (this.value ??= new WrittenValue(this.place)).locate(source);
  }
}
