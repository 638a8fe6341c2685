// Rule 1. An import, a consumer and the platform are all unknown code, whatever types they declare: what they are given
// escapes, and what they give may be anything that has escaped.
import type { Heap } from './heap.js';
import type { ExactKey, Key, VagueKey } from './keys.js';
import { AbstractObject, type VagueRead } from './objects.js';
import { read, write } from './properties.js';
import type { Slot } from './slot.js';
import type { Call, Values } from './values.js';

/** Any value that unknown code has. Every name that is used on it is kept. */
export class Unknown extends AbstractObject {
  constructor(heap: Heap) {
    super(heap, undefined);
  }

  override get isOurs(): boolean {
    return false;
  }

  override get isUnknown(): boolean {
    return true;
  }

  override mayBe(): boolean {
    return true;
  }

  override call(call: Call, receivers: Values): void {
    const { heap } = this;
    const reason = heap.reason('boundary', 'its object is handed to code that is not analysed', call.node);
    heap.escapes.reached.take(receivers, reason);
    call.once(Unknown, () => {
      for (const values of call.from(0)) heap.escape(values, reason);
      call.result.add(heap.unknown);
    });
  }

  override construct(call: Call, newTarget: AbstractObject): void {
    this.call(call, newTarget.cell);
  }

  override initialise(call: Call, instance: AbstractObject): void {
    this.call(
      call.once(this, () => call.further(call.args, call.rest)),
      instance.cell,
    );
  }

  override put(key: Key, values: Values): Slot {
    const { heap } = this;
    if (key.kind === 'private-name') write(heap, heap.escapes.objects, key, values);
    else heap.escape(values, heap.reason('boundary', 'its object is stored on a value of code that is not analysed'));
    return key.kind === 'vague' ? this.slot(key) : this.lookUp(key);
  }

  override define(key: Key, values: Values): Slot {
    return this.put(key, values);
  }

  override adopt(heir: AbstractObject): void {
    const { heap } = this;
    const reason = heap.reason('boundary', 'its object inherits from code that is not analysed', heir.node);
    heap.escapes.reached.take(heir.family, reason);
  }

  protected valuesOf(_key: ExactKey): Values {
    return this.heap.unknown.cell;
  }

  protected override link(slot: Slot, key: ExactKey): void {
    const { heap } = this;
    // The `#private` members of an object stay ours when it escapes.
    (key.kind === 'private-name' ? read(heap, heap.escapes.objects, key) : this.valuesOf(key)).flowsTo(slot.values);
    slot.keep(heap.reason('boundary', 'it is used on a value of code that is not analysed'));
    slot.markFound();
  }

  protected override startVagueRead(_key: VagueKey, { values }: VagueRead): void {
    values.add(this.heap.unknown);
  }
}
