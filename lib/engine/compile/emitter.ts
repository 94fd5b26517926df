import { NeedsCallerError, TemplateError } from '../../errors.js';
import type { Place } from '../parse/source-text.js';
import { PlacedFailure, placeFailure, raise, type Trace } from '../runtime/failures.js';
import { escapeHtml, textOrNumber } from '../runtime/output/escape-markup.js';
import { Deferred } from '../runtime/parts/way.js';
import { and, not } from './code/conditions.js';
import { waits, type Op } from './code/ops.js';
import { call, jsOf, toCode } from './code/to-js.js';
import { choice, code, concat, constantText, variable, weightOf, type Code, type Value } from './code/value.js';
import { writesBytes, type Scope } from './scope.js';
import type { UnitBuilder } from './unit-builder.js';

/** A heavier value loses its structure when it is held, or each use of a local would repeat all of it. */
const HEAVIEST_VALUE = 32;
/** Just under the size from which V8 gives a two-byte string memory pages of its own, which are slow to get. */
const LONGEST_UNJOINED = 60_000;
/** Whatever is done with a longer constant is done at run time, where the clock sees it. */
const LONGEST_UNTIMED = 1000;

/** Writes the code for one place in a template. */
export class Emitter {
  /** The name inside the place that is being compiled, if any. */
  focus: Place | undefined = undefined;

  constructor(
    readonly unit: UnitBuilder,
    public scope: Scope,
    public place: Place,
    public ops: Op[],
    /** Lower than the template's own for an expression that was written elsewhere. */
    private readonly mayBeTrusted = true,
  ) {}

  get trusted(): boolean {
    return this.mayBeTrusted && this.place.source.template.trusted;
  }

  get trace(): Trace {
    return { place: this.place, via: this.scope.via };
  }

  get focusTrace(): Trace {
    return { place: this.focus ?? this.place, via: this.scope.via };
  }

  /** A call whose own failure points at the focus. It must take `last` as its last argument, in the place of `input`. */
  pointed(call: (last: string) => string, input = this.access): string {
    if (!this.focus) return call(input);
    const blame = (trace: Trace): string => this.unit.blame(trace).slice(0, -1);
    return `(t1=${call(`(${blame(this.focusTrace)},${input})`)},${blame(this.trace)},t1)`;
  }

  /** JavaScript for what expressions here may do. */
  get access(): string {
    return this.trusted ? 'r.trustedAccess' : 'r';
  }

  /** Statements for wherever work can repeat, which hold it to the limits. */
  get checkpoint(): string {
    const { output, timed } = this.scope;
    const { outputLength } = this.unit.environment.limits;
    const length =
      output === 'string'
        ? `if(o.length>${Math.min(outputLength, LONGEST_UNJOINED)})o=r.setAside(o);`
        : `if(o.length>${outputLength})r.refuse("outputLength");`;
    return timed ? `${length}r.tick();` : length;
  }

  /** An emitter for the same place, that writes elsewhere or sees other locals. */
  fork(ops: Op[], scope = this.scope): Emitter {
    return new Emitter(this.unit, scope, this.place, ops, this.mayBeTrusted);
  }

  js(value: Value): string {
    return jsOf(value, this.unit);
  }

  call(target: (...inputs: never[]) => unknown, ...inputs: (Value | string)[]): string {
    return call(target, inputs, this.unit);
  }

  run(js: string, kind: 'run' | 'output' = 'run', trace = this.trace): void {
    this.unit.size++;
    this.ops.push({ kind, js: this.unit.blame(trace) + js });
  }

