// A graph of what may hold which objects, and marks that spread along it. It knows nothing of types or names.
import type ts from 'typescript';
import { cached } from '../../cached.js';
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
  /** An earlier edge between the same two holders. */
  other?: Edge;
}

/** The edges that marks of one direction follow, and the ids of their far ends, or 0 where another mark may arrive. */
interface Ways {
  edges: Edge[];
  ids: number[];
}

/** A type, a type parameter, or a place of an open type. */
export class Holder {
  /** Objects are made here, and do not only pass through. */
  isOrigin = false;
  /** The graph numbers holders from 1 as it meets them. */
  id = 0;
  readonly incoming = new Map<Holder, Edge>();
  readonly outgoing: Edge[] = [];
  readonly back: Ways = { edges: [], ids: [] };
  readonly forward: Ways = { edges: [], ids: [] };
  readonly extents: Extent[] = [];
}

/** A second cause tells that removing the first frees nothing. Each further one would cost another pass. */
export const MOST_CAUSES = 2;

/** Where one mark is, by the holders' ids. Most crossings bring nothing new, which this tells without the edge. */
class Extent {
  /** The first cause, or null where no other is wanted. */
  readonly causes: (Cause | null | undefined)[] = [];
  readonly first: (Trail | undefined)[] = [];
  readonly second = new Map<number, Trail>();

  constructor(
    readonly mark: Mark,
    readonly covers: readonly Extent[],
  ) {}

  wants(id: number, cause: Cause): boolean {
    return this.causes[id] !== null && this.causes[id] !== cause;
  }

  isCoveredAt(id: number): boolean {
    return this.covers.some(({ first }) => first[id]);
  }

  trailsAt(id: number): Trail[] {
    return this.second.has(id) ? [this.first[id]!, this.second.get(id)!] : [this.first[id]!];
  }
}

type Arrival = [Holder, Extent, Trail];

class Queue {
  items: Arrival[] = [];
  private next = 0;

  take(): Arrival | undefined {
    if (this.next < this.items.length) return this.items[this.next++];
    if (this.next) [this.items, this.next] = [[], 0];
    return undefined;
  }
}

export class Graph {
  /** The marks that no other covers, and the rest. */
  private readonly queues = [new Queue(), new Queue()] as const;
  private readonly extents = new Map<Mark, Extent>();
  private readonly grown = new Set<Holder>();
  private lastId = 0;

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
    if (from === to && kind !== 'part') return;
    const other = to.incoming.get(from);
    for (let known = other; known; known = known.other)
      if (known.kind === kind || (known.kind === 'copy' && kind !== 'part')) return;
    const edge = { from, to, kind, at, other };
    to.incoming.set(from, edge);
    from.outgoing.push(edge);
    if (kind !== 'forward') this.addWay(to, 'back', edge, from);
    if (kind !== 'back') this.addWay(from, 'forward', edge, to);
  }

  spread(holders: readonly Holder[], mark: Mark, trail: Trail): void {
    const extent = this.extentOf(mark);
    for (const holder of holders) this.arrive(holder, extent, trail);
  }

  /** Lets each mark reach a holder again, which has come to stand for more. */
  repeat(holder: Holder): void {
    if (holder.extents.length) this.grown.add(holder);
  }

  /** Breadth first, so that each trail is a shortest one. Tells whether there was anything to do. */
  solve(): boolean {
    const [first, second] = this.queues;
    for (let hasWorked = false; ; hasWorked = true) {
      const arrival = first.take() ?? second.take();
      if (arrival) this.advance(...arrival);
      else if (this.grown.size) this.revisit();
      else return hasWorked;
    }
  }

  /** A holder may grow many times in a row, so this waits until all else is done. */
  private revisit(): void {
    for (const holder of [...this.grown]) {
      this.grown.delete(holder);
      for (const extent of holder.extents)
        if (!extent.isCoveredAt(holder.id))
          for (const trail of extent.trailsAt(holder.id)) extent.mark.reach(holder, trail);
    }
  }

  private extentOf(mark: Mark): Extent {
    return cached(this.extents, mark, () => {
      const covers = this.mostCauses === 1 ? mark.coveredBy?.map((each) => this.extentOf(each)) : undefined;
      return new Extent(mark, covers ?? []);
    });
  }

  private arrive(holder: Holder, extent: Extent, before: Trail, at?: ts.Node): void {
    const id = (holder.id ||= ++this.lastId);
    const { causes, first, second, mark } = extent;
    // A list with gaps would be slow.
    while (causes.length <= id) first[causes.push(undefined) - 1] = undefined;
    if (!extent.wants(id, before.cause)) return;
    causes[id] = first[id] || this.mostCauses === 1 ? null : before.cause;
    if (extent.isCoveredAt(id)) return;
    const trail = onward(before, at);
    if (first[id]) second.set(id, trail);
    else holder.extents.push(extent);
    first[id] ??= trail;
    this.queues[mark.coveredBy ? 1 : 0].items.push([holder, extent, trail]);
  }

  private advance(holder: Holder, extent: Extent, trail: Trail): void {
    const { mark } = extent;
    if (extent.isCoveredAt(holder.id)) return;
    mark.reach(holder, trail);
    if (mark.stopsAt?.(holder)) return;
    const { edges, ids } = holder[mark.direction];
    for (let at = 0; at < ids.length; at++)
      if (extent.wants(ids[at]!, trail.cause)) this.cross(edges[at]!, extent, trail);
  }

  private addWay(near: Holder, direction: Mark['direction'], edge: Edge, far: Holder): void {
    const id = edge.kind === 'part' ? 0 : (far.id ||= ++this.lastId);
    near[direction].edges.push(edge);
    near[direction].ids.push(id);
    for (const extent of near.extents)
      if (extent.causes[id] !== null && extent.mark.direction === direction && !extent.mark.stopsAt?.(near))
        for (const trail of extent.trailsAt(near.id)) this.cross(edge, extent, trail);
  }

  private cross({ from, to, kind, at }: Edge, extent: Extent, trail: Trail): void {
    const outer = kind === 'part' && extent.mark.outer?.();
    this.arrive(extent.mark.direction === 'back' ? from : to, outer ? this.extentOf(outer) : extent, trail, at);
  }
}
