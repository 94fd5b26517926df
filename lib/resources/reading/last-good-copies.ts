import { LRUCache } from 'lru-cache';

/** A source that can fail or hang. */
export interface UnsteadySource<Copy> {
  sizeOf(copy: Copy): number;
  isSame(one: Copy, other: Copy): boolean;
  /** A copy was served in place of an answer. `isFirst` holds once in an outage. */
  covered(error: unknown, name: string, isFirst: boolean): void;
  /** The answer has come after all, and it is not what was served. */
  outdated(name: string): void;
}

/** Asks the source. Null means that it has no such resource. */
export type Ask<Copy> = (known: Copy | undefined) => Promise<Copy | null>;

interface Answer<Copy> {
  readonly copy: Copy | null;
  /** Counts the questions, so that a slow answer cannot replace the one to a later question. */
  readonly turn: number;
}

/** A resource for which a copy was served, and that is asked for in the background until the source answers. */
interface Debt<Copy> extends Answer<Copy> {
  readonly ask: Ask<Copy>;
}

/** How much longer than usual an answer may take before the copy is served. */
const PATIENCE_MS = 300;
const STEP_MS = 20;
const LONGEST_USUAL_MS = 1000;
const PATIENCE_AFTER_EDIT_MS = 2000;
/** A failure that takes this long is a time-out rather than a refusal. */
const SLOW_FAILURE_MS = 100;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;
const MOST_NAMES = 10_000;

/**
 * What a source last said of each resource, also that there is none. While the source is well, every read asks it. When
 * it fails or is slow, a read gets the last answer, and the source is asked again behind it.
 */
export class LastGoodCopies<Copy extends object> {
  readonly #copies: LRUCache<string, Answer<Copy>>;
  /** Apart from the copies, so that requests for odd names cannot push those out. */
  readonly #absent = new LRUCache<string, Answer<Copy>>({ max: MOST_NAMES });
  readonly #debts = new Map<string, Debt<Copy>>();
  readonly #edited = new Set<string>();
  #turn = 0;
  /** How long the last two answers took. */
  #durations: readonly number[] = [];
  #inOutage = false;
  /** Set while the source does not answer at all, so that nobody waits for it a second time. */
  #silence: { readonly error: unknown } | undefined;
  #retryMs = FIRST_RETRY_MS;
  #retry: NodeJS.Timeout | undefined;
  #closings = 0;

  constructor(private readonly source: UnsteadySource<Copy>) {
    this.#copies = new LRUCache({
      max: 2000,
      maxSize: 64 * 1024 * 1024,
      sizeCalculation: ({ copy }) => 1 + (copy ? source.sizeOf(copy) : 0),
    });
  }

  /** Undefined if the source never answered for this name. */
  last(name: string): Copy | null | undefined {
    return this.#answerFor(name)?.copy;
  }

  /** With `dispensable`, a resource that was never asked for counts as absent in an outage. */
  async read(name: string, ask: Ask<Copy>, dispensable = false): Promise<Copy | null> {
    const edited = this.#edited.delete(name);
    const known = this.last(name);
    if (known === undefined && !dispensable) return this.ask(name, ask);
    const [turn, closings, began] = [this.#turn, this.#closings, performance.now()];
    try {
      if (this.#silence && !edited) throw this.#silence.error;
      return await this.#inTime(this.ask(name, ask), edited ? PATIENCE_AFTER_EDIT_MS : PATIENCE_MS);
    } catch (error) {
      if (closings !== this.#closings) throw error;
      if (performance.now() - began > SLOW_FAILURE_MS) this.#silence = { error };
      const copy = this.last(name) ?? null;
      if (this.#debts.size < MOST_NAMES && !this.#debts.has(name)) this.#debts.set(name, { copy, turn, ask });
      this.#retryLater();
      const isFirst = !this.#inOutage;
      this.#inOutage = true;
      this.source.covered(error, name, isFirst);
      return copy;
    }
  }

  /** Reads without falling back on a copy. */
  async ask(name: string, ask: Ask<Copy>): Promise<Copy | null> {
    const [turn, began] = [++this.#turn, performance.now()];
    const copy = await ask(this.last(name) ?? undefined);
    // An answer that sat out an outage says nothing of how fast the source is.
    if (!this.#silence) this.#durations = [performance.now() - began, ...this.#durations.slice(0, 1)];
    this.#silence = undefined;
    if (turn < (this.#answerFor(name)?.turn ?? 0)) return copy;
    (copy ? this.#absent : this.#copies).delete(name);
    (copy ? this.#copies : this.#absent).set(name, { copy, turn });
    this.#settle(name, { copy, turn });
    return copy;
  }

  /** The copy is known to be old, so the next read takes it only as a last resort. */
  noteEdit(name: string): void {
    if (this.last(name) !== undefined) this.#edited.add(name);
  }

  /** The source has been heard of in another way. */
  noteRecovery(): void {
    this.#silence = undefined;
  }

  close(): void {
    clearTimeout(this.#retry);
    this.#retry = this.#silence = undefined;
    this.#closings++;
    for (const kept of [this.#copies, this.#absent, this.#debts, this.#edited]) kept.clear();
  }

  #answerFor(name: string): Answer<Copy> | undefined {
    return this.#copies.get(name) ?? this.#absent.get(name);
  }

  #settle(name: string, { copy, turn }: Answer<Copy>): void {
    const debt = this.#debts.get(name);
    if (!debt || turn <= debt.turn) return;
    this.#debts.delete(name);
    if (this.#debts.size === 0) [this.#inOutage, this.#retryMs] = [false, FIRST_RETRY_MS];
    if (copy && debt.copy ? !this.source.isSame(copy, debt.copy) : copy !== debt.copy) this.source.outdated(name);
  }

  async #inTime(answer: Promise<Copy | null>, patienceMs: number): Promise<Copy | null> {
    const usualMs = this.#durations.length > 0 ? Math.min(...this.#durations, LONGEST_USUAL_MS) : 0;
    const waitMs = Math.round(patienceMs + 2 * usualMs);
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<'late'>((resolve) => {
      // Counted in steps, so that a busy process does not take its own delay for the source's.
      let steps = Math.ceil(waitMs / STEP_MS);
      timer = setInterval(() => --steps === 0 && resolve('late'), STEP_MS);
    });
    const first = await Promise.race([answer, late]).finally(() => clearInterval(timer));
    if (first !== 'late') return first;
    throw new Error(`There was no answer within ${waitMs} ms`);
  }

  /** Each round asks for one resource, and goes on to the others only if that is answered. */
  #retryLater(): void {
    if (this.#retry || this.#debts.size === 0) return;
    this.#retry = setTimeout(() => {
      this.#retry = undefined;
      this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
      // The failure was reported when the copy was served.
      this.#payDebts().catch(() => {});
      this.#retryLater();
    }, this.#retryMs).unref();
  }

  async #payDebts(): Promise<void> {
    for (const [name, debt] of Array.from(this.#debts)) {
      if (!this.#debts.delete(name)) continue;
      // To the back, so that one broken resource does not keep the others waiting.
      this.#debts.set(name, debt);
      await this.ask(name, debt.ask);
    }
  }
}
