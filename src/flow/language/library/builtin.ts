import { Callable } from '../functions.js';
import type { Heap } from '../heap.js';
import type { ExactKey, Key, VagueKey } from '../keys.js';
import { Container, matches, RecordOrArray, type AbstractObject, type VagueRead } from '../objects.js';
import type { Reason } from '../reasons.js';
import type { Slot } from '../slot.js';
import { Sort, type Call, type TypeTag, type Values } from '../values.js';
import { ModelledCall, type Model } from './model.js';

export interface Traits {
  isFunction?: boolean;
  /** How many parameters the specification gives it, if that is known. */
  arity?: number;
  call?: Model;
  construct?: Model;
  /** Any object may inherit from it. The heirs of other built-ins have state that only unknown code knows. */
  isPlainPrototype?: boolean;
  /** It is the platform's, and may have members that are enumerable. */
  isOpen?: boolean;
  /** Undefined if it has no such member. */
  valuesOf?(key: ExactKey): Values | undefined;
  /** What a key that is not known can read. */
  valuesOfAny?(key: VagueKey): Values | undefined;
}

/** A function, a prototype or a namespace of the standard library. Its slots are made as they are looked up. */
export class Builtin extends Callable {
  constructor(
    heap: Heap,
    prototype: AbstractObject | null,
    private readonly traits: Traits,
  ) {
    super(heap, undefined, false);
    this.inheritFrom(prototype);
  }

  override get isOurs(): boolean {
    return false;
  }

  override get listsUnknownKeys(): boolean {
    return !!this.traits.isOpen;
  }

  override get sort(): Sort {
    return this.traits.valuesOf ? Sort.Single : Sort.Function;
  }

  override mayBe(tag: TypeTag): boolean {
    return tag === (this.traits.isFunction ? 'function' : 'object');
  }

  override call(call: Call, receivers: Values): void {
    if (this.traits.isFunction) this.run(this.traits.call, call, receivers);
  }

  override construct(call: Call, newTarget: AbstractObject): void {
    if (newTarget === this) this.run(this.traits.construct, call, this.heap.nothing);
    else this.heap.unknown.construct(call, newTarget);
  }

  override initialise(call: Call, instance: AbstractObject): void {
    this.heap.unknown.initialise(call, instance);
  }

  override adopt(heir: AbstractObject): void {
    const isModelled = heir instanceof Container || heir instanceof RecordOrArray;
    if (!this.traits.isPlainPrototype && !isModelled) this.heap.unknown.adopt(heir);
  }

  /** Unknown code has been handed a prototype, and may add any member to it. */
  override handOver(reason: Reason): void {
    if (!this.isPrototype || this.traits.isPlainPrototype) return;
    this.forEachLookUp((slot) => slot.isFixed || super.define(slot.key, this.heap.unknown.cell, 'hidden', reason));
  }

  override define(key: Key, values: Values, how: 'enumerable' | 'hidden', reason?: Reason): Slot {
    return this.patch(super.define(key, values, how, reason), values);
  }

  override put(key: Key, values: Values, reason?: Reason): Slot {
    return this.patch(super.put(key, values, reason), values);
  }

  protected override link(slot: Slot, key: ExactKey): void {
    const values = this.traits.valuesOf?.(key);
    if (values) {
      const reason = this.heap.reason('foreign', 'the standard library has a member of this name');
      super.define(key, values, 'hidden', reason).isFixed = true;
    }
    super.link(slot, key);
  }

  protected override lend(key: VagueKey, { values }: VagueRead): void {
    if (key.form !== 'number') this.traits.valuesOfAny?.(key)?.flowsTo(values);
    this.forEachOwn('own', (slot) => {
      const isMatch = slot.key.kind === 'vague' ? key.form !== 'number' : matches(key, slot.key);
      if (isMatch && (slot.isEnumerable || !slot.isFixed)) slot.values.flowsTo(values);
    });
  }

  private run(model: Model | undefined, call: Call, receivers: Values): void {
    const { heap } = this;
    if (!model || call.depth >= heap.bounds.indirectCalls) return heap.unknown.call(call, receivers);
    const self = call.once(heap.purpose(model, String(this.traits.arity)), () => {
      const all = heap.cell();
      heap.solver.later(() => new ModelledCall(call, all).run(model, this.traits.arity ?? Infinity));
      return all;
    });
    receivers.flowsTo(self);
  }

  /** Any script can use what the program adds to a built-in. */
  private patch(slot: Slot, values: Values): Slot {
    const reason = this.heap.reason('foreign', 'it is added to an object of the standard library');
    slot.keep(reason);
    this.heap.escape(values, reason);
    slot.forEachAccessor(({ functions }) => this.heap.escape(functions, reason));
    return slot;
  }
}
