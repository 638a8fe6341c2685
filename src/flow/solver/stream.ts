import type { Growing, Solver } from './solver.js';
import { LONGEST_SCAN } from './token-set.js';

/** A growing set that takes part in for-each constraints only, and so is never merged. */
export class Stream<Item> implements Growing {
  readonly items: Item[] = [];
  private index: Set<Item> | undefined = undefined;
  private listeners: ((item: Item) => void)[] | undefined = undefined;
  /** How many items the listeners have seen. */
  private seen = 0;

  constructor(private readonly solver: Solver) {}

  has(item: Item): boolean {
    return this.index ? this.index.has(item) : this.items.includes(item);
  }

  add(item: Item): void {
    if (this.has(item)) return;
    const { items } = this;
    if (items.length === this.seen) this.solver.schedule(this);
    items.push(item);
    if (this.index) this.index.add(item);
    else if (items.length > LONGEST_SCAN * 4) this.index = new Set(items);
  }

  /** `listener` runs for every item that the stream has or will have, and never at once. */
  forEach(listener: (item: Item) => void): void {
    (this.listeners ??= []).push(listener);
    this.solver.replay(this.items, this.seen, listener);
  }

  propagate(): void {
    const { items, listeners, seen } = this;
    const [end, count] = [items.length, listeners?.length ?? 0];
    this.seen = end;
    this.solver.work += count * (end - seen);
    for (let each = 0; each < count; each++) for (let at = seen; at < end; at++) listeners![each]!(items[at]!);
  }
}
