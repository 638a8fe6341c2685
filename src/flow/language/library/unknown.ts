// Code that is not analysed. It may read, keep, call and hand back whatever it is given.
import { dropFunctions } from '../filters.js';
import { Callable } from '../functions.js';
import type { Heap } from '../heap.js';
import { ANY_STRING, CONTENTS, MAP_KEYS, SENT, type ExactKey, type Key } from '../keys.js';
import { AbstractObject } from '../objects.js';
import type { Slot } from '../slot.js';
import { OutsideObject } from '../outside.js';
import { derive } from '../derived.js';
import type { Reason } from '../reasons.js';

import { Sink } from '../sink.js';
import { Call, ListedKey, type Value, type Values } from '../values.js';

export class Unknown extends OutsideObject {
  readonly returning: Values;

  private holdersOf: ((key: ExactKey) => Values) | undefined;
  private readonly escaped = new Sink((value, reason) => this.expose(value, reason));
  /** What is handed over itself, and not found through something else. */
  private readonly given = new Sink((value, reason) => this.accept(value, reason));

  constructor(heap: Heap) {
    super(heap, undefined);
    this.returning = heap.roster();
  }

  protected get reason(): Reason {
    return this.heap.reason('boundary', 'it is used on a value of code that is not analysed');
  }

  escape(values: Values, reason: Reason): void {
    this.given.take(values, reason);
  }

  /** Objects that left under a type can come back as unknown too, with members that nothing keeps yet. */
  mayAlsoBe(objects: Values, holdersOf: (key: ExactKey) => Values): void {
    objects.flowsTo(this.returning);
    this.holdersOf = holdersOf;
  }

  /** All else of an object that has escaped is kept, and has this object among its values. */
  protected override oursFor(key: ExactKey): Values {
    if (key.kind === 'private-name') return this.returning;
    const isOfFunctions = key.kind === 'name' && (key.name === 'name' || key.name === 'length');
    const isLink = key.kind === 'name' && (key.name === 'constructor' || key.name === 'prototype');
    if (key.kind === 'index' || key.kind === 'internal' || isLink || !this.holdersOf) return this.heap.nothing;
    return isOfFunctions ? derive(this.heap, this.holdersOf(key), dropFunctions) : this.holdersOf(key);
  }

  override call(call: Call, receivers: Values): void {
    const reason = this.heap.reason('boundary', 'its object is handed to code that is not analysed', call.node);
    this.escaped.take(receivers, reason);
    call.once(this, () => {
      for (const values of call.from(0)) this.escape(values, reason);
      call.result.add(this);
      this.heap.caught.add(this);
    });
  }

  override construct(call: Call, newTarget: AbstractObject): void {
    this.call(call, newTarget.cell);
  }

  override initialise(call: Call, instance: AbstractObject): void {
    this.call(
      call.once(Unknown, () => call.further(call.args, call.rest)),
      instance.cell,
    );
  }

  receiveCode(values: Values): void {
    this.receive(ANY_STRING, values);
  }

  protected arrive(): Values {
    return this.cell;
  }

  protected receive(_key: Key, values: Values): void {
    this.escape(values, this.heap.reason('boundary', 'its object is stored on a value of code that is not analysed'));
  }

  protected override adopt(heir: AbstractObject): void {
    // A module's namespace that re-exports another is not handed to it.
    if (heir.node?.type === 'Program') return;
    this.escaped.take(
      heir.family,
      this.heap.reason('boundary', 'its object inherits from code that is not analysed', heir.node),
    );
  }

  private accept(value: Value, reason: Reason): void {
    this.escaped.admit(value, reason);
    if (value instanceof Callable && value.isOurs && value.node) this.heap.factsOf(value.node).isNameShown = true;
  }

  private expose(value: Value, reason: Reason): void {
    const { heap } = this;
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    this.returning.add(value);
    value.put(ANY_STRING, this.cell, reason);
    this.escaped.take(value.openTo(ANY_STRING, this.cell, reason), reason);
    value.forEachOwn('own', (slot) => this.exposeSlot(slot, reason));
    value.forEachLookUp((slot) => slot.key.kind === 'symbol' && slot.values.add(this));
    value.forEachAncestor((ancestor) => {
      if (ancestor.isOurs) return this.escaped.admit(ancestor, reason);
      if (ancestor instanceof OutsideObject || ancestor === heap.library.prototypeOf('Object')) return;
      for (const key of [CONTENTS, MAP_KEYS, SENT]) value.put(key, this.cell);
    });
    if (value.mayBe('function')) this.run(value, reason);
  }

  private exposeSlot(found: Slot, reason: Reason): void {
    const { key, owner } = found;
    if (key.kind === 'private-name') return;
    const slot = key.kind === 'vague' ? found : owner.get(key);
    if (key.kind === 'name') slot.keep(reason);
    slot.isPinned = true;
    this.escaped.take(slot.values, reason);
    slot.forEachAccessor(({ functions }) => this.escaped.take(functions, reason));
  }

  private run(callee: AbstractObject, reason: Reason): void {
    const { heap } = this;
    const call = new Call(heap, undefined, heap.noContext, [], this.cell);
    call.newTarget = heap.cell();
    callee.call(call, this.cell);
    if (callee.hasOwnPrototype) this.escaped.take(callee.get(heap.name('prototype')).values, reason);
    callee.construct(call, callee);
    this.escaped.take(call.result, reason);
    heap.environment.publish(heap.thrown, heap.reason('boundary', 'its object is thrown, and other code may catch it'));
    if (!callee.node) return;
    const facts = heap.factsOf(callee.node);
    facts.isVisible = true;
    if (callee.node.type.startsWith('Class')) facts.isNameShown = true;
    // The program itself may read the name of a function that comes back.
    if (!(callee as Callable).isMethod) this.whenNameIsRead(() => (facts.isNameShown = true));
  }

  private whenNameIsRead(listener: () => void): void {
    const key = this.heap.name('name');
    this.forEachLookUp((slot) => slot.key === key && listener());
  }
}
