// A graph of what may hold which objects, and marks that spread along it. It knows nothing of types or names.
import type ts from 'typescript';
import type { Cause } from '../verdict.js';

/** How a mark came to a holder: its cause, and the conversions on the way, last first. */
export interface Trail {
  cause: Cause;
  at?: ts.Node;
  previous?: Trail;
}

export function onward(trail: Trail, at: ts.Node | undefined): Trail {
  return at ? { cause: trail.cause, at, previous: trail } : trail;
}

export interface Mark {
  /** A sink spreads back to where objects come from, and a source forward to where they go. */
  direction: 'back' | 'forward';
  /** The mark for an object, when this one is on a value that was read out of it. */
  outer?(): Mark;
  reach(holder: Holder, trail: Trail): void;
  /** It only gathers holders, and keeps no name. */
  isSilent?: boolean;
  /** Marks that do all that this one does, and so go first. Where one of them is, this one need not go. */
  coveredBy?: readonly Mark[];
  stopsAt?(holder: Holder): boolean;
}

/** `part`: the target is something inside the origin. `back` and `forward`: only marks of that direction pass. */
export type EdgeKind = 'copy' | 'part' | 'back' | 'forward';

interface Edge {
  from: Holder;
  to: Holder;
  kind: EdgeKind;
  at?: ts.Node;
}

/** A type, a type parameter, or a place of an open type. */
export class Holder {
  /** Objects are made here, and do not only pass through. */
  isOrigin = false;
  readonly incoming = new Map<Holder, Edge>();
  readonly outgoing: Edge[] = [];
  readonly marks = new Map<Mark, Trail[]>();
}

/** A second cause tells that removing the first frees nothing. Each further one would cost another pass. */
export const MOST_CAUSES = 2;

class Queue {
  items: [Holder, Mark, Trail][] = [];
  private next = 0;

  get isEmpty(): boolean {
    return this.next === this.items.length;
  }

  take(): [Holder, Mark, Trail] {
    const item = this.items[this.next++]!;
    if (this.isEmpty) [this.items, this.next] = [[], 0];
    return item;
  }
}

export class Graph {
  /** The marks that no other covers, and the rest. */
  private readonly queues = [new Queue(), new Queue()] as const;

  /** `isFiltered` tells the edges that sinks do not follow, since something else decides what passes. */
  constructor(
    private readonly isFiltered: (from: Holder, to: Holder) => boolean,
    private readonly mostCauses: number,
  ) {}

  connect(from: Holder, to: Holder, at?: ts.Node, kind: EdgeKind = 'copy'): void {
    if (kind === 'forward' || kind === 'part' || !this.isFiltered(from, to)) this.add(from, to, at, kind);
    else if (kind === 'copy') this.add(from, to, at, 'forward');
  }

  /** As `connect`, past the filter. */
  add(from: Holder, to: Holder, at?: ts.Node, kind: EdgeKind = 'copy'): void {
    if ((from === to && kind !== 'part') || to.incoming.get(from)?.kind === kind) return;
    const edge = { from, to, kind, at };
    // A second edge between two holders goes by way of a third, so that one look-up finds duplicates.
    if (to.incoming.has(from)) return this.connectIndirectly(edge);
    to.incoming.set(from, edge);
    from.outgoing.push(edge);
    for (const [mark, trails] of to.marks)
      if (mark.direction === 'back' && !mark.stopsAt?.(to)) for (const trail of trails) this.cross(edge, mark, trail);
    for (const [mark, trails] of from.marks)
      if (mark.direction === 'forward' && !mark.stopsAt?.(from))
        for (const trail of trails) this.cross(edge, mark, trail);
  }

  mark(holder: Holder, mark: Mark, before: Trail, at?: ts.Node): void {
    const trails = holder.marks.get(mark);
    if (trails && (trails.length >= this.mostCauses || trails[0]!.cause === before.cause)) return;
    if (this.mostCauses === 1 && mark.coveredBy?.some((other) => holder.marks.has(other))) return;
    const trail = onward(before, at);
    if (trails) trails.push(trail);
    else holder.marks.set(mark, [trail]);
    this.enqueue(holder, mark, trail);
  }

  /** Lets each mark reach a holder again, which has come to stand for more. */
  repeat(holder: Holder): void {
    for (const [mark, trails] of holder.marks) for (const trail of trails) this.enqueue(holder, mark, trail);
  }

  /** Breadth first, so that each trail is a shortest one. Tells whether there was anything to do. */
  solve(): boolean {
    const [first, second] = this.queues;
    const hasWork = !first.isEmpty || !second.isEmpty;
    while (!first.isEmpty || !second.isEmpty) {
      const [holder, mark, trail] = (first.isEmpty ? second : first).take();
      if (this.mostCauses === 1 && mark.coveredBy?.some((other) => holder.marks.has(other))) continue;
      mark.reach(holder, trail);
      if (mark.stopsAt?.(holder)) continue;
      for (const edge of mark.direction === 'back' ? holder.incoming.values() : holder.outgoing)
        this.cross(edge, mark, trail);
    }
    return hasWork;
  }

  private enqueue(holder: Holder, mark: Mark, trail: Trail): void {
    this.queues[mark.coveredBy ? 1 : 0].items.push([holder, mark, trail]);
  }

  private connectIndirectly({ from, to, kind, at }: Edge): void {
    const between = new Holder();
    this.add(from, between, at, kind);
    this.add(between, to);
  }

  private cross({ from, to, kind, at }: Edge, mark: Mark, trail: Trail): void {
    const isBack = mark.direction === 'back';

    if (kind === (isBack ? 'forward' : 'back')) return;

    this.mark(isBack ? from : to, (kind === 'part' && mark.outer?.()) || mark, trail, at);
  }
}
