// Abstract objects: lookup along prototypes, and keys that are not known.
import type { Node } from '../../syntax/tree.js';
import { Stream } from '../solver/stream.js';
import type { Heap } from './heap.js';
import { ANY_STRING, mayBeNumber, overlap, type ExactKey, type Key, type VagueKey } from './keys.js';
import { withReason, type Reason } from './reasons.js';
import { Slot } from './slot.js';
import { Sort, Value, type Call, type TypeTag, type Values } from './values.js';

/** Unless the program's strings spell them, a key is taken not to reach for the links that the language makes. */
const LINKS = new Set(['constructor', 'prototype']);

export function matches(vague: VagueKey, key: ExactKey): boolean {
  if (key.kind === 'index') return mayBeNumber(vague);
  return key.kind === 'name' && (vague.isPiece || !LINKS.has(key.name)) && vague.spells(key.name);
}

/** What a vague key can read from one object. */
export interface VagueRead {
  values: Values;
  reason: Reason;
}

/** All the objects that one place in the program makes, in one context. */
export class AbstractObject extends Value {
  readonly id: number;
  readonly slots = new Map<Key, Slot>();
  /** `null` stands for a chain that ends here. */
  readonly prototypes: Stream<AbstractObject | null>;
  /** A key that is made at run time is used on it, and could equal a short new name. */
  meetsComputedKey = false;
  /** The language made it as the `prototype` of a constructor. */
  isPrototype = false;
  /** One of the program's constructors made it. */
  isInstance = false;
  private streams: { linked?: Stream<Slot>; own?: Stream<Slot>; enumerable?: Stream<Slot> } | undefined = undefined;
  private vagueReads: Map<VagueKey, VagueRead> | undefined = undefined;
  private ancestry: Stream<AbstractObject> | undefined = undefined;
  private heirs: Values | undefined = undefined;

  constructor(
    heap: Heap,
    readonly node: Node | undefined,
    prototype?: AbstractObject | null,
  ) {
    super(heap);
    this.id = heap.allocator.nextId++;
    this.prototypes = new Stream(heap.solver);
    if (prototype !== undefined) this.inheritFrom(prototype);
  }

  /** Whether the program made it, and not the platform or other code. */
  get isOurs(): boolean {
    return true;
  }

  /** Whether it may have enumerable members that no slot shows. */
  get listsUnknownKeys(): boolean {
    return this.isUnknown;
  }

  override get sort(): Sort {
    if (!this.isOurs) return Sort.Single;
    return this.mayBe('function') ? Sort.Function : this.isInstance || this.isPrototype ? Sort.Instance : Sort.Record;
  }

  get hasOwnPrototype(): boolean {
    return false;
  }

  get key(): Key {
    return ANY_STRING;
  }

  /** This object and all that inherit from it. */
  get family(): Values {
    if (!this.heirs) (this.heirs = this.heap.exactCell()).add(this);
    return this.heirs;
  }

  mayBe(tag: TypeTag): boolean {
    return tag === 'object';
  }

  /** Calling what is no function throws, and moves no value. */
  call(_call: Call, _receiver: Values): void {}

  construct(_call: Call, _newTarget: AbstractObject): void {}

  /** Runs as a constructor on `instance`. An object that it returns in the instance's place goes to the result. */
  initialise(_call: Call, _instance: AbstractObject): void {}

  inheritFrom(prototype: AbstractObject | null): void {
    if (this.prototypes.has(prototype)) return;
    this.prototypes.add(prototype);
    if (prototype?.isOurs) this.family.forEach((heir) => prototype.family.add(heir));
    else if (this.isOurs) prototype?.adopt(this);
  }

  /** Told when one of our objects inherits from one that is not ours. */
  adopt(_heir: AbstractObject): void {}

  /** Told when an object that is not ours is given to unknown code. */
  handOver(_reason: Reason): void {}

