// A graph of what may hold which objects, and marks that spread along it. It knows nothing of types or names.
import type ts from 'typescript';
import type { Cause } from '../verdict.js';

/** How a mark came to a holder: its cause, and the conversions on the way, last first. */
export interface Trail {
  cause: Cause;
  at?: ts.Node;
  previous?: Trail;
}

export interface Mark {
  /** A sink spreads back to where objects come from, and a source forward to where they go. */
  direction: 'back' | 'forward';
  /** The mark for an object, when this one is on a value that was read out of it. */
  outer?(): Mark;
  reach(holder: Holder, trail: Trail): void;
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
  readonly incoming = new Map<Holder, Edge>();
  readonly outgoing: Edge[] = [];
  readonly marks = new Map<Mark, Trail[]>();
}

/** A second cause tells that removing the first frees nothing. Each further one would cost another pass. */
export const MOST_CAUSES = 2;

export class Graph {
  private readonly waiting: [Holder, Mark, Trail][] = [];

  connect(from: Holder, to: Holder, at?: ts.Node, kind: EdgeKind = 'copy'): void {
    if ((from === to && kind !== 'part') || to.incoming.get(from)?.kind === kind) return;
    const edge = { from, to, kind, at };
    // A second edge between two holders goes by way of a third, so that one look-up finds duplicates.
    if (to.incoming.has(from)) return this.connectIndirectly(edge);
    to.incoming.set(from, edge);
    from.outgoing.push(edge);
    for (const [mark, trails] of to.marks)
      if (mark.direction === 'back') for (const trail of trails) this.cross(edge, mark, trail);
    for (const [mark, trails] of from.marks)
      if (mark.direction === 'forward') for (const trail of trails) this.cross(edge, mark, trail);
  }

  mark(holder: Holder, mark: Mark, trail: Trail): void {
    const trails = holder.marks.get(mark);
    if (trails && (trails.length >= MOST_CAUSES || trails[0]!.cause === trail.cause)) return;
    if (trails) trails.push(trail);
    else holder.marks.set(mark, [trail]);
    this.waiting.push([holder, mark, trail]);
  }

  /** Lets each mark reach a holder again, which has come to stand for more. */
  repeat(holder: Holder): void {
    for (const [mark, trails] of holder.marks) for (const trail of trails) this.waiting.push([holder, mark, trail]);
  }

  /** Breadth first, so that each trail is a shortest one. */
  solve(): void {
    for (const [holder, mark, trail] of this.waiting) {
      mark.reach(holder, trail);
      for (const edge of mark.direction === 'back' ? holder.incoming.values() : holder.outgoing)
        this.cross(edge, mark, trail);
    }
    this.waiting.length = 0;
  }

  private connectIndirectly({ from, to, kind, at }: Edge): void {
    const between = new Holder();
    this.connect(from, between, at, kind);
    this.connect(between, to);
  }

  private cross({ from, to, kind, at }: Edge, mark: Mark, trail: Trail): void {
    const isBack = mark.direction === 'back';
    if (kind === (isBack ? 'forward' : 'back')) return;
    const next = at ? { cause: trail.cause, at, previous: trail } : trail;
    this.mark(isBack ? from : to, (kind === 'part' && mark.outer?.()) || mark, next);
  }
}
