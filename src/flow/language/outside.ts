import { ANY_NUMBER, type ExactKey, type Key, type VagueKey } from './keys.js';
import { AbstractObject, type Gathering } from './objects.js';
import type { Slot } from './slot.js';
import type { Reason } from './reasons.js';
import type { TypeTag, Values } from './values.js';

/** Stands for values that other code made. Every name that is used on one is kept. */
export abstract class OutsideObject extends AbstractObject {
  /** Whether, as a prototype, it can be that of any object at all. */
  readonly mayBeAnyPrototype: boolean = true;
  /** What the program has stored on it, and so finds again when it reflects on it. */
  readonly deposits: Values = this.heap.cell();
  private readonly oursByKey = new Map<Key, Values>();
  private readonly arrivals = new Map<Slot, Values>();

  /** Why the names that are used on it are kept. */
  protected abstract get reason(): Reason;

  /** The objects of ours that may come back as this one. */
  abstract get returning(): Values;

  /** What other code has put under a key. */
  protected abstract arrive(key: Key): Values;

  /** Takes what the program stores on it. */
  protected abstract receive(key: Key, values: Values): void;

  /** Takes an accessor or a prototype that the program gives it, and that other code then runs. */
  abstract receiveCode(values: Values): void;

  override get isOurs(): boolean {
    return false;
  }

  override mayBe(_tag: TypeTag): boolean {
    return true;
  }

  /** The objects of ours that a use of this key has to reach, since they may come back as this one. */
  protected oursFor(_key: ExactKey): Values {
    return this.returning;
  }

  ours(key: ExactKey): Values {
    return this.oursByKey.get(key) ?? this.oursByKey.set(key, this.oursFor(key)).get(key)!;
  }

  /** Whether other code can have given it this member. */
  protected mayHave(key: ExactKey): boolean {
    return key.kind !== 'private-name';
  }

  /** The properties that listing it can give, with their values. */
  forEachField(listener: (key: Key, values: Values) => void): void {
    listener(this.key, this.arrive(this.key));
  }

  /** What iterating or awaiting it gives. */
  unwrap(how: 'iterate' | 'await'): Values {
    return how === 'await' ? this.cell : this.arrive(ANY_NUMBER);
  }

  /** Our own methods are found through `returning`, so that they run on our objects and not on this one. */
  override calleesIn(slot: Slot): Values {
    return this.arrivals.get(slot) ?? this.heap.nothing;
  }

  override put(key: Key, values: Values): Slot {
    if (key.kind === 'vague') return (this.receive(key, values), this.slot(key));
    const slot = this.lookUp(key);
    if (this.mayHave(key)) this.receive(key, values);
    this.heap.library.write(this.ours(key), key, values, slot);
    return slot;
  }

  override define(key: Key, values: Values): Slot {
    return this.put(key, values);
  }

  protected override link(slot: Slot, key: ExactKey): void {
    this.heap.library.read(this.ours(key), key, slot).flowsTo(slot.values);
    if (!this.mayHave(key)) return;
    const values =
      key.kind === 'internal' ? this.heap.union(this.unwrap('iterate'), this.unwrap('await')) : this.arrive(key);
    this.arrivals.set(slot, values);
    values.flowsTo(slot.values);
    slot.keep(this.reason);
    slot.markFound();
  }

  protected override startGathering(key: VagueKey, { values }: Gathering): void {
    this.arrive(key).flowsTo(values);
  }
}