  slot(key: Key): Slot {
    let slot = this.slots.get(key);
    if (!slot) this.slots.set(key, (slot = new Slot(this, key)));
    return slot;
  }

  /** The slot, with all that prototypes and vague keys add to it. */
  lookUp(key: ExactKey): Slot {
    const slot = this.slot(key);
    if (slot.isLinked) return slot;
    slot.isLinked = true;
    this.streams?.linked?.add(slot);
    this.link(slot, key);
    return slot;
  }

  get(key: ExactKey): Slot {
    const slot = this.lookUp(key);
    slot.use('get');
    return slot;
  }

  /** An assignment. `reason` is needed for a vague key, which keeps the names that it can spell. */
  put(key: Key, values: Values, reason?: Reason): Slot {
    const slot = key.kind === 'vague' ? this.slot(key) : this.lookUp(key);
    if (reason) slot.keep(reason);
    values.flowsTo(slot.values);
    slot.use('set');
    this.makeOwn(slot, key.kind !== 'private-name' && key.kind !== 'internal');
    return slot;
  }

  /** A member of a literal or a class, or one that `defineProperty` makes. */
  define(key: Key, values: Values, how: 'enumerable' | 'hidden', reason?: Reason): Slot {
    const slot = this.slot(key);
    if (reason) slot.keep(reason);
    values.flowsTo(slot.values);
    this.makeOwn(slot, how === 'enumerable');
    return slot;
  }

  /** Once a member is deleted, that of a prototype shows through. */
  delete(key: Key): void {
    this.forEachOwn('own', (slot) => {
      if (!slot.isFixed || !(key.kind === 'vague' ? matches(key, slot.key as ExactKey) : key === slot.key)) return;
      slot.isFixed = false;
      if (slot.isLinked) this.link(slot, slot.key as ExactKey);
    });
  }

  readVague(key: VagueKey, reason: Reason): Values {
    const known = this.vagueReads?.get(key);
    const vagueRead = known ?? { values: this.heap.cell(), reason };
    vagueRead.reason = withReason(known?.reason, reason);
    if (!known) {
      (this.vagueReads ??= new Map()).set(key, vagueRead);
      this.startVagueRead(key, vagueRead);
    }
    return vagueRead.values;
  }

  /** Its own slots, as they come. */
  forEachOwn(which: 'own' | 'enumerable', listener: (slot: Slot) => void): void {
    this.stream(which, (slot) => (which === 'own' ? slot.isOwn : slot.isEnumerable)).forEach(listener);
  }

  /** The slots that are looked up on it, whether or not it has them. */
  forEachLookUp(listener: (slot: Slot) => void): void {
    this.stream('linked', (slot) => slot.isLinked).forEach(listener);
  }

  /** This object, and then each that it may inherit from. */
  forEachAncestor(listener: (ancestor: AbstractObject) => void): void {
    if (!this.ancestry) {
      const ancestry = (this.ancestry = new Stream<AbstractObject>(this.heap.solver));
      ancestry.add(this);
      ancestry.forEach(({ prototypes }) => prototypes.forEach((prototype) => prototype && ancestry.add(prototype)));
    }
    this.ancestry.forEach(listener);
  }

  /** The slots that it has or inherits from objects of ours. */
  forEachMember(listener: (slot: Slot) => void): void {
    this.forEachAncestor((ancestor) => ancestor.isOurs && ancestor.forEachOwn('own', listener));
  }

  protected link(slot: Slot, key: ExactKey): void {
    if (slot.isFixed || key.kind === 'internal') return;
    this.prototypes.forEach((prototype) => prototype && slot.inherit(prototype.lookUp(key)));
  }

  /** What a vague key reads from an object that is not ours, itself or through an heir. */
  protected lend(key: VagueKey, { values, reason }: VagueRead): void {
    this.readVague(key, reason).flowsTo(values);
  }

