// Abstract objects: lookup along prototypes, and keys that are not known.
import type { Node } from '../../link/tree.js';
import { Stream } from '../solver/stream.js';
import type { Heap } from './heap.js';
import { ANY_STRING, mayBeNumber, overlap, type ExactKey, type Key, type VagueKey } from './keys.js';
import { withReason, type Reason } from './reasons.js';
import { Slot } from './slot.js';
import { Sort, Value, type Call, type TypeTag, type Values } from './values.js';

const LINKS = new Set(['constructor', 'prototype', 'hasOwnProperty']);

/** What a vague key can read from one object. */
export interface Gathering {
  values: Values;
  reason: Reason;
}

/** All the objects that one place in the program makes, in one context. */
export class AbstractObject extends Value {
  readonly id: number;
  readonly slots = new Map<Key, Slot>();
  /** `null` stands for a chain that ends here. */
  readonly prototypes: Stream<AbstractObject | null>;
  /** Whose names its renamed members could meet: those of a consumer or of computed keys, or those of its owner. */
  exposure: 'extendable' | 'guest' | undefined = undefined;
  /** The language made it as the `prototype` of a constructor. */
  isPrototype = false;
  /** One of the program's constructors made it. */
  isInstance = false;
  private listingTasks: (() => void)[] | undefined = undefined;
  private isListed = false;
  /** The members that the declarations of its classes hide. */
  private hiddenNames: Set<ReadonlySet<string>> | undefined = undefined;
  private streams: { linked?: Stream<Slot>; own?: Stream<Slot>; enumerable?: Stream<Slot> } | undefined = undefined;
  private gatherings: Map<VagueKey, Gathering> | undefined = undefined;
  private ancestry: Stream<AbstractObject> | undefined = undefined;
  private heirs: Values | undefined = undefined;

  constructor(
    heap: Heap,
    readonly node: Node | undefined,
    prototype?: AbstractObject | null,
  ) {
    super(heap);
    this.id = heap.objects.push(this);
    this.prototypes = new Stream(heap.solver);
    if (prototype !== undefined) this.inheritFrom(prototype);
  }

  /** Whether the program made it, and not the platform or other code. */
  get isOurs(): boolean {
    return true;
  }

  /** What other code can read from it, and write to it, under keys that no slot shows. Only a Proxy has such keys. */
  openTo(_key: VagueKey, _written: Values, _reason: Reason): Values {
    return this.heap.nothing;
  }

  /** Whether listing it gives its own slots, and no other keys. */
  get listsOwnSlots(): boolean {
    return this.isOurs;
  }

  override get sort(): Sort {
    if (!this.isOurs) return Sort.Single;
    return this.mayBe('function') ? Sort.Function : this.isInstance || this.isPrototype ? Sort.Instance : Sort.Record;
  }

  get hasOwnPrototype(): boolean {
    return false;
  }

  /** Whether it is a class, or a function that is written to be one. */
  get isConstructor(): boolean {
    return false;
  }

  get key(): Key {
    return ANY_STRING;
  }

  /** This object and all that inherit from it. */
  get family(): Values {
    if (!this.heirs) (this.heirs = this.heap.roster()).add(this);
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
    else prototype?.adopt(this);
  }

  /** Told when one of our objects inherits from one that is not ours. */
  protected adopt(_heir: AbstractObject): void {}

  hide(names: ReadonlySet<string> | undefined): void {
    if (names) (this.hiddenNames ??= new Set()).add(names);
  }

  isHidden(name: string): boolean {
    for (const names of this.hiddenNames ?? []) if (names.has(name)) return true;
    return this.heap.environment.isHiddenEverywhere(name);
  }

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

  /** What calling the slot's value as a method can run. */
  calleesIn(slot: Slot): Values {
    return slot.values;
  }

