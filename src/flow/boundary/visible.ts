import { heldBy } from '../language/library/observers.js';
import type { StandardLibrary } from '../language/library/library.js';
import { AbstractObject } from '../language/objects.js';
import { Sink } from '../language/sink.js';

/**
 * Whoever holds an object can compare, print or serialise it with no name. So its fields stay, renamed or not, as do
 * those of all that it holds, and the methods by which they choose how they are shown can run.
 */
export function visibleObjects(library: StandardLibrary): Sink {
  const visible: Sink = new Sink((value, reason) => {
    if (!(value instanceof AbstractObject) || !value.isOurs || !value.mayBe('object')) return;
    value.forEachOwn('enumerable', (slot) => {
      slot.isPinned = true;
      visible.take(slot.values, reason);
    });
    heldBy(value, (values) => visible.take(values, reason));
    library.observers.runHooks(
      value,
      value.heap.reason('boundary', 'it is in what an object that leaves shows of itself', value.node),
    );
  });
  return visible;
}
