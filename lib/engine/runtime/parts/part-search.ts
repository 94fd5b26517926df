import type { Node } from '../../parse/nodes.js';
import { asValue } from '../../values/index.js';
import { overlay } from '../reads.js';
import { Deferred, notShown, type Way, type Witness } from './way.js';

/** One place where the whole page has a node of its own template. */
interface Arrival {
  readonly way: Way;
  readonly model: () => object;
  readonly locals: readonly (readonly [name: string, value: () => unknown])[];
}

/** Conditions do not end a recursion that is passed through. Its second round has met each rule that it has. */
const MOST_ROUNDS = 3;
const MOST_CALLS = 1000;

/** Finds where the whole page puts its parts, and so whether and with which locals one may be rendered alone. */
export class PartSearch {
  /** The parts, and the pieces of their template that a layout or an insertion has moved. */
  private readonly placed = new Map<number, { readonly node: Node; readonly arrivals: Arrival[] }>();
  /** The ways to insertions that could not be followed. */
  private readonly lost: Way[] = [];
  private cutsRecursion = false;
  private calls = 0;
  /** Whether the name of a layout or fragment depends on who the user is. */
  private choosesByUser: boolean | undefined;

  constructor(private readonly witness: Witness) {}

  arrive(node: Node, arrival: Arrival): void {
    if (arrival.way.isReplaced()) return;
    if (!this.placed.has(node.offset)) this.placed.set(node.offset, { node, arrivals: [] });
    this.placed.get(node.offset)!.arrivals.push(arrival);
  }

  /** Whether to pass through a fragment that is chosen at run time. */
  follows(way: Way): boolean {
    if (++this.calls > MOST_CALLS) return this.lose(way);
    const isRecursion = way.rounds > MOST_ROUNDS;
    this.cutsRecursion ||= isRecursion;
    return !isRecursion;
  }

  lose(way: Way): false {
    if (this.lost.length < MOST_CALLS) this.lost.push(way);
    return false;
  }

  /** The model to render the part with, or null if it is not to be shown. `written` passes through its ancestors. */
  enter(part: Node, isInSlot: boolean, model: object, written: () => Arrival): object | null {
    this.choosesByUser ??= this.witness.current.asksUser;
    const pieces = [...this.placed.values()];
    const related = pieces.filter(({ node }) => node.offset < part.end && part.offset < node.end);
    const hidden = related.find(({ arrivals }) => !chooseAmong(arrivals));
    if (hidden?.arrivals.some(({ way }) => way.allows()))
      notShown(part, 'a rule hides one of its places, and this model does not lead to another');
    if (hidden) return null;
    const arrivals = this.placed.get(part.offset)?.arrivals;
    // The layout that another user gets may be the one that has the slot.
    if (!arrivals && this.choosesByUser && !(isInSlot ? related : pieces).some(({ node }) => isContent(node)))
      return null;
    const arrival = arrivals ? chooseAmong(arrivals) : this.unplaced(part, written(), related.length > 0);
    return arrival ? this.modelAt(arrival, model) : null;
  }

  /** A part that the whole page leaves out is for those who see anything of that page. */
  private unplaced(part: Node, arrival: Arrival, isInPiece: boolean): Arrival | false {
    if (!arrival.way.allows()) return false;
    if ((isInPiece && this.cutsRecursion) || this.lost.some((way) => !way.allows() || !way.isClosed()))
      return notShown(part, 'a layout or fragment that may hold it cannot be found with this model');
    const contents = [...this.placed.values()].filter(({ node }) => isContent(node));
    return (contents.length === 0 || contents.some(({ arrivals }) => chooseAmong(arrivals))) && arrival;
  }

  /** The model's own variables win over the locals around a part, as they are all that it has in Thymeleaf. */
  private modelAt({ locals, model: outerModel }: Arrival, model: object): object {
    const { witness } = this;
    witness.current.doubts.clear();
    const found = witness.watch(outerModel);
    const outer = (
      found.failure ? (witness.doubt('a variable with a computed name') ?? model) : witness.rely(found)
    ) as object;
    if (locals.length === 0) return outer;
    const read = (name: string, local: Deferred): unknown => {
      const subject = `the variable "${name}"`;
      if (name === 'th:object') return witness.doubt('the th:object');
      const own = asValue(Reflect.get(model, name));
      if (own === null) return local.outcome.failure ? witness.doubt(subject) : local.get();
      const differs = ({ value, failure, doubts } = local.outcome): boolean =>
        !failure && (value !== own || [...doubts].some(({ isReal }) => isReal()));
      witness.doubt(subject, () => differs());
      return own;
    };
    const entries = locals.map(([name, value]) => {
      const local = new Deferred(witness, value);
      return [name, new Deferred(witness, () => read(name, local))] as const;
    });
    return overlay(outer, entries);
  }
}

/** Where a rule closes one of several places, the page must be known to use another. */
function chooseAmong(arrivals: readonly Arrival[]): Arrival | undefined {
  const allowed = arrivals.filter(({ way }) => way.allows());
  if (arrivals.length === 1) return allowed[0];
  return allowed.find(({ way }) => way.isTaken()) ?? (allowed.length === arrivals.length ? allowed[0] : undefined);
}

function isContent(node: Node): boolean {
  return node.kind === 'element' && !/^(?:html|head|title|body)$/.test(node.key) && node.within !== undefined;
}