  /** The methods that a call by a vague key can find on it, beyond what reading that key gives. */
  methodsFor(_key: VagueKey): Values | undefined {
    return undefined;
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

  gather(key: VagueKey, reason: Reason): Values {
    const known = this.gatherings?.get(key);
    const gathering = known ?? { values: this.heap.cell(), reason };
    gathering.reason = withReason(known?.reason, reason);
    if (!known) {
      (this.gatherings ??= new Map()).set(key, gathering);
      this.startGathering(key, gathering);
    }
    return gathering.values;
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
    this.prototypes.forEach((prototype) => prototype?.passesOn(key, this) && slot.inherit(prototype.lookUp(key)));
  }

  /** Whether an heir can inherit this key. Where another's class has no such member, the heir's is its own affair. */
  protected passesOn(_key: ExactKey, _heir: AbstractObject): boolean {
    return true;
  }

  /** Puts off giving it slots that only matter if the program lists its keys. */
  whenListed(task: () => void): void {
    if (this.isListed) task();
    else (this.listingTasks ??= []).push(task);
  }

  markListed(): void {
    this.isListed = true;
    for (const task of this.listingTasks?.splice(0) ?? []) task();
  }

  /** Makes the slots that are otherwise made on demand, before they are listed. */
  prepareListing(): void {}

  /** What a vague key reads from an object that is not ours, when `heir` inherits from it. */
  protected lend(key: VagueKey, { values, reason }: Gathering, _heir: AbstractObject): void {
    this.gather(key, reason).flowsTo(values);
  }

  protected startGathering(key: VagueKey, gathering: Gathering): void {
    const { values, reason } = gathering;
    if (key.form === 'computed') this.exposeToKey();
    const take = (found: Slot): void => {
      if (found.key.kind === 'vague') {
        if (overlap(key, found.key)) found.values.flowsTo(values);
      } else if (found.owner.matches(key, found.key)) {
        const slot = this.get(found.key);
        if (slot.key.kind === 'name') slot.keep(reason);
        slot.values.flowsTo(values);
      }
    };
    this.forEachAncestor((ancestor) =>
      ancestor.isOurs ? ancestor.forEachOwn('own', take) : ancestor.lend(key, gathering, this),
    );
  }

  /** A computed key is taken not to reach for the links that the language itself makes between objects. */
  protected matches(vague: VagueKey, key: ExactKey): boolean {
    if (key.kind === 'index') return mayBeNumber(vague);
    if (key.kind !== 'name' || LINKS.has(key.name)) return false;
    return vague.spells(key.name, () => this.isHidden(key.name));
  }

  private exposeToKey(): void {
    this.exposure ??= 'extendable';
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
    else this.heap.announce(slot);
  }

  /** What is written under a vague key may be in any slot that the key can spell. */
  private spread(vague: Slot, key: VagueKey): void {
    if (key.isHarmlessToWrite) return this.exposeToKey();
    if (key.form === 'computed') {
      this.exposeToKey();
      this.forEachMember((found) => {
        const isMatch = found.key.kind !== 'vague' && found.owner.matches(key, found.key);
        if (isMatch && (found.owner === this || found.hasAccessors)) this.lookUp(found.key as ExactKey);
      });
    }
    this.forEachLookUp((slot) => {
      if (!this.matches(key, slot.key as ExactKey)) return;
      if (vague.reason && slot.key.kind === 'name') slot.keep(vague.reason);
      vague.values.flowsTo(slot.values);
      if (slot.key.kind === 'name') key.listedFrom?.(slot.key).values.flowsTo(slot.values);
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

/** Any record or array that was parsed, or that came from the platform. */
export class Data extends AbstractObject {}

/** An array, a collection, a promise or an iterator that the library made, and that is no instance of a subclass. */
export class Container extends AbstractObject {
  /** An async generator, whose steps are promises. */
  isAsync: boolean | undefined = undefined;

  constructor(
    heap: Heap,
    node: Node | undefined,
    readonly kind: 'Array' | 'Map' | 'Set' | 'Promise' | 'Iterator',
  ) {
    super(heap, node, heap.library.prototypeOf(kind));
  }

  override get sort(): Sort {
    return Sort.Container;
  }

  /** Only a key that comes from the program's own strings is taken to replace a built-in method. */
  protected override matches(vague: VagueKey, key: ExactKey): boolean {
    const isBuiltIn = key.kind === 'name' && this.heap.library.hasName(key.name);
    return (!isBuiltIn || vague.origin === 'literals') && super.matches(vague, key);
  }
}
