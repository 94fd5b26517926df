import { TemplateError } from '../../../errors.js';
import { WarningLog } from '../../../resources/warning-log.js';
import type { Place } from '../../parse/source-text.js';
import { asValue, Lazy } from '../../values/index.js';
import { placeFailure, type Trace } from '../failures.js';

// A part of a page, or a piece that a layout takes, is rendered without the elements around it. Those are passed
// through in silence: their conditions become a `Way`, and their values are worked out only if something asks.

/** Something that may be different on the whole page. Finding out can be costly, so it waits until a rule asks. */
export interface Doubt {
  readonly subject: string;
  readonly isReal: () => boolean;
}

/** What a piece of work has depended on. */
interface Reliance {
  readonly doubts: Set<Doubt>;
  asksUser: boolean;
}

export interface Outcome extends Reliance {
  readonly value?: unknown;
  readonly failure?: { readonly error: unknown };
}

const warnings = new WarningLog();

/** The answer where it is not known whether the whole page would show something. */
export function notShown({ source, offset }: Place, reason: string): false {
  const { template, line } = source.locate(offset);
  warnings.once(`The element in "${template}", line ${line}, is not shown, as a rule cannot be judged: ${reason}`);
  return false;
}

/** Follows what the values of one render depend on. */
export class Witness {
  current: Reliance = { doubts: new Set(), asksUser: false };

  watch(work: () => unknown): Outcome {
    const end = this.begin();
    try {
      return end({ value: work() });
    } catch (error) {
      return end({ failure: { error } });
    }
  }

  /** `watch` in two halves, for work that waits. */
  begin(): (result: Pick<Outcome, 'value' | 'failure'>) => Outcome {
    const outer = this.current;
    const inner = (this.current = { doubts: new Set(), asksUser: false });
    return (result) => {
      this.current = outer;
      return { ...inner, ...result };
    };
  }

  /** Makes the work in progress depend on all that the outcome does, and gives its value. */
  rely({ doubts, asksUser, value, failure }: Outcome): unknown {
    for (const doubt of doubts) this.current.doubts.add(doubt);
    this.current.asksUser ||= asksUser;
    if (failure) throw failure.error;
    return value;
  }

  /** Goes back to doubts that it had before. */
  resume(doubts: readonly Doubt[]): void {
    if (this.current.doubts.size !== doubts.length) this.current = { ...this.current, doubts: new Set(doubts) };
  }

  doubt(subject: string, isReal = (): boolean => true): null {
    this.current.doubts.add({ subject, isReal });
    return null;
  }

  /** Whether the rule at `place` had the values that it has on the whole page. */
  isSure(place: Place, { doubts }: Reliance = this.current): boolean {
    const doubt = [...doubts].find(({ isReal }) => isReal());
    return !doubt || notShown(place, `${doubt.subject} is known only where the elements around it are rendered`);
  }
}

/** A value of an element that is passed through. */
export class Deferred extends Lazy {
  readonly #witness: Witness;
  readonly #work: () => unknown;
  readonly #trace: Trace | undefined;
  #outcome: Outcome | undefined;

  constructor(witness: Witness, work: () => unknown, trace?: Trace) {
    super(work);
    this.#witness = witness;
    this.#work = work;
    this.#trace = trace;
  }

  get outcome(): Outcome {
    return (this.#outcome ??= this.#witness.watch(() => {
      try {
        return this.#work();
      } catch (error) {
        throw placeFailure(error, this.#trace && { ...this.#trace, continues: true });
      }
    }));
  }

  override get(): unknown {
    return this.#witness.rely(this.outcome);
  }
}

/** Stands for the item of a loop that is not run. */
export class AnyItem {
  constructor(readonly items: () => unknown) {}
}

/**
 * A local of an element that is passed through. `given` is what the name means without that element: a handler that
 * renders one row gives the loop's variable itself.
 */
export function outerLocal(witness: Witness, name: string, local: () => unknown, given: () => unknown): unknown {
  const subject = `the variable "${name}"`;
  const outcome = witness.watch(local);
  const { value, failure } = outcome;
  const own = asValue(given());
  if (!failure && !(value instanceof AnyItem)) {
    if (own !== null && own !== value) witness.doubt(subject);
    return witness.rely(outcome);
  }
  witness.current.asksUser ||= outcome.asksUser;
  if (own === null) {
    witness.doubt(subject);
    // What is made from the item then fails too, so the model can stand in for that, as for `row(${item})`.
    if (value instanceof AnyItem && witness.watch(value.items).value == null)
      throw new TemplateError(`The model has neither ${subject} nor the list of its loop`);
    return null;
  }
  if (value instanceof AnyItem) witness.doubt(subject, () => !standsIn(own, witness.watch(value.items).value));
  return own;
}

/** Without a list, the model is not the whole page's. A cursor cannot be looked into. */
function standsIn(item: unknown, items: unknown): boolean {
  return items == null || ((Array.isArray(items) || items instanceof Set) && [...items].includes(item));
}

export function hasItems(items: unknown): boolean {
  return items != null && (Array.isArray(items) ? items.length : (items as { size?: unknown }).size) !== 0;
}

export type StepKind =
  /** It decides who sees its element, as does a `condition` that turns out to ask who the user is. */
  | 'rule'
  | 'condition'
  | 'loop'
  /** What would have taken the place of the element, or of its body, is the no-operation token. */
  | 'stays'
  /** A fragment that is chosen at run time. */
  | 'call';

/** The conditions between the root of a page and one place in it. */
export class Way {
  constructor(
    private readonly witness: Witness,
    private readonly outer?: Way,
    private readonly last?: { readonly kind: StepKind; readonly place: Place; readonly test: Deferred },
  ) {}

  step(kind: StepKind, trace: Trace, test: () => unknown): Way {
    return new Way(this.witness, this, { kind, place: trace.place, test: new Deferred(this.witness, test, trace) });
  }

  /** Whether each rule on the way holds. As in Thymeleaf, other conditions do not apply to what is rendered alone. */
  allows(): boolean {
    return this.steps.every(({ kind, place, test }, index, steps) => {
      if (kind === 'loop' || (kind !== 'rule' && !test.outcome.asksUser)) return true;
      const { value, failure } = test.outcome;
      if (!this.witness.isSure(place, test.outcome)) return false;
      // The page fails here too, unless an earlier condition keeps it away.
      if (failure && steps.slice(0, index).every(holds)) throw failure.error;
      return value === true;
    });
  }

  /** Whether it leads into something that is replaced, and so is no part of the page. */
  isReplaced(): boolean {
    return this.steps.some((step) => step.kind === 'stays' && !holds(step));
  }

  /** Whether the whole page surely gets here. */
  isTaken(): boolean {
    return this.steps.every(holds);
  }

  /** Whether the whole page surely does not. */
  isClosed(): boolean {
    return this.steps.some(({ test }) => test.outcome.value === false && isCertain(test.outcome));
  }

  /** How often it has come through the call that it ends in. */
  get rounds(): number {
    return this.steps.filter(({ kind, place }) => kind === 'call' && place === this.last?.place).length;
  }

  private get steps(): NonNullable<Way['last']>[] {
    const steps = [];
    for (let { outer, last } = this as Way; outer && last; { outer, last } = outer) steps.push(last);
    return steps.reverse();
  }
}

function holds({ test }: { readonly test: Deferred }): boolean {
  return test.outcome.value === true && isCertain(test.outcome);
}

function isCertain({ doubts }: Outcome): boolean {
  return ![...doubts].some(({ isReal }) => isReal());
}
