// What unknown code can do with a value that it has: read, keep, call and replace all that it reaches from there.
import { cached } from '../../cached.js';
import { Callable } from './functions.js';
import type { Heap } from './heap.js';
import { ANY_STRING, CONTENTS, MAP_KEYS, RETURNED, SENT, type InternalKey } from './keys.js';
import { AbstractObject, Container } from './objects.js';
import type { Reason } from './reasons.js';
import { Sink } from './sink.js';
import type { Slot } from './slot.js';
import { Call, ListedKey, SymbolValue, type Value, type Values } from './values.js';

/** The state of a container that its methods change, or that one with methods of our making may not show. */
const WRITABLE: Readonly<Record<string, InternalKey[] | undefined>> = {
  ...{ Map: [MAP_KEYS, CONTENTS], WeakMap: [MAP_KEYS, CONTENTS], Set: [CONTENTS], WeakSet: [CONTENTS] },
  ...{ Iterator: [CONTENTS, SENT, RETURNED], Promise: [CONTENTS], FinalizationRegistry: [CONTENTS] },
};

export class Escapes {
  /** The objects of ours that unknown code has. */
  readonly objects: Values;
  /** Takes what is handed over itself. */
  readonly given = new Sink((value, reason) => this.accept(value, reason));
  /** Takes what is found through something else. */
  readonly reached = new Sink((value, reason) => this.expose(value, reason));
  private readonly signals = new Map<AbstractObject, Values>();

  constructor(private readonly heap: Heap) {
    this.objects = heap.exactCell();
  }

  /** Fills when the object escapes. */
  of(object: AbstractObject): Values {
    return cached(this.signals, object, () => this.heap.cell());
  }

  private accept(value: Value, reason: Reason): void {
    this.reached.admit(value, reason);
    if (value instanceof AbstractObject) value.handOver(reason);
    if (value instanceof Callable && value.node) this.heap.facts.ofFunction(value.node).isNameShown = true;
  }

  private expose(value: Value, reason: Reason): void {
    const { unknown, tokens } = this.heap;
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (value instanceof SymbolValue && !value.key.publicName) tokens.sharedSymbols.add(value);
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    this.objects.add(value);
    this.of(value).add(value);
    value.put(ANY_STRING, unknown.cell, reason);
    value.forEachOwn('own', (slot) => this.exposeSlot(slot, reason));
    const tests = tokens.symbol('hasInstance').key;
    value.forEachLookUp((slot) => slot.key.kind === 'symbol' && slot.key !== tests && slot.values.add(unknown));
    value.prototypes.forEach((prototype) => prototype && this.reached.admit(prototype, reason));
    if (value instanceof Container) for (const key of WRITABLE[value.kind] ?? []) value.put(key, unknown.cell);
    if (value instanceof Callable) this.run(value, reason);
  }

  private exposeSlot(found: Slot, reason: Reason): void {
    const { key, owner } = found;
    if (key.kind === 'private-name') return;
    const slot = key.kind === 'vague' ? found : owner.get(key);
    if (key.kind === 'name') slot.keep(reason);
    slot.isPinned = true;
    this.reached.take(slot.values, reason);
    slot.forEachAccessor(({ functions }) => this.reached.take(functions, reason));
  }

  /** Rule 4. A function that other code has is live. */
  private run(callee: Callable, reason: Reason): void {
    const { heap } = this;
    const call = new Call(heap, undefined, heap.noContext, [], heap.unknown.cell);
    // Other code may extend it, so `new.target` can be any class.
    (call.newTarget = heap.cell()).add(heap.unknown);
    callee.call(call, heap.unknown.cell);
    if (callee.hasOwnPrototype) this.reached.take(callee.get(heap.tokens.name('prototype')).values, reason);
    callee.construct(call, callee);
    this.reached.take(call.result, reason);
    if (!callee.node) return;
    const facts = heap.facts.ofFunction(callee.node);
    facts.isVisible = true;
    if (callee.node.type.startsWith('Class')) facts.isNameShown = true;
    // The program itself may read the name of a function that comes back.
    const name = heap.tokens.name('name');
    if (!callee.isMethod) heap.unknown.forEachLookUp(({ key }) => key === name && (facts.isNameShown = true));
  }
}
