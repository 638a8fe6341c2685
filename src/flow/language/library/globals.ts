import type { Heap } from '../heap.js';
import type { Key } from '../keys.js';
import type { Values } from '../values.js';
import type { Slot } from '../slot.js';
import { memberIn } from './description.js';
import type { Exchange } from './exchange.js';
import { PlatformObject } from './platform.js';

const OWN_NAMES = new Set(['globalThis', 'window', 'self', 'global']);

/** The object whose properties are the globals. Any script can read and write them. */
export class GlobalObject extends PlatformObject {
  constructor(
    heap: Heap,
    exchange: Exchange,
    /** A global that has a model of its own. */
    private readonly modelled: (name: string) => Values | undefined,
  ) {
    super(heap, exchange, exchange.description.platform, heap.nothing);
  }

  override calleesIn(slot: Slot): Values {
    return slot.values;
  }

  protected override arrive(key: Key): Values {
    const { heap, exchange } = this;
    const stored = exchange.platform.stored(key);
    if (key.kind !== 'name')
      return heap.union(key.kind === 'symbol' ? heap.environment.shared : heap.library.unknown.cell, stored);
    if (OWN_NAMES.has(key.name)) return this.cell;
    const member = memberIn(exchange.description.globals, key.name);
    const known = this.modelled(key.name) ?? (member && exchange.valuesOf(member)) ?? exchange.methodOf('Object', key);
    return known ?? heap.union(heap.environment.globalOf(key.name), stored);
  }

  protected override receive(key: Key, values: Values): void {
    const { heap, exchange } = this;
    const assigned = key.kind === 'name' ? exchange.description.globals.get(key.name)?.assigned : undefined;
    if (assigned !== undefined) return exchange.take(values, assigned, this.reason);
    exchange.platform.store(key, values);
    if (key.kind === 'name') values.flowsTo(this.lookUp(key).values);
    if (key.kind === 'name') heap.environment.assignGlobal(key.name, values);
    else heap.environment.publish(values, heap.reason('boundary', 'its object is stored in a global'));
  }
}
