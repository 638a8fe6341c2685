import type { Operation } from '../solver/cell.js';
import type { Heap } from './heap.js';
import type { Value, Values } from './values.js';

/** A set that is computed from each value of another. */
class Derived implements Operation<Value> {
  readonly values: Values;

  constructor(
    heap: Heap,
    private readonly step: (value: Value, results: Values) => void,
  ) {
    this.values = heap.cell();
  }

  visit(value: Value): void {
    this.step(value, this.values);
  }

  absorb(twin: Derived): void {
    this.values.flowsTo(twin.values);
  }
}

/** Shared by all who ask the same set with the same `key`. */
export function derive(
  heap: Heap,
  values: Values,
  step: (value: Value, results: Values) => void,
  key: unknown = step,
): Values {
  return values === heap.nothing ? values : values.share(key, () => new Derived(heap, step)).values;
}
