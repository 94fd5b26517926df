import type { Element, Node } from '../../engine/parse/nodes.js';
import type { Trace } from '../../engine/runtime/failures.js';
import type { Outcome } from '../templates/template-loader.js';
import type { Scope } from './scope.js';
import type { TypedProject } from './typed-project.js';
import type { Occurrence, Visit } from './visit.js';

/** Something that a walk through an element took from around it. */
type Question = (around: Scope, walk: Walk) => unknown;

/** One walk through an element of a layout or fragment. It holds for each page that answers its questions alike. */
interface SharedWalk {
  readonly around: Scope;
  readonly answers: Map<unknown, readonly [Question, answer: unknown]>;
  readonly visits: Visit[];
}

/** The shared walks of the elements that were met before. */
export type SharedWalks = WeakMap<Element, SharedWalk[]>;

/** A few lines can insert each other a million times. */
const MOST_NODES = 200_000;
/** An element that differs for more pages than this is shared piece by piece. */
const MOST_VARIANTS = 4;

/** The walk through one page, with each of its models, and all that it has met. */
export class Walk {
  /** Each name that was asked for, and what it gave. */
  readonly templates = new Map<string, Outcome>();
  /** The fragments that a template has asked for in vain, only to see whether they exist. */
  readonly sought = new Set<string>();
  blindSpots = 0;
  private readonly log: (Visit | readonly [SharedWalk, around: Scope])[] = [];
  private recording: SharedWalk | undefined;
  private nodes = 0;

  constructor(
    readonly project: TypedProject,
    private readonly find: (name: string) => Outcome,
    private readonly shared: SharedWalks,
  ) {}

  record(visit: Visit): void {
    this.log.push(visit);
    this.recording?.visits.push(visit);
  }

  /** Where the next visit goes, for {@link visits}. */
  get mark(): number {
    return this.log.length;
  }

  visits(isWanted: (occurrence: Occurrence, visit: Visit) => boolean, since = 0, found: Visit[] = []): Visit[] {
    for (let at = since; at < this.log.length; at++) {
      const entry = this.log[at]!;
      if ('occurrence' in entry) {
        if (isWanted(entry.occurrence, entry)) found.push(entry);
        continue;
      }
      const [{ visits, around }, here] = entry;
      for (const visit of visits) if (isWanted(visit.occurrence, visit)) found.push(moved(visit, around, here));
    }
    return found;
  }

  template(name: string): Outcome {
    this.dependOn(`~${name}`, (_, walk) => walk.template(name));
    if (!this.templates.has(name)) this.templates.set(name, this.find(name));
    return this.templates.get(name);
  }

  /** A walk whose visits count for nothing. */
  aside(): Walk {
    return new Walk(this.project, (name) => this.template(name), new WeakMap());
  }

  /** Goes back to the top of the page. */
  restart(): void {
    this.nodes = 0;
  }

  /** Whether the walk may go on into these nodes. */
  admits(nodes: readonly Node[]): boolean {
    return (this.nodes += nodes.length) <= MOST_NODES;
  }

  /** Whatever reads the page, its model or its locals says so here. Questions with one key are the same. */
  dependOn(key: unknown, question: Question): void {
    const { recording } = this;
    if (!recording || recording.answers.has(key)) return;
    this.recording = undefined;
    recording.answers.set(key, [question, question(recording.around, this)]);
    this.recording = recording;
  }

  /** Walks an element, unless another page has done so with the same answers. */
  share(element: Element, around: Scope, walk: () => void): void {
    if (this.recording || element.source.template === around.stack[0]) return walk();
    const known = this.shared.get(element);
    // An element that a layout has merged is new each time, and so is never met again.
    if (!known) this.shared.set(element, []);
    const fitting = known?.find(({ answers }) =>
      [...answers.values()].every(([question, answer]) => question(around, this) === answer),
    );
    if (fitting) return void this.log.push([fitting, around]);
    if (!known || known.length >= MOST_VARIANTS) return walk();
    const recording: SharedWalk = (this.recording = { around, answers: new Map(), visits: [] });
    try {
      this.dependOn(conditionsOf, conditionsOf);
      walk();
      known.push(recording);
    } finally {
      this.recording = undefined;
    }
  }
}

function conditionsOf(scope: Scope): unknown {
  const { facts, isGuarded, isDead, isOpen, isGuardedHere, isGuardedInside, isInFragment, isVouchedFor } = scope;
  const flags = [isGuarded, isDead, isOpen, isGuardedHere, isGuardedInside, isInFragment, isVouchedFor];
  const proved = [...facts].map(([path, shapes]) => [path, ...[...shapes].map(({ id }) => id)]);
  return [flags, scope.model.isOpen, scope.inline, proved].join();
}

/** A visit of a shared walk, as this page would have made it. */
function moved(visit: Visit, from: Scope, to: Scope): Visit {
  const { scope, outcome } = visit;
  const via = (trace: Trace | undefined): Trace | undefined =>
    trace && trace !== from.via ? { ...trace, via: via(trace.via) } : to.via;
  const isOfModel = typeof outcome === 'object' && outcome.origin && outcome.origin === from.model.origin;
  return {
    ...visit,
    outcome: isOfModel ? { ...outcome, origin: to.model.origin } : outcome,
    scope: {
      ...scope,
      model: to.model,
      stack: [...to.stack, ...scope.stack.slice(from.stack.length)],
      via: via(scope.via),
    },
  };
}
