// The values of local variables at the point that the walker has reached. An assignment replaces them, a test narrows
// them, and they are joined where paths meet.
import type { Values } from '../values.js';
import type { Frame } from './frame.js';
import type { Binding } from './unit.js';

interface Change {
  binding: Binding;
  before: Values | undefined;
  isAssignment: boolean;
}

/** What one of two paths did. */
export interface Path {
  /** It ends in `return`, `throw`, `break` or `continue`. */
  exits: boolean;
  changed: Map<Binding, { values: Values; isAssigned: boolean }>;
}

export class Locals {
  private readonly trail: Change[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly current = new Map<Binding, Values>(),
    /** The sets that stand for a variable throughout a loop, a `switch` or a `try` that the walker is in. */
    private joins: ReadonlyMap<Binding, Values> = new Map(),
  ) {}

  copy(): Locals {
    return new Locals(this.frame, new Map(this.current), this.joins);
  }

  read(binding: Binding): Values {
    return (
      this.current.get(binding) ?? (this.isFollowed(binding) ? this.frame.heap.nothing : this.frame.cellOf(binding))
    );
  }

  assign(binding: Binding, values: Values): void {
    if (binding.isCaptured) values.flowsTo(this.frame.cellOf(binding));
    if (!this.isFollowed(binding))
      return void (this.current.has(binding) && this.set(binding, this.frame.cellOf(binding), true));
    const join = this.joins.get(binding);
    if (join) values.flowsTo(join);
    this.set(binding, values, true);
  }

  /** No other function can change such a variable between a test and the code that it guards. */
  canNarrow(binding: Binding): boolean {
    return binding.isConstant || this.isFollowed(binding);
  }

  narrow(binding: Binding, values: Values): void {
    this.set(binding, values, false);
  }

  /** Walks one path, and takes back what it did. `run` tells whether the path exits. */
  branch(run: () => boolean): Path {
    const mark = this.trail.length;
    const path: Path = { exits: run(), changed: new Map() };
    while (this.trail.length > mark) {
      const { binding, before, isAssignment } = this.trail.pop()!;
      const change = path.changed.get(binding) ?? { values: this.current.get(binding)!, isAssigned: false };
      change.isAssigned ||= isAssignment;
      path.changed.set(binding, change);
      if (before) this.current.set(binding, before);
      else this.current.delete(binding);
    }
    return path;
  }

  /** Goes on from the end of either path, and tells whether both exit. */
  join(first: Path, second: Path): boolean {
    if (first.exits !== second.exits) {
      for (const [binding, { values, isAssigned }] of (first.exits ? second : first).changed)
        this.set(binding, values, isAssigned);
      return false;
    }
    const assigned = [...first.changed, ...second.changed].filter(([, { isAssigned }]) => isAssigned);
    for (const binding of new Map(assigned).keys()) {
      const ends = [first, second].map(({ changed }) => changed.get(binding)?.values ?? this.read(binding));
      this.set(binding, this.frame.heap.union(...ends), true);
    }
    return first.exits;
  }

  /** Walks code that may or may not run. */
  maybe(run: () => void): void {
    this.join(
      this.branch(() => (run(), false)),
      { exits: false, changed: new Map() },
    );
  }

  /**
   * Walks code that jumps. Each variable that it assigns gets one set for all its values there, which holds at the
   * start of each branch in `run` and afterwards.
   */
  throughout(start: number, end: number, run: () => void): void {
    const outer = this.joins;
    const assigned = this.frame.unit.assignedBetween(this.frame.node, start, end);
    const joins = new Map(assigned ? outer : []);
    for (const binding of assigned ?? []) {
      if (!this.isFollowed(binding)) continue;
      const join = this.frame.heap.cell();
      this.read(binding).flowsTo(join);
      if (outer.has(binding)) join.flowsTo(outer.get(binding)!);
      joins.set(binding, join);
      this.set(binding, join, true);
    }
    if (assigned) this.joins = joins;
    this.branch(() => (run(), false));
    this.joins = outer;
  }

  /** A constant that other functions see has one value anyway, so nothing is won by following it. */
  private isFollowed(binding: Binding): boolean {
    const { owner, isOwnerAssigned, isCaptured, isConstant } = binding;
    return (
      owner === this.frame.node &&
      isOwnerAssigned &&
      !(isCaptured && isConstant) &&
      !(isCaptured && owner.type === 'Program')
    );
  }

  private set(binding: Binding, values: Values, isAssignment: boolean): void {
    this.trail.push({ binding, before: this.current.get(binding), isAssignment });
    this.current.set(binding, values);
  }
}