  /** Works a value out now, once, and keeps what is known of its structure. */
  hold(value: Value, when = 'true'): Value {
    if (value.kind !== 'code' && weightOf(value) > HEAVIEST_VALUE) return this.hold(toCode(value, this.unit), when);
    switch (value.kind) {
      case 'code': {
        if (value.held) return value;
        if (value.unfold)
          return this.hold(
            value.unfold((input) => this.hold(input, when)),
            when,
          );
        if (value.unescaped && writesBytes(this.scope.output)) {
          const unescaped = this.js(this.hold(code(this.call(textOrNumber, value.unescaped, 'r')), when));
          return { ...variable(this.call(escapeHtml, unescaped), 'string'), unescaped };
        }
        const js = when === 'true' ? value.js : `${when}?${value.js}:undefined`;
        const name = this.unit.variable();
        const held = { ...variable(name, value.type, value.special), enumType: value.enumType };
        if (this.scope.silence) return this.defer(js, held);
        this.run(`const ${name}=${js};`);
        return held;
      }
      case 'choice': {
        const test = this.holdTest(value.test, when);
        return choice(test, this.hold(value.ifTrue, and(when, test)), this.hold(value.ifFalse, and(when, not(test))));
      }
      case 'concat':
        return concat(value.parts.map((part) => this.hold(part, when)));
      case 'fragment':
        return { ...value, args: value.args.map((arg) => this.hold(arg, when)) };
      default:
        return value;
    }
  }

  /** A statement that runs although its element is only passed through. It knows the `Way` there as `w`. */
  act(js: string): void {
    this.ops.push({ kind: 'run', js, inSilence: 'acts' });
  }

  /** Statements whose failure does not end a pass through the page, unless an untrusted template is out of time. */
  tried(js: string, otherwise: string): string {
    const [start, stop] = this.scope.timed ? ['r.startClock();', 'r.stopClock();'] : ['', ''];
    return `${start}try{${js}}catch(error){${otherwise}}${stop}`;
  }

  /** What waits cannot be put off. Only a fragment that may hold a part is worth finding at once. */
  private defer(js: string, held: Code): Code {
    const { js: name, special } = held;
    const { timed, silence } = this.scope;
    let [before, work] = ['', timed ? `r.clocked((t0,t1)=>${js})` : js];
    if (waits(js) && special && !silence?.outside) {
      const found = this.tried(`${name}o=end({value:${js}});`, `${name}o=end({failure:{error}});`);
      before = `let ${name}o;{const end=r.witness.begin();${found}}`;
      work = `r.witness.rely(${name}o)`;
    } else if (waits(js)) {
      work = 'r.witness.doubt("a value that must be waited for")';
    }
    const deferred = `new ${this.unit.ref(Deferred)}(r.witness,(t0,t1)=>${work},${this.unit.ref(this.trace)})`;
    this.ops.push({ kind: 'run', js: `${before}const ${name}=${deferred};`, inSilence: 'declares' });
    return { ...held, js: `${name}.get()`, deferred: name };
  }

  /** In an untrusted template, reads the clock once the value is worked out. A text that it `builds` is bounded. */
  timed(value: Value, builds = false): Value {
    const isFree = value.kind === 'constant' && (constantText(value)?.length ?? 0) <= LONGEST_UNTIMED;
    if (this.trusted || isFree || value.kind === 'fragment' || value.kind === 'status') return value;
    const plain = toCode(value, this.unit);
    return { ...plain, js: `r.${builds ? 'built' : 'tick'}(${plain.js})`, held: false };
  }

  holdTest(test: string, when = 'true'): string {
    return /^(?:true|false|v\d+)$/.test(test) ? test : this.js(this.hold(code(test, 'boolean'), when));
  }

  /** A value that fails if it is ever worked out. As in Thymeleaf, a mistake in a branch that is not taken is none. */
  failure(error: unknown, dependsOnCaller = error instanceof NeedsCallerError): Value {
    if (this.unit.outOfTime) throw error;
    const failure = typeof error === 'string' ? new TemplateError(error) : error;
    this.report(failure, dependsOnCaller);
    return code(this.call(raise, this.unit.ref(this.focus ? new PlacedFailure(failure, this.focusTrace) : failure)));
  }

  fail(error: unknown): void {
    const located = error instanceof TemplateError && error.line !== undefined;
    this.run(`${this.js(this.failure(error))};`, 'run', { ...this.trace, continues: located });
  }

  report(failure: unknown, dependsOnCaller = false): void {
    const { inspector } = this.unit.settings;
    inspector?.(placeFailure(failure, { ...this.focusTrace, continues: true }) as TemplateError, dependsOnCaller);
  }
}

/** JavaScript for a `Deferred` of the value, where an element is only passed through. */
export function deferredJs(value: Value, at: Emitter): string {
  return (at.hold({ ...toCode(value, at.unit), held: false }) as Code).deferred as string;
}
