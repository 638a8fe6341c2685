// An inclusion-based constraint solver. It knows sets, subset constraints and for-each constraints, and nothing of
// what the tokens in the sets stand for.
import { Cell } from './cell.js';
import { findCycles } from './cycles.js';
import type { Token } from './token-set.js';

export interface Growing {
  /** Hands on what is new. */
  propagate(): void;
}

/** With this much work between searches for each edge searched, looking for cycles takes a small part of the time. */
const WORK_PER_EDGE = 6;
const FIRST_SEARCH = 20_000;

export class Solver {
  /** Steps taken: edges followed and tokens visited. */
  work = 0;
  readonly numbered: Token[] = [];
  private tasks: (() => void)[] = [];
  private grown: Growing[] = [];
  private nextSearch = FIRST_SEARCH;

  private readonly deferred: (() => void)[] = [];
  readonly smallestSetSize: number;

  constructor(
    /** For each sort: past this many tokens of it, a set is widened. */
    readonly setSizes: readonly number[],
  ) {
    this.smallestSetSize = Math.min(...setSizes);
  }

  /** Puts a task off until all else is done, so that it sees as much as can be known by then. */
  whenSolved(task: () => void): void {
    this.deferred.push(task);
  }

  later(task: () => void): void {
    this.tasks.push(task);
  }

  /** Shows a new listener the items that it has missed. */
  replay<Item>(items: readonly Item[], count: number, listener: (item: Item) => void): void {
    if (!count) return;
    this.work += count;
    this.tasks.push(() => {
      for (let at = 0; at < count; at++) listener(items[at]!);
    });
  }

  schedule(set: Growing): void {
    this.grown.push(set);
  }

  /** Tells whether it got to the end before its work passed the limit. If not, it can go on with a higher one. */
  solve(limit = Infinity): boolean {
    while (this.tasks.length || this.grown.length || this.deferred.length) {
      if (!this.tasks.length && !this.grown.length) this.tasks = this.deferred.splice(0);
      if (this.work > this.nextSearch) this.collapseCycles();
      const { tasks, grown } = this;
      [this.tasks, this.grown] = [[], []];
      for (let at = 0; at < tasks.length; at++) {
        if (this.work > limit) {
          [this.tasks, this.grown] = [tasks.slice(at).concat(this.tasks), grown.concat(this.grown)];
          return false;
        }
        tasks[at]!();
      }
      for (let at = 0; at < grown.length; at++) {
        if (this.work > limit) {
          this.grown = [...grown.slice(at), ...this.grown];
          return false;
        }
        grown[at]!.propagate();
      }
    }
    return true;
  }

  /** The sets on a cycle are equal, so merging them loses nothing. Only large ones repay the search. */
  private collapseCycles(): void {
    const isLarge = (cell: Cell<Token>): boolean => cell.find().isLarge;
    let edges = 0;
    const roots = this.grown.flatMap((set) => (set instanceof Cell && isLarge(set) ? set.find() : []));
    const cycles = findCycles<Cell<Token>>(roots, (cell) => {
      const successors = cell.liveSuccessors();
      edges += successors.length + 1;
      return successors.filter(isLarge);
    });
    for (const cycle of cycles) Cell.merge(cycle);
    this.nextSearch = this.work + Math.max(FIRST_SEARCH, edges * WORK_PER_EDGE);
  }
}