  protected startVagueRead(key: VagueKey, vagueRead: VagueRead): void {
    const { values, reason } = vagueRead;
    if (key.form === 'computed') this.meetsComputedKey = true;
    const take = (found: Slot): void => {
      if (found.key.kind === 'vague') {
        if (overlap(key, found.key)) found.values.flowsTo(values);
      } else if (matches(key, found.key)) {
        const slot = this.get(found.key);
        if (slot.key.kind === 'name') slot.keep(reason);
        slot.values.flowsTo(values);
      }
    };
    this.forEachAncestor((ancestor) =>
      ancestor.isOurs ? ancestor.forEachOwn('own', take) : ancestor.lend(key, vagueRead),
    );
  }

  /** Whether it inherits a member from the standard library, which a key that comes from elsewhere does not replace. */
  protected isInherent(key: ExactKey): boolean {
    return key.kind === 'name' && key.name === 'hasOwnProperty';
  }

  private makeOwn(slot: Slot, isEnumerable: boolean): void {
    if (isEnumerable && !slot.isEnumerable) {
      slot.isEnumerable = true;
      this.streams?.enumerable?.add(slot);
    }
    if (slot.isOwn) return;
    slot.isOwn = true;
    slot.markFound();
    this.streams?.own?.add(slot);
    if (slot.key.kind === 'vague') this.spread(slot, slot.key);
    this.heap.slots.add(slot);
  }

  /** What is written under a vague key may be in any slot that the key can spell. */
  private spread(vague: Slot, key: VagueKey): void {
    if (key.form === 'computed') this.meetsComputedKey = true;
    this.forEachMember((found) => {
      const isMatch = found.key.kind !== 'vague' && matches(key, found.key);
      if (isMatch && (found.owner === this || found.hasAccessors)) this.lookUp(found.key as ExactKey);
    });
    this.forEachLookUp((slot) => {
      const exact = slot.key as ExactKey;
      if (!matches(key, exact) || (this.isInherent(exact) && !key.isPiece && !slot.isFixed)) return;
      if (vague.reason && slot.key.kind === 'name') slot.keep(vague.reason);
      vague.values.flowsTo(slot.values);
      slot.markFound();
      slot.use('set');
    });
  }

  private stream(which: 'linked' | 'own' | 'enumerable', isIn: (slot: Slot) => boolean): Stream<Slot> {
    const streams = (this.streams ??= {});
    if (!streams[which]) {
      const stream = (streams[which] = new Stream<Slot>(this.heap.solver));
      for (const slot of this.slots.values()) if (isIn(slot)) stream.add(slot);
    }
    return streams[which];
  }
}

/** What has the elements of an array and may be none: parsed data, or the `arguments` of a function. */
export class RecordOrArray extends AbstractObject {
  constructor(heap: Heap, node: Node | undefined) {
    super(heap, node, heap.library.prototypeOf('Array'));
    this.inheritFrom(heap.library.prototypeOf('Object'));
  }
}

/** An object with a built-in class and no other, whose contents the models know. */
export class Container extends AbstractObject {
  /** An async generator, whose steps are promises. */
  isAsync: boolean | undefined = undefined;

  constructor(
    heap: Heap,
    node: Node | undefined,
    /** The name of its class. */
    readonly kind: string,
  ) {
    super(heap, node, heap.library.prototypeOf(kind));
  }

  override get sort(): Sort {
    return Sort.Container;
  }

  /** With another prototype it is unknown code's. */
  override inheritFrom(prototype: AbstractObject | null): void {
    const { heap, prototypes } = this;
    if (prototypes.items.length && !prototypes.has(prototype))
      heap.escape(this.cell, heap.reason('foreign', 'its object gets another prototype', this.node));
    super.inheritFrom(prototype);
  }

  protected override isInherent(key: ExactKey): boolean {
    return this.heap.library.hasMember(this.kind, key) || super.isInherent(key);
  }
}
